//! Rewrites the gaps between tokens and comments, and notes an edit for each that changes.
//!
//! Semicolons belong to the gaps, so each ends up once, right behind its statement.

use super::Refusal;
use super::lines::{self, Place};
use super::margin::Prefixes;
use super::spacing::{Spacing, Word, words_of};
use crate::parse::token::TokenKind;
use crate::parse::{Item, ItemKind, MAX_TEXT_BYTES, is_line_comment};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span, TextEdit, column_at, line_break_of};

/// How much deeper than its statement the rest of a broken line stands.
const CONTINUATION: usize = 2;

/// The program must have no errors.
pub fn edits(program: &Program, indent: &str, spare_margin: usize) -> Result<Vec<TextEdit>, Refusal> {
    let (text, items, comments) = (program.text(), program.items(), program.syntax().comments());
    let widest_prefix = items.iter().map(|item| Prefixes::of(program, item).width).max().unwrap_or(0);
    let start = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() as u32 } else { 0 };
    let mut printer = Printer {
        program,
        text,
        comments,
        indent,
        margin: widest_prefix + spare_margin,
        line_break: line_break_of(text),
        spacing: Spacing::of(program),
        passed: start,
        gap: String::new(),
        is_at_top: true,
        length: 0,
        edits: Vec::new(),
    };
    let places = lines::places(program, |index| {
        let (before, item) = (&items[index - 1], &items[index]);
        let next_comment = comments.get(comments.partition_point(|comment| comment.start < before.span.end));
        Prefixes::of(program, item).end == item.span.start
            && next_comment.is_none_or(|comment| comment.start > item.span.start)
    });
    let mut previous = None;
    for placed @ (item, place) in items.iter().zip(places) {
        printer.between_items(previous, Some(placed), item.shape.column);
        printer.item(item, place.depth);
        // Checked as it grows, since deep nesting can multiply a file's size by a thousand.
        if printer.length > MAX_TEXT_BYTES {
            return Err(Refusal::TooLarge);
        }
        previous = Some(placed);
    }
    printer.between_items(previous, None, items.first().map_or(0, |first| first.shape.column));
    Ok(printer.edits)
}

/// Code after a comment of several lines would take its column from that comment, so it gets a new line too.
pub fn ends_line(comment: &str) -> bool {
    is_line_comment(comment) || comment.contains(LINE_BREAKS)
}

/// Leaves out what the old and the new text have in common at either end, but never splits CR from LF.
fn smallest_edit(text: &str, span: Span, new: &str) -> Option<TextEdit> {
    let old = span.of(text);
    if old == new {
        return None;
    }
    let can_cut = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let common = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    let start = (0..=common).rfind(|at| can_cut(old, *at) && can_cut(new, *at)).unwrap_or(0);
    let (old, new) = (&old[start..], &new[start..]);
    let common = old.bytes().rev().zip(new.bytes().rev()).take_while(|(old, new)| old == new).count();
    let end = (0..=common).rfind(|kept| can_cut(old, old.len() - kept) && can_cut(new, new.len() - kept)).unwrap_or(0);
    Some(TextEdit::replace(Span::new(span.start + start as u32, span.end - end as u32), &new[..new.len() - end]))
}

type Placed<'a> = (&'a Item, Place);

struct Printer<'a> {
    program: &'a Program,
    text: &'a str,
    /// Those not yet passed.
    comments: &'a [Span],
    indent: &'a str,
    /// The columns kept free for labels and targets, like `1:` and `L:`.
    margin: usize,
    line_break: &'static str,
    spacing: Spacing,
    /// The end of the last token or comment.
    passed: u32,
    /// What is to stand between that and the next.
    gap: String,
    is_at_top: bool,
    length: usize,
    edits: Vec<TextEdit>,
}

impl<'a> Printer<'a> {
    /// `next_column` is where the code after the gap stood.
    fn between_items(&mut self, previous: Option<Placed>, next: Option<Placed>, next_column: u32) {
        if previous.is_some_and(|(item, _)| item.shape.has_semicolon) {
            self.gap.push(';');
        }
        let end = next.map_or(self.text.len() as u32, |(item, _)| item.span.start);
        let mut starts_body = previous.is_some_and(|(item, _)| opens_body(item) || item.shape.kind == ItemKind::Target);
        while let Some(comment) = self.next_comment_before(end) {
            if self.is_at_top || self.line_breaks_before(comment.start) > 0 {
                self.new_line(!starts_body && self.line_breaks_before(comment.start) > 1);
                starts_body = false;
                let depth = comment_depth(column_at(self.text, comment.start), previous, next, next_column);
                self.indent_to(depth, if depth == 0 { 0 } else { self.margin });
            } else {
                self.space_before(comment);
            }
            self.pass(comment);
        }
        match next {
            Some((_, place)) if place.joins => self.gap.push(' '),
            Some((item, place)) => {
                self.new_line(!starts_body && !item.shape.kind.is_terminator() && self.line_breaks_before(end) > 1);
                let prefixes = Prefixes::of(self.program, item);
                let (depth, margin) = self.indentation_before(item.span.start, prefixes, place.depth);
                self.indent_to(depth, margin);
            }
            None => {
                self.new_line(false);
                self.pass(Span::at(end));
            }
        }
    }

    /// The depth and the margin of a line of an item that starts with the token at `start`.
    fn indentation_before(&self, start: u32, prefixes: Prefixes, depth: usize) -> (usize, usize) {
        match start {
            // Inside a body, a target that stood further left might be taken out of it.
            _ if start < prefixes.margin_start => (depth, if depth == 0 { 0 } else { self.margin }),
            _ if start >= prefixes.end => (depth, self.margin),
            _ if prefixes.starts_with_number => (0, self.margin - prefixes.width),
            _ => (0, 0),
        }
    }

    fn item(&mut self, item: &Item, depth: usize) {
        let (words, prefixes) = (words_of(self.program, item), Prefixes::of(self.program, item));
        let code = item.block.as_ref().map_or(item.span, |block| block.code.offset_by(item.span.start));
        // With a comment in it, the margin's width is unknown, and the statement starts on the next line.
        let mut margin_is_plain = true;
        for (index, word) in words.iter().enumerate() {
            let start = word.token.span.start;
            let Some(previous) = index.checked_sub(1).map(|previous| words[previous]) else {
                self.pass(word.token.span);
                continue;
            };
            let follows_own_line = self.passed <= prefixes.margin_start && previous.token.kind == TokenKind::Colon;
            let follows_margin = self.passed == prefixes.end && prefixes.width > 0;
            margin_is_plain &= self.passed <= prefixes.margin_start || self.next_comment_before(start).is_none();
            if follows_margin && margin_is_plain {
                self.indent_to(depth, 1 + if prefixes.starts_with_number { 0 } else { self.margin - prefixes.width });
            } else if follows_margin || follows_own_line {
                self.between_words(previous, *word, self.indentation_before(start, prefixes, depth), true);
            } else {
                // These give their line's indentation to the statement.
                let is_aligned = matches!(word.token.kind, TokenKind::Then | TokenKind::Do);
                let keeps_break = code.start < start && start < code.end && self.line_breaks_before(start) > 0;
                let depth = if is_aligned { depth } else { depth + CONTINUATION };
                self.between_words(previous, *word, (depth, self.margin), keeps_break);
            }
            self.pass(word.token.span);
        }
    }

    fn between_words(&mut self, left: Word, right: Word, (depth, margin): (usize, usize), mut breaks: bool) {
        let mut space = self.spacing.between(left, right);
        let mut line_has_ended = false;
        while let Some(comment) = self.next_comment_before(right.token.span.start) {
            // A comment below a target is about the statement, and a `%` after an operand would be an operator.
            let keeps_own_line =
                left.token.kind == TokenKind::Colon && breaks || comment.of(self.text).starts_with('%');
            if line_has_ended || keeps_own_line && self.line_breaks_before(comment.start) > 0 {
                self.new_line(false);
                self.indent_to(depth, margin);
            } else {
                self.space_before(comment);
            }
            self.pass(comment);
            line_has_ended = ends_line(comment.of(self.text));
            breaks |= line_has_ended;
            space = " ";
        }
        if breaks {
            self.new_line(false);
            self.indent_to(depth, margin);
        } else {
            self.gap.push_str(space);
        }
    }

    /// The author's own spaces stay, since they may line up a column of comments.
    fn space_before(&mut self, comment: Span) {
        let old = Span::new(self.passed, comment.start).of(self.text);
        let blanks = &old[old.trim_end_matches([' ', '\t']).len()..];
        self.gap.push_str(if blanks.is_empty() || old.contains(LINE_BREAKS) { " " } else { blanks });
    }

    fn new_line(&mut self, after_blank_line: bool) {
        if !self.is_at_top {
            self.gap.extend(std::iter::repeat_n(self.line_break, 1 + usize::from(after_blank_line)));
        }
    }

    fn indent_to(&mut self, depth: usize, margin: usize) {
        self.gap.extend(std::iter::repeat_n(" ", margin).chain(std::iter::repeat_n(self.indent, depth)));
    }

    fn next_comment_before(&self, offset: u32) -> Option<Span> {
        self.comments.first().copied().filter(|comment| comment.start < offset)
    }

    fn line_breaks_before(&self, offset: u32) -> usize {
        let old = Span::new(self.passed, offset).of(self.text);
        old.matches(LINE_BREAKS).count() - old.matches("\r\n").count()
    }

    /// Ends the gap at a token or comment, which stays as it is.
    fn pass(&mut self, kept: Span) {
        self.edits.extend(smallest_edit(self.text, Span::new(self.passed, kept.start), &self.gap));
        self.length += self.gap.len() + kept.range().len();
        self.gap.clear();
        (self.passed, self.is_at_top) = (kept.end, false);
        if self.comments.first() == Some(&kept) {
            self.comments = &self.comments[1..];
        }
    }
}

fn opens_body(item: &Item) -> bool {
    use ItemKind::{Begin, Else, Open};
    item.shape.kind.is_head() || matches!(item.shape.kind, Else | Open(_) | Begin)
}

/// A comment stands like the code after it, unless its author indented it into a body that ends there.
fn comment_depth(column: u32, previous: Option<Placed>, next: Option<Placed>, next_column: u32) -> usize {
    let next_depth = next.map_or(0, |(_, place)| place.depth);
    let Some((item, place)) = previous.filter(|_| column > next_column) else { return next_depth };
    let inner_depth = place.depth + usize::from(opens_body(item));
    if column >= item.shape.indent {
        inner_depth.max(next_depth)
    } else {
        inner_depth.clamp(next_depth, next_depth + 1)
    }
}
