//! One file for each editor feature, on plain data and byte offsets: no LSP types and no I/O.

pub mod actions;
pub mod diagnostics;
pub mod hints;
pub mod hover;
pub mod mentions;
pub mod navigation;
