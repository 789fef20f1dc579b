//! The monotone framework. It knows no particular analysis.
//!
//! An [`Analysis`] gives a lattice and transfer functions, and a [`Solution`] gives its facts. Every
//! analysis is incremental without doing anything for it; `solver` explains how. `iteration` and `paths`
//! solve the same analyses in the textbook's ways, to show the working.

mod directed;
mod iteration;
mod paths;
mod replay;
mod solution;
mod solver;

pub use directed::Directed;
pub use iteration::{Iteration, Order, Step, Strategy, follow_solver, iterate};
pub use paths::{count_paths, meet_over_all_paths};
pub use solution::{Facts, Solution};
pub use solver::{Evaluation, trace};

use crate::program::Program;
use crate::syntax::{Block, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Equal analyses share remembered results, so all that the functions depend on must be in `Self`.
pub trait Analysis: Clone + PartialEq + 'static {
    /// What is known at one point. It is copied often, so it should be one of the `collections`.
    type State: Clone + PartialEq;

    const DIRECTION: Direction;

    /// The state at the start of the program, or at its end for a backward analysis.
    fn boundary(&self, program: &Program) -> Self::State;

    /// Combines two paths.
    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State;

    /// Carries a state across a block, in the direction of the analysis.
    fn transfer(&self, block: &Block, terms: &Terms, state: &mut Self::State);

    /// Carries a state along the true or the false edge of a test. Only for forward analyses.
    fn assume(&self, _test: &Block, _outcome: bool, _terms: &Terms, _state: &mut Self::State) {}

    /// Jumps ahead of a state that grew round a loop. Used only in deep nests of loops.
    fn widen(&self, _before: &Self::State, grown: Self::State) -> Self::State {
        grown
    }
}
