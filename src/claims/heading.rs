//! The start of a claim: `AEentry`, `rd_exit`, `LV_{in}`, `CP true`, `RD•` or `kill_AE`.

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::Column;
use crate::dataflow::Direction;
use crate::facts::Side;
use crate::framework::Descriptor;
use crate::registry::Registry;

pub const COLUMNS: [(&str, Column); 8] = [
    ("entry", Column::ENTRY),
    ("in", Column::ENTRY),
    ("exit", Column::EXIT),
    ("out", Column::EXIT),
    ("true", Column::Facts(Side::Edge(true))),
    ("false", Column::Facts(Side::Edge(false))),
    ("kill", Column::Kill),
    ("gen", Column::Gen),
];
const SEPARATORS: [char; 6] = ['_', ' ', '-', '{', '^', '.'];
/// The textbook's marks for the side on which facts arrive, and the side on which they leave.
const HOLLOW: [char; 4] = ['◦', '∘', '○', '°'];
const SOLID: [char; 3] = ['•', '●', '∙'];

pub struct Heading {
    pub analysis: Rc<Descriptor>,
    /// `AE(3)` has none, unless it follows the label.
    pub column: Option<Column>,
    pub length: usize,
}

/// Of two analyses that both fit, the one with the longer name counts.
pub fn heading(text: &str, registry: &Registry) -> Option<Heading> {
    let headings = registry.all.iter().filter_map(|analysis| {
        let (column, rest) = name_first(text, analysis).or_else(|| column_first(text, analysis))?;
        Some(Heading { analysis: analysis.clone(), column, length: text.len() - rest.len() })
    });
    headings.max_by_key(|heading| heading.analysis.names.key.len())
}

fn name_first<'a>(text: &'a str, analysis: &Descriptor) -> Option<(Option<Column>, &'a str)> {
    let after_name = after_word(text, &analysis.names.key)?;
    match column_at(after_name, analysis.direction) {
        Some((column, rest)) => (!rest.starts_with(char::is_alphabetic)).then_some((Some(column), rest)),
        None => Some((None, after_name.trim_start_matches('_'))).filter(|(_, rest)| rest.starts_with('(')),
    }
}

/// The textbook's `kill_AE` and `gen_AE`.
fn column_first<'a>(text: &'a str, analysis: &Descriptor) -> Option<(Option<Column>, &'a str)> {
    let after = |column: Column| Some((column, after_word(text, column.name())?));
    let (column, rest) = after(Column::Kill).or_else(|| after(Column::Gen))?;
    let rest = after_word(rest.trim_start_matches(SEPARATORS), &analysis.names.key)?;
    (!rest.starts_with(char::is_alphabetic)).then(|| (Some(column), rest.strip_prefix('}').unwrap_or(rest)))
}

/// The column that a text starts with, and what follows it.
pub fn column_at(text: &str, direction: Direction) -> Option<(Column, &str)> {
    let text = text.trim_start_matches(SEPARATORS);
    let is_forward = direction == Direction::Forward;
    let marked = |marks: &[char], is_entry| {
        Some((if is_entry { Column::ENTRY } else { Column::EXIT }, text.strip_prefix(marks)?))
    };
    let (column, rest) = (COLUMNS.iter().find_map(|(word, column)| Some((*column, after_word(text, word)?))))
        .or_else(|| marked(&HOLLOW, is_forward))
        .or_else(|| marked(&SOLID, !is_forward))?;
    Some((column, rest.strip_prefix('}').unwrap_or(rest)))
}

/// `word` is in lower case, and the text may have it in any.
pub fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let mut characters = text.chars();
    let matches =
        |wanted: char| characters.next().is_some_and(|found| upright(found).to_lowercase().next() == Some(wanted));
    word.chars().all(matches).then_some(characters.as_str())
}

/// Text that is pasted from a formula has mathematical italic letters.
pub fn upright(character: char) -> char {
    match character {
        'ℎ' | '\u{1d400}'..='\u{1d7ff}' => [character].into_iter().nfkc().next().unwrap_or(character),
        _ => character,
    }
}
