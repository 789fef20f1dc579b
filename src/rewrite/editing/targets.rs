//! Keeps jumps leading to the right place: the edits around a named target `L:`, and those of `goto 4`.

use super::walk::Walk;
use super::writer::{NewBlock, Writer};
use crate::flow::{PlacedBlock, Statement};
use crate::parse::token::{TokenKind, digits_of_label_name, in_digits_like};
use crate::text::{Span, TextEdit, column_after, column_at, line_end, line_start};

impl Walk<'_> {
    /// The edits of the jumps that name a label which now is another's.
    pub fn redirections(&self) -> Option<Vec<TextEdit>> {
        let mut edits = Vec::new();
        for goto in &self.plan.gotos {
            let Some(target) = goto.target else { continue };
            let Some(label) = self.redirected.get(&(target.item as usize)) else { continue };
            let is_at_start = !self.program.items()[target.item as usize].shape.kind.is_terminator();
            if !target.is_named {
                let written = goto.span.of(self.program.text());
                let digits = digits_of_label_name(written).unwrap_or(written);
                let span = Span::new(goto.span.end - digits.len() as u32, goto.span.end);
                edits.push(TextEdit::replace(span, in_digits_like(digits, (*label)?)));
            } else if !is_at_start && label.is_none() {
                return None;
            }
        }
        Some(edits)
    }
}

impl Writer<'_> {
    /// Where a statement goes on after its named targets.
    pub fn past_targets(&self, statement: &Statement) -> u32 {
        let syntax = self.program.syntax();
        let item = &syntax.items()[statement.items.start];
        let colon = syntax.prefixes(item).filter(|[first, _]| first.kind.is_name()).last().filter(|_| item.has_targets);
        let rest = colon.and_then(|[_, colon]| syntax.tokens(Span::new(colon.span.end, item.span.end)).next());
        rest.map_or(statement.span.start, |token| token.span.start)
    }

    /// The `3:` of `3: L: x := 1`.
    pub fn label_before_targets(&self, statement: &Statement) -> Option<Span> {
        let syntax = self.program.syntax();
        let item = Some(&syntax.items()[statement.items.start]).filter(|item| item.has_targets)?;
        let [digits, colon] = syntax.prefixes(item).find(|[first, _]| first.kind == TokenKind::Number)?;
        Some(digits.span.to(colon.span)).filter(|label| label.start < self.past_targets(statement))
    }

    /// The first block takes the place behind the targets, and the statement moves to a new line.
    pub fn insert_behind_targets(&mut self, statement: &Statement, blocks: &[NewBlock]) {
        let start = self.past_targets(statement);
        let starts_line = self.indentation(start).or(self.indentation(statement.span.start)).is_some();
        let before = Span::new(line_start(self.text, start), start).of(self.text);
        let blanks: String = before.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
        let separator = if starts_line { [self.style.separator, self.style.line_break].concat() } else { "; ".into() };
        let Some(old_label) = self.label_before_targets(statement) else {
            for block in blocks {
                let indent = if starts_line { &blanks } else { "" };
                self.push(Span::at(start), format!("{}{separator}{indent}", self.aligned_at(statement, start, block)));
            }
            return;
        };
        // The labels stand in the margin, so each moves down by a line.
        let mut labels = blocks.iter().map(|block| self.style.prefix(block.label).unwrap_or_default());
        let first_label = labels.next().unwrap_or_default();
        let later_labels: Vec<String> = labels.chain([old_label.of(self.text).to_owned()]).collect();
        self.push(old_label, first_label);
        for (block, label) in blocks.iter().zip(later_labels) {
            let margin = match self.indentation(statement.span.start) {
                Some(indent) => indent.to_owned() + &self.padded(statement, label),
                None => label + " ",
            };
            self.push(Span::at(start), format!("{}{separator}{margin}", self.style.block(&block.code, block.label)));
        }
    }

    /// Puts only these targets in the place of some statements. A simple one that comes `next` moves up to them.
    pub fn leave_targets(&mut self, first: &Statement, last: &Statement, names: &[Span], next: Option<&Statement>) {
        let span = first.span.to(self.with_semicolon(last));
        let can_move_up = |next: &&Statement| {
            let item = &self.program.items()[next.items.start];
            next.bodies.is_empty()
                && self.program.syntax().prefixes(item).next().is_none()
                && self.comments_in(span.to(Span::at(next.span.start))).is_empty()
                && Span::new(span.end, next.span.start).of(self.text).matches(self.style.line_break).count() == 1
                && line_end(self.text, span.start) >= span.end
                && self.indentation(span.start).is_some()
                && self.column_of(first) == self.column_of(next)
        };
        match next.filter(can_move_up) {
            Some(next) => self.push(Span::new(span.start, next.span.start), self.padded(first, self.targets(names))),
            None => self.push(span, self.targets(names) + &self.comments_after(span)),
        }
    }

    /// `if b goto L` becomes `goto L`, and `if [b]1 goto L` becomes `[goto L]1`.
    pub fn drop_condition(&mut self, branch: &PlacedBlock) {
        let (item, target) = (self.program.items()[branch.item].span, branch.place(branch.target));
        let tokens: Vec<_> = self.program.syntax().tokens(Span::new(item.start, target.start)).collect();
        let (Some(start), Some(goto)) = (tokens.iter().find(|token| token.kind == TokenKind::If), tokens.last()) else {
            return;
        };
        let (condition, code) = (Span::new(start.span.start, goto.span.start), branch.code_span());
        self.push(condition, self.comments_before(condition));
        if code.end < target.start {
            let label = Span::new(code.end, branch.whole_span().end);
            let closer: String = self.program.syntax().tokens(label).map(|token| token.span.of(self.text)).collect();
            self.push(Span::at(condition.end), "[");
            self.push(Span::at(target.end), closer);
        }
    }

    /// `L1: L2:`.
    pub fn targets(&self, names: &[Span]) -> String {
        names.iter().map(|name| format!("{}:", name.of(self.text))).collect::<Vec<_>>().join(" ")
    }

    /// Adds the spaces that take what is written at the start of a statement to the column of its code.
    pub fn padded(&self, statement: &Statement, margin: String) -> String {
        let end = column_after(column_at(self.text, statement.span.start), &margin);
        let padding = self.column_of(statement).saturating_sub(end).max(1);
        margin + &" ".repeat(padding as usize)
    }
}
