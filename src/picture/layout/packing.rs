//! Gives each column its x. With all that hangs from it, a column moves as near to its parent as it can.
//!
//! The column that was opened last goes first, and so ends up innermost. That is how nested statements nest.

use super::grid::{CLEARANCE, Column};
use super::skyline::Skyline;

/// Of a column, and of those of its descendants that have been placed.
#[derive(Default)]
struct Silhouette {
    left: Skyline,
    right: Skyline,
}

/// The x of each column, and the width of all.
pub fn pack(columns: &[Column]) -> (Vec<i64>, i64) {
    let mut silhouettes: Vec<_> = columns.iter().map(Silhouette::of).collect();
    let mut offsets = vec![0; columns.len()];
    for (index, column) in columns.iter().enumerate().skip(1).rev() {
        let own = std::mem::take(&mut silhouettes[index]);
        let apart = |inner: &Skyline, outer: &Skyline| inner.distance_to(outer).unwrap_or(0) + CLEARANCE;
        let parent = &silhouettes[column.parent];
        let mut offset =
            if column.is_on_left { -apart(&parent.left, &own.right) } else { apart(&parent.right, &own.left) };
        if column.is_twin {
            // Each branch of a fork yields half of the room that they need between them.
            offset = offset.max(apart(&silhouettes[index - 1].right, &own.left) / 2);
        }
        let parent = &mut silhouettes[column.parent];
        parent.left.include(&own.left, -offset);
        parent.right.include(&own.right, offset);
        offsets[index] = offset;
    }

    let (left, right) = (silhouettes[0].left.farthest(), silhouettes[0].right.farthest());
    let mut xs = vec![left];
    for (column, offset) in columns.iter().zip(offsets).skip(1) {
        xs.push(xs[column.parent] + offset);
    }
    (xs, left + right)
}

impl Silhouette {
    fn of(column: &Column) -> Silhouette {
        let mut silhouette = Silhouette::default();
        for content in &column.contents {
            let slots = *content.slots.start()..content.slots.end() + 1;
            silhouette.left.raise(slots.clone(), content.left);
            silhouette.right.raise(slots, content.right);
        }
        silhouette
    }
}
