//! Which nodes are shown, and what they are called.

use std::ops::Range;

use super::node::{LinkKind, Node};
use super::reach::Reach;
use super::window::shown_stretches;
use super::{Notes, Style};
use crate::flow::basic_blocks;
use crate::program::Program;

pub struct Scene<'a> {
    pub program: &'a Program,
    /// In the text order of their first blocks.
    pub nodes: Vec<Node>,
    /// The blocks of all the nodes, in text order.
    pub shown: Vec<usize>,
    /// All those of the program, if the nodes are basic blocks.
    basic_blocks: Option<Vec<Vec<usize>>>,
}

impl<'a> Scene<'a> {
    pub fn new(program: &'a Program, style: Style, mut notes: impl FnMut(Range<usize>) -> Vec<Notes>) -> Self {
        let mut nodes = Vec::new();
        for stretch in shown_stretches(program, style.coverage) {
            let mut notes = notes(stretch.clone());
            notes.resize_with(stretch.len(), Notes::default);
            let reaches = Reach::shown(program, style, stretch.clone(), &notes);
            for ((block, notes), reach) in stretch.zip(notes).zip(reaches) {
                nodes.push(Node::of_block(program, block, notes, reach));
            }
        }
        let shown = nodes.iter().map(|node| node.first().block).collect();
        let mut scene = Scene { program, nodes, shown, basic_blocks: None };
        scene.dash_returns_to_dead_calls();
        if style.has_basic_blocks {
            scene.join_basic_blocks();
        }
        scene
    }

    pub fn is_partial(&self) -> bool {
        self.shown.len() < self.program.graph().blocks.len()
    }

    pub fn shows_any_of(&self, blocks: &Range<usize>) -> bool {
        let first = self.shown.partition_point(|block| *block < blocks.start);
        self.shown.get(first).is_some_and(|block| blocks.contains(block))
    }

    /// Upward lines get arrowheads, since they are not just the ways round `while` loops.
    pub fn needs_signposts(&self) -> bool {
        !self.program.is_structured() || !self.program.graph().calls.is_empty()
    }

    /// The nodes in stretches, each with the name of the procedure that it is, if any.
    pub fn sections(&self) -> impl Iterator<Item = (Option<&str>, &[Node])> {
        let graph = self.program.graph();
        let procedure = |node: &Node| graph.procedure_of(node.first().block);
        let sections = self.nodes.chunk_by(move |one, other| procedure(one) == procedure(other));
        sections.map(move |nodes| (procedure(&nodes[0]).map(|index| graph.procedures[index].name.as_str()), nodes))
    }

    /// The name of the node at which the program starts, if that is shown.
    pub fn init(&self) -> Option<String> {
        let init = self.program.graph().init()?;
        self.shown.binary_search(&init).is_ok().then(|| self.name(init))
    }

    /// The name of the node that starts with a block, or would if it were shown.
    pub fn name(&self, block: usize) -> String {
        self.basic_block_name(block).unwrap_or_else(|| self.program.graph().blocks[block].label.to_string())
    }

    /// The names of the nodes at which the program ends, shown or not.
    pub fn finals(&self) -> Vec<String> {
        let mut finals = self.program.graph().finals();
        if let Some(runs) = &self.basic_blocks {
            let ending = runs.iter().filter(|run| finals.binary_search(&run[run.len() - 1]).is_ok());
            finals = ending.map(|run| run[0]).collect();
        }
        finals.into_iter().map(|block| self.name(block)).collect()
    }

    /// That a run leaves a procedure does not say to which of its calls.
    fn dash_returns_to_dead_calls(&mut self) {
        let dead: Vec<_> =
            self.nodes.iter().filter(|node| node.is_unreachable()).map(|node| node.first().block).collect();
        for link in self.nodes.iter_mut().flat_map(|node| &mut node.links).filter(|link| link.kind == LinkKind::Return)
        {
            link.is_dead |= link.to.is_some_and(|to| dead.binary_search(&to).is_ok());
        }
    }

    fn basic_block_name(&self, first: usize) -> Option<String> {
        let index = self.basic_blocks.as_ref()?.binary_search_by_key(&first, |run| run[0]).ok()?;
        Some(format!("B{}", index + 1))
    }

    /// Where the edge of the window cuts a basic block, each piece is a node, and only the first has its name.
    fn join_basic_blocks(&mut self) {
        let runs = basic_blocks(self.program.graph());
        let mut singles: Vec<_> = self.nodes.drain(..).map(Some).collect();
        for run in &runs {
            let mut piece: Option<Node> = None;
            for block in run {
                let single = self.shown.binary_search(block).ok().and_then(|index| singles[index].take());
                match (&mut piece, single) {
                    (Some(piece), Some(single)) => piece.append(single),
                    (_, single) => self.nodes.extend(std::mem::replace(&mut piece, single)),
                }
            }
            self.nodes.extend(piece);
        }
        self.nodes.sort_by_key(|node| node.first().block);
        self.basic_blocks = Some(runs);
        for index in 0..self.nodes.len() {
            if let Some(name) = self.basic_block_name(self.nodes[index].first().block) {
                (self.nodes[index].name, self.nodes[index].is_basic_block) = (name, true);
            }
        }
    }
}
