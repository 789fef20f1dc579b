//! Decides which opener each closing bracket, closing word and `else` belongs to.
//!
//! The nearest candidate gets it, unless an outer one is aligned with it and what is left open then
//! still suffices for the closers further on. So when every statement has its closer, layout is ignored.

mod brackets;
mod carry_over;
mod words;

pub use carry_over::{CloserColumns, carry_over};

use super::item::{Item, ItemKind, NestingGauge, Pairing, TooDeep};

use crate::work::Work;

/// An item that opens or closes something.
pub struct Mark {
    pub item: u32,
    pub kind: ItemKind,
    pub starts_line: bool,
    pub column: u32,
    pub keyword_column: u32,
    /// The indentation of its line if it is the first head there, as in `else if`; otherwise its column.
    pub anchor: u32,
    /// Counts only the lines on which something starts.
    pub line: u32,
    pub pairing: Pairing,
}

impl Mark {
    pub fn is_aligned_with(&self, closer: &Mark) -> bool {
        let by_keyword = closer.kind == ItemKind::Else && closer.column == self.keyword_column;
        closer.starts_line && (closer.column == self.column || closer.column == self.anchor || by_keyword)
    }
}

/// Updates the pairing of all items, and tells which ones changed.
pub fn pair(items: &mut [Item], mut changed: impl FnMut(usize)) -> Result<CloserColumns, TooDeep> {
    let mut marks = marks_of(items)?;
    brackets::pair(&mut marks);
    words::pair(&mut marks);
    let mut closer_columns = CloserColumns::default();
    for mark in marks {
        if mark.kind.is_terminator() && mark.starts_line {
            closer_columns = closer_columns.with(mark.column);
        }
        let index = mark.item as usize;
        if std::mem::replace(&mut items[index].pairing, mark.pairing) != mark.pairing {
            changed(index);
        }
    }
    Ok(closer_columns)
}

fn marks_of(items: &[Item]) -> Result<Vec<Mark>, TooDeep> {
    let mut marks = Vec::with_capacity(items.len() / 2);
    let mut gauge = NestingGauge::default();
    let (mut line, mut indent, mut line_has_head) = (0, 0, false);
    for (index, Item { shape, .. }) in items.iter().enumerate() {
        if gauge.exceeded_by(shape) {
            return Err(TooDeep(index));
        }
        if shape.starts_line {
            (line, indent, line_has_head) = (line + 1, shape.column, false);
        }
        if !shape.kind.is_structural() {
            continue;
        }
        Work::ItemPaired.count();
        let anchor = if shape.kind.is_head() && line_has_head { shape.column } else { indent };
        line_has_head |= shape.kind.is_head();
        if shape.keyword_starts_line {
            (line, indent) = (line + 1, shape.keyword_column);
        }
        marks.push(Mark {
            item: index as u32,
            kind: shape.kind,
            starts_line: shape.starts_line,
            column: shape.column,
            keyword_column: shape.keyword_column,
            anchor,
            line,
            pairing: Pairing::default(),
        });
    }
    Ok(marks)
}
