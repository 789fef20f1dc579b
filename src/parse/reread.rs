//! Finds the items that an edit changed, by reading from just before it until old and new agree again.

use std::ops::Range;
use std::rc::Rc;

use super::item::{Item, NestingGauge};
use super::lexer::Percent;
use super::percent::is_stray;
use super::reader::{LOOKAHEAD, Reader};
use crate::cancel;
use crate::syntax::{Problem, Terms};
use crate::text::Span;

const ITEMS_BETWEEN_CHECKS: usize = 1024;

/// An edit, as it moves offsets.
#[derive(Clone, Copy)]
pub struct Shift {
    pub removed: Span,
    pub inserted: u32,
}

pub struct Reread {
    /// The old items to replace.
    pub replaced: Range<usize>,
    pub items: Vec<Item>,
    /// The stretch of the old text that was read again, and the comments that it has now.
    pub old_stretch: Span,
    pub comments: Vec<Span>,
}

impl Shift {
    /// Where an offset behind the edit is now.
    pub fn apply(self, offset: u32) -> u32 {
        offset - self.removed.end + self.removed.start + self.inserted
    }

    pub fn apply_to_span(self, span: Span) -> Span {
        Span::new(self.apply(span.start), self.apply(span.end))
    }
}

pub enum Interruption {
    /// This item is nested too deeply.
    TooDeep(Span),
    /// `%` means the other thing in this text.
    Percent,
}

/// The item and the offset from which to read, so that whatever can depend on the item `touched` is read again.
pub fn restart_before(items: &[Item], touched: usize) -> (usize, u32) {
    let mut first = touched.saturating_sub(LOOKAHEAD + 1);
    while first > 0 && !items[first].shape.starts_line {
        first -= 1;
    }
    (first, if first == 0 { 0 } else { items[first].span.start })
}

pub fn reread(
    text: &str,
    percent: Percent,
    old: &[Item],
    shift: Shift,
    terms: &mut Terms,
) -> Result<Reread, Interruption> {
    let touched = old.partition_point(|item| item.span.end < shift.removed.start);
    let (mut first, from) = restart_before(old, touched);

    let mut reader = Reader::new(text, from, percent, terms);
    let mut gauge = NestingGauge::default();
    let mut items: Vec<Item> = Vec::new();
    let mut end = old.partition_point(|item| item.span.start < shift.removed.end);
    let until = loop {
        let Some(item) = reader.next_item() else {
            end = old.len();
            break None;
        };
        if items.len() % ITEMS_BETWEEN_CHECKS == ITEMS_BETWEEN_CHECKS - 1 {
            cancel::check();
        }
        if gauge.exceeded_by(&item.shape) {
            return Err(Interruption::TooDeep(item.span));
        }
        if is_stray(&item) {
            return Err(Interruption::Percent);
        }
        while old.get(end).is_some_and(|old| shift.apply(old.span.start) < item.span.start) {
            end += 1;
        }
        if let Some(old) =
            old.get(end).filter(|old| shift.apply_to_span(old.span) == item.span && reads_the_same(old, &item))
        {
            break Some(old.span.start);
        }
        // Old items keep their identity, and with it everything remembered about them.
        if items.is_empty() && first < touched && old[first].span == item.span && reads_the_same(&old[first], &item) {
            first += 1;
        } else {
            items.push(item);
        }
    };
    let mut comments = reader.into_comments();
    inherit_ids(&old[first..end], &mut items);
    comments.retain(|comment| until.is_none_or(|until| comment.start < shift.apply(until)));
    Ok(Reread { replaced: first..end, items, old_stretch: Span::new(from, until.unwrap_or(u32::MAX)), comments })
}

/// An edited block stays the same definition, so that typing in it need not change the reaching definitions after it.
fn inherit_ids(replaced: &[Item], new: &mut [Item]) {
    let new_blocks = new.iter_mut().filter_map(|item| item.block.as_mut());
    for (old, new) in replaced.iter().filter_map(|item| item.block.as_ref()).zip(new_blocks) {
        Rc::make_mut(new).id = old.id;
    }
}

/// For items with the same text. Only what follows an item can still make a difference, by making it an error.
fn reads_the_same(old: &Item, new: &Item) -> bool {
    fn error(item: &Item) -> Option<(bool, &Problem)> {
        let block = item.block.as_ref()?;
        Some((block.is_broken(), block.problem.as_ref()?))
    }
    old.shape == new.shape && new.link.is_none() && error(old) == error(new)
}
