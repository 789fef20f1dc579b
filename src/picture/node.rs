//! One node of the graph with its edges: all that the renderers need to know about it.

use super::Notes;
use super::reach::Reach;
use super::wrap::wrapped;
use crate::facts::block_text;
use crate::parse::token::in_digits_like;
use crate::program::Program;
use crate::syntax::{Action, Label};

/// A block, or a basic block.
pub struct Node {
    /// `3`, or `B2`.
    pub name: String,
    pub is_basic_block: bool,
    /// In the order in which they run. There is at least one.
    pub members: Vec<Member>,
    pub notes: Notes,
    /// The true edge comes first, and returns are in text order. Edges to blocks that are not shown are included.
    pub links: Vec<Link>,
}

pub struct Member {
    pub block: usize,
    pub label: Label,
    pub code: String,
    pub is_unreachable: bool,
    /// It is the second block of a call, whose label the textbook writes low.
    pub is_after_call: bool,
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
    Call,
    Return,
}

impl Node {
    pub fn of_block(program: &Program, block: usize, notes: Notes, reach: Reach) -> Node {
        let graph = program.graph();
        let action = graph.blocks[block].action;
        let link = |to, outcome, kind| Link { to, kind, is_dead: !reach.is_left_by(outcome) };
        let edges = graph.edges_from(block).iter();
        let mut links: Vec<_> =
            edges.map(|edge| link(Some(edge.to), edge.outcome, LinkKind::new(action, edge.outcome))).collect();
        for outcome in [None, Some(true), Some(false)] {
            if graph.exits.binary_search(&(block, outcome)).is_ok() {
                links.push(link(None, outcome, LinkKind::new(Action::Halt, outcome)));
            }
        }
        links.sort_by_key(|link| link.kind == LinkKind::False);
        let (label, code) = (graph.blocks[block].label, block_text(program, &graph.blocks[block]));
        let is_after_call = matches!(action, Action::AfterCall(_));
        Node {
            name: label.to_string(),
            is_basic_block: false,
            members: vec![Member { block, label, code, is_unreachable: !reach.is_entered, is_after_call }],
            notes,
            links,
        }
    }

    /// Facts stay only at the two ends.
    pub fn append(&mut self, next: Node) {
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
        self.links.first().is_some_and(|link| link.kind == LinkKind::True)
    }

    pub fn is_unreachable(&self) -> bool {
        self.first().is_unreachable
    }

    /// `[x := a+b]¹` between its notes, for the formats in which a node is nothing but lines of text.
    pub fn lines(&self) -> Vec<String> {
        const COLUMNS: usize = 56;
        let mut texts = Vec::from_iter(self.is_basic_block.then(|| self.name.clone()));
        texts.extend(self.notes.above.iter().map(|note| note.text.clone()));
        for member in &self.members {
            let label = in_digits_like(if member.is_after_call { "₀" } else { "⁰" }, member.label);
            texts.push(format!("[{}]{label}", member.code));
        }
        texts.extend(self.notes.below.iter().map(|note| note.text.clone()));
        texts.iter().flat_map(|text| wrapped(text, COLUMNS)).collect()
    }
}

impl LinkKind {
    fn new(from: Action, outcome: Option<bool>) -> LinkKind {
        match outcome {
            Some(true) => LinkKind::True,
            Some(false) => LinkKind::False,
            None if from == Action::Call => LinkKind::Call,
            None if from == Action::ProcedureExit => LinkKind::Return,
            None => LinkKind::Plain,
        }
    }

    pub fn is_interprocedural(self) -> bool {
        matches!(self, LinkKind::Call | LinkKind::Return)
    }

    /// What is written on it.
    pub fn word(self) -> Option<&'static str> {
        match self {
            LinkKind::Plain => None,
            LinkKind::True => Some("true"),
            LinkKind::False => Some("false"),
            LinkKind::Call => Some("call"),
            LinkKind::Return => Some("return"),
        }
    }
}
