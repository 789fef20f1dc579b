//! `blocks`, `init`, `final` and `flow`. A block is named by its index in text order.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::parse::Syntax;
use crate::syntax::{Block, Kind, Label, Node, Offset, Stmt};
use crate::text::Span;

pub struct Graph {
    pub blocks: Vec<PlacedBlock>,
    /// The ways in which the program ends: a final block, and the outcome if it is a test.
    pub exits: Vec<Exit>,
    by_source: Vec<Edge>,
    by_target: Vec<Edge>,
}

/// A block together with what depends on the rest of the file.
pub struct PlacedBlock {
    pub block: Rc<Block>,
    pub label: Label,
    /// The index of its item.
    pub item: usize,
    /// Where its item starts, which is what the block's own spans count from.
    pub origin: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The outcome on which it is taken, if it leaves a test.
    pub outcome: Option<bool>,
}

pub type Exit = (usize, Option<bool>);

impl std::ops::Deref for PlacedBlock {
    type Target = Block;

    fn deref(&self) -> &Block {
        &self.block
    }
}

impl PlacedBlock {
    /// Turns one of the block's own spans into a span of the file.
    pub fn place(&self, span: Span) -> Span {
        span.offset_by(self.origin)
    }

    pub fn code_span(&self) -> Span {
        self.place(self.code)
    }

    pub fn whole_span(&self) -> Span {
        self.place(self.whole)
    }

    pub fn node_span(&self, node: usize) -> Span {
        self.place(self.nodes[node].span)
    }
}

impl Graph {
    pub fn new(syntax: &Syntax) -> Graph {
        let count = syntax.root().summary.length.block as usize;
        let mut builder =
            Builder { syntax, blocks: Vec::with_capacity(count), edges: Vec::with_capacity(count * 3 / 2) };
        let mut exits = Vec::new();
        builder.link_node(syntax.root(), Offset::default(), &mut exits);
        let (mut by_source, mut by_target) = (builder.edges.clone(), builder.edges);
        by_source.sort_by_key(|edge| (edge.from, edge.to));
        by_target.sort_by_key(|edge| (edge.to, edge.from));
        exits.sort_unstable();
        Graph { blocks: builder.blocks, exits, by_source, by_target }
    }

    /// `None` for a program without blocks.
    pub fn init(&self) -> Option<usize> {
        (!self.blocks.is_empty()).then_some(0)
    }

    pub fn finals(&self) -> Vec<usize> {
        let mut finals: Vec<usize> = self.exits.iter().map(|(block, _)| *block).collect();
        finals.dedup();
        finals
    }

    /// The textbook's `flow`, in text order.
    pub fn flow(&self) -> Vec<(usize, usize)> {
        let mut pairs: Vec<_> = self.by_source.iter().map(|edge| (edge.from, edge.to)).collect();
        pairs.dedup();
        pairs
    }

    /// Like `flow`, but a test whose branches are both empty has two edges to one block.
    pub fn edges(&self) -> &[Edge] {
        &self.by_source
    }

    pub fn edges_from(&self, block: usize) -> &[Edge] {
        equal_range(&self.by_source, block, |edge| edge.from)
    }

    pub fn edges_to(&self, block: usize) -> &[Edge] {
        equal_range(&self.by_target, block, |edge| edge.to)
    }

    pub fn is_test(&self, block: usize) -> bool {
        match self.edges_from(block).first() {
            Some(edge) => edge.outcome.is_some(),
            None => self.exits.binary_search(&(block, Some(true))).is_ok(),
        }
    }

    pub fn find_label(&self, label: Label) -> Option<usize> {
        self.blocks.iter().position(|block| block.label == label)
    }

    /// The blocks that a span touches, counting the `if`, `while` or `1:` before each as part of it.
    pub fn blocks_touching(&self, span: Span) -> Range<usize> {
        let start = self.blocks.partition_point(|block| block.whole_span().end < span.start);
        start..self.blocks.partition_point(|block| block.origin <= span.end).max(start)
    }

    /// The nearest blocks that are `wanted` on all paths that lead to `starts`, in text order.
    pub fn nearest_before(&self, starts: &[usize], is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut pending, mut seen, mut found) = (starts.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(block) = pending.pop() {
            for edge in self.edges_to(block).iter().filter(|edge| seen.insert(edge.from)) {
                if is_wanted(edge.from) { &mut found } else { &mut pending }.push(edge.from);
            }
        }
        found.sort_unstable();
        found
    }
}

fn equal_range(edges: &[Edge], block: usize, key: impl Fn(&Edge) -> usize) -> &[Edge] {
    let rest = &edges[edges.partition_point(|edge| key(edge) < block)..];
    &rest[..rest.iter().take_while(|edge| key(edge) == block).count()]
}

/// Each method takes the exits that lead into a statement, and leaves that statement's own in their place.
struct Builder<'a> {
    syntax: &'a Syntax,
    blocks: Vec<PlacedBlock>,
    edges: Vec<Edge>,
}

impl Builder<'_> {
    fn link(&mut self, stmt: &Stmt, at: Offset, exits: &mut Vec<Exit>) {
        match stmt {
            Stmt::Block(block) => {
                let index = self.enter(block, at, exits);
                exits.push((index, None));
            }
            Stmt::Node(node) => self.link_node(node, at, exits),
            Stmt::Empty | Stmt::Declaration | Stmt::Stray => {}
        }
    }

    fn link_node(&mut self, node: &Node, at: Offset, exits: &mut Vec<Exit>) {
        let Some(test) = node.kind.test() else {
            return node.each_part(at, |at, part| self.link(part, at, exits));
        };
        let test = self.enter(test, at, exits);
        let mut branches = [vec![(test, Some(true))], vec![(test, Some(false))]];
        let mut branch = 0;
        node.each_part(at, |at, body| {
            self.link(body, at, &mut branches[branch]);
            branch += 1;
        });
        if matches!(node.kind, Kind::While { .. }) {
            self.connect(&mut branches[0], test);
        }
        exits.extend(branches.into_iter().flatten());
    }

    fn enter(&mut self, block: &Rc<Block>, at: Offset, exits: &mut Vec<Exit>) -> usize {
        let (index, item) = (self.blocks.len(), at.item as usize);
        let (label, origin) = (self.syntax.root().label_at(at, block), self.syntax.items()[item].span.start);
        self.blocks.push(PlacedBlock { block: block.clone(), label, item, origin });
        self.connect(exits, index);
        index
    }

    fn connect(&mut self, exits: &mut Vec<Exit>, to: usize) {
        self.edges.extend(exits.drain(..).map(|(from, outcome)| Edge { from, to, outcome }));
    }
}
