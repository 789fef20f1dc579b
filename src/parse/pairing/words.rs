//! Pairs `else` and the closing words with their statements, inside each pair of brackets.

use super::Mark;
use crate::parse::item::{BodyStart, ItemKind};

/// A count for each kind of open statement.
#[derive(Clone, Copy, Default)]
struct Tally {
    any: u32,
    loops: u32,
    ifs: u32,
    ifs_without_else: u32,
    begins: u32,
}

/// A statement that a later word may still close.
struct Open {
    mark: usize,
    /// What is open before it, inside the same brackets.
    before: Tally,
}

/// The state inside one pair of brackets.
#[derive(Default)]
struct Scope {
    /// Where its statements start in [`Pairer::open`].
    start: usize,
    tally: Tally,
}

#[derive(Default)]
struct Pairer {
    open: Vec<Open>,
    /// Indexes into `open`, so that the nearest of a kind is found at once.
    loops: Vec<usize>,
    ifs: Vec<usize>,
    ifs_without_else: Vec<usize>,
    begins: Vec<usize>,
    scope: Scope,
    outer_scopes: Vec<Scope>,
}

pub fn pair(marks: &mut [Mark]) {
    let mut needed_later = needs_after_each_word(marks);
    let mut pairer = Pairer::default();
    for index in 0..marks.len() {
        match marks[index].kind {
            ItemKind::Open(_) | ItemKind::Close(_) if !marks[index].pairing.paired => {}
            ItemKind::Procedure(BodyStart::Brace) => {}
            ItemKind::Open(_) => pairer.enter_brackets(),
            ItemKind::Close(_) => pairer.leave_brackets(),
            kind if kind.is_terminator() => pairer.close(marks, index, needed_later.pop().unwrap_or_default()),
            kind => pairer.push(index, Tally::of(kind)),
        }
    }
}

/// How many open statements the rest of the brackets needs, from the last word to the first.
fn needs_after_each_word(marks: &[Mark]) -> Vec<Tally> {
    let (mut needed, mut outer, mut after_each) = (Tally::default(), Vec::new(), Vec::new());
    // The words and brackets that still wait for an opener, the nearest last.
    let mut waiting = Vec::new();
    for mark in marks.iter().rev() {
        match mark.kind {
            ItemKind::Open(_) | ItemKind::Close(_) if !mark.pairing.paired => {}
            ItemKind::Procedure(BodyStart::Brace) => {}
            ItemKind::Close(_) => {
                outer.push((std::mem::take(&mut needed), waiting.len()));
                waiting.push(mark.kind);
            }
            ItemKind::Open(_) => {
                let (outside, length) = outer.pop().unwrap_or_default();
                needed = outside;
                waiting.truncate(length);
            }
            kind if kind.is_terminator() => {
                after_each.push(needed);
                needed = needed.zip(Tally::of(kind), u32::saturating_add);
                // An `else` leaves its `if` open, so it may share it with a later word.
                if kind == ItemKind::Else {
                    needed = needed.zip(Tally::of(ItemKind::EndIf), u32::max);
                }
                waiting.push(kind);
            }
            kind => {
                let mut offers = Tally::of(kind);
                // An `if` that is closed before an `else` cannot have it.
                let gets_else = waiting.pop_if(|word| *word == ItemKind::Else && offers.ifs > 0).is_some();
                offers.ifs_without_else = gets_else.into();
                waiting.pop_if(|word| matches!(word, ItemKind::End | ItemKind::EndLoop | ItemKind::EndIf));
                needed = needed.zip(offers, u32::saturating_sub);
            }
        }
    }
    after_each
}

impl Tally {
    /// What an opener offers, or what a word takes.
    fn of(kind: ItemKind) -> Tally {
        let one = Tally { any: 1, ..Tally::default() };
        match kind {
            ItemKind::If => Tally { ifs: 1, ifs_without_else: 1, ..one },
            ItemKind::UnknownHead => Tally { loops: 1, ifs: 1, ifs_without_else: 1, ..one },
            ItemKind::While | ItemKind::EndLoop => Tally { loops: 1, ..one },
            ItemKind::EndIf => Tally { ifs: 1, ..one },
            ItemKind::Begin | ItemKind::End | ItemKind::Procedure(BodyStart::Indented | BodyStart::Flat) => {
                Tally { begins: 1, ..one }
            }
            ItemKind::Else => Tally { ifs_without_else: 1, ..Tally::default() },
            _ => one,
        }
    }

    fn zip(self, other: Tally, combine: impl Fn(u32, u32) -> u32) -> Tally {
        Tally {
            any: combine(self.any, other.any),
            loops: combine(self.loops, other.loops),
            ifs: combine(self.ifs, other.ifs),
            ifs_without_else: combine(self.ifs_without_else, other.ifs_without_else),
            begins: combine(self.begins, other.begins),
        }
    }

    /// An `end` needs no `begin`, since any statement can take it.
    fn covers(self, needed: Tally) -> bool {
        self.any >= needed.any
            && self.loops >= needed.loops
            && self.ifs >= needed.ifs
            && self.ifs_without_else >= needed.ifs_without_else
    }
}

impl Pairer {
    fn enter_brackets(&mut self) {
        let inner = Scope { start: self.open.len(), tally: Tally::default() };
        self.outer_scopes.push(std::mem::replace(&mut self.scope, inner));
    }

    fn leave_brackets(&mut self) {
        self.truncate(self.scope.start);
        self.scope = self.outer_scopes.pop().unwrap_or_default();
    }

    fn push(&mut self, mark: usize, offers: Tally) {
        let lists = [
            (&mut self.loops, offers.loops),
            (&mut self.ifs, offers.ifs),
            (&mut self.ifs_without_else, offers.ifs_without_else),
            (&mut self.begins, offers.begins),
        ];
        for (list, _) in lists.into_iter().filter(|(_, count)| *count > 0) {
            list.push(self.open.len());
        }
        self.open.push(Open { mark, before: self.scope.tally });
        self.scope.tally = self.scope.tally.zip(offers, u32::saturating_add);
    }

    fn truncate(&mut self, length: usize) {
        if let Some(first_dropped) = self.open.get(length) {
            self.scope.tally = first_dropped.before;
        }
        self.open.truncate(length);
        for list in [&mut self.loops, &mut self.ifs, &mut self.ifs_without_else, &mut self.begins] {
            while list.pop_if(|index| *index >= length).is_some() {}
        }
    }

    fn close(&mut self, marks: &mut [Mark], word: usize, needed: Tally) {
        let Some((chosen, guessed)) = self.choose(marks, &marks[word], needed) else { return };
        let opener = self.open[chosen].mark;
        self.truncate(chosen);
        marks[word].pairing.paired = true;
        if marks[word].kind == ItemKind::Else {
            marks[opener].pairing.has_else = true;
            self.push(opener, Tally::of(ItemKind::EndIf));
        } else {
            marks[opener].pairing.paired = true;
            marks[opener].pairing.guessed = guessed;
        }
    }

    /// The statement that gets the word, and whether that is a guess.
    fn choose(&self, marks: &[Mark], word: &Mark, needed: Tally) -> Option<(usize, bool)> {
        let open_begins = self.scope.tally.begins;
        let ends_left = needed.begins + u32::from(word.kind == ItemKind::End);
        // No word reaches out of a `begin`, unless the `end` of some `begin` is missing anyway.
        let floor = match self.begins.last() {
            Some(begin) if open_begins > 0 && ends_left >= open_begins => *begin,
            _ => self.scope.start,
        };
        let choice = Choice { pairer: self, marks, word, needed, floor };
        match word.kind {
            ItemKind::End if open_begins > 0 && ends_left <= open_begins && !choice.spares_procedure() => {
                choice.among(self.begins.iter().copied()).map(|(begin, _)| (begin, false))
            }
            ItemKind::End => choice.among(0..self.open.len()),
            ItemKind::EndLoop => choice.among(self.loops.iter().copied()),
            ItemKind::EndIf => choice.among(self.ifs.iter().copied()),
            _ => choice.among(self.ifs_without_else.iter().copied()),
        }
    }
}

struct Choice<'a> {
    pairer: &'a Pairer,
    marks: &'a [Mark],
    word: &'a Mark,
    needed: Tally,
    floor: usize,
}

impl Choice<'_> {
    /// Chooses one of the open statements that could take the word, which are listed from the outermost inwards.
    fn among(&self, candidates: impl DoubleEndedIterator<Item = usize>) -> Option<(usize, bool)> {
        let mut outwards = candidates.rev().take_while(|candidate| *candidate >= self.floor);
        let nearest = outwards.next()?;
        if self.mark(nearest).is_aligned_with(self.word) {
            return Some((nearest, false));
        }
        if self.word.starts_line && !self.leaves_enough(nearest) {
            // There is a word too many, and this one lines up with nothing.
            return None;
        }
        let mut rivals = outwards.take_while(|candidate| self.leaves_enough(*candidate)).peekable();
        Some(match rivals.peek().copied() {
            None => (nearest, false),
            Some(rival) if !self.word.starts_line => (nearest, !self.alone_shares_line(nearest, rival)),
            Some(_) => self.aligned_rival(rivals, nearest).map_or((nearest, true), |aligned| (aligned, false)),
        })
    }

    /// ```text
    /// while a do
    ///   while b do skip od    only the inner loop is on the line of `od`
    /// ```
    fn alone_shares_line(&self, nearest: usize, rival: usize) -> bool {
        self.mark(nearest).line == self.word.line && self.mark(rival).line != self.word.line
    }

    /// ```text
    /// while a do
    ///   while b do skip
    /// od                      the outer loop is aligned with `od`
    /// ```
    fn aligned_rival(&self, mut rivals: impl Iterator<Item = usize>, nearest: usize) -> Option<usize> {
        // A statement that starts at or left of the word's column hides the ones before it.
        let rival = rivals.find(|rival| self.mark(*rival).anchor <= self.word.column)?;
        (self.mark(rival).is_aligned_with(self.word) && self.encloses(rival, nearest)).then_some(rival)
    }

    /// An indented procedure can do without an `end` that is aligned with a later `if` or `while`.
    fn spares_procedure(&self) -> bool {
        let Some(&begin) = self.pairer.begins.last() else { return false };
        let nearest = self.pairer.open.len() - 1;
        self.mark(begin).kind == ItemKind::Procedure(BodyStart::Indented)
            && nearest > begin
            && self.mark(nearest).is_aligned_with(self.word)
    }

    /// Whether a candidate can be meant as an outer statement of `inner`, and not merely as an earlier one.
    fn encloses(&self, candidate: usize, inner: usize) -> bool {
        let outer = self.mark(candidate);
        !(candidate + 1..=inner).any(|between| {
            let between = self.mark(between);
            between.kind == outer.kind && between.line > outer.line && between.anchor <= outer.anchor
        })
    }

    fn leaves_enough(&self, candidate: usize) -> bool {
        let still_open = if self.word.kind == ItemKind::Else { Tally::of(ItemKind::EndIf) } else { Tally::default() };
        self.pairer.open[candidate].before.zip(still_open, u32::saturating_add).covers(self.needed)
    }

    fn mark(&self, candidate: usize) -> &Mark {
        &self.marks[self.pairer.open[candidate].mark]
    }
}
