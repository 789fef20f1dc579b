//! Which variable holds which expression? Available copies, with a computation on the right-hand side.
//!
//! An available expression has been computed, but its value may be gone. `x` *holds* `a+b` where
//! `x := a+b` has run on every path, and none of `x`, `a` and `b` has been assigned since.

use super::equalities::Equalities;
use crate::collections::IdMap;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct HeldValues;

impl HeldValues {
    /// The variables that hold a term, with the operands of `+` and `*` in either order, by name.
    pub fn holders(held: &IdMap<Variable, TermId>, term: TermId, terms: &Terms) -> Vec<Variable> {
        let mut holders = Vec::new();
        held.for_each(|variable, value| holders.extend((*value == terms.commuted(term)).then_some(variable)));
        holders.sort_by_key(|variable| terms.name(*variable));
        holders
    }
}

impl Analysis for HeldValues {
    type State = Equalities<TermId>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, _: &Program) -> Self::State {
        Equalities::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, held: &mut Self::State) {
        held.kill(block, |value, assigned| terms.mentions(value, assigned));
        if let Some((holder, value)) = block.assignment()
            && terms[value].is_computation()
            && !terms.mentions(value, holder)
        {
            held.generate(holder, terms.commuted(value), block, terms);
        }
    }
}
