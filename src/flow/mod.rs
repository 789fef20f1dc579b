//! Flat views of the tree, with absolute spans and plain indexes. They are built on demand, once for each version.

mod graph;
mod outline;

pub use graph::{Edge, Graph, PlacedBlock};
pub use outline::{Outline, OutlineBody, Statement, StatementKind};
