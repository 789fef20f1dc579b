//! Exercises: a sheet from a program or from a seed, the same on paper, and the marking of answers.
//!
//! A sheet is plain While. Its options line has `--exercise`, and its questions are blank [claims](crate::claims).

mod definitions;
mod fingerprint;
mod handout;
mod mark;
mod random;
mod sheet;
#[cfg(test)]
mod tests;

pub use definitions::definitions_of;
pub use handout::handout;
pub use mark::{Marked, Marker};
pub use random::{Draw, USUAL_BLOCKS, random_program};
pub use sheet::{Ask, Sheet};

/// What an exercise is about unless told otherwise.
pub const USUAL_ANALYSIS: &str = "ae";
