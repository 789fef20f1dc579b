//! Pairs `( )` and `{ }`. Where one is missing or extra, alignment shows which, so the error is at the typo.

use super::Mark;
use crate::parse::item::ItemKind;

pub fn pair(marks: &mut [Mark]) {
    let mut needed_later = openers_needed_after_each_closer(marks);
    let mut open: Vec<usize> = Vec::new();
    for index in 0..marks.len() {
        let bracket = match marks[index].kind {
            ItemKind::Open(_) => {
                open.push(index);
                continue;
            }
            ItemKind::Close(bracket) => bracket,
            _ => continue,
        };
        let needed = needed_later.pop().unwrap_or(0);
        let Some(nearest) = open.len().checked_sub(1) else { continue };
        let closer = &marks[index];
        let fits = |depth: &usize| marks[open[*depth]].kind == ItemKind::Open(bracket);
        let is_aligned = |depth: &usize| marks[open[*depth]].is_aligned_with(closer);
        let mut affordable = (needed..=nearest).rev().filter(fits);
        let chosen = affordable.clone().find(is_aligned).or_else(|| affordable.next());
        let one_too_many = needed > nearest;
        let chosen =
            chosen.or_else(|| Some(nearest).filter(|depth| fits(depth) && (is_aligned(depth) || !closer.starts_line)));
        match chosen {
            Some(depth) => {
                marks[open[depth]].pairing.paired = true;
                marks[index].pairing.paired = true;
                open.truncate(depth);
            }
            None if one_too_many => {}
            None => {
                marks[open[nearest]].pairing.excused = true;
                open.truncate(nearest);
            }
        }
    }
}

/// From the last closer to the first.
fn openers_needed_after_each_closer(marks: &[Mark]) -> Vec<usize> {
    let mut needed = 0usize;
    let mut after_each = Vec::new();
    for mark in marks.iter().rev() {
        match mark.kind {
            ItemKind::Open(_) => needed = needed.saturating_sub(1),
            ItemKind::Close(_) => {
                after_each.push(needed);
                needed += 1;
            }
            _ => {}
        }
    }
    after_each
}
