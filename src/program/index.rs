//! Finds the blocks that have something without a walk over the file: each large subtree remembers what it holds.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::Program;
use crate::collections::{Id, IdSet};
use crate::syntax::{Block, BlockId, Node, Offset, Piece, TermId, Terms};

/// From this many blocks on, asking whether a subtree has a key beats searching it.
const WORTH_AN_INDEX: u32 = 64;

pub trait Key: Id + PartialEq + 'static {
    fn all_in(block: &Block, terms: &Terms) -> impl Iterator<Item = Self>;
}

/// The [commuted](Terms::commuted) form of an expression with an operator.
impl Key for TermId {
    fn all_in(block: &Block, terms: &Terms) -> impl Iterator<Item = TermId> {
        block.nodes.iter().filter(|node| terms.size(node.term) > 1).map(|node| terms.commuted(node.term))
    }
}

impl Key for BlockId {
    fn all_in(block: &Block, _: &Terms) -> impl Iterator<Item = BlockId> {
        std::iter::once(block.id)
    }
}

impl Program {
    /// Visits the blocks that have a key in text order, until one gives a result.
    pub fn search<K: Key, T>(&self, key: K, mut visit: impl FnMut(usize, &Block) -> Option<T>) -> Option<T> {
        self.search_in(self.root(), Offset::default(), key, &mut visit).break_value()
    }

    pub fn blocks_with<K: Key>(&self, key: K) -> Vec<usize> {
        let mut blocks = Vec::new();
        self.search::<K, ()>(key, |index, _| {
            blocks.push(index);
            None
        });
        blocks
    }

    /// A small subtree always may.
    pub fn may_hold<K: Key>(&self, node: &Node, key: K) -> bool {
        node.summary.length.block < WORTH_AN_INDEX || Index::of(node, &self.terms).0.contains(key)
    }

    fn search_in<K: Key, T>(
        &self,
        checkpoint: &Node,
        at: Offset,
        key: K,
        visit: &mut impl FnMut(usize, &Block) -> Option<T>,
    ) -> ControlFlow<T> {
        let mut outcome = ControlFlow::Continue(());
        checkpoint.each_piece(at, &mut |at, piece| match piece {
            _ if outcome.is_break() => {}
            Piece::Block(block) if K::all_in(block, &self.terms).any(|held| held == key) => {
                outcome = visit(at.block as usize, block).map_or(ControlFlow::Continue(()), ControlFlow::Break);
            }
            Piece::Checkpoint(inner) if self.may_hold(inner, key) => outcome = self.search_in(inner, at, key, visit),
            Piece::Block(_) | Piece::Checkpoint(_) => {}
        });
        outcome
    }
}

struct Index<K>(IdSet<K>);

impl<K: Key> Index<K> {
    fn of(node: &Node, terms: &Terms) -> Rc<Index<K>> {
        node.remembered(|| {
            let (mut own, mut of_parts) = (Vec::new(), IdSet::default());
            Index::gather(node, terms, &mut own, &mut of_parts);
            Index(of_parts.union(&own.into_iter().collect()))
        })
    }

    fn gather(node: &Node, terms: &Terms, own: &mut Vec<K>, of_parts: &mut IdSet<K>) {
        node.each_piece(Offset::default(), &mut |_, piece| match piece {
            Piece::Block(block) => own.extend(K::all_in(block, terms)),
            Piece::Checkpoint(inner) if inner.summary.length.block < WORTH_AN_INDEX => {
                Index::gather(inner, terms, own, of_parts)
            }
            Piece::Checkpoint(inner) => *of_parts = of_parts.union(&Index::of(inner, terms).0),
        });
    }
}
