//! One file for each analysis: its lattice and its transfer functions.

mod available_copies;
mod available_expressions;
mod constant_propagation;
mod equalities;
mod expressions;
mod held_values;
mod live_variables;
mod needed_variables;
mod reaching_definitions;
mod unassigned_variables;
mod values;
mod very_busy_expressions;

pub use available_copies::AvailableCopies;
pub use available_expressions::AvailableExpressions;
pub use constant_propagation::{ConstantPropagation, Environment, Precision};
pub use expressions::Tracked;
pub use held_values::HeldValues;
pub use live_variables::{LiveAtExit, LiveSet, LiveVariables};
pub use needed_variables::NeededVariables;
pub use reaching_definitions::{Definition, ReachingDefinitions};
pub use unassigned_variables::UnassignedVariables;
pub use values::Values;
pub use very_busy_expressions::VeryBusyExpressions;
