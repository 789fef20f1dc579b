//! Gives a block whose label is taken a label of its own.
//!
//! ```text
//! [x := 1]1; [y := 2]1    →  [x := 1]1; [y := 2]2
//! ```

use super::Action;
use crate::ide::diagnostics::Code;
use crate::parse::token::{SUPERSCRIPT_DIGITS, superscript};
use crate::program::Program;
use crate::text::{Span, TextEdit};

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    let graph = program.graph();
    let mut touched = graph.blocks[graph.blocks_touching(span)].iter();
    let repeated = touched.find(|block| {
        program.syntax().is_repeated(block.label)
            && graph.find_label(block.label).is_some_and(|first| graph.blocks[first].item < block.item)
    });
    let action = repeated.map(|block| {
        let (digits, free) = (block.place(block.label_span), program.root().summary.highest_label + 1);
        let is_superscript = digits.of(program.text()).starts_with(SUPERSCRIPT_DIGITS);
        Action {
            title: format!("Change this label from {} to {free}", block.label),
            fixes: Some((Code::DuplicateLabel, digits)),
            is_preferred: true,
            edits: vec![TextEdit::replace(digits, if is_superscript { superscript(free) } else { free.to_string() })],
        }
    });
    action.into_iter().collect()
}
