//! Comments that look like an answer but are no claim: `AEetnry(4) = {…}`, `IN[4] = {…}`, `live_out_4 = {…}`.
//!
//! Left alone, they would let a student think that the answer is right.

use std::rc::Rc;

use super::answer::EMPTY_SETS;
use super::heading::{SIDES, upright};
use crate::facts::Side;
use crate::framework::{Descriptor, Notation, Shape};
use crate::registry::Registry;

const LONGEST_HEADING: usize = 100;

pub struct Lookalike {
    pub analysis: Rc<Descriptor>,
    /// `AEentry(4)`.
    pub spelling: String,
    /// Up to the `=`.
    pub length: usize,
}

/// `line` starts where a claim could. It takes a label, `=` and a set, and a word that names an analysis or a side.
pub fn lookalike(line: &str, registry: &Registry) -> Option<Lookalike> {
    let (left, answer) = line.split_once('=')?;
    let (left, answer) = (left.trim_end_matches([' ', '\t', ':']), answer.trim_start_matches(['=', ' ', '\t']));
    if !(answer.starts_with(['{', '[']) || answer.starts_with(EMPTY_SETS)) || left.len() > LONGEST_HEADING {
        return None;
    }
    let plain: String = left.chars().map(upright).flat_map(char::to_lowercase).collect();
    let mut numbers = plain.split(|character: char| !character.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let (label, None) = (numbers.next()?, numbers.next()) else { return None };
    let after_label = plain.rsplit(label).next()?;
    let letters: String = plain.chars().filter(|character| character.is_alphabetic()).collect();
    // `B4` or `ℓ4` is a label too.
    let letters = plain
        .split(label)
        .next()?
        .rsplit(['(', '['])
        .next()
        .filter(|mark| matches!(*mark, "b" | "l" | "ℓ" | "n" | "s"))
        .map_or(letters.as_str(), |mark| letters.strip_suffix(mark).unwrap_or(&letters));
    if after_label.contains(' ') && after_label.contains(char::is_alphabetic) {
        return None;
    }

    let splits = || letters.char_indices().map(|(at, _)| letters.split_at(at)).chain([(letters, "")]);
    let mut either_way = splits().flat_map(|(first, second)| [(first, second), (second, first)]);
    let with_both =
        either_way.find_map(|(name, word)| side(word).and_then(|side| Some((named(name, registry)?, side))));
    let (analysis, side) = match (with_both, named(letters, registry)) {
        (Some((analysis, side)), _) => (analysis, side),
        (None, Some(analysis)) if answer.starts_with('{') || answer.starts_with(EMPTY_SETS) => (analysis, Side::Entry),
        // `main(1)` ends in a side, but nobody means it so.
        _ => {
            let stands_out =
                |name: &str, word: &str| name.is_empty() || word.len() > 3 || !left.contains(&format!("{name}{word}"));
            (
                by_answer(answer, registry)?,
                splits().find_map(|(name, word)| {
                    side(word).filter(|_| name.len() <= 10 && stands_out(name, word) && !plain.contains(' '))
                })?,
            )
        }
    };
    let spelling = format!("{}{}({label})", analysis.names.symbol, side.name());
    Some(Lookalike { analysis, spelling, length: left.len() })
}

/// By its symbol, also with two letters swapped, or by the start of its title: `avail`, `live`, `reaching`.
fn named(word: &str, registry: &Registry) -> Option<Rc<Descriptor>> {
    let by_symbol =
        registry.all.iter().find(|analysis| analysis.names.key == word || is_slip(word, &analysis.names.key));
    let by_title = || {
        registry.all.iter().find(|analysis| {
            let title = analysis.names.title.to_lowercase();
            word.len() >= 4 && (title.replace(' ', "").starts_with(word) || title.split(' ').any(|part| part == word))
        })
    };
    by_symbol.or_else(by_title).cloned()
}

fn side(word: &str) -> Option<Side> {
    let others = [("enter", Side::Entry), ("before", Side::Entry), ("after", Side::Exit)];
    let mut sides = SIDES.into_iter().filter(|(_, side)| !matches!(side, Side::Edge(_))).chain(others);
    sides.find(|(name, _)| *name == word || name.len() > 3 && is_slip(word, name)).map(|(_, side)| side)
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

/// The first analysis whose facts look like those of an answer.
fn by_answer(answer: &str, registry: &Registry) -> Option<Rc<Descriptor>> {
    let first = answer.trim_start_matches(['{', '[', ' ']).split(['}', ']']).next()?;
    let shape = match first.split(',').nth(1).map(str::trim_start) {
        _ if first.contains(['=', '↦']) => None,
        Some(second) if first.starts_with('(') && second.starts_with(char::is_alphabetic) => Some(Shape::Copy),
        Some(_) if first.starts_with('(') => Some(Shape::Definition),
        _ if first.contains(['+', '-', '*', '/']) || first.is_empty() || first.starts_with(EMPTY_SETS) => {
            Some(Shape::Expression)
        }
        _ if first.starts_with(|start: char| start.is_ascii_digit()) => Some(Shape::Label),
        _ => Some(Shape::Variable),
    };
    let has_shape = |analysis: &&Rc<Descriptor>| match analysis.notation {
        Notation::Set(its_shape) => Some(its_shape) == shape,
        Notation::Values { .. } => shape.is_none(),
    };
    registry.all.iter().find(has_shape).cloned()
}
