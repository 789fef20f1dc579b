//! One file for each editor feature, on plain data and byte offsets: no LSP types and no I/O.

pub mod actions;
pub mod completion;
mod definitions;
pub mod diagnostics;
pub mod folding;
pub mod hints;
pub mod hover;
mod links;
pub mod mentions;
pub mod navigation;
pub mod rename;
pub mod selection;
pub mod semantic_tokens;
pub mod signature;
mod spellings;
pub mod symbols;
#[cfg(test)]
mod tests;
pub mod ticks;
