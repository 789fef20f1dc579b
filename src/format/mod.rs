//! Lays a program out, and adds, renumbers or removes its labels.
//!
//! Formatting changes only what stands between tokens, so comments and the file's spelling stay. Since
//! layout has meaning in While, every result is parsed again and compared before anyone gets it.

mod labels;
mod lines;
mod margin;
mod printer;
mod spacing;
#[cfg(test)]
mod tests;

use std::fmt;

pub use self::labels::Labels;
use crate::flow::PlacedBlock;
use crate::parse::MAX_TEXT_BYTES;
use crate::program::Program;
use crate::text::{TextEdit, apply_edits, edits_between};

pub const INDENT: &str = "  ";
/// Room for the two longest labels of a call, with their comma, colon and space.
const WIDEST_MARGIN: usize = 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    HasErrors,
    TooLarge,
    ReadsDifferently,
}

/// The smallest edits that format it, in text order. An ambiguous body is indented as it was read.
pub fn format(program: &Program, indent: &str) -> Result<Vec<TextEdit>, Refusal> {
    Labels::Keep.accept(program)?;
    let edits = printer::edits(program, indent, 0)?;
    if !edits.is_empty() {
        reread(program, &edits)?;
    }
    Ok(edits)
}

/// The formatted text, with its labels changed.
pub fn formatted(program: &Program, labels: Labels) -> Result<String, Refusal> {
    labels.accept(program)?;
    if labels::are_as_wanted(program, labels) {
        return Ok(apply_edits(program.text(), &format(program, INDENT)?));
    }
    // With every statement on its own line and room in the margin, no label can push one out of its body.
    let margin =
        if labels::stand_in_margin(program) || labels::adds_targets(program, labels) { WIDEST_MARGIN } else { 0 };
    let spacious = reread(program, &printer::edits(program, INDENT, margin)?)?;
    let relabelled = reread(&spacious, &labels::edits(&spacious, labels))?;
    formatted(&relabelled, Labels::Keep)
}

/// Changes the labels and leaves the layout alone, unless the two cannot be told apart.
pub fn relabel(program: &Program, labels: Labels) -> Result<Vec<TextEdit>, Refusal> {
    labels.accept(program)?;
    let empties_margin = labels == Labels::Remove && labels::stand_in_margin(program);
    let edits = labels::edits(program, labels);
    if !empties_margin && reread(program, &edits).is_ok() {
        return Ok(edits);
    }
    Ok(edits_between(program.text(), &formatted(program, labels)?))
}

impl Labels {
    pub fn removes_repeats(self) -> bool {
        matches!(self, Labels::Renumber | Labels::Remove)
    }

    /// Refuses a program with errors that it does not remove.
    pub fn accept(self, program: &Program) -> Result<(), Refusal> {
        let is_repaired = self.removes_repeats() && program.is_readable();
        if program.has_errors() && !is_repaired { Err(Refusal::HasErrors) } else { Ok(()) }
    }
}

/// The edited program, if it has the same blocks and the same flow.
fn reread(old: &Program, edits: &[TextEdit]) -> Result<Program, Refusal> {
    let text = apply_edits(old.text(), edits);
    if text.len() > MAX_TEXT_BYTES {
        return Err(Refusal::TooLarge);
    }
    let new = Program::new(text);
    let (before, after) = (old.graph(), new.graph());
    let is_same = new.is_readable()
        && (old.syntax().has_repeated_labels() || !new.syntax().has_repeated_labels())
        && before.blocks.len() == after.blocks.len()
        && (before.init(), before.edges(), &before.exits) == (after.init(), after.edges(), &after.exits)
        && before.blocks.iter().zip(&after.blocks).all(|(was, is)| meaning(old, was) == meaning(&new, is))
        && old.syntax().comments().len() == new.syntax().comments().len();
    if is_same { Ok(new) } else { Err(Refusal::ReadsDifferently) }
}

/// All that a block does, in a form that can be compared between programs.
fn meaning<'a>(program: &'a Program, block: &PlacedBlock) -> impl PartialEq + use<'a> {
    let terms = program.terms();
    let expressions: Vec<_> = block.expressions(terms).map(|node| terms.print(node.term)).collect();
    let defined: Vec<_> = block.defs().map(|def| terms.name(def.variable)).collect();
    // The flow shows where a jump leads, whatever its target is called now.
    let target = (!block.action.is_goto()).then(|| block.place(block.target).of(program.text()));
    (std::mem::discriminant(&block.action), target, defined, expressions)
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Refusal::HasErrors => "the program has errors; correct them first",
            Refusal::TooLarge => "the result would be larger than the limit of 16 MiB",
            Refusal::ReadsDifferently => {
                "the result would not read as the same program; end each statement with `;` and put parentheses around the bodies"
            }
        })
    }
}
