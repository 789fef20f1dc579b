//! What an analysis can know at one point, ordered by `⊑`: lower is more precise, and higher is safer.
//!
//! ```text
//!    may: ⊑ is ⊆          must: ⊑ is ⊇            flat constants           intervals
//!
//!       {x, y}                 ∅                        ?                   [-∞,∞]
//!       /    \              /     \               /  /  |  \  \             /     \
//!     {x}    {y}         {a+b}   {a*b}           … -1   0   1  …        [-∞,1] … [0,∞]
//!       \    /              \     /               \  \  |  /  /             \     /
//!         ∅               {a+b, a*b}               unreachable            unreachable
//! ```
//!
//! So every solver climbs from the bottom, also where the textbook speaks of the greatest solution.

use crate::program::Program;

/// The laws, to which the tests hold every lattice:
///
/// - `join` is idempotent, commutative and associative, and `bottom` is its identity.
/// - `old ⊑ grown` gives `grown ⊑ widen(old, grown)`, and no chain of widenings rises for ever.
/// - `new ⊑ old` gives `new ⊑ narrow(old, new) ⊑ old`.
///
/// The one exception is the sets of values of `cp`, whose join is not associative where a set overflows.
pub trait Lattice {
    /// It is copied often, so it should be one of the `collections`.
    type State: Clone + PartialEq + 'static;

    /// What holds where no path leads.
    fn bottom(&self, program: &Program) -> Self::State;

    /// `⊔`: the least state that covers two paths.
    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State;

    /// `⊑`.
    fn is_below(&self, lower: &Self::State, higher: &Self::State) -> bool {
        self.join(higher, lower) == *higher
    }

    /// `∇`: jumps ahead of a state that grew round a loop.
    fn widen(&self, _old: &Self::State, grown: Self::State) -> Self::State {
        grown
    }

    /// `Δ`: takes back what widening gave away, as far as a new evaluation shows.
    fn narrow(&self, _old: &Self::State, new: Self::State) -> Self::State {
        new
    }
}
