//! Flat views of the tree, with absolute spans and plain indexes. They are built on demand, once for each version.

mod basic_blocks;
mod builder;
mod graph;
mod outline;
mod procedures;

pub use basic_blocks::basic_blocks;
pub use graph::{Edge, Exit, Graph, PlacedBlock};
pub use outline::{Outline, OutlineBody, Statement, StatementKind};
pub use procedures::{Call, PlacedProcedure};
