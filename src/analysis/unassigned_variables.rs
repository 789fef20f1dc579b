//! The part of reaching definitions that `maybe-unassigned` needs: for which `x` does (x,?) reach here?
//!
//! Inputs are left out, since they are meant to be read unassigned.

use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct UnassignedVariables;

impl Lattice for UnassignedVariables {
    type State = IdSet<Variable>;

    fn bottom(&self, _: &Program) -> Self::State {
        IdSet::default()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.union(right)
    }
}

impl Analysis for UnassignedVariables {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, program: &Program) -> Self::State {
        program.mentions().assigned_first.clone()
    }

    /// An array counts as assigned once an element is, since a loop fills it one by one.
    fn transfer(&self, block: &Block, _: &Terms, unassigned: &mut Self::State) {
        block.defs().for_each(|def| unassigned.remove(def.variable));
        if block.is_broken() {
            *unassigned = IdSet::default();
        }
    }

    fn forget(&self, variable: Variable, _: &Terms, unassigned: &mut Self::State) {
        unassigned.remove(variable);
    }

    fn restore(&self, variable: Variable, from: &Self::State, unassigned: &mut Self::State) {
        if from.contains(variable) {
            unassigned.insert(variable);
        }
    }
}
