//! The warning `ambiguous-spelling`: text that is read in one way, where some courses mean another.
//!
//! Each file has one such spelling, with its message and the quick fix that writes the other reading.

mod hoare_assertion;
mod inner_declaration;
mod input;
mod percent;
#[cfg(test)]
mod tests;

use super::actions::Action;
use super::diagnostics::{Code, Diagnostic};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span, TextEdit, apply_edits};

/// A selection may hold thousands, and each fix is tried out.
const MOST_FIXED: usize = 4;

struct Ambiguity<'a> {
    diagnostic: Diagnostic,
    /// Computed only on request.
    fixes: Box<dyn Fn() -> Vec<Fix> + 'a>,
}

/// A title and its edits.
type Fix = (String, Vec<TextEdit>);

impl<'a> Ambiguity<'a> {
    fn new(span: Span, message: impl Into<String>, fixes: impl Fn() -> Vec<Fix> + 'a) -> Ambiguity<'a> {
        Ambiguity { diagnostic: Diagnostic::new(Code::AmbiguousSpelling, span, message), fixes: Box::new(fixes) }
    }
}

pub fn diagnostics(program: &Program) -> Vec<Diagnostic> {
    ambiguities(program).into_iter().map(|ambiguity| ambiguity.diagnostic).collect()
}

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    let is_touched = |Ambiguity { diagnostic, .. }: &Ambiguity| {
        diagnostic.span.touches(span) || diagnostic.related.iter().any(|related| related.span.touches(span))
    };
    let mut actions = Vec::new();
    for Ambiguity { diagnostic, fixes } in ambiguities(program).into_iter().filter(is_touched).take(MOST_FIXED) {
        for (title, edits) in fixes() {
            if program.has_errors() || !Program::new(apply_edits(program.text(), &edits)).has_errors() {
                actions.push(Action {
                    title,
                    fixes: Some((diagnostic.code, diagnostic.span)),
                    is_preferred: false,
                    edits,
                });
            }
        }
    }
    actions
}

fn ambiguities(program: &Program) -> Vec<Ambiguity<'_>> {
    let mut found = percent::find(program);
    // A missing bracket may be why a group looks odd.
    if !program.root().summary.has_structure_errors {
        found.extend(input::find(program));
        found.extend(hoare_assertion::find(program));
        found.extend(inner_declaration::find(program));
    }
    found
}

/// Whether only blanks and comments follow on the line.
fn ends_line(program: &Program, offset: u32) -> bool {
    let mut tokens = program.syntax().tokens(Span::new(offset, program.text().len() as u32));
    tokens.next().is_none_or(|next| Span::new(offset, next.span.start).of(program.text()).contains(LINE_BREAKS))
}
