//! Reads the items that have a test or start a body: `if b then`, `if b goto L`, `while b do`, `else` and `until b`.

use super::{Reader, Reading};
use crate::parse::item::{Bracket, ItemKind};
use crate::parse::token::{Keyword, TokenKind};
use crate::syntax::{Action, Block, Problem};
use crate::text::Span;

impl Reader<'_> {
    pub fn head(&mut self, kind: ItemKind) -> Reading {
        let (keyword, name) = if kind == ItemKind::If { (TokenKind::Then, "`then`") } else { (TokenKind::Do, "`do`") };
        let first = self.bump();
        let start = if self.peek(0).starts_line { first.span.end } else { self.peek(0).span.start };
        let (mut block, is_parenthesized) = match self.labelled_test(Action::Test) {
            Ok(test) => test,
            Err(problem) => return self.broken(kind, start, problem),
        };
        if kind == ItemKind::If
            && self.keyword_at(0) == Some(Keyword::Goto)
            && !(is_parenthesized && (self.peek(0).starts_line || self.goto_has_else(first.column)))
        {
            let branch = self.branch(block, first.span.start);
            return self.ended(ItemKind::Simple, first.span.start, branch);
        }
        let next = self.peek(0);
        let body_follows = next.starts_line || self.item_starts(0) || next.kind.is_name();
        if next.kind == keyword {
            self.keyword = Some(self.bump());
        } else if next.kind == TokenKind::Colon && !next.starts_line {
            self.bump();
        } else if !(is_parenthesized && body_follows) {
            let problem = self.expected(name);
            if !self.only_a_word_is_missing(&problem) {
                return self.broken(kind, start, problem);
            }
            self.attach(&mut block, problem);
        } else if matches!(next.kind, TokenKind::Then | TokenKind::Do) {
            return self.broken(kind, start, self.expected(name));
        }
        (kind, Some(block))
    }

    /// `else` or `else:`.
    pub fn otherwise(&mut self) -> Reading {
        self.bump();
        if !self.peek(0).starts_line {
            self.eat(TokenKind::Colon);
        }
        (ItemKind::Else, None)
    }

    pub fn until(&mut self) -> Reading {
        let word = self.bump();
        let start = if self.peek(0).starts_line { word.span.end } else { self.peek(0).span.start };
        let test = self.labelled_test(Action::Test).map(|(block, _)| block);
        self.ended(ItemKind::Close(Bracket::Repeat), start, test)
    }

    /// `b`, `[b]1` or `([b]1)`, and whether it has parentheses.
    pub fn labelled_test(&mut self, action: Action) -> Result<(Block, bool), Problem> {
        if self.at_bracketed_statement() {
            return Err(self.expected("a test"));
        }
        let needs_closing = self.peek(1).kind == TokenKind::OpenBracket && self.eat(TokenKind::OpenParen);
        let mut is_parenthesized = needs_closing;
        let block = self.labelled(|reader| {
            let test = reader.test()?;
            is_parenthesized |= test.is_parenthesized();
            reader.condition(action, &test)
        })?;
        if needs_closing {
            self.expect(TokenKind::CloseParen, "`)`")?;
        }
        Ok((block, is_parenthesized))
    }

    /// Reads the `goto L` after a test. Unless the test has brackets of its own, the block is all of `if b goto L`.
    fn branch(&mut self, test: Block, start: u32) -> Result<Block, Problem> {
        let target = self.goto()?;
        let everything = Span::new(start - self.origin, target.end);
        let (code, whole) = if test.whole == test.code { (everything, everything) } else { (test.code, test.whole) };
        Ok(Block { action: Action::Branch, target, code, whole, features: self.features, ..test })
    }

    /// As in C, `if (b) goto L; else …` is an ordinary `if`, whose `then` is left out.
    fn goto_has_else(&self, column: u32) -> bool {
        let next = self.peek(if self.peek(2).kind == TokenKind::Semicolon { 3 } else { 2 });
        next.kind == TokenKind::Else && (!next.starts_line || next.column >= column.min(self.indent))
    }

    /// An unfinished head must not take the next line's block as its test.
    fn at_bracketed_statement(&self) -> bool {
        let [bracket, first, second] = [0, 1, 2].map(|ahead| self.peek(ahead));
        let is_statement = matches!(first.kind, TokenKind::Skip | TokenKind::If)
            || second.kind == TokenKind::Assign
            || self.at_word_with_operand(1)
            || self.keyword_at(1).is_some() && second.kind == TokenKind::CloseBracket;
        bracket.starts_line && bracket.kind == TokenKind::OpenBracket && is_statement
    }
}
