//! Reads one item after another.
//!
//! Reading an item depends on nothing before its line, and on at most [`LOOKAHEAD`] tokens after it.
//! That is what lets an edit start and stop rereading in the middle of a file.

mod block;
mod complaint;
mod declaration;
mod recovery;

use std::rc::Rc;

use super::item::{Bracket, Item, ItemKind, Pairing, Shape};
use super::lexer::Lexer;
use super::token::{Token, TokenKind, Word};
use crate::syntax::{Block, Problem, Terms};
use crate::text::Span;
use crate::work::Work;

pub const LOOKAHEAD: usize = 4;

pub struct Reader<'a> {
    text: &'a str,
    terms: &'a mut Terms,
    lexer: Lexer<'a>,
    /// The tokens of the current item, then exactly [`LOOKAHEAD`] more.
    tokens: Vec<Token>,
    previous: Token,
    indent: u32,
    /// Where the current item starts.
    origin: u32,
    /// The digits of the current item's label.
    label: Option<Span>,
    /// The current item's `then` or `do`.
    keyword: Option<Token>,
}

type Reading = (ItemKind, Option<Block>);

impl<'a> Reader<'a> {
    /// `offset` is 0 or the start of an item that starts its line.
    pub fn new(text: &'a str, offset: u32, terms: &'a mut Terms) -> Reader<'a> {
        let mut lexer = Lexer::new(text, offset);
        let tokens: Vec<Token> = (0..LOOKAHEAD).map(|_| lexer.next_token()).collect();
        let mut reader = Reader {
            text,
            terms,
            lexer,
            previous: tokens[0],
            tokens,
            indent: 0,
            origin: 0,
            label: None,
            keyword: None,
        };
        reader.skip_semicolons();
        reader
    }

    pub fn into_comments(self) -> Vec<Span> {
        self.lexer.comments
    }

    pub fn next_item(&mut self) -> Option<Item> {
        if self.at(TokenKind::EndOfFile) {
            return None;
        }
        Work::ItemRead.count();
        self.forget_read_tokens();
        let first = self.peek(0);
        (self.origin, self.label, self.keyword) = (first.span.start, None, None);
        if self.at_label_prefix() {
            self.label = Some(self.bump().span);
            self.bump();
        }
        let column = self.peek(0).column;
        if first.starts_line {
            self.indent = column;
        }
        let (kind, block) = self.item();
        if let Some(keyword) = self.keyword.filter(|keyword| keyword.starts_line) {
            self.indent = keyword.column;
        }
        let span = first.span.to(self.previous.span);
        let shape = Shape {
            kind,
            starts_line: first.starts_line,
            has_semicolon: self.skip_semicolons(),
            column,
            indent: self.indent,
            keyword_column: self.keyword.map_or(column, |keyword| keyword.column),
            keyword_starts_line: self.keyword.is_some_and(|keyword| keyword.starts_line),
        };
        Some(Item { span, shape, pairing: Pairing::default(), block: block.map(Rc::new) })
    }

    fn item(&mut self) -> Reading {
        let (first, second) = (self.peek(0), self.peek(1));
        let single_token = match first.kind {
            TokenKind::Name(_) if second.kind.assigns() && !second.starts_line => return self.simple_statement(),
            TokenKind::Name(Word::Plain) if second.kind.assigns() => return self.simple_statement(),
            TokenKind::OpenBracket | TokenKind::Skip | TokenKind::Name(Word::Read | Word::Write) => {
                return self.simple_statement();
            }
            TokenKind::If => return self.head(ItemKind::If),
            TokenKind::While => return self.head(ItemKind::While),
            TokenKind::Name(Word::Declare) => return self.declaration(),
            TokenKind::Name(Word::Program) => return self.program_header(),
            TokenKind::Name(Word::End) => return (self.end(), None),
            TokenKind::Else => ItemKind::Else,
            TokenKind::OpenParen => ItemKind::Open(Bracket::Paren),
            TokenKind::OpenBrace => ItemKind::Open(Bracket::Brace),
            TokenKind::CloseParen => ItemKind::Close(Bracket::Paren),
            TokenKind::CloseBrace => ItemKind::Close(Bracket::Brace),
            TokenKind::Name(Word::Begin) => ItemKind::Begin,
            TokenKind::Name(Word::EndLoop) => ItemKind::EndLoop,
            TokenKind::Name(Word::EndIf) => ItemKind::EndIf,
            _ => return self.foreign_line(self.not_a_statement()),
        };
        self.bump();
        (single_token, None)
    }

    /// `end`, Pascal's `end.`, or `end if` and `end while`.
    fn end(&mut self) -> ItemKind {
        self.bump();
        let (next, after) = (self.peek(0), self.peek(1));
        let is_last_word =
            after.starts_line || matches!(after.kind, TokenKind::Semicolon | TokenKind::EndOfFile | TokenKind::Else);
        let kind = match next.kind {
            _ if next.starts_line => return ItemKind::End,
            TokenKind::Dot => ItemKind::End,
            TokenKind::If if is_last_word => ItemKind::EndIf,
            TokenKind::While if is_last_word => ItemKind::EndLoop,
            _ => return ItemKind::End,
        };
        self.bump();
        kind
    }

    fn at_label_prefix(&self) -> bool {
        let (colon, next) = (self.peek(1), self.peek(2));
        self.at(TokenKind::Number)
            && colon.kind == TokenKind::Colon
            && !colon.starts_line
            && !matches!(next.kind, TokenKind::EndOfFile | TokenKind::Semicolon)
    }

    /// Whether the tokens from `ahead` on plainly start a new item.
    fn item_starts(&self, ahead: usize) -> bool {
        let (first, second) = (self.peek(ahead), self.peek(ahead + 1));
        match first.kind {
            TokenKind::Name(Word::Plain | Word::Unsupported(_)) => second.kind.assigns(),
            TokenKind::Number => second.kind == TokenKind::Colon,
            TokenKind::Name(_) | TokenKind::If | TokenKind::While | TokenKind::Skip | TokenKind::Else => true,
            TokenKind::OpenBracket | TokenKind::OpenParen | TokenKind::OpenBrace => true,
            TokenKind::CloseParen | TokenKind::CloseBrace | TokenKind::EndOfFile => true,
            _ => false,
        }
    }

    /// A statement needs a `;` or a line break after it, unless something closes there.
    fn expect_separator(&self) -> Result<(), Problem> {
        let (next, after) = (self.peek(0), self.peek(1));
        let separates = match next.kind {
            TokenKind::Semicolon | TokenKind::EndOfFile | TokenKind::Else | TokenKind::CloseBrace => true,
            TokenKind::CloseParen => after.kind.operator().is_none() || after.starts_line,
            kind => next.starts_line || kind.is_closing_word() && !after.kind.assigns(),
        };
        if separates { Ok(()) } else { Err(self.expected("`;` or a new line")) }
    }

    fn skip_semicolons(&mut self) -> bool {
        let found = self.at(TokenKind::Semicolon);
        while self.eat(TokenKind::Semicolon) {
            self.forget_read_tokens();
        }
        found
    }

    /// The number of tokens read since they were last forgotten.
    fn position(&self) -> usize {
        self.tokens.len() - LOOKAHEAD
    }

    fn forget_read_tokens(&mut self) {
        self.tokens.drain(..self.position());
    }

    fn peek(&self, ahead: usize) -> Token {
        self.tokens[self.position() + ahead]
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.peek(0).kind == kind
    }

    fn bump(&mut self) -> Token {
        self.previous = self.peek(0);
        self.tokens.push(self.lexer.next_token());
        self.previous
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: TokenKind, description: &str) -> Result<Token, Problem> {
        if self.at(kind) { Ok(self.bump()) } else { Err(self.expected(description)) }
    }
}
