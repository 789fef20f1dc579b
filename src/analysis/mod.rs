//! One file for each analysis, with its equations at the head and its examples at the foot.
//!
//! Those in [`BUILT_IN`] have tables, the working, reasons and claims. The others only serve findings and rewrites.

mod available_copies;
mod available_expressions;
mod constant_propagation;
mod dominators;
mod equalities;
#[cfg(test)]
mod examples;
mod expressions;
mod held_values;
mod interval;
#[cfg(test)]
mod laws;
mod live_variables;
mod needed_variables;
mod parity;
mod reaching_definitions;
mod sign;
mod strongly_live_variables;
mod unassigned_variables;
mod values;
mod very_busy_expressions;
mod zero;

pub use available_copies::AvailableCopies;
pub use available_expressions::AvailableExpressions;
pub use constant_propagation::{ConstantPropagation, Environment};
pub use equalities::Equalities;
pub use held_values::HeldValues;
pub use interval::{Interval, IntervalAnalysis};
pub use live_variables::{LiveSet, LiveVariables};
pub use needed_variables::NeededVariables;
pub use reaching_definitions::{Definition, ReachingDefinitions};
pub use unassigned_variables::UnassignedVariables;
pub use values::Values;
pub use very_busy_expressions::VeryBusyExpressions;

/// In the order of menus and hovers.
pub const BUILT_IN: &[fn() -> crate::framework::Descriptor] = &[
    available_expressions::descriptor,
    reaching_definitions::descriptor,
    live_variables::descriptor,
    very_busy_expressions::descriptor,
    available_copies::descriptor,
    constant_propagation::descriptor,
    strongly_live_variables::descriptor,
    dominators::descriptor,
    sign::descriptor,
    zero::descriptor,
    parity::descriptor,
    interval::descriptor,
];
