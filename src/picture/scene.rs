//! The nodes and links that are shown, and all that the renderers need to know about each.

use std::ops::Range;

use super::reach::Reach;
use super::window::shown_stretches;
use super::wrap::wrapped;
use super::{Notes, Style};
use crate::facts::block_text;
use crate::flow::basic_blocks;
use crate::parse::token::superscript;
use crate::program::Program;
use crate::syntax::Label;

pub struct Scene<'a> {
    pub program: &'a Program,
    /// In the text order of their first blocks.
    pub nodes: Vec<Node>,
    /// The blocks of all the nodes, in text order.
    pub shown: Vec<usize>,
    /// All those of the program, if the nodes are basic blocks.
    basic_blocks: Option<Vec<Vec<usize>>>,
}

/// A block, or a basic block.
pub struct Node {
    /// `3`, or `B2`.
    pub name: String,
    pub is_basic_block: bool,
    /// In the order in which they run. There is at least one.
    pub members: Vec<Member>,
    pub notes: Notes,
    /// The true edge comes first. Edges to blocks that are not shown are included.
    pub links: Vec<Link>,
}

pub struct Member {
    pub block: usize,
    pub label: Label,
    pub code: String,
    pub is_unreachable: bool,
}

/// An edge of `flow`, or one that leaves the program.
#[derive(Clone, Copy)]
pub struct Link {
    /// A block.
    pub to: Option<usize>,
    pub kind: LinkKind,
    pub is_dead: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LinkKind {
    Plain,
    True,
    False,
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
        if style.has_basic_blocks {
            scene.join_basic_blocks();
        }
        scene
    }

    pub fn is_partial(&self) -> bool {
        self.shown.len() < self.program.graph().blocks.len()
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

impl Node {
    fn of_block(program: &Program, block: usize, notes: Notes, reach: Reach) -> Node {
        let graph = program.graph();
        let outcomes: &[_] = if graph.is_test(block) { &[Some(true), Some(false)] } else { &[None] };
        let link = |&outcome| Link {
            to: graph.edges_from(block).iter().find(|edge| edge.outcome == outcome).map(|edge| edge.to),
            kind: LinkKind::of_outcome(outcome),
            is_dead: !reach.is_left_by(outcome),
        };
        let (label, code) = (graph.blocks[block].label, block_text(program, &graph.blocks[block]));
        Node {
            name: label.to_string(),
            is_basic_block: false,
            members: vec![Member { block, label, code, is_unreachable: !reach.is_entered }],
            notes,
            links: outcomes.iter().map(link).collect(),
        }
    }

    /// Facts stay only at the two ends.
    fn append(&mut self, next: Node) {
        self.members.extend(next.members);
        self.notes.below = next.notes.below;
        self.notes.is_visited |= next.notes.is_visited;
        self.links = next.links;
    }

    pub fn first(&self) -> &Member {
        &self.members[0]
    }

    pub fn last(&self) -> &Member {
        &self.members[self.members.len() - 1]
    }

    /// In text order and each once, with the kind of an edge that leads there.
    pub fn successors(&self) -> Vec<(usize, LinkKind)> {
        let mut successors: Vec<_> = self.links.iter().filter_map(|link| Some((link.to?, link.kind))).collect();
        successors.sort_unstable();
        successors.dedup_by_key(|(block, _)| *block);
        successors
    }

    pub fn ends_in_test(&self) -> bool {
        self.links[0].kind == LinkKind::True
    }

    pub fn is_unreachable(&self) -> bool {
        self.first().is_unreachable
    }

    /// `[x := a+b]¹` between its notes, for the formats in which a node is nothing but lines of text.
    pub fn lines(&self) -> Vec<String> {
        const COLUMNS: usize = 56;
        let mut texts = Vec::from_iter(self.is_basic_block.then(|| self.name.clone()));
        texts.extend(self.notes.above.iter().map(|note| note.text.clone()));
        texts.extend(self.members.iter().map(|member| format!("[{}]{}", member.code, superscript(member.label))));
        texts.extend(self.notes.below.iter().map(|note| note.text.clone()));
        texts.iter().flat_map(|text| wrapped(text, COLUMNS)).collect()
    }
}

impl LinkKind {
    fn of_outcome(outcome: Option<bool>) -> LinkKind {
        match outcome {
            None => LinkKind::Plain,
            Some(true) => LinkKind::True,
            Some(false) => LinkKind::False,
        }
    }

    /// What is written on it.
    pub fn word(self) -> Option<&'static str> {
        match self {
            LinkKind::Plain => None,
            LinkKind::True => Some("true"),
            LinkKind::False => Some("false"),
        }
    }
}
