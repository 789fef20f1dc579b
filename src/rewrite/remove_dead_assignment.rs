//! Removes an assignment whose value reaches no use and is no result, and `x := x`.
//!
//! ```text
//! x := 2; x := 1    →  x := 1
//! ```

use super::{CONSTANTS, Change, environments};
use crate::analysis::{Environment, LiveAtExit, LiveSet, NeededVariables};
use crate::dataflow::Solution;
use crate::program::Program;
use crate::syntax::{Block, Terms};

/// One that may divide by zero has to stay, for its error.
pub fn is_removable(block: &Block, live_at_exit: &LiveSet, environment: &Environment, terms: &Terms) -> bool {
    block.assignment().is_some_and(|(variable, value)| {
        terms.as_variable(value) == Some(variable)
            || !live_at_exit.contains(variable) && !CONSTANTS.may_fail(value, environment, terms)
    })
}

/// Also removes assignments that only feed dead ones, so that a long chain takes one round.
pub(super) fn everywhere(program: &Program, results: &LiveAtExit) -> Vec<Vec<Change>> {
    let needed = Solution::new(program, NeededVariables(results.clone())).all_facts();
    let blocks = program.graph().blocks.iter().zip(needed).zip(environments(program));
    let removable = blocks.map(|((block, needed), environment)| {
        is_removable(block, &needed.exit, &environment.unwrap_or_default(), program.terms())
    });
    removable
        .enumerate()
        .filter(|(_, is_removable)| *is_removable)
        .map(|(block, _)| vec![Change::remove_block(program, block)])
        .collect()
}
