//! Available copies: for which (x,y) has `x := y` run on every path, with neither assigned since?
//!
//! ```text
//! entry(l) = ∩ { exit(l') | (l',l) ∈ flow }, and ∅ at init
//! exit(l)  = (entry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! Assigning `x` kills the pairs with `x` on either side. `x := x` generates nothing.

use super::equalities::Equalities;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct AvailableCopies;

impl Analysis for AvailableCopies {
    type State = Equalities<Variable>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, _: &Program) -> Self::State {
        Equalities::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, copies: &mut Self::State) {
        copies.kill(block, |original, assigned| original == assigned);
        if let Some((copy, value)) = block.assignment()
            && let Some(original) = terms.as_variable(value).filter(|original| *original != copy)
        {
            copies.generate(copy, original, block, terms);
        }
    }
}
