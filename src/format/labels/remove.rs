//! Removes labels with their brackets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Editor, has_brackets, jumps_to_labels};
use crate::flow::PlacedBlock;
use crate::format::printer::ends_line;
use crate::parse::token::TokenKind;
use crate::parse::{Item, continues_name, is_blank};
use crate::text::{LINE_BREAKS, Span, column_after, line_break_of};

impl Editor<'_> {
    /// Turns `goto 4` into `goto L4`, and says which items need such a name.
    pub(super) fn name_targets(&mut self) -> FxHashMap<usize, String> {
        let program = self.program;
        let taken: FxHashSet<_> =
            program.syntax().jumps().targets.iter().map(|target| target.span.of(self.text)).collect();
        let mut names = FxHashMap::default();
        for (goto, item) in jumps_to_labels(program) {
            let mut name = format!("L{}", program.graph().block_from_item(item) + 1);
            while taken.contains(name.as_str()) {
                name.push('_');
            }
            self.replace(goto.span, &name);
            names.insert(item, name);
        }
        names
    }

    /// Blanks out an item's `1:`, or puts the name of a target in its place.
    pub(super) fn clear_margin(&mut self, item: &Item, name: Option<&String>) {
        let syntax = self.program.syntax();
        let label = syntax.prefixes(item).find(|[first, _]| first.kind == TokenKind::Number);
        match (label, name) {
            (Some([first, _]), Some(name)) => {
                let last = item
                    .after_call()
                    .filter(|after| after.written_label.is_some())
                    .map(|after| after.label_span.offset_by(item.span.start));
                self.write_in_margin(item, first.span.to(last.unwrap_or(first.span)), name.clone());
            }
            (None, Some(name)) => self.insert_in_margin(item, name),
            (Some([first, colon]), None) => {
                for token in syntax.tokens(first.span.to(colon.span)) {
                    self.replace(token.span, " ".repeat(column_after(0, token.span.of(self.text)) as usize));
                }
            }
            (None, None) => {}
        }
    }

    pub(super) fn remove_label(&mut self, block: &PlacedBlock) {
        let suffix = Span::new(block.code_span().end, block.whole_span().end);
        if has_brackets(block, self.text) {
            self.remove_brackets(block);
        } else if block.written_label.is_some() && block.label_span.start >= block.code.end {
            self.remove_tokens(suffix, self.program.items()[block.item].shape.column, false);
        }
    }

    fn remove_brackets(&mut self, block: &PlacedBlock) {
        let (whole, code) = (block.whole_span(), block.code_span());
        let shape = self.program.items()[block.item].shape;
        let starts_line = shape.starts_line && !shape.kind.is_structural();
        self.remove_tokens(Span::new(whole.start, code.start), shape.column, starts_line);

        let closing = Span::new(code.end, whole.end);
        let next = self.program.syntax().tokens(Span::new(whole.end, self.text.len() as u32)).next();
        let keyword = next.filter(|next| matches!(next.kind, TokenKind::Then | TokenKind::Do));
        let end =
            keyword.filter(|_| closing.of(self.text).contains(LINE_BREAKS)).map_or(whole.end, |word| word.span.start);
        self.remove_tokens(Span::new(code.end, end), shape.column, false);
    }

    /// Comments among them stay, and words on either side are kept apart. A broken line goes on at `column`.
    /// No comment may push a line's first word to the right, since that can change where a body ends.
    fn remove_tokens(&mut self, span: Span, column: u32, starts_line: bool) {
        let all = self.program.syntax().comments();
        let inside =
            &all[all.partition_point(|it| it.start < span.start)..all.partition_point(|it| it.start < span.end)];
        if !inside.is_empty() {
            let new_line = line_break_of(self.text).to_owned() + &" ".repeat(column as usize);
            let comments = inside.iter().map(|comment| comment.of(self.text));
            let after_each = if starts_line || comments.clone().any(ends_line) { &new_line } else { "" };
            let kept: String = comments.flat_map(|comment| [comment, after_each]).collect();
            return self.replace(span, kept);
        }
        let (before, after) = (&self.text[..span.start as usize], &self.text[span.end as usize..]);
        let needs_space = after.starts_with(continues_name) && before.ends_with(|c| !is_blank(c) && !"({;".contains(c));
        self.replace(span, if needs_space { " " } else { "" });
    }
}
