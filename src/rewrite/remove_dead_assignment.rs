//! Removes an assignment whose value reaches no use and is no result, and `x := x`.
//!
//! ```text
//! x := 2; x := 1    →  x := 1
//! ```

use super::effects::is_pure;
use super::{Change, environments};
use crate::analysis::{Environment, LiveSet, NeededVariables};
use crate::dataflow::Solution;
use crate::program::Program;
use crate::settings::LiveAtExit;
use crate::syntax::{Action, Block, Terms};

/// One that may stop the run or takes an input has to stay.
pub fn is_removable(block: &Block, live_at_exit: &LiveSet, environment: &Environment, terms: &Terms) -> bool {
    let (Action::Assign(variable), Some(value)) = (block.action, block.expression()) else { return false };
    terms.as_variable(value) == Some(variable) || !live_at_exit.contains(variable) && is_pure(value, environment, terms)
}

/// Also removes assignments that only feed dead ones, so that a long chain takes one round.
pub(super) fn everywhere(program: &Program, results: &LiveAtExit) -> Vec<Vec<Change>> {
    let needed = Solution::new(program, NeededVariables(results.clone())).all_facts();
    let mut groups = Vec::new();
    for (index, environment) in environments(program).into_iter().enumerate() {
        let block = &program.graph().blocks[index];
        if is_removable(block, &needed[index].exit, &environment.unwrap_or_default(), program.terms()) {
            groups.push(vec![Change::remove_block(program, index)]);
        }
    }
    groups
}
