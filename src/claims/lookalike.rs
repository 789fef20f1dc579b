//! Comments that look like an answer but are no claim: `AEetnry(4) = {…}`, `IN[4] = {…}`, `live_out_4 = {…}`.
//!
//! Left alone, they would let a student think that the answer is right.

use super::Column;
use super::answer::EMPTY_SETS;
use super::heading::{COLUMNS, upright};
use crate::facts::Side;
use crate::framework::{Descriptor, Notation, Shape};
use crate::registry::Registry;

const LONGEST_HEADING: usize = 100;
const LONGEST_UNKNOWN_NAME: usize = 10;
/// What may stand before the digits of a label, as in `IN[B4]`.
const LABEL_LETTERS: [&str; 4] = ["b", "l", "n", "s"];
/// Words of their own, although each is one letter from a column's name.
const NO_SLIPS: [&str; 8] = ["fill", "will", "skill", "edit", "emit", "exist", "center", "alter"];

pub struct Lookalike {
    /// `AEentry(4)`.
    pub spelling: String,
    /// Up to the `=`.
    pub length: usize,
    /// The `taint` of `Taintexit(1)`, in a file that does not define it.
    pub unknown_name: Option<String>,
}

/// `line` starts where a claim could. It takes a label, `=` and a set, and a word that names an analysis or a column.
/// `latest` is the analysis of the claim before it, and the likeliest to be meant.
pub fn lookalike(line: &str, registry: &Registry, latest: Option<&Descriptor>) -> Option<Lookalike> {
    let (left, answer) = line.split_once('=')?;
    let (left, answer) = (left.trim_end_matches([' ', '\t', ':']), answer.trim_start_matches(['=', ' ', '\t']));
    if !(answer.starts_with(['{', '[']) || answer.starts_with(EMPTY_SETS)) || left.len() > LONGEST_HEADING {
        return None;
    }
    let (letters, label) = letters_and_label(left)?;
    let splits = || letters.char_indices().map(|(at, _)| letters.split_at(at));
    let mut either_way = splits().flat_map(|(first, second)| [(first, second), (second, first)]);
    let with_both = either_way.find_map(|(name, word)| {
        let column = column(word)?;
        Some((named(name, registry)?, column, ""))
    });
    // Commented-out code can have such a name too, so the answer must look the part.
    let with_name = || {
        let analysis = named(&letters, registry).filter(|analysis| !answer.starts_with('[') && fits(answer, analysis));
        Some((analysis?, Column::ENTRY, ""))
    };
    let with_column = || {
        // `main(1)` ends in a column, but nobody means it so.
        let stands_out =
            |name: &str, word: &str| name.is_empty() || word.len() > 3 || !left.contains(&format!("{name}{word}"));
        let is_likely = |(name, word): &(&str, &str)| name.len() <= LONGEST_UNKNOWN_NAME && stands_out(name, word);
        let is_one_word = !left.split(['(', '[']).next()?.trim_end().contains(' ');
        let with_its_name = |(name, word)| Some((name, column(word)?));
        // The `texit` of `taintexit` would pass for a slip.
        let exact = splits().filter(|(_, word)| COLUMNS.iter().any(|(name, _)| name == word));
        let (name, column) = exact.chain(splits()).filter(is_likely).find_map(with_its_name).filter(|_| is_one_word)?;
        let mut candidates = latest.into_iter().chain(registry.all.iter().map(|analysis| &**analysis));
        Some((candidates.find(|analysis| fits(answer, analysis))?, column, name))
    };
    let (analysis, column, name) = with_both.or_else(with_name).or_else(with_column)?;
    Some(Lookalike {
        spelling: format!("{}{}({label})", analysis.names.symbol, column.name()),
        length: left.len(),
        unknown_name: (!name.is_empty()).then(|| name.to_owned()),
    })
}

/// `("liveout", "4")` for `live_out[B4]`. There must be one number, and no sentence after it.
fn letters_and_label(heading: &str) -> Option<(String, String)> {
    let plain: String = heading.chars().map(upright).flat_map(char::to_lowercase).collect();
    let is_digit = |character: char| character.is_ascii_digit();
    let (before, rest) = plain.split_at(plain.find(is_digit)?);
    let (label, after) = rest.split_at(rest.find(|character| !is_digit(character)).unwrap_or(rest.len()));
    if after.contains(is_digit) || after.contains(' ') && after.contains(char::is_alphabetic) {
        return None;
    }
    let name = match before.rsplit_once(['(', '[']) {
        Some((name, letter)) if letter == "ℓ" || LABEL_LETTERS.contains(&letter) => name,
        _ => before,
    };
    Some((name.chars().chain(after.chars()).filter(|character| character.is_alphabetic()).collect(), label.to_owned()))
}

/// By its symbol, also with a slip, or by the start of its title: `avail`, `live`, `reaching`.
fn named<'a>(word: &str, registry: &'a Registry) -> Option<&'a Descriptor> {
    let by_symbol =
        registry.all.iter().find(|analysis| analysis.names.key == word || is_slip(word, &analysis.names.key));
    let by_title = || {
        registry.all.iter().find(|analysis| {
            let title = analysis.names.title.to_lowercase();
            word.len() >= 4 && (title.replace(' ', "").starts_with(word) || title.split(' ').any(|part| part == word))
        })
    };
    by_symbol.or_else(by_title).map(|analysis| &**analysis)
}

fn column(word: &str) -> Option<Column> {
    let others = [("enter", Column::ENTRY), ("before", Column::ENTRY), ("after", Column::EXIT)];
    let columns = COLUMNS.into_iter().filter(|(_, column)| !matches!(column, Column::Facts(Side::Edge(_))));
    let is_meant = |name: &str| name == word || name.len() > 3 && is_slip(word, name) && !NO_SLIPS.contains(&word);
    columns.chain(others).find(|(name, _)| is_meant(name)).map(|(_, column)| column)
}

/// Two neighbouring letters swapped, or in a longer word one letter added, dropped or changed.
fn is_slip(typed: &str, meant: &str) -> bool {
    let (typed, meant): (Vec<char>, Vec<char>) = (typed.chars().collect(), meant.chars().collect());
    let start = typed.iter().zip(&meant).take_while(|(left, right)| left == right).count();
    let end =
        typed[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(|(left, right)| left == right).count();
    match (&typed[start..typed.len() - end], &meant[start..meant.len() - end]) {
        ([a, b], [c, d]) => a == d && b == c,
        (typed_part, meant_part) => meant.len() > 3 && typed_part.len() <= 1 && meant_part.len() <= 1,
    }
}

/// Whether an answer's first element looks like a fact of this analysis.
fn fits(answer: &str, analysis: &Descriptor) -> bool {
    let first = answer.trim_start_matches(['{', '[', ' ']).split(['}', ']']).next().unwrap_or_default();
    let shape = match first.split(',').nth(1).map(str::trim_start) {
        _ if first.is_empty() || first.starts_with(EMPTY_SETS) => return true,
        _ if first.contains(['=', '↦']) => return analysis.is_about_values(),
        Some(second) if first.starts_with('(') && second.starts_with(char::is_alphabetic) => Shape::Copy,
        Some(_) if first.starts_with('(') => Shape::Definition,
        _ if first.contains(['+', '-', '*', '/']) => Shape::Expression,
        _ if first.starts_with(|start: char| start.is_ascii_digit()) => Shape::Label,
        _ => Shape::Variable,
    };
    matches!(analysis.notation, Notation::Set(its_shape) if its_shape == shape || its_shape == Shape::Any)
}
