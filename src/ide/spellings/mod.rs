//! The warning `ambiguous-spelling`: text that is read in one way, where some courses mean another.
//!
//! Each file has one such spelling, with its message and the quick fix that writes the other reading.

mod double_minus;
mod hoare_assertion;
mod inner_declaration;
mod input;
mod percent;
#[cfg(test)]
mod tests;

use super::actions::Action;
use super::diagnostics::{Code, Diagnostic};
use crate::parse::token::Token;
use crate::program::Program;
use crate::syntax::{self, Feature, Offset, Stmt};
use crate::text::{Span, TextEdit, apply_edits};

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
    found.extend(double_minus::find(program));
    // A missing bracket may be why a group looks odd.
    if !program.root().summary.has_structure_errors {
        found.extend(input::find(program));
        found.extend(hoare_assertion::find(program));
        found.extend(inner_declaration::find(program));
    }
    found
}

/// Tries all neighbouring tokens of the blocks that have a feature.
fn each_window<'a, const LENGTH: usize>(
    program: &'a Program,
    feature: Feature,
    check: impl Fn([Token; LENGTH]) -> Option<Ambiguity<'a>>,
) -> Vec<Ambiguity<'a>> {
    let mut found = Vec::new();
    program.root().each_with(feature, Offset::default(), &mut |at, stmt| {
        // The two blocks of a call share their text.
        if matches!(stmt, Stmt::Block(block) if !matches!(block.action, syntax::Action::AfterCall(_))) {
            let tokens: Vec<Token> = program.syntax().tokens(program.items()[at.item as usize].span).collect();
            found.extend(tokens.windows(LENGTH).filter_map(|window| check(window.try_into().ok()?)));
        }
    });
    found
}
