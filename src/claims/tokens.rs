//! The tokens of a claim, by the program's own lexer and so in all its spellings.

use crate::parse::token::{Token, TokenKind};
use crate::parse::{Lexer, is_line_comment};
use crate::syntax::Problem;
use crate::text::{LINE_BREAKS, Span, shortened};

/// The tokens of the rest of a comment, with spans of the file.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub text: &'a str,
    pub next: Token,
    pub previous_end: u32,
}

/// What follows `//`, `#` or `%`.
pub fn after_line_mark(comment: &str) -> Option<&str> {
    is_line_comment(comment).then(|| comment.trim_start_matches(['/', '#', '%']))
}

/// A `//` at the start of a line joins that line to the one before.
fn token_after(text: &str, offset: u32) -> Token {
    let rest = &text[offset as usize..];
    let ends_line = rest.trim_start_matches([' ', '\t']).starts_with(LINE_BREAKS);
    let rest = after_line_mark(rest.trim_start()).filter(|_| ends_line).unwrap_or(rest);
    let token = Lexer::new(rest, 0).next_token();
    let starts_line = rest[..token.span.start as usize].contains(LINE_BREAKS);
    Token { span: token.span.offset_by((text.len() - rest.len()) as u32), starts_line, ..token }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, origin: u32) -> Tokens<'a> {
        Tokens { text, next: token_after(text, origin), previous_end: origin }
    }

    pub fn bump(&mut self) -> Token {
        self.previous_end = self.next.span.end;
        std::mem::replace(&mut self.next, token_after(self.text, self.previous_end))
    }

    pub fn eat(&mut self, kind: TokenKind) -> Option<Span> {
        (self.next.kind == kind).then(|| self.bump().span)
    }

    pub fn at_line_end(&self) -> bool {
        self.next.kind == TokenKind::EndOfFile || self.next.starts_line
    }

    pub fn next_text(&self) -> &'a str {
        self.next.span.of(self.text)
    }

    pub fn eat_any(&mut self, spellings: &[&str]) -> bool {
        let is_next = spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(self.next_text()));
        is_next.then(|| self.bump()).is_some()
    }

    pub fn expect(&mut self, kind: TokenKind, expected: &str) -> Result<(), Problem> {
        self.eat(kind).map(drop).ok_or_else(|| self.expected(expected))
    }

    /// The span is empty if the claim ends too soon.
    pub fn expected(&self, expected: &str) -> Problem {
        match self.at_line_end() {
            true => {
                Problem::syntax(Span::at(self.previous_end), format!("expected {expected}, but the claim ends there"))
            }
            false => Problem::syntax(
                self.next.span,
                format!("expected {expected}, but found `{}`", shortened(self.next_text())),
            ),
        }
    }
}
