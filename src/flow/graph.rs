//! `blocks`, `init`, `final` and `flow`. A block is named by its index in text order.
//!
//! With jumps, the flow may be irreducible, a block may lie on no path from `init`, and `final` may be empty.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::builder::{Parts, build};
use super::{Call, PlacedProcedure};
use crate::collections::Lists;
use crate::parse::Syntax;
use crate::syntax::{Block, Label};
use crate::text::Span;

pub struct Graph {
    pub blocks: Vec<PlacedBlock>,
    /// The ways in which the program ends: a final block, and the outcome if it is a test.
    pub exits: Vec<Exit>,
    /// Both in text order.
    pub procedures: Vec<PlacedProcedure>,
    pub calls: Vec<Call>,
    init: Option<usize>,
    by_source: Lists<Edge>,
    by_target: Lists<Edge>,
}

/// A block together with what depends on the rest of the file.
#[derive(Clone)]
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
        let Parts { blocks, mut edges, init, mut exits, procedures, calls } = build(syntax);
        // Where both edges of a test lead to one block, the true one comes first.
        edges.sort_by_key(|edge| (edge.from, edge.to, Reverse(edge.outcome)));
        let by_source = Lists::new(blocks.len(), edges.iter().map(|edge| (edge.from, *edge)));
        let by_target = Lists::new(blocks.len(), edges.iter().map(|edge| (edge.to, *edge)));
        exits.sort_unstable();
        Graph { blocks, exits, procedures, calls, init, by_source, by_target }
    }

    /// Whether the blocks are connected alike, whatever they do. Never with procedures.
    pub fn has_same_flow(&self, other: &Graph) -> bool {
        self.procedures.is_empty()
            && other.procedures.is_empty()
            && (self.blocks.len(), self.init, &self.exits) == (other.blocks.len(), other.init, &other.exits)
            && self.edges() == other.edges()
    }

    /// The first block that runs; `None` if the main program has none.
    pub fn init(&self) -> Option<usize> {
        self.init
    }

    pub fn finals(&self) -> Vec<usize> {
        let mut finals: Vec<usize> = self.exits.iter().map(|(block, _)| *block).collect();
        finals.dedup();
        finals
    }

    pub fn is_final(&self, block: usize) -> bool {
        self.exits.binary_search_by_key(&block, |(exit, _)| *exit).is_ok()
    }

    /// The textbook's `flow`, in text order.
    pub fn flow(&self) -> Vec<(usize, usize)> {
        let mut pairs: Vec<_> = self.edges().iter().map(|edge| (edge.from, edge.to)).collect();
        pairs.dedup();
        pairs
    }

    /// Like `flow`, but a test whose branches are both empty has two edges to one block.
    pub fn edges(&self) -> &[Edge] {
        self.by_source.all()
    }

    pub fn edges_from(&self, block: usize) -> &[Edge] {
        &self.by_source[block]
    }

    pub fn edges_to(&self, block: usize) -> &[Edge] {
        &self.by_target[block]
    }

    pub fn is_test(&self, block: usize) -> bool {
        match self.edges_from(block).first() {
            Some(edge) => edge.outcome.is_some(),
            None => self.exits.binary_search(&(block, Some(true))).is_ok(),
        }
    }

    /// The block of an item, or else the first block after it.
    pub fn block_from_item(&self, item: usize) -> usize {
        self.blocks.partition_point(|block| block.item < item)
    }

    /// The nearest blocks that are `wanted` on all paths that lead to `starts`, in text order.
    pub fn nearest_before(&self, starts: &[usize], is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut pending, mut seen, mut found) = (starts.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(block) = pending.pop() {
            for edge in self.edges_to(block) {
                if seen.insert(edge.from) {
                    if is_wanted(edge.from) { &mut found } else { &mut pending }.push(edge.from);
                }
            }
        }
        found.sort_unstable();
        found
    }
}
