//! The start of a claim: `AEentry`, `rd_exit`, `LV_{in}`, `CP true` or `RD•`.

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use crate::dataflow::Direction;
use crate::facts::Side;
use crate::framework::Descriptor;
use crate::registry::Registry;

pub const SIDES: [(&str, Side); 6] = [
    ("entry", Side::Entry),
    ("in", Side::Entry),
    ("exit", Side::Exit),
    ("out", Side::Exit),
    ("true", Side::Edge(true)),
    ("false", Side::Edge(false)),
];
/// The textbook's marks for the side on which facts arrive, and the side on which they leave.
const HOLLOW: [char; 4] = ['◦', '∘', '○', '°'];
const SOLID: [char; 3] = ['•', '●', '∙'];

pub struct Heading {
    pub analysis: Rc<Descriptor>,
    /// `AE(3)` has none, unless it follows the label.
    pub side: Option<Side>,
    pub length: usize,
}

/// Of two analyses that both fit, the one with the longer name counts.
pub fn heading(text: &str, registry: &Registry) -> Option<Heading> {
    let headings = registry.all.iter().filter_map(|analysis| {
        let after_name = after_word(text, &analysis.names.key)?;
        let (side, rest) = match side_at(after_name, analysis.direction) {
            Some((side, rest)) => (Some(side), rest),
            None => (None, after_name.trim_start_matches('_')),
        };
        let is_whole_word = if side.is_some() { !rest.starts_with(char::is_alphabetic) } else { rest.starts_with('(') };
        is_whole_word.then(|| Heading { analysis: analysis.clone(), side, length: text.len() - rest.len() })
    });
    headings.max_by_key(|heading| heading.analysis.names.key.len())
}

/// The side that a text starts with, and what follows it.
pub fn side_at(text: &str, direction: Direction) -> Option<(Side, &str)> {
    let text = text.trim_start_matches(['_', ' ', '-', '{', '^', '.']);
    let is_forward = direction == Direction::Forward;
    let marked =
        |marks: &[char], is_entry| Some((if is_entry { Side::Entry } else { Side::Exit }, text.strip_prefix(marks)?));
    let (side, rest) = (SIDES.iter().find_map(|(word, side)| Some((*side, after_word(text, word)?))))
        .or_else(|| marked(&HOLLOW, is_forward))
        .or_else(|| marked(&SOLID, !is_forward))?;
    Some((side, rest.strip_prefix('}').unwrap_or(rest)))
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
