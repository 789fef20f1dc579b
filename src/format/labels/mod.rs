//! Adds, renumbers and removes labels, in the file's own spelling. Claims and jumps follow their blocks.

mod remove;
mod style;
mod write;

use rustc_hash::FxHashMap;

use self::style::Style;
use crate::claims::claims;
use crate::flow::PlacedBlock;
use crate::parse::Goto;
use crate::parse::token::TokenKind;
use crate::program::Program;
use crate::registry::Registry;
use crate::syntax::{Action, Feature, Label};
use crate::text::{Span, TextEdit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
pub enum Labels {
    /// Leave them as they are
    #[default]
    Keep,
    /// Write the label that each block already has in the tables
    Add,
    /// Label all blocks 1, 2, 3, … in text order
    Renumber,
    /// Remove them with their brackets
    Remove,
}

pub fn are_as_wanted(program: &Program, labels: Labels) -> bool {
    let blocks = || program.graph().blocks.iter();
    match labels {
        Labels::Keep => true,
        Labels::Add => program.root().summary.length.unlabelled == 0,
        Labels::Renumber => blocks().zip(1..).all(|(block, label)| block.written_label == Some(label)),
        Labels::Remove => blocks().all(|block| block.written_label.is_none() && !has_brackets(block, program.text())),
    }
}

/// Whether there are labels like `1:`, or would be once all are written.
pub fn stand_in_margin(program: &Program) -> bool {
    let has_number = |item| program.syntax().prefixes(item).any(|[first, _]| first.kind == TokenKind::Number);
    program.items().iter().any(|item| {
        has_number(item) || item.block.as_ref().is_some_and(|block| block.features.has(Feature::Declaration))
    })
}

/// Without its label, a block that a jump leads to needs a name.
pub fn adds_targets(program: &Program, labels: Labels) -> bool {
    labels == Labels::Remove && jumps_to_labels(program).next().is_some()
}

/// In text order. They keep each line's indentation if its margin has room.
pub fn edits(program: &Program, labels: Labels) -> Vec<TextEdit> {
    let blocks = &program.graph().blocks;
    let mut editor = Editor { program, text: program.text(), style: Style::of(program), edits: Vec::new() };
    let mut renamed = FxHashMap::default();
    let new_label = |index: usize| {
        if matches!(labels, Labels::Keep | Labels::Add) { blocks[index].label } else { index as Label + 1 }
    };
    for (index, block) in blocks.iter().enumerate() {
        renamed.entry(block.label).or_insert(new_label(index));
        match (labels, block.action) {
            (Labels::Keep, _) | (_, Action::AfterCall(_)) => {}
            (Labels::Remove, _) => editor.remove_label(block),
            (_, Action::Call) => editor.write_pair([block, &blocks[index + 1]], [index, index + 1].map(new_label)),
            _ => editor.write(block, new_label(index)),
        }
    }
    if labels == Labels::Remove {
        let names = editor.name_targets();
        program.items().iter().enumerate().for_each(|(index, item)| editor.clear_margin(item, names.get(&index)));
    } else {
        for (goto, item) in jumps_to_labels(program) {
            editor.redirect(goto, new_label(program.graph().block_from_item(item)));
        }
    }
    let registry = Registry::of_text(program.syntax());
    let in_definitions = registry.definitions().flat_map(|defined| defined.source.labels());
    for (old, span) in claims(program.syntax()).into_iter().flat_map(|claim| claim.labels).chain(in_definitions) {
        if let Some(new) = renamed.get(&old).filter(|new| **new != old) {
            editor.edits.push(TextEdit::replace(span, new.to_string()));
        }
    }
    editor.edits.sort_by_key(|edit| edit.span);
    editor.edits
}

/// Each with the item that it leads to.
fn jumps_to_labels(program: &Program) -> impl Iterator<Item = (&Goto, usize)> {
    let gotos = program.syntax().jumps().gotos.iter();
    gotos.filter_map(|goto| Some((goto, goto.target.filter(|target| !target.is_named)?.item as usize)))
}

fn has_brackets(block: &PlacedBlock, text: &str) -> bool {
    block.whole_span().of(text).starts_with('[')
}

struct Editor<'a> {
    program: &'a Program,
    text: &'a str,
    style: Style,
    edits: Vec<TextEdit>,
}

impl Editor<'_> {
    fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(TextEdit::replace(span, text));
    }
}
