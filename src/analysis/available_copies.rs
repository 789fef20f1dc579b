//! Available copies: for which (x,y) has `x := y` run on every path, with neither assigned since?
//!
//! ```text
//! entry(l) = ∩ { exit(l') | (l',l) ∈ flow }, and ∅ at init
//! exit(l)  = (entry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! Assigning `x` kills the pairs with `x` on either side. So `x` is a copy of at most one variable,
//! and the pairs form a map. `x := x` generates nothing.

use crate::collections::{IdMap, Unmatched};
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct AvailableCopies;

impl Analysis for AvailableCopies {
    type State = IdMap<Variable, Variable>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, _: &Program) -> Self::State {
        IdMap::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.merge(right, Unmatched::Drop, |_, _| None)
    }

    fn transfer(&self, block: &Block, terms: &Terms, copies: &mut Self::State) {
        if let Some(assigned) = block.assigned() {
            copies.retain(|copy, original| copy != assigned && *original != assigned);
        } else if block.is_broken() {
            *copies = IdMap::default();
        }
        if let Some((copy, value)) = block.assignment()
            && let Some(original) = terms.as_variable(value).filter(|original| *original != copy)
        {
            copies.insert(copy, original);
        }
    }
}
