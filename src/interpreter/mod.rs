//! Runs programs. A [`Machine`] follows the flow graph one block at a time; an [`Execution`] is a run as a user asks
//! for it, with start values, a limit on steps and a report.

mod calls;
mod error;
mod evaluate;
mod execution;
mod machine;
mod memory;
#[cfg(test)]
mod tests;

pub use error::RunError;
pub use execution::{Execution, RunOptions, Stop, input_variables, inputs_json};
pub use machine::{Effect, MAX_NUMBER_BITS, Machine};
