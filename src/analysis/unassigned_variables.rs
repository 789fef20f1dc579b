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

    /// Procedures mostly stand first in the text, so a global that the main program reads first is an input too.
    fn boundary(&self, program: &Program) -> Self::State {
        let mut unassigned = program.mentions().assigned_first.clone();
        if program.has_procedures() {
            let (main, mut assigned) = (program.syntax().procedures().main, IdSet::default());
            let is_in_main = |block: &usize| program.scope_of(*block).is_none_or(|scope| Some(scope) == main);
            for block in
                (0..program.graph().blocks.len()).filter(is_in_main).map(|block| &program.graph().blocks[block])
            {
                let is_global = |variable: &Variable| program.terms().owner(*variable).is_none();
                let inputs = block
                    .uses(program.terms())
                    .map(|(read, _)| read)
                    .filter(|read| is_global(read) && !assigned.contains(*read));
                inputs.for_each(|input| unassigned.remove(input));
                block.defs().for_each(|def| assigned.insert(def.variable));
            }
        }
        unassigned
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
