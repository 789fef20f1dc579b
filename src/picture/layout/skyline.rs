//! How far something reaches to one side, at each place, or *slot*, along a line.

use std::collections::BTreeMap;
use std::ops::Range;

/// Each value holds from its slot up to the next. `None` is where there is nothing.
#[derive(Default)]
pub struct Skyline(BTreeMap<usize, Option<i64>>);

impl Skyline {
    /// Makes it reach at least so far in these slots.
    pub fn raise(&mut self, slots: Range<usize>, reach: i64) {
        for border in [slots.start, slots.end] {
            self.0.insert(border, self.at(border));
        }
        let mut before = slots.start.checked_sub(1).and_then(|slot| self.at(slot));
        let mut repeated = Vec::new();
        for (slot, value) in self.0.range_mut(slots) {
            *value = Some(reach).max(*value);
            if *value == before {
                repeated.push(*slot);
            }
            before = *value;
        }
        for slot in repeated {
            self.0.remove(&slot);
        }
    }

    /// Raises it to another, which stands `offset` further out.
    pub fn include(&mut self, other: &Skyline, offset: i64) {
        for (slots, reach) in other.steps() {
            self.raise(slots, reach + offset);
        }
    }

    /// How far away a skyline that faces this one stands when they touch. `None` if they share no slot.
    pub fn distance_to(&self, facing: &Skyline) -> Option<i64> {
        facing.steps().filter_map(|(slots, reach)| Some(self.farthest_in(slots)? + reach)).max()
    }

    pub fn farthest(&self) -> i64 {
        self.farthest_in(0..usize::MAX).unwrap_or(0)
    }

    pub fn farthest_in(&self, slots: Range<usize>) -> Option<i64> {
        self.0.range(slots.clone()).map(|(_, value)| *value).fold(self.at(slots.start), Option::max)
    }

    fn at(&self, slot: usize) -> Option<i64> {
        *self.0.range(..=slot).next_back()?.1
    }

    fn steps(&self) -> impl Iterator<Item = (Range<usize>, i64)> {
        let ends = self.0.keys().skip(1);
        self.0.iter().zip(ends).filter_map(|((start, value), end)| Some((*start..*end, (*value)?)))
    }
}
