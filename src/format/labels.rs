//! Adds, renumbers and removes labels, in the file's own spelling. Claims follow their blocks.

use rustc_hash::FxHashMap;

use super::printer::{ends_line, margin_label};
use crate::claims::claims;
use crate::flow::PlacedBlock;
use crate::parse::token::{SUPERSCRIPT_DIGITS, TokenKind, superscript};
use crate::parse::{Item, Lexer, continues_name, is_blank};
use crate::program::Program;
use crate::syntax::Label;
use crate::text::{LINE_BREAKS, Span, TextEdit, column_after, line_break_of};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
pub enum Labels {
    /// Leave them as they are
    #[default]
    Keep,
    /// Write the label that each block already has in the tables
    Add,
    /// Label all blocks 1, 2, 3, … in text order
    Renumber,
    /// Remove them with their brackets
    Remove,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `1: skip`.
    Margin,
    /// `[skip]¹`.
    Raised,
    /// What stands before and after the digits that follow `]`.
    After(&'static str, &'static str),
}

pub fn are_as_wanted(program: &Program, labels: Labels) -> bool {
    let blocks = || program.graph().blocks.iter();
    match labels {
        Labels::Keep => true,
        Labels::Add => program.root().summary.length.unlabelled == 0,
        Labels::Renumber => blocks().zip(1..).all(|(block, label)| block.written_label == Some(label)),
        Labels::Remove => blocks().all(|block| block.written_label.is_none() && !has_brackets(block, program.text())),
    }
}

/// Whether there are labels like `1:`, or would be once all are written.
pub fn stand_in_margin(program: &Program) -> bool {
    program.items().iter().any(|item| margin_label(item, program.text()).is_some())
        || program.graph().blocks.iter().any(|block| is_declaration(block, program.text()))
}

/// In text order. They keep each line's indentation if its margin has room.
pub fn edits(program: &Program, labels: Labels) -> Vec<TextEdit> {
    let (text, blocks) = (program.text(), &program.graph().blocks);
    let style = blocks.iter().filter(|block| !is_declaration(block, text)).find_map(|block| style_of(block, text));
    let mut editor = Editor { program, text, style: style.unwrap_or(Style::After("", "")), edits: Vec::new() };
    let mut renamed = FxHashMap::default();
    for (block, place) in blocks.iter().zip(1..) {
        let label = if matches!(labels, Labels::Keep | Labels::Add) { block.label } else { place };
        renamed.entry(block.label).or_insert(label);
        match labels {
            Labels::Keep => {}
            Labels::Add | Labels::Renumber => editor.write(block, label),
            Labels::Remove => editor.remove_brackets(block),
        }
    }
    if labels == Labels::Remove {
        program.items().iter().for_each(|item| editor.blank_out_margin(item));
    }
    for (old, span) in claims(program.syntax()).into_iter().flat_map(|claim| claim.labels) {
        if let Some(new) = renamed.get(&old).filter(|new| **new != old) {
            editor.edits.push(TextEdit::replace(span, new.to_string()));
        }
    }
    editor.edits.sort_by_key(|edit| edit.span);
    editor.edits
}

fn has_brackets(block: &PlacedBlock, text: &str) -> bool {
    block.whole_span().of(text).starts_with('[')
}

/// `int x = 1` cannot stand in brackets.
fn is_declaration(block: &PlacedBlock, text: &str) -> bool {
    block.whole != block.code && !has_brackets(block, text)
}

fn style_of(block: &PlacedBlock, text: &str) -> Option<Style> {
    block.written_label?;
    if block.label_span.start < block.code.start {
        return Some(Style::Margin);
    }
    let after_code = Span::new(block.code_span().end, block.whole_span().end).of(text);
    let tokens: Vec<_> = Lexer::new(after_code, 0).collect();
    Some(match tokens.iter().map(|token| token.kind).collect::<Vec<_>>()[1..] {
        [TokenKind::Superscript] => Style::Raised,
        [TokenKind::Caret, TokenKind::OpenBrace, ..] => Style::After("^{", "}"),
        [TokenKind::Caret, ..] => Style::After("^", ""),
        [TokenKind::OpenBracket, ..] if tokens[0].span.end < tokens[1].span.start => Style::After(" [", "]"),
        [TokenKind::OpenBracket, ..] => Style::After("[", "]"),
        _ => Style::After("", ""),
    })
}

struct Editor<'a> {
    program: &'a Program,
    text: &'a str,
    style: Style,
    edits: Vec<TextEdit>,
}

impl Editor<'_> {
    fn write(&mut self, block: &PlacedBlock, label: Label) {
        let (digits, whole) = (block.place(block.label_span), block.whole_span());
        if block.written_label == Some(label) {
            return;
        }
        if block.written_label.is_some() {
            return match digits.of(self.text) {
                _ if digits.start < whole.start => self.write_in_margin(block, digits, label.to_string()),
                old if old.starts_with(SUPERSCRIPT_DIGITS) => self.replace(digits, superscript(label)),
                _ => self.replace(digits, label.to_string()),
            };
        }
        let written = match self.style {
            Style::Raised if !is_declaration(block, self.text) => superscript(label),
            Style::After(before, after) if !is_declaration(block, self.text) => format!("{before}{label}{after}"),
            _ => return self.write_in_margin(block, Span::at(block.origin), format!("{label}: ")),
        };
        let bracket = if has_brackets(block, self.text) { "" } else { "]" };
        if !bracket.is_empty() {
            self.replace(Span::at(whole.start), "[");
        }
        let space = if self.text[whole.end as usize..].starts_with(continues_name) { " " } else { "" };
        self.replace(Span::at(whole.end), [bracket, &written, space].concat());
    }

    /// Takes from the spaces before the label, or gives to them, so that the statement keeps its column.
    fn write_in_margin(&mut self, block: &PlacedBlock, old: Span, new: String) {
        if !self.program.items()[block.item].shape.starts_line {
            return self.replace(old, new);
        }
        let start = self.text[..old.start as usize].trim_end_matches(' ').len() as u32;
        let width = (old.end - start) as usize;
        let padded = if old.is_empty() { format!("{new:width$}") } else { format!("{new:>width$}") };
        self.replace(Span::new(start, old.end), padded);
    }

    fn blank_out_margin(&mut self, item: &Item) {
        if margin_label(item, self.text).is_some() {
            for token in Lexer::new(item.span.of(self.text), 0).take(2) {
                let span = token.span.offset_by(item.span.start);
                self.replace(span, " ".repeat(column_after(0, span.of(self.text)) as usize));
            }
        }
    }

    fn remove_brackets(&mut self, block: &PlacedBlock) {
        if !has_brackets(block, self.text) {
            return;
        }
        let (whole, code) = (block.whole_span(), block.code_span());
        let shape = self.program.items()[block.item].shape;
        let starts_line = shape.starts_line && !shape.kind.is_head();
        self.remove_tokens(Span::new(whole.start, code.start), shape.column, starts_line);

        let closing = Span::new(code.end, whole.end);
        let next = Lexer::new(&self.text[whole.end as usize..], 0).next_token();
        let keyword_starts_line =
            matches!(next.kind, TokenKind::Then | TokenKind::Do) && closing.of(self.text).contains(LINE_BREAKS);
        let end = if keyword_starts_line { whole.end + next.span.start } else { whole.end };
        self.remove_tokens(Span::new(code.end, end), shape.column, false);
    }

    /// Comments among them stay, and words on either side are kept apart. A broken line goes on at `column`.
    /// No comment may push a line's first word to the right, since that can change where a body ends.
    fn remove_tokens(&mut self, span: Span, column: u32, starts_line: bool) {
        let mut lexer = Lexer::new(span.of(self.text), 0);
        lexer.by_ref().for_each(drop);
        if !lexer.comments.is_empty() {
            let new_line = line_break_of(self.text).to_owned() + &" ".repeat(column as usize);
            let comments = lexer.comments.iter().map(|comment| comment.offset_by(span.start).of(self.text));
            let after_each = if starts_line || comments.clone().any(ends_line) { &new_line } else { "" };
            let kept: String = comments.flat_map(|comment| [comment, after_each]).collect();
            return self.replace(span, kept);
        }
        let (before, after) = (&self.text[..span.start as usize], &self.text[span.end as usize..]);
        let needs_space = after.starts_with(continues_name) && before.ends_with(|c| !is_blank(c) && !"({;".contains(c));
        self.replace(span, if needs_space { " " } else { "" });
    }

    fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(TextEdit::replace(span, text));
    }
}
