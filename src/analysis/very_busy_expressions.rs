//! Very busy expressions: which expressions will be computed on every path, before they change?
//!
//! ```text
//! VBexit(l)  = ∩ { VBentry(l') | (l,l') ∈ flow }, and ∅ at a final block
//! VBentry(l) = (VBexit(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills the expressions that contain `x`, and generates all those of `a`.

use super::expressions::{self, Tracked};
use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, TermId, Terms};

#[derive(Clone, Copy, PartialEq)]
pub struct VeryBusyExpressions(pub Tracked);

impl Analysis for VeryBusyExpressions {
    type State = IdSet<TermId>;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self, _: &Program) -> Self::State {
        IdSet::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, busy: &mut Self::State) {
        expressions::kill(busy, block, terms);
        self.0.evaluated_by(block, terms).for_each(|expression| busy.insert(expression));
    }
}
