//! Brings the items, the tree and all that is kept beside them up to date with an edit of the text.

use std::ops::Range;
use std::rc::Rc;

use super::item::{Item, TooDeep};
use super::reread::{self, Interruption, Reread, Shift};
use super::reuse::Reusable;
use super::{Jumps, Percent, Syntax, is_option_line, layout, may_hold_a_claim, pairing, percent, procedures};
use crate::syntax::{Feature, Terms};
use crate::text::Span;

impl Syntax {
    /// That a `%` has become stray is seen while rereading. That none is any more takes this look at the first.
    pub(super) fn percent_means_the_same(&self) -> bool {
        self.percent == Percent::Remainder || {
            let first = self.comments.iter().find(|comment| comment.of(&self.text).starts_with('%'));
            first.is_some_and(|first| percent::first_stray(&self.text, &self.items, *first).is_some())
        }
    }

    pub(super) fn update(&mut self, shift: Shift, terms: &mut Terms) -> Result<(), Interruption> {
        let Reread { replaced, items, old_stretch, comments } =
            reread::reread(&self.text, self.percent, &self.items, shift, terms)?;
        for item in &mut self.items[replaced.end..] {
            item.span = shift.apply_to_span(item.span);
        }
        if !replaced.is_empty() || !items.is_empty() {
            self.replace_items(replaced, items)
                .map_err(|TooDeep(item)| Interruption::TooDeep(self.items[item].span))?;
        }

        let definitions = comments.iter().copied().filter(|comment| may_define(comment.of(&self.text))).collect();
        splice_spans(&mut self.definitions, old_stretch, definitions, shift);
        let could_be_remainder = |comment: &Span| percent::could_be_remainder(&self.text, &self.items, *comment);
        let remainders = comments.iter().copied().filter(could_be_remainder).collect();
        splice_spans(&mut self.possible_remainders, old_stretch, remainders, shift);
        let claims = comments.iter().copied().filter(|comment| may_hold_a_claim(comment.of(&self.text))).collect();
        splice_spans(&mut self.claims, old_stretch, claims, shift);
        let option_lines = comments.iter().copied().filter(|comment| is_option_line(comment.of(&self.text))).collect();
        splice_spans(&mut self.option_lines, old_stretch, option_lines, shift);
        splice_spans(&mut self.comments, old_stretch, comments, shift);
        if !self.has_links {
            self.resolve_jumps();
        }
        Ok(())
    }

    pub(super) fn link(&mut self, terms: &mut Terms) -> Result<(), Interruption> {
        if !self.has_links {
            return Ok(());
        }
        self.procedures = procedures::resolve(self, terms);
        let root = layout::build(&self.items, Reusable::default());
        self.root = Rc::new(root.map_err(|TooDeep(item)| Interruption::TooDeep(self.items[item].span))?);
        self.label_uses.clear();
        self.root.each_block(&mut |block| {
            if let Some(label) = block.written_label {
                *self.label_uses.entry(label).or_default() += 1;
            }
        });
        self.repeated_labels = self.label_uses.values().map(|uses| uses - 1).sum();
        self.resolve_jumps();
        Ok(())
    }

    fn resolve_jumps(&mut self) {
        let has_jumps = self.items_with_targets > 0 || self.root.summary.features.has(Feature::Jump);
        self.jumps = if has_jumps { Jumps::resolve(self) } else { Jumps::default() };
    }

    fn replace_items(&mut self, replaced: Range<usize>, mut items: Vec<Item>) -> Result<(), TooDeep> {
        let with_targets = |items: &[Item]| items.iter().filter(|item| item.has_targets).count();
        self.items_with_targets =
            self.items_with_targets + with_targets(&items) - with_targets(&self.items[replaced.clone()]);
        self.has_links |= items.iter().any(|item| item.link.is_some());
        self.count_labels(replaced.clone(), &items);
        let keeps_pairing = pairing::carry_over(&self.items, replaced.clone(), &mut items, self.closer_columns);
        let inserted = replaced.start..replaced.start + items.len();
        if self.items.is_empty() {
            self.items = items;
        } else {
            self.items.splice(replaced.clone(), items);
        }
        self.rebuild(replaced.end, inserted, keeps_pairing)
    }

    fn rebuild(&mut self, old_end: usize, inserted: Range<usize>, keeps_pairing: bool) -> Result<(), TooDeep> {
        let mut damaged = inserted.clone();
        if !keeps_pairing {
            self.closer_columns =
                pairing::pair(&mut self.items, |item| damaged = damaged.start.min(item)..damaged.end.max(item + 1))?;
        }
        let reusable = Reusable::around(&self.root, damaged.start..old_end + (damaged.end - inserted.end), damaged.end);
        self.root = Rc::new(layout::build(&self.items, reusable)?);
        Ok(())
    }

    fn count_labels(&mut self, replaced: Range<usize>, new: &[Item]) {
        let label_of = |item: &Item| item.block.as_ref()?.written_label;
        for label in self.items[replaced].iter().filter_map(label_of) {
            if let Some(uses @ 2..) = self.label_uses.remove(&label) {
                self.label_uses.insert(label, uses - 1);
                self.repeated_labels -= 1;
            }
        }
        for label in new.iter().filter_map(label_of) {
            let uses = self.label_uses.entry(label).or_default();
            self.repeated_labels += u32::from(*uses > 0);
            *uses += 1;
        }
    }
}

fn may_define(comment: &str) -> bool {
    let words = super::comment_words(comment);
    words.trim_start_matches(|next: char| next.is_whitespace() || next == '*').starts_with("analysis")
}

fn splice_spans(spans: &mut Vec<Span>, old_stretch: Span, new: Vec<Span>, shift: Shift) {
    let [start, end] =
        [old_stretch.start, old_stretch.end].map(|offset| spans.partition_point(|span| span.start < offset));
    for span in &mut spans[end..] {
        *span = shift.apply_to_span(*span);
    }
    spans.splice(start..end, new);
}
