//! Pairing is one pass over all openers and closers. Most edits change none of them, and can do without it.

use std::ops::Range;

use crate::parse::item::{Item, Shape};

/// The columns, modulo 64, at which a closer or an `else` starts a line.
#[derive(Clone, Copy, Default)]
pub struct CloserColumns(u64);

impl CloserColumns {
    pub(super) fn with(self, column: u32) -> CloserColumns {
        CloserColumns(self.0 | 1 << (column % u64::BITS))
    }

    fn may_contain(self, column: u32) -> bool {
        self.with(column).0 == self.0
    }
}

/// Gives the new items the pairing of those that they replace, if a new pass would come to the same.
pub fn carry_over(items: &[Item], replaced: Range<usize>, new: &mut [Item], closer_columns: CloserColumns) -> bool {
    let next_starts_line = items.get(replaced.end).is_none_or(|next| next.shape.starts_line);
    let old = &items[replaced];
    if structure(old, next_starts_line, closer_columns) != structure(new, next_starts_line, closer_columns) {
        return false;
    }
    let pairings = old.iter().filter(|item| item.shape.kind.is_structural()).map(|item| item.pairing);
    for (item, pairing) in new.iter_mut().filter(|item| item.shape.kind.is_structural()).zip(pairings) {
        item.pairing = pairing;
    }
    true
}

/// What pairing sees of some items: each structural one, with the indentation of a line begun since the last.
fn structure(
    items: &[Item],
    next_starts_line: bool,
    closer_columns: CloserColumns,
) -> Vec<(Option<u32>, Option<Shape>)> {
    let mut seen = Vec::new();
    let mut new_line = None;
    for Item { shape, .. } in items {
        if shape.starts_line {
            new_line = Some(shape.column);
        }
        if shape.kind.is_structural() {
            // Typing moves what follows on the line, which matters only if something could be aligned with it.
            let blurred = |column| if closer_columns.may_contain(column) { column } else { u32::MAX };
            let column = if shape.kind.is_head() { shape.column } else { blurred(shape.column) };
            seen.push((
                new_line.take(),
                Some(Shape { column, keyword_column: blurred(shape.keyword_column), ..*shape }),
            ));
        }
    }
    seen.push((new_line.filter(|_| !next_starts_line), None));
    seen
}
