//! Pairing is one pass over all openers and closers. Most edits change none of them, and can do without it.

use std::ops::Range;

use crate::parse::item::{Item, Shape};

/// The columns, modulo 64, at which an `else` starts a line.
#[derive(Clone, Copy, Default)]
pub struct ElseColumns(u64);

impl ElseColumns {
    pub(super) fn with(self, column: u32) -> ElseColumns {
        ElseColumns(self.0 | 1 << (column % u64::BITS))
    }

    fn may_contain(self, column: u32) -> bool {
        self.with(column).0 == self.0
    }
}

/// Gives the new items the pairing of those that they replace, if a new pass would come to the same.
pub fn carry_over(items: &[Item], replaced: Range<usize>, new: &mut [Item], else_columns: ElseColumns) -> bool {
    let next_starts_line = items.get(replaced.end).is_none_or(|next| next.shape.starts_line);
    let old = &items[replaced];
    if structure(old, next_starts_line, else_columns) != structure(new, next_starts_line, else_columns) {
        return false;
    }
    let pairings = old.iter().filter(|item| item.shape.kind.is_structural()).map(|item| item.pairing);
    for (item, pairing) in new.iter_mut().filter(|item| item.shape.kind.is_structural()).zip(pairings) {
        item.pairing = pairing;
    }
    true
}

/// What pairing sees of some items: each structural one, with the indentation of a line begun since the last.
fn structure(items: &[Item], next_starts_line: bool, else_columns: ElseColumns) -> Vec<(Option<u32>, Option<Shape>)> {
    let mut seen = Vec::new();
    let mut new_line = None;
    for Item { shape, .. } in items {
        if shape.starts_line {
            new_line = Some(shape.column);
        }
        if shape.kind.is_structural() {
            // Typing in a test moves its `then`, which matters only if an `else` could be aligned with it.
            let keyword_column =
                if else_columns.may_contain(shape.keyword_column) { shape.keyword_column } else { u32::MAX };
            seen.push((new_line.take(), Some(Shape { keyword_column, ..*shape })));
        }
    }
    seen.push((new_line.filter(|_| !next_starts_line), None));
    seen
}
