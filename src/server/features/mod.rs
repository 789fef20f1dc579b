//! Each feature's translation between LSP and the plain data of `ide` and `report`.

pub mod actions;
pub mod diagnostics;
mod edits;
pub mod exercise;
pub mod formatting;
pub mod graph;
pub mod hints;
pub mod hover;
pub mod offer;
pub mod optimize;
mod params;
pub mod reports;
pub mod resolve;
pub mod run;
pub mod semantic_tokens;
pub mod signature;
pub mod structure;
pub mod synchronization;
pub mod variables;
