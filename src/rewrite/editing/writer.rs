//! The edits themselves: whitespace, separators, and keeping comments. Calls must come in text order.

use super::style::Style;
use crate::flow::Statement;
use crate::parse::token::TokenKind;
use crate::parse::{continues_name, is_blank, is_line_comment};
use crate::program::Program;
use crate::rewrite::Occurrence;
use crate::syntax::Label;
use crate::text::{LINE_BREAKS, Span, TextEdit, column_after, column_at, line_end, line_start};

pub struct Writer<'a> {
    pub program: &'a Program,
    pub text: &'a str,
    pub style: &'a Style,
    pub edits: Vec<TextEdit>,
}

pub struct NewBlock {
    pub code: String,
    pub label: Option<Label>,
}

/// An expression as its author spelled it, on one line and without comments.
pub fn code_of(program: &Program, at: Occurrence) -> String {
    renamed_code_of(program, at, &[])
}

/// The same with other names for some of its tokens, which are given in text order.
pub fn renamed_code_of(program: &Program, at: Occurrence, names: &[(Span, &str)]) -> String {
    let span = program.graph().blocks[at.block].node_span(at.node);
    let (mut code, mut end, mut names) = (String::new(), span.start, names.iter().peekable());
    for token in program.syntax().tokens(span) {
        code.extend((token.span.start > end).then_some(' '));
        let renamed = names.next_if(|(old, _)| *old == token.span);
        code.push_str(renamed.map_or(token.span.of(program.text()), |(_, name)| name));
        end = token.span.end;
    }
    code
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, style: &'a Style) -> Self {
        Writer { program, text: program.text(), style, edits: Vec::new() }
    }

    pub fn replace_expression(&mut self, at: Occurrence, code: &str) {
        let block = &self.program.graph().blocks[at.block];
        let mut span = block.node_span(at.node);
        let is_whole = at.node + 1 == block.nodes.len();
        // `(a+b)*c` becomes `t1*c`, but `write(a+b)` keeps its parentheses.
        while let Some(wider) = self.with_parentheses(span).filter(|_| !is_whole || block.defs().next().is_some()) {
            span = wider;
        }
        let (before, after) = self.around(span);
        let mut code = code.strip_prefix('-').map_or(code.to_owned(), |digits| format!("{}{digits}", self.style.minus));
        if code.starts_with(self.style.minus) && before.trim_end().ends_with(['+', '-', '−', '–']) {
            code = format!("({code})");
        }
        let gap = |touches_name: bool| if touches_name { " " } else { "" };
        let (left, right) = (gap(before.ends_with(continues_name)), gap(after.starts_with(continues_name)));
        self.push(span, format!("{left}{code}{}{right}", self.comments_after(span)));
    }

    pub fn insert_before(&mut self, statement: &Statement, blocks: &[NewBlock]) {
        if self.program.items()[statement.items.start].has_targets {
            return self.insert_behind_targets(statement, blocks);
        }
        for block in blocks {
            self.start_with(statement, self.aligned_at(statement, statement.span.start, block));
        }
    }

    pub fn declare_before(&mut self, statement: &Statement, variable: &str) {
        let margin = match self.indentation(statement.span.start) {
            Some(_) => self.column_of(statement).saturating_sub(column_at(self.text, statement.span.start)),
            None => 0,
        };
        self.start_with(statement, format!("{}{} {variable}", " ".repeat(margin as usize), self.style.declare));
    }

    fn start_with(&mut self, statement: &Statement, code: String) {
        let text = match self.indentation(statement.span.start) {
            Some(indent) => format!("{code}{}{}{indent}", self.style.separator, self.style.line_break),
            None => code + "; ",
        };
        self.push(Span::at(statement.span.start), text);
    }

    /// After what needs no separator: the opener of an empty body, or a target.
    pub fn insert_inline(&mut self, offset: u32, blocks: &[NewBlock]) {
        let codes: Vec<String> = blocks.iter().map(|block| format!(" {}", self.inline(block))).collect();
        self.push(Span::at(offset), codes.join(";"));
    }

    pub fn insert_after(&mut self, statement: &Statement, block: &NewBlock) {
        let Some(indent) = self.indentation(statement.span.start) else {
            return self.push(Span::at(statement.span.end), format!("; {}", self.inline(block)));
        };
        let end = self.with_semicolon(statement).end;
        let had_semicolon = end > statement.span.end;
        if !had_semicolon {
            self.push(Span::at(end), self.style.separator);
        }
        // A comment at the end of the line stays with the statement that it is about.
        let rest_of_line = Span::new(end, line_end(self.text, end));
        let is_last_on_line = self.program.syntax().tokens(rest_of_line).next().is_none();
        let mut code = self.aligned_at(statement, statement.span.start, block);
        if self.program.items()[statement.items.start].has_targets && self.style.prefix(block.label).is_none() {
            code = self.padded(statement, String::new()) + &code;
        }
        let text = format!("{}{indent}{code}{}", self.style.line_break, if had_semicolon { ";" } else { "" });
        self.push(Span::at(if is_last_on_line { rest_of_line.end } else { end }), text);
    }

    /// Removes some neighbouring statements, and their lines if nothing else is on them.
    pub fn remove(&mut self, first: &Statement, last: &Statement) {
        let span = first.span.to(self.with_semicolon(last));
        let (before, after) = self.around(span);
        let spaces_after = after.len() - after.trim_start_matches(is_space).len();
        let spaces_before = before.len() - before.trim_end_matches(is_space).len();
        let (starts_line, ends_line) = (self.indentation(span.start).is_some(), self.ends_line(span.end));
        let (wide_start, wide_end) = (span.start - spaces_before as u32, span.end + spaces_after as u32);
        let comments = self.comments_before(span);
        if !comments.is_empty() {
            self.push(Span::new(span.start, wide_end), if ends_line { comments.trim_end() } else { &comments });
        } else if starts_line && ends_line {
            let line_break = |text: &str, is_crlf: bool| if is_crlf { 2 } else { text.len().min(1) as u32 };
            let (before, after) = self.around(Span::new(wide_start, wide_end));
            let lines = match line_break(after, after.starts_with("\r\n")) {
                0 => Span::new(wide_start - line_break(before, before.ends_with("\r\n")), wide_end),
                length => Span::new(wide_start, wide_end + length),
            };
            self.push(lines, "");
        } else if starts_line || !ends_line && spaces_after > 0 && (spaces_before == 0 || span.end > last.span.end) {
            self.push(Span::new(span.start, wide_end), "");
        } else {
            self.push(Span::new(wide_start, span.end), "");
        }
    }

    /// `names` are the targets that the new block gets.
    pub fn replace_statements(&mut self, first: &Statement, last: &Statement, names: &[Span], block: &NewBlock) {
        let span = first.span.to(self.with_semicolon(last));
        let semicolon = if span.end > last.span.end { ";" } else { "" };
        let has_targets = self.program.items()[first.items.start].has_targets;
        let code = match self.style.prefix(block.label) {
            _ if names.is_empty() && !has_targets => self.aligned_at(first, first.span.start, block),
            None if names.is_empty() && self.indentation(span.start).is_none() => self.inline(block),
            prefix => {
                let margin = [self.targets(names), prefix.unwrap_or_default()].join(" ").trim().to_owned();
                self.padded(first, margin) + &self.style.block(&block.code, block.label)
            }
        };
        self.push(span, format!("{code}{semicolon}{}", self.comments_after(span)));
    }

    pub fn remove_semicolon(&mut self, statement: &Statement) {
        self.remove_keeping_comments(Span::new(statement.span.end, self.with_semicolon(statement).end));
    }

    pub fn remove_keeping_comments(&mut self, span: Span) {
        self.push(span, self.comments_after(span));
    }

    /// Leaves only the statements from `first` to `last` of an `if` or `repeat`, moved left to where it stood.
    pub fn unwrap(&mut self, outer: &Statement, first: &Statement, last: &Statement, (open, close): (&str, &str)) {
        if let Some(label) = self.label_before_targets(outer) {
            self.push(label, " ".repeat(label.range().len()));
        }
        let head = Span::new(self.past_targets(outer), first.span.start);
        self.push(head, self.comments_before(head) + open);
        let shift = self.column_of(first).saturating_sub(self.column_of(outer));
        let mut line = if open.is_empty() { self.code_start(first.span.start) } else { first.span.start };
        if line > first.span.start {
            self.dedent(line, shift);
        }
        while let Some(next) = self.next_line(line).filter(|next| *next < last.span.end) {
            line = next;
            if self.comments_in(Span::at(line)).is_empty() {
                self.dedent(self.code_start(line), shift);
            }
        }
        let tail = Span::new(last.span.end, self.with_semicolon(outer).end);
        let last_has_own = close.is_empty() && self.with_semicolon(last).end > last.span.end;
        let semicolon = if tail.end > outer.span.end || last_has_own { ";" } else { "" };
        self.push(tail, format!("{close}{semicolon}{}", self.comments_after(tail)));
    }

    /// An edit that would start inside the previous one starts after it, so insertions nest as they were made.
    pub fn push(&mut self, span: Span, text: impl Into<String>) {
        let (text, written) = (text.into(), self.edits.last().map_or(0, |last| last.span.end));
        let span = Span::new(span.start.max(written), span.end.max(written));
        match self.edits.last_mut() {
            _ if span.is_empty() && text.is_empty() => {}
            Some(last) if last.span.end == span.start => {
                (last.span.end, last.text) = (span.end, std::mem::take(&mut last.text) + &text)
            }
            _ => self.edits.push(TextEdit { span, text }),
        }
    }

    /// The blanks before an offset, if its line has nothing else before it.
    pub fn indentation(&self, offset: u32) -> Option<&'a str> {
        let before = &self.text[..offset as usize];
        let rest = before.trim_end_matches(is_space);
        (rest.is_empty() || rest.ends_with(LINE_BREAKS)).then(|| before[rest.len()..].trim_start_matches('\u{feff}'))
    }

    /// A line break, and the indentation of the line that an offset is on.
    pub fn new_line_like(&self, offset: u32) -> String {
        let line = &self.text[line_start(self.text, offset) as usize..];
        format!("{}{}", self.style.line_break, &line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
    }

    fn inline(&self, block: &NewBlock) -> String {
        self.style.prefix(block.label).map(|prefix| prefix + " ").unwrap_or_default()
            + &self.style.block(&block.code, block.label)
    }

    /// A block to be written at `start`, with a `1:` padded so that its code is in the column of another statement's.
    pub fn aligned_at(&self, other: &Statement, start: u32, block: &NewBlock) -> String {
        let Some(prefix) = self.style.prefix(block.label).filter(|_| self.indentation(start).is_some()) else {
            return self.inline(block);
        };
        let padding = self.column_of(other).saturating_sub(column_after(column_at(self.text, start), &prefix));
        let padding = padding.max(u32::from(self.code_start(start) == start));
        format!("{prefix}{}{}", " ".repeat(padding as usize), self.style.block(&block.code, block.label))
    }

    fn dedent(&mut self, code_start: u32, columns: u32) {
        let wanted = column_at(self.text, code_start).saturating_sub(columns);
        let before = &self.text[..code_start as usize];
        let blanks_start = before.trim_end_matches(is_space).len();
        let mut column = column_at(self.text, blanks_start as u32);
        let kept = before[blanks_start..].find(|blank: char| {
            column = column_after(column, blank.encode_utf8(&mut [0; 4]));
            column > wanted
        });
        self.push(Span::new(kept.map_or(code_start, |kept| (blanks_start + kept) as u32), code_start), "");
    }

    /// Passes blanks and a `1:`.
    fn code_start(&self, offset: u32) -> u32 {
        let rest = self.text[offset as usize..].trim_start_matches(is_space);
        let after_digits = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let code = after_digits
            .strip_prefix(':')
            .filter(|_| after_digits.len() < rest.len())
            .map_or(rest, |code| code.trim_start_matches(is_space));
        (self.text.len() - code.len()) as u32
    }

    fn next_line(&self, offset: u32) -> Option<u32> {
        let rest = self.text[line_end(self.text, offset) as usize..].trim_start_matches(LINE_BREAKS);
        (!rest.is_empty()).then(|| (self.text.len() - rest.len()) as u32)
    }

    pub fn column_of(&self, statement: &Statement) -> u32 {
        self.program.items()[statement.items.start].shape.column
    }

    pub fn with_semicolon(&self, statement: &Statement) -> Span {
        let rest = self.program.syntax().tokens(Span::new(statement.span.end, self.text.len() as u32));
        let last = rest.take_while(|token| token.kind == TokenKind::Semicolon).last();
        last.map_or(statement.span, |semicolon| statement.span.to(semicolon.span))
    }

    fn with_parentheses(&self, span: Span) -> Option<Span> {
        let (before, after) = self.around(span);
        let before = before.trim_end_matches(is_space).strip_suffix('(')?;
        let after = after.trim_start_matches(is_space).strip_prefix(')')?;
        Some(Span::new(before.len() as u32, (self.text.len() - after.len()) as u32))
    }

    fn around(&self, span: Span) -> (&'a str, &'a str) {
        (&self.text[..span.start as usize], &self.text[span.end as usize..])
    }

    fn ends_line(&self, offset: u32) -> bool {
        self.text[offset as usize..]
            .trim_start_matches(is_space)
            .chars()
            .next()
            .is_none_or(|next| LINE_BREAKS.contains(&next))
    }

    pub fn comments_in(&self, span: Span) -> &'a [Span] {
        let all = self.program.syntax().comments();
        let rest = &all[all.partition_point(|comment| comment.end <= span.start)..];
        &rest[..rest.partition_point(|comment| comment.start < span.end)]
    }

    /// The comments of a span that goes, laid out to stand before what follows it.
    pub fn comments_before(&self, span: Span) -> String {
        let gap =
            |comment: &Span| if self.ends_line(comment.end) { self.new_line_like(span.start) } else { " ".into() };
        self.comments_in(span).iter().map(|comment| comment.of(self.text).to_owned() + &gap(comment)).collect()
    }

    /// The comments of a span that goes, laid out to stand after what precedes it.
    pub fn comments_after(&self, span: Span) -> String {
        let (mut text, mut needs_new_line) = (String::new(), false);
        for comment in self.comments_in(span) {
            let is_on_own_line = needs_new_line || self.indentation(comment.start).is_some();
            text += &if is_on_own_line { self.new_line_like(span.start) } else { " ".into() };
            text += comment.of(self.text);
            needs_new_line = is_line_comment(comment.of(self.text));
        }
        if needs_new_line && !self.ends_line(span.end) {
            text += &self.new_line_like(span.start);
        }
        text
    }
}

fn is_space(character: char) -> bool {
    is_blank(character) && !LINE_BREAKS.contains(&character)
}
