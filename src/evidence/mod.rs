//! Why a fact holds at a point, or why not.
//!
//! An analysis of sets decides each fact path by path. So one search serves them all: it walks away from the
//! point, against the direction of the analysis, until a block generates or kills the fact.
//!
//! - One path refutes a *must* fact (available, very busy, dominates), and one proves a *may* fact (reaches, live).
//!   The search is breadth first, so it gives a shortest such path.
//! - If there is none, the blocks at which the search stopped decide the fact on every path.
//!
//! Values do not work fact by fact; [`origins`] traces a variable's instead. Either search visits a block only a few times.

mod obstacles;
mod origins;
mod paths;
mod search;
#[cfg(test)]
mod tests;
mod wording;

pub use obstacles::{Obstacle, obstacles};
pub use origins::{Origin, Source, Widened, nearest_widening, origins};
pub use search::{Evidence, evidence};
pub use wording::{Narrator, code};

/// Blocks in the order in which they run. The block of the point is the last, or in a backward analysis the first.
pub type Path = Vec<usize>;
