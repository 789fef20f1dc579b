//! What `%` means in a file: the remainder, unless one of them stands where no operator can. Then each starts a comment.
//!
//! ```text
//! % Halves x          nothing before it that it could divide
//! x := x/2 % rounded  so this is a comment too, though it could have been a remainder
//! ```

use super::item::Item;
use super::lexer::Percent;
use super::reader::Reader;
use super::reread::restart_before;
use crate::syntax::{ProblemKind, Terms};
use crate::text::Span;

/// Whether the gap before a `%` is wide enough to suggest a comment.
pub fn is_set_apart(gap: &str) -> bool {
    let blanks = &gap[gap.trim_end_matches([' ', '\t', '\u{a0}']).len()..];
    blanks.chars().count() > 1 || blanks == "\t"
}

/// For an item that was read with `%` as the remainder.
pub fn is_stray(item: &Item) -> bool {
    stray_in(item).is_some()
}

fn stray_in(item: &Item) -> Option<Span> {
    let problem = item.block.as_ref()?.problem.as_ref()?;
    (problem.kind == ProblemKind::StrayPercent).then(|| problem.span.offset_by(item.span.start))
}

/// The first `%` that can be no operator. Up to `comment`, the text must read the same either way.
pub fn first_stray(text: &str, items: &[Item], comment: Span) -> Option<Span> {
    let (_, from) = restart_before(items, items.partition_point(|item| item.span.start < comment.start));
    stray_from(text, from)
}

pub fn stray_from(text: &str, item_start: u32) -> Option<Span> {
    let mut terms = Terms::default();
    let mut reader = Reader::new(text, item_start, Percent::Remainder, &mut terms);
    std::iter::from_fn(|| reader.next_item()).find_map(|item| stray_in(&item))
}

/// Whether the item before a comment would go on into it without an error, if `%` were the remainder.
pub fn could_be_remainder(text: &str, items: &[Item], comment: Span) -> bool {
    let before = items[..items.partition_point(|item| item.span.start < comment.start)].last();
    let Some(before) = before.filter(|item| item.block.is_some() && comment.of(text).starts_with('%')) else {
        return false;
    };
    let stretch = &text[before.span.start as usize..comment.end.max(before.span.end) as usize];
    let read = Reader::new(stretch, 0, Percent::Remainder, &mut Terms::default()).next_item();
    read.is_some_and(|item| {
        item.span.end > comment.start - before.span.start && item.block.is_some_and(|block| !block.is_broken())
    })
}
