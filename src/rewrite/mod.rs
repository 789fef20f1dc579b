//! Changes that keep what a program does: its results, the inputs it takes, its run-time errors and whether it ends.
//!
//! A rewrite says *what* changes, as [`Change`]s to blocks and statements. [`editing`] turns those into
//! text edits in the file's own spelling, and parses the result to see that it reads as intended.

mod chains;
mod change;
pub mod drop_branch;
pub mod editing;
mod effects;
pub mod eliminate_subexpression;
mod flow;
pub mod fold_constant;
mod fresh;
pub mod hoist_expression;
mod inline_temporary;
mod optimize;
pub mod propagate_copy;
pub mod remove_dead_assignment;
pub mod remove_unreachable;
#[cfg(test)]
mod tests;

pub use change::{Assignment, Change, Occurrence};
pub use flow::has_own_code;
pub use fresh::Fresh;
pub use optimize::{OptimizeError, Optimized, Pass, Progress, optimize};

use crate::analysis::{ConstantPropagation, Environment};
use crate::dataflow::Solution;
use crate::program::Program;

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;

/// What is known before each block; `None` where it is unreachable.
fn environments(program: &Program) -> Vec<Option<Environment>> {
    Solution::new(program, CONSTANTS).all_facts().into_iter().map(|facts| facts.entry).collect()
}
