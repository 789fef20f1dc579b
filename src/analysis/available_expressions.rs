//! Available expressions: which expressions have been computed on every path, and not changed since?
//!
//! ```text
//! AEentry(l) = ∩ { AEexit(l') | (l',l) ∈ flow }, and ∅ at init
//! AEexit(l)  = (AEentry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills the expressions that contain `x`, and generates those of `a` that do not.

use super::expressions::{self, Tracked};
use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, TermId, Terms};

#[derive(Clone, Copy, PartialEq)]
pub struct AvailableExpressions(pub Tracked);

impl Analysis for AvailableExpressions {
    type State = IdSet<TermId>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, _: &Program) -> Self::State {
        IdSet::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, available: &mut Self::State) {
        expressions::kill(available, block, terms);
        for expression in self.0.evaluated_by(block, terms) {
            if !block.assigned().is_some_and(|variable| terms.mentions(expression, variable)) {
                available.insert(expression);
            }
        }
    }
}
