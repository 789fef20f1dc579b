//! Gives a block whose label is taken a label of its own.
//!
//! ```text
//! [x := 1]1; [y := 2]1    →  [x := 1]1; [y := 2]2
//! ```

use super::Action;
use crate::ide::diagnostics::Code;
use crate::parse::token::in_digits_like;
use crate::program::Program;
use crate::text::{Span, TextEdit};

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    if !program.syntax().has_repeated_labels() {
        return Vec::new();
    }
    let graph = program.graph();
    let is_second_use = |index: &usize| {
        let label = graph.blocks[*index].label;
        program.syntax().is_repeated(label) && program.find_label(label) != Some(*index)
    };
    let repeated = program.blocks_touching(span).find(is_second_use).map(|index| &graph.blocks[index]);
    let action = repeated.map(|block| {
        let (digits, free) = (block.place(block.label_span), program.root().summary.highest_label + 1);
        Action {
            title: format!("Change this label from {} to {free}", block.label),
            fixes: Some((Code::DuplicateLabel, digits)),
            is_preferred: true,
            edits: vec![TextEdit::replace(digits, in_digits_like(digits.of(program.text()), free))],
        }
    });
    action.into_iter().collect()
}
