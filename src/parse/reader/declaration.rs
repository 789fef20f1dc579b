//! Reads declarations and program headers. Only a declaration with a value is a block.

use super::complaint::{ARRAYS, PROCEDURES};
use super::{Reader, Reading};
use crate::parse::item::ItemKind;
use crate::parse::token::{TokenKind, Word};
use crate::syntax::{Block, Problem};

impl Reader<'_> {
    /// `int x, y`, `var x : int` or `int x = 1`.
    pub fn declaration(&mut self) -> Reading {
        let start = self.peek(0).span.start;
        match self.declared() {
            Ok(None) => (ItemKind::Declaration, None),
            Ok(block) => (ItemKind::Simple, block),
            Err(problem) => self.broken(ItemKind::Simple, start, problem),
        }
    }

    /// `program`, `program Name`, or `program Name(a, b);`.
    pub fn program_header(&mut self) -> Reading {
        let name = self.peek(1);
        let is_named =
            matches!(name.kind, TokenKind::Name(Word::Plain)) && !name.starts_line && !self.peek(2).kind.assigns();
        let is_title = !is_named && !name.starts_line && name.kind != TokenKind::Semicolon && !self.item_starts(1);
        if is_title {
            return self.foreign_line(self.not_code());
        }
        let start = self.bump().span.start;
        if !is_named {
            return (ItemKind::Begin, None);
        }
        self.bump();
        let has_parameters = !self.peek(0).starts_line && self.eat(TokenKind::OpenParen);
        if has_parameters && let Err(problem) = self.parameters() {
            return self.broken(ItemKind::Simple, start, problem);
        }
        (if has_parameters { ItemKind::Declaration } else { ItemKind::NamedProgram }, None)
    }

    fn declared(&mut self) -> Result<Option<Block>, Problem> {
        let keyword = self.bump().span;
        let name = self.peek(0);
        let block = if name.kind.is_name() && !name.starts_line && self.peek(1).kind.assigns() {
            let content = self.statement()?;
            Some(self.block(content, name.span.to(self.previous.span), keyword.to(self.previous.span)))
        } else {
            self.names()?;
            None
        };
        let next = self.peek(0);
        match next.kind {
            _ if next.starts_line => Ok(block),
            TokenKind::OpenBracket => Err(Problem::unsupported(next.span, ARRAYS)),
            TokenKind::OpenParen => Err(Problem::unsupported(keyword.to(name.span), PROCEDURES)),
            TokenKind::Comma | TokenKind::Assign | TokenKind::Equals => Err(Problem::unsupported(
                next.span,
                "a list or a type together with a start value is not supported: write `int x = 1;` for each variable",
            )),
            _ => self.expect_separator().map(|()| block),
        }
    }

    fn parameters(&mut self) -> Result<(), Problem> {
        if !self.at(TokenKind::CloseParen) {
            self.names()?;
        }
        self.expect(TokenKind::CloseParen, "`)`").map(drop)
    }

    fn names(&mut self) -> Result<(), Problem> {
        loop {
            let name = self.peek(0);
            if !name.kind.is_name() || name.starts_line && self.item_starts(0) {
                return Err(self.expected("the name of a variable"));
            }
            self.bump();
            if self.eat(TokenKind::Colon) {
                self.integer_type()?;
            }
            if !self.eat(TokenKind::Comma) {
                return Ok(());
            }
        }
    }

    fn integer_type(&mut self) -> Result<(), Problem> {
        let name = self.peek(0);
        if name.starts_line || name.kind == TokenKind::EndOfFile {
            return Err(self.expected("`int`"));
        }
        if !["int", "integer"].iter().any(|known| name.span.of(self.text).eq_ignore_ascii_case(known)) {
            return Err(Problem::unsupported(
                name.span,
                "declaring a type, a range or an abstract start state is not supported: every variable is an integer, so write `var x;`",
            ));
        }
        self.bump();
        Ok(())
    }
}
