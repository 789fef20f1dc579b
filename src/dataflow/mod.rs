//! The monotone framework. It knows no particular analysis.
//!
//! An [`Analysis`] gives a [`Lattice`] and transfer functions. With a program they make a system of [`Equations`], and
//! a [`Solution`] gives its facts. There are four ways to solve it, from the simplest on:
//!
//! | file | how | for |
//! |---|---|---|
//! | `textbook` | round robin, or a worklist | showing the working |
//! | `paths` | every path on its own | comparing with the fixed point |
//! | `graph_solver` | inner loops first, with widening | any flow |
//! | `tree_solver` | along the syntax tree, remembering results | structured programs, as they are typed |
//!
//! The last two hand a loop that takes many rounds to `sparse`, which changes no result.

mod call_strings;
mod calls;
mod equations;
mod graph_solver;
mod iteration;
mod lattice;
mod order;
mod paths;
mod replay;
mod solution;
mod sparse;
mod textbook;
mod tree_solver;
mod tree_walk;

pub use call_strings::{Contexts, TooManyContexts};
pub use calls::CallEffects;
pub use equations::{Equations, Input, Problem};
pub use graph_solver::Operator;
pub use iteration::{Iteration, Step, follow_solver};
pub use lattice::Lattice;
pub use order::Order;
pub use paths::{count_paths, loop_head, meet_over_all_paths};
pub use solution::{Facts, Solution};
pub use textbook::{Strategy, iterate};
pub use tree_solver::Evaluation;

use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

/// A loop that holds this many levels of loops, itself included, is widened even if its lattice has a finite height.
const DEEP_NEST: u16 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Forward,
    Backward,
}

/// What each block does to the states of a lattice.
///
/// `transfer` and `assume` must be *monotone*: if `a ⊑ b`, then `f(a) ⊑ f(b)`. The states of a solver then only rise,
/// so it ends once they can rise no further, and in whatever order it goes it finds the same, least solution.
///
/// Equal analyses share remembered results, so all that the functions depend on must be in `Self`.
pub trait Analysis: Lattice + Clone + PartialEq + 'static {
    fn direction(&self) -> Direction;

    /// The state at the start of the program, or at its end for a backward analysis.
    fn boundary(&self, program: &Program) -> Self::State;

    /// Carries a state across a block, in the direction of the analysis.
    fn transfer(&self, block: &Block, terms: &Terms, state: &mut Self::State);

    /// Carries a state along the true or the false edge of a test. Only for forward analyses.
    fn assume(&self, _test: &Block, _outcome: bool, _terms: &Terms, _state: &mut Self::State) {}

    /// Takes out the facts about a variable that goes out of scope.
    fn forget(&self, variable: Variable, terms: &Terms, state: &mut Self::State);

    /// Adds the facts that `from` has about a variable to a state that has forgotten it.
    fn restore(&self, _variable: Variable, _from: &Self::State, _state: &mut Self::State) {}

    /// If not, each procedure starts from the boundary, and a call only ends the facts about what it may change.
    fn crosses_calls(&self) -> bool {
        true
    }

    /// Gives the parameters that an `is` block defines the values of their arguments.
    fn bind(&self, _entry: &Block, _terms: &Terms, _state: &mut Self::State) {}

    /// Whether the state says that no run gets here.
    fn is_unreachable(&self, _state: &Self::State) -> bool {
        false
    }

    /// The state with no facts, for an analysis whose blocks read and change only the facts about their own variables.
    fn nothing_known(&self) -> Option<Self::State> {
        None
    }

    /// For a lattice of infinite height.
    fn widening(&self) -> Option<Widening> {
        None
    }

    /// Whether its results can outlive an edit. Not if the analysis is made for one version of a program.
    fn is_incremental(&self) -> bool {
        true
    }
}

/// How every loop is widened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Widening {
    /// How often a loop's head grows by a plain join first.
    pub delay: u32,
    /// How often a loop is evaluated again once it is stable.
    pub narrowing_passes: u32,
}
