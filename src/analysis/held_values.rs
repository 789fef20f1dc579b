//! Which variable holds which expression? Available copies, with a computation on the right-hand side.
//!
//! An available expression has been computed, but its value may be gone. `x` *holds* `a+b` where
//! `x := a+b` has run on every path, and none of `x`, `a` and `b` has been assigned since.

use super::equalities::{Assigned, Equalities};
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::program::Program;
use crate::syntax::{Block, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct HeldValues;

impl HeldValues {
    /// The variables that hold a term, with the operands of `+` and `*` in either order, by name.
    pub fn holders(held: &Equalities<TermId>, term: TermId, terms: &Terms) -> Vec<Variable> {
        let mut holders = Vec::new();
        held.for_each(|variable, value| holders.extend((value == terms.commuted(term)).then_some(variable)));
        holders.sort_by_key(|variable| terms.name(*variable));
        holders
    }
}

fn stored_by(block: &Block, terms: &Terms) -> Option<(Variable, TermId)> {
    let (holder, value) = block.assignment()?;
    let is_kept = terms[value].is_computation() && terms.is_repeatable(value) && !terms.mentions(value, holder);
    is_kept.then(|| (holder, terms.commuted(value)))
}

impl Lattice for HeldValues {
    type State = Equalities<TermId>;

    fn bottom(&self, program: &Program) -> Self::State {
        let mut all = Equalities::default();
        for block in &program.graph().blocks {
            if let Some((variable, value)) = stored_by(block, program.terms()) {
                all.generate(variable, value, block, program.terms());
            }
        }
        all
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }
}

impl Analysis for HeldValues {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, _: &Program) -> Self::State {
        Equalities::default()
    }

    fn transfer(&self, block: &Block, terms: &Terms, held: &mut Self::State) {
        held.kill(block, terms);
        if let Some((variable, value)) = stored_by(block, terms) {
            held.generate(variable, value, block, terms);
        }
    }

    fn forget(&self, variable: Variable, terms: &Terms, held: &mut Self::State) {
        held.forget(variable, terms);
    }

    fn crosses_calls(&self) -> bool {
        false
    }
}

impl Assigned for TermId {
    fn mentions(self, variable: Variable, terms: &Terms) -> bool {
        terms.mentions(self, variable)
    }
}
