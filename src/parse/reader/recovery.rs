//! After an error, finds where the broken item ends, so that one typo gives one error.

use super::block::Content;
use super::complaint::is_dash_comment;
use super::{Reader, Reading};
use crate::parse::item::ItemKind;
use crate::parse::token::{PERCENT, Token, TokenKind, Word};
use crate::syntax::{Action, Problem};
use crate::text::Span;

/// The brackets that the broken item has opened and not closed.
#[derive(Default)]
struct Unclosed {
    parens: usize,
    brackets: usize,
}

impl Unclosed {
    fn pass(&mut self, token: Token) {
        match token.kind {
            TokenKind::OpenParen => self.parens += 1,
            TokenKind::CloseParen => self.parens = self.parens.saturating_sub(1),
            TokenKind::OpenBracket => self.brackets += 1,
            TokenKind::CloseBracket => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
    }
}

/// Whether what follows a `)` shows that it closes no group of statements.
fn block_goes_on(after: Token) -> bool {
    match after.kind {
        TokenKind::CloseBracket | TokenKind::Then | TokenKind::Do => true,
        TokenKind::Number | TokenKind::Superscript | TokenKind::Caret | TokenKind::OpenBrace => !after.starts_line,
        kind => kind.operator().is_some(),
    }
}

impl Reader<'_> {
    /// Gives up on a statement or head whose block starts at `start`.
    pub fn broken(&mut self, kind: ItemKind, start: u32, problem: Problem) -> Reading {
        let end = self.skip_rest(true);
        self.broken_block(kind, Span::new(start.min(end), end), problem)
    }

    /// Gives up on something that does not even start like a statement: a title, a `for`, a misspelt keyword.
    pub fn foreign_line(&mut self, problem: Problem) -> Reading {
        let first = self.peek(0);
        let end = if first.kind == PERCENT {
            self.skip_line()
        } else {
            self.bump();
            self.skip_rest(false)
        };
        let next = self.peek(0);
        let has_body = next.starts_line && next.column > self.indent || next.kind == TokenKind::OpenBrace;
        let kind = if has_body && first.kind != PERCENT && !is_dash_comment(first.span.of(self.text)) {
            ItemKind::UnknownHead
        } else {
            ItemKind::Simple
        };
        self.broken_block(kind, Span::new(first.span.start, end), problem)
    }

    fn broken_block(&mut self, kind: ItemKind, span: Span, problem: Problem) -> Reading {
        let mut block = self.block(Content::only(Action::Broken), span, span);
        self.attach(&mut block, problem);
        let has_body = self.keyword.is_some() && kind == ItemKind::Simple;
        (if has_body { ItemKind::UnknownHead } else { kind }, Some(block))
    }

    fn skip_line(&mut self) -> u32 {
        loop {
            self.bump();
            self.forget_read_tokens();
            if self.peek(0).starts_line || self.at(TokenKind::EndOfFile) {
                return self.previous.span.end;
            }
        }
    }

    /// Skips to the end of the item, and returns where it ends without its `then` or `do`.
    fn skip_rest(&mut self, is_code: bool) -> u32 {
        let mut unclosed = Unclosed::default();
        self.tokens[..self.position()].iter().for_each(|token| unclosed.pass(*token));
        let parens_at_error = unclosed.parens;
        loop {
            let (next, after) = (self.peek(0), self.peek(1));
            let end = self.previous.span.end;
            // In prose, `do`, `else` and `end` are only words.
            let is_keyword = is_code || after.starts_line || after.kind == TokenKind::Semicolon || self.item_starts(1);
            let stops = match next.kind {
                TokenKind::Then | TokenKind::Do if is_keyword => {
                    self.keyword = Some(self.bump());
                    return end;
                }
                TokenKind::EndOfFile | TokenKind::CloseBrace => true,
                _ if next.starts_line => !(is_code && self.line_continues()),
                // The semicolons of `for (…; …; …)` end nothing.
                TokenKind::Semicolon => unclosed.parens <= parens_at_error && after.kind != TokenKind::CloseBracket,
                TokenKind::CloseParen => unclosed.parens == 0 && !block_goes_on(after),
                TokenKind::OpenBrace => true,
                TokenKind::Else => is_keyword,
                TokenKind::Name(Word::Begin) => is_code,
                kind => kind.is_closing_word() && is_code && unclosed.brackets == 0,
            };
            if stops {
                return end;
            }
            self.forget_read_tokens();
            unclosed.pass(self.bump());
            if next.kind == TokenKind::CloseBracket && is_code {
                // A half-typed block keeps its label. Its one error is already known.
                let _ = self.label_after_bracket();
            }
        }
    }

    fn line_continues(&self) -> bool {
        let next = self.peek(0).kind;
        let is_joined = self.previous.kind.operator().is_some() && next.is_operand()
            || next.operator().is_some() && next != PERCENT;
        (is_joined || next == TokenKind::CloseBracket) && !self.item_starts(0)
    }
}
