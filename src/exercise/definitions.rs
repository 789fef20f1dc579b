//! Copies the definitions of analyses, so that a sheet needs no other file.

use std::rc::Rc;

use crate::facts::{Tables, without_repeats};
use crate::framework::Descriptor;
use crate::parse::Syntax;
use crate::syntax::Terms;
use crate::text::Span;

/// The comments that define some of the analyses, each followed by a blank line. A built-in analysis has none.
pub fn definitions_of(tables: &Tables, is_wanted: impl Fn(&Rc<Descriptor>) -> bool) -> String {
    let (registry, mut comments) = (tables.registry(), Vec::new());
    for defined in registry.definitions().filter(|defined| defined.descriptor.as_ref().is_some_and(&is_wanted)) {
        let other_file =
            defined.source.file.as_ref().map(|file| Syntax::new(file.text.to_string(), &mut Terms::default()));
        let syntax = other_file.as_ref().unwrap_or(tables.program.syntax());
        let around = syntax.comments().iter().copied().filter(|comment| comment.touches(defined.source.span));
        comments.extend(around.reduce(Span::to).map(|all| format!("{}\n\n", all.of(syntax.text()))));
    }
    without_repeats(&comments).concat().replace("\r\n", "\n").replace('\r', "\n")
}
