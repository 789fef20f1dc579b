//! Code actions: quick fixes and refactorings at a place, and actions on the whole file.

mod ambiguous_body;
mod claims;
mod duplicate_label;
mod labels;
mod missing_target;
mod rewrites;
pub mod source;
mod sugar;
#[cfg(test)]
mod tests;

use crate::ide::diagnostics::Code;
use crate::program::Program;
use crate::settings::Settings;
use crate::text::{Span, TextEdit, line_end, line_start};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    /// The diagnostic that it is a quick fix for. Without one it is a refactoring.
    pub fixes: Option<(Code, Span)>,
    pub is_preferred: bool,
    /// In text order, and not overlapping.
    pub edits: Vec<TextEdit>,
}

/// The edit of a rewrite is checked by parsing the file, which is too slow for every keystroke in a large one.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted<'a> {
    Edits,
    /// A rewrite may come without edits, and in rare cases turn out to have none.
    Titles,
    /// Only so many rewrites with this title.
    EditsOf(&'a str, usize),
}

#[cfg(any(test, fuzzing))]
pub fn actions(program: &Program, settings: &Settings, span: Span) -> Vec<Action> {
    actions_at(program, settings, span, Wanted::Edits)
}

/// The actions for a cursor or a selection, quick fixes first.
pub fn actions_at(program: &Program, settings: &Settings, span: Span, wanted: Wanted) -> Vec<Action> {
    let span = or_whole_line(program, span);
    let mut actions = duplicate_label::actions(program, span);
    actions.extend(missing_target::actions(program, span));
    actions.extend(sugar::actions(program, span));
    actions.extend(super::spellings::actions(program, span));
    if !program.has_errors() {
        actions.extend(ambiguous_body::actions(program, span));
        if !program.is_exercise() {
            actions.extend(rewrites::actions(program, span, wanted));
        }
        actions.extend(claims::actions(program, &settings.tables, span));
    }
    actions.sort_by_key(|action| action.fixes.is_none());
    actions
}

/// A cursor in the indentation, or behind the last `;`, means its line.
fn or_whole_line(program: &Program, span: Span) -> Span {
    let items = program.items();
    match items.get(items.partition_point(|item| item.span.end < span.start)) {
        Some(item) if item.span.touches(span) => span,
        _ => Span::new(line_start(program.text(), span.start), line_end(program.text(), span.end)),
    }
}
