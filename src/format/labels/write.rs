//! Writes and changes labels.

use super::{Editor, Style, has_brackets};
use crate::flow::PlacedBlock;
use crate::parse::token::{digits_of_label_name, in_digits_like};
use crate::parse::{Goto, Item, continues_name};
use crate::syntax::{Action, Feature, Label};
use crate::text::{Span, line_break_of};

impl Editor<'_> {
    pub(super) fn write(&mut self, block: &PlacedBlock, label: Label) {
        let end = Span::at(block.whole_span().end);
        match block.action {
            _ if block.written_label.is_some() => self.change(block, label),
            // Indentation ends the procedure, so there is no word yet that could carry the label.
            Action::ProcedureExit if block.code.is_empty() => {
                let end_of_procedure = format!("{}end{}", self.line_like_header(block), self.style.after_word(label));
                self.replace(end, end_of_procedure);
            }
            _ if self.goes_in_margin(block) => {
                self.insert_in_margin(&self.program.items()[block.item], &label.to_string())
            }
            Action::ProcedureEntry | Action::ProcedureExit => self.replace(end, self.style.after_word(label)),
            // After parentheses, `1:` would be the label of the body.
            _ if self.style == Style::PLAIN
                && self.text[end.start as usize..].starts_with(':')
                && block.code_span().of(self.text).ends_with(')') =>
            {
                self.write_after(block, Style::RAISED.after_block(label));
            }
            _ => self.write_after(block, self.style.after_block(label)),
        }
    }

    pub(super) fn write_pair(&mut self, [call, after]: [&PlacedBlock; 2], [first, second]: [Label; 2]) {
        let digits = call.place(call.label_span);
        match (call.written_label, after.written_label) {
            (Some(_), _) if call.label_span.start < call.whole.start => {
                let both =
                    if after.written_label.is_some() { digits.to(after.place(after.label_span)) } else { digits };
                self.write_in_margin(&self.program.items()[call.item], both, format!("{first},{second}"));
            }
            (Some(_), Some(_)) => {
                self.change(call, first);
                self.change(after, second);
            }
            (Some(_), None) => {
                let bracket = self.program.syntax().tokens(Span::new(call.code_span().end, digits.end)).next();
                let old = Span::new(bracket.map_or(digits.start, |bracket| bracket.span.end), call.whole_span().end);
                self.replace(old, self.style.after_call(first, second));
            }
            _ if self.goes_in_margin(call) => {
                self.insert_in_margin(&self.program.items()[call.item], &format!("{first},{second}"))
            }
            _ => self.write_after(call, self.style.after_call(first, second)),
        }
    }

    /// `int x = 1` cannot stand in brackets.
    fn goes_in_margin(&self, block: &PlacedBlock) -> bool {
        self.style == Style::Margin || block.features.has(Feature::Declaration)
    }

    fn line_like_header(&self, exit: &PlacedBlock) -> String {
        let procedures = self.program.syntax().procedures();
        let header = procedures.around(exit.item).map(|index| &self.program.items()[procedures.all[index].items.start]);
        line_break_of(self.text).to_owned() + &" ".repeat(header.map_or(0, |header| header.shape.column) as usize)
    }

    fn change(&mut self, block: &PlacedBlock, label: Label) {
        let digits = block.place(block.label_span);
        if block.written_label == Some(label) {
            return;
        }
        match block.label_span.start < block.whole.start {
            true => self.write_in_margin(&self.program.items()[block.item], digits, label.to_string()),
            false => self.replace(digits, in_digits_like(digits.of(self.text), label)),
        }
    }

    fn write_after(&mut self, block: &PlacedBlock, written: String) {
        let whole = block.whole_span();
        let bracket = if has_brackets(block, self.text) { "" } else { "]" };
        if !bracket.is_empty() {
            // `until(b)` must not become an array.
            let is_head = self.program.items()[block.item].shape.kind.is_head();
            let space = if !is_head && self.text[..whole.start as usize].ends_with(continues_name) { " " } else { "" };
            self.replace(Span::at(whole.start), [space, "["].concat());
        }
        let space = if self.text[whole.end as usize..].starts_with(continues_name) { " " } else { "" };
        self.replace(Span::at(whole.end), [bracket, &written, space].concat());
    }

    /// Just before the statement, and so after its targets.
    pub(super) fn insert_in_margin(&mut self, item: &Item, prefix: &str) {
        let start = self.program.syntax().first_word(item).map_or(item.span.start, |word| word.span.start);
        self.write_in_margin(item, Span::at(start), format!("{prefix}: "));
    }

    /// Takes from the spaces before the label, or gives to them, so that the statement keeps its column.
    pub(super) fn write_in_margin(&mut self, item: &Item, old: Span, new: String) {
        if !item.shape.starts_line {
            return self.replace(old, new);
        }
        let before = self.text[..old.start as usize].trim_end_matches(' ');
        let (start, new) = (before.len() as u32, if before.ends_with(':') { format!(" {new}") } else { new });
        let width = (old.end - start) as usize;
        let padded = if old.is_empty() { format!("{new:width$}") } else { format!("{new:>width$}") };
        self.replace(Span::new(start, old.end), padded);
    }

    pub(super) fn redirect(&mut self, goto: &Goto, label: Label) {
        let written = goto.span.of(self.text);
        let digits = digits_of_label_name(written).unwrap_or(written);
        let new = in_digits_like(digits, label);
        if new != digits {
            self.replace(Span::new(goto.span.end - digits.len() as u32, goto.span.end), new);
        }
    }
}
