//! Turns [`Change`]s into text edits that look as if the author had typed them.
//!
//! Where a body ends can hang on layout, so even a small edit may change how its neighbours read. Each
//! result is therefore parsed. If its structure is not the intended one, more bodies are put in
//! groups, and if that does not help there are no edits.

mod fingerprint;
mod plan;
mod removal;
mod style;
mod targets;
mod walk;
mod writer;

pub use plan::inside_groups;
pub use style::Style;
pub use writer::{code_of, renamed_code_of};

use self::plan::Plan;
use self::walk::Caution;
use super::{Change, Fresh};
use crate::cancel;
use crate::program::Program;
use crate::text::TextEdit;

/// The edits are in text order and do not overlap.
pub fn edits(program: &Program, changes: &[Change], fresh: &mut Fresh) -> Option<Vec<TextEdit>> {
    edits_in(&Style::of(program), program, changes, fresh)
}

pub fn edits_in(style: &Style, program: &Program, changes: &[Change], fresh: &mut Fresh) -> Option<Vec<TextEdit>> {
    let plan = Plan::new(program, changes);
    for caution in [Caution::Minimal, Caution::GroupTouched, Caution::GroupAround] {
        cancel::check();
        let mut labels = fresh.clone();
        let (edits, intended) = walk::walk(program, &plan, style, caution, &mut labels)?;
        let changes_text = edits.iter().any(|edit| edit.span.of(program.text()) != edit.text);
        if changes_text && fingerprint::reads_as(program, &edits, &intended) {
            *fresh = labels;
            return Some(edits);
        }
    }
    None
}
