//! The part of reaching definitions that `maybe-unassigned` needs: for which `x` does (x,?) reach here?
//!
//! Inputs are left out, since they are meant to be read unassigned.

use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct UnassignedVariables;

impl Analysis for UnassignedVariables {
    type State = IdSet<Variable>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, program: &Program) -> Self::State {
        program.mentions().assigned_first.clone()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.union(right)
    }

    fn transfer(&self, block: &Block, _: &Terms, unassigned: &mut Self::State) {
        for def in block.defs().filter(|def| def.is_strong) {
            unassigned.remove(def.variable);
        }
        if block.is_broken() {
            *unassigned = IdSet::default();
        }
    }
}
