//! The editor inside the definition of an analysis: colours, completion and hovers, and one to start from.

mod colours;
mod completion;
mod hover;
pub mod template;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use colours::colours;
pub use completion::completions;
pub use hover::hover;

use crate::program::Program;
use crate::registry::Registry;
use crate::text::Span;

/// The text between the quotes of each `"word"`, in text order. One that names a variable stands for it.
pub fn words(program: &Program) -> Vec<Span> {
    let registry = Registry::of_text(program.syntax());
    registry.definitions().flat_map(|defined| defined.source.words(program.text())).collect()
}
