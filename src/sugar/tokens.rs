//! All the tokens of a file, and where an expression ends among them.

use std::ops::Range;

use crate::parse::token::{Keyword, MINUS, Token, TokenKind, Word, digits_of_label_name};
use crate::parse::{INPUT, is_line_comment};
use crate::program::Program;
use crate::syntax::Operator;
use crate::text::{Span, column_at, line_break_of};

/// Some neighbouring tokens, by their indexes.
pub type Stretch = Range<usize>;

pub struct Tokens<'a> {
    pub program: &'a Program,
    /// The last is the end of the file.
    all: Vec<Token>,
    /// For an opening bracket, its closing one.
    partners: Vec<Option<usize>>,
}

impl<'a> Tokens<'a> {
    pub fn of(program: &'a Program) -> Self {
        let end = if program.syntax().refusal().is_some() { 0 } else { program.text().len() as u32 };
        let mut all: Vec<Token> = program.syntax().tokens(Span::new(0, end)).collect();
        all.push(Token { kind: TokenKind::EndOfFile, span: Span::at(end), column: 0, starts_line: true });
        let (mut partners, mut open) = (vec![None; all.len()], Vec::new());
        for (index, token) in all.iter().enumerate() {
            match token.kind {
                TokenKind::OpenParen => open.push((index, TokenKind::CloseParen)),
                TokenKind::OpenBracket => open.push((index, TokenKind::CloseBracket)),
                TokenKind::OpenBrace => open.push((index, TokenKind::CloseBrace)),
                kind => {
                    if let Some((opener, _)) = open.pop_if(|(_, closer)| *closer == kind) {
                        partners[opener] = Some(index);
                    }
                }
            }
        }
        Tokens { program, all, partners }
    }

    pub fn indexes(&self) -> Stretch {
        0..self.all.len() - 1
    }

    pub fn at(&self, index: usize) -> Token {
        self.all[index.min(self.all.len() - 1)]
    }

    pub fn kind(&self, index: usize) -> TokenKind {
        self.at(index).kind
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.at(index).span.of(self.program.text())
    }

    pub fn is_word(&self, index: usize, words: &[&str]) -> bool {
        words.iter().any(|word| word.eq_ignore_ascii_case(self.text(index)))
    }

    pub fn partner(&self, index: usize) -> Option<usize> {
        *self.partners.get(index)?
    }

    pub fn touches_next(&self, index: usize) -> bool {
        self.at(index).span.end == self.at(index + 1).span.start
    }

    /// The first token that starts at or after an offset.
    pub fn index_at(&self, offset: u32) -> usize {
        self.all.partition_point(|token| token.span.start < offset)
    }

    pub fn span(&self, stretch: Stretch) -> Span {
        self.at(stretch.start).span.to(self.at(stretch.end - 1).span)
    }

    /// As it is spelt, on one line and without comments.
    pub fn code(&self, stretch: &Stretch) -> String {
        let gap = |index: usize| if index + 1 == stretch.end || self.touches_next(index) { "" } else { " " };
        stretch.clone().flat_map(|index| [self.text(index), gap(index)]).collect()
    }

    /// The comments among some tokens, each with the space or the new line that must follow it.
    pub fn comments(&self, stretch: &Stretch) -> String {
        let (text, span, all) = (self.program.text(), self.span(stretch.clone()), self.program.syntax().comments());
        let inside = &all[all.partition_point(|comment| comment.start < span.start)..];
        let mut comments = String::new();
        for comment in inside.iter().take_while(|comment| comment.end <= span.end).map(|comment| comment.of(text)) {
            comments += comment;
            if is_line_comment(comment) {
                comments += line_break_of(text);
                comments += &" ".repeat(column_at(text, span.start) as usize + 3);
            }
            comments += " ";
        }
        comments
    }

    pub fn is_in_broken_item(&self, index: usize) -> bool {
        let (items, start) = (self.program.items(), self.at(index).span.start);
        let item = items.get(items.partition_point(|item| item.span.end <= start));
        item.is_some_and(|item| item.span.start <= start && item.block.as_ref().is_some_and(|block| block.is_broken()))
    }

    /// Whether a statement is over when this token comes.
    pub fn ends_statement(&self, index: usize) -> bool {
        use TokenKind::*;
        self.at(index).starts_line
            || matches!(self.kind(index), Semicolon | CloseParen | CloseBrace | CloseBracket | Else | While)
            || self.kind(index).is_closing_word()
            || matches!(self.kind(index), Name(Word::Unsupported(_)))
            || Keyword::of(self.text(index)) == Some(Keyword::Until)
            || self.is_word(index, &["endfor", "rof"])
    }

    pub fn has_call(&self, stretch: &Stretch) -> bool {
        stretch.clone().any(|index| {
            self.kind(index) == TokenKind::Name(Word::Plain) && self.kind(index + 1) == TokenKind::OpenParen
        })
    }

    /// Whether it may have another value, or take another input, when it is evaluated again at once.
    pub fn may_vary(&self, stretch: &Stretch) -> bool {
        let is_arbitrary = |index: usize| self.kind(index) == TokenKind::Question || self.text(index) == INPUT;
        self.has_call(stretch) || stretch.clone().any(is_arbitrary)
    }

    /// The end of the `x` or `A[i]` that starts here.
    pub fn end_of_place(&self, start: usize) -> Option<usize> {
        let has_index = self.kind(start + 1) == TokenKind::OpenBracket && self.touches_next(start);
        let last = if has_index { self.partner(start + 1)? } else { start };
        self.kind(start).is_name().then_some(last + 1)
    }

    /// The end of the expression that starts here, and the precedence of its loosest operator.
    pub fn end_of_expression(&self, start: usize) -> Option<(usize, u16)> {
        let (mut next, mut loosest) = (start, Operator::NEGATE_PRECEDENCE);
        loop {
            while matches!(self.kind(next), MINUS | TokenKind::Not) {
                next += 1;
            }
            let is_call = self.kind(next + 1) == TokenKind::OpenParen && self.touches_next(next);
            next = match self.kind(next) {
                TokenKind::OpenParen => self.partner(next)? + 1,
                TokenKind::Name(_) if is_call => self.partner(next + 1)? + 1,
                TokenKind::Name(_) => self.end_of_place(next)?,
                kind if kind.is_operand() => next + 1,
                _ => return None,
            };
            // A line that starts with `--x` is a statement of its own.
            let starts_update = self.at(next).starts_line && self.kind(next) == self.kind(next + 1);
            let Some(operator) = self.kind(next).operator().filter(|_| !starts_update) else {
                return Some((next, loosest));
            };
            (next, loosest) = (next + 1, loosest.min(operator.precedence()));
        }
    }

    /// The end of the `b` or `[b]1` that starts here.
    pub fn end_of_test(&self, start: usize) -> Option<usize> {
        match self.kind(start) {
            TokenKind::OpenBracket => Some(self.label_after(self.partner(start)?).1),
            _ => Some(self.end_of_expression(start)?.0),
        }
    }

    /// The digits of the label after a `]`, and where it ends.
    pub fn label_after(&self, bracket: usize) -> (Option<&'a str>, usize) {
        use TokenKind::*;
        let start = bracket + 1 + usize::from(self.kind(bracket + 1) == Caret || self.text(bracket + 1) == "_");
        match (self.kind(start), self.kind(start + 1), self.kind(start + 2)) {
            _ if self.at(start).starts_line => (None, bracket + 1),
            (Number | Superscript | Subscript, ..) => (Some(self.text(start)), start + 1),
            (OpenBrace, Number, CloseBrace) | (OpenBracket, Number, CloseBracket) => {
                (Some(self.text(start + 1)), start + 3)
            }
            _ => digits_of_label_name(self.text(start)).map_or((None, bracket + 1), |digits| (Some(digits), start + 1)),
        }
    }
}
