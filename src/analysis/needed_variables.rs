//! Strongly live variables: live variables, where a read by a dead assignment does not count.

use super::{LiveAtExit, LiveSet, LiveVariables};
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, Terms};

#[derive(Clone, PartialEq)]
pub struct NeededVariables(pub LiveAtExit);

impl Analysis for NeededVariables {
    type State = LiveSet;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self, program: &Program) -> LiveSet {
        LiveVariables(self.0.clone()).boundary(program)
    }

    fn join(&self, left: &LiveSet, right: &LiveSet) -> LiveSet {
        left.union(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, needed: &mut LiveSet) {
        // A division may have to stay for its error, and then needs its operands.
        let divides = || block.nodes.iter().any(|node| terms[node.term].divisor().is_some());
        if block.assignment().is_none_or(|(variable, _)| needed.contains(variable) || divides()) {
            LiveVariables(LiveAtExit::None).transfer(block, terms, needed);
        }
    }
}
