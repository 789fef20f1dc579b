//! Why a fact holds at a point, or why not.
//!
//! Five of the analyses decide each fact on its own, path by path. So one search serves them all: it walks
//! away from the point, against the direction of the analysis, until a block generates or kills the fact.
//!
//! - One path refutes a *must* fact (available, very busy, copy), and one proves a *may* fact (reaches, live).
//!   The search is breadth first, so it gives a shortest such path.
//! - If there is none, the blocks at which the search stopped decide the fact on every path.
//!
//! Constants do not work fact by fact; [`origins`] traces a variable's values instead. Either search visits a
//! block at most twice.

mod fact;
mod origins;
mod search;
#[cfg(test)]
mod tests;
mod trail;
mod wording;

pub use fact::Fact;
pub use origins::{Constants, Origin, Source};
pub use search::{Evidence, evidence};
pub use wording::{Narrator, code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// The index in text order.
    pub block: usize,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Entry,
    Exit,
    /// The true or the false edge of a test.
    Edge(bool),
}

/// Blocks in the order in which they run. The block of the point is the last, or in a backward analysis the first.
pub type Path = Vec<usize>;

impl Point {
    pub fn entry(block: usize) -> Point {
        Point { block, side: Side::Entry }
    }

    pub fn exit(block: usize) -> Point {
        Point { block, side: Side::Exit }
    }
}
