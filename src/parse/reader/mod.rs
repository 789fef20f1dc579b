//! Reads one item after another.
//!
//! Reading an item depends on nothing before its line, and on at most [`LOOKAHEAD`] tokens after it.
//! That is what lets an edit start and stop rereading in the middle of a file.

mod block;
mod call;
mod declaration;
mod errors;
mod expression;
mod foreign;
mod head;
mod header;
mod label;
mod lookahead;
mod prefix;
mod recovery;
mod statement;

use std::rc::Rc;

use self::call::Receiver;
pub use self::errors::misspelt_keyword;
use super::item::{Bracket, Item, ItemKind, Link, Pairing, Shape};
use super::lexer::{Lexer, Percent};
use super::token::{Keyword, Token, TokenKind, Word};
use crate::syntax::{Block, Declaration, Features, Problem, Terms};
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
    /// The `5` of a call's `4,5`.
    second_label: Option<Span>,
    /// The current item's `then` or `do`.
    keyword: Option<Token>,
    /// What the current item has shown so far.
    features: Features,
    declaration: Option<Declaration>,
    /// It is a call, whose value goes there.
    call: Option<Receiver>,
    link: Option<Link>,
    has_targets: bool,
    is_in_test: bool,
}

type Reading = (ItemKind, Option<Block>);

impl<'a> Reader<'a> {
    /// `offset` is 0 or the start of an item that starts its line.
    pub fn new(text: &'a str, offset: u32, percent: Percent, terms: &'a mut Terms) -> Reader<'a> {
        let mut lexer = Lexer::new(text, offset).with(percent);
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
            second_label: None,
            call: None,
            link: None,
            keyword: None,
            features: Features::default(),
            declaration: None,
            has_targets: false,
            is_in_test: false,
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
        (self.origin, self.label, self.second_label, self.keyword) = (first.span.start, None, None, None);
        (self.features, self.has_targets, self.is_in_test) = (Features::default(), false, false);
        let lone_target = self.prefixes(first.starts_line);
        let column = lone_target.unwrap_or(self.peek(0)).column;
        if first.starts_line {
            self.indent = column;
        }
        let (kind, block) = if lone_target.is_some() { (ItemKind::Target, None) } else { self.item() };
        if let Some(keyword) = self.keyword.filter(|keyword| keyword.starts_line) {
            self.indent = keyword.column;
        }
        if let (Some(receiver), Some(call)) = (self.call.take(), &block) {
            self.link = Some(Link::Call(Rc::new(self.after_call(call, receiver))));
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
        Some(Item {
            span,
            shape,
            pairing: Pairing::default(),
            block: block.map(Rc::new),
            declaration: self.declaration.take().map(Rc::new),
            link: self.link.take().map(Box::new),
            has_targets: self.has_targets,
        })
    }

    fn item(&mut self) -> Reading {
        let (first, second) = (self.peek(0), self.peek(1));
        let single_token = match first.kind {
            TokenKind::Name(_) if second.kind.assigns() && !second.starts_line => return self.simple_statement(),
            TokenKind::Name(Word::Plain) if second.kind.assigns() => return self.simple_statement(),
            TokenKind::Name(_) if self.at_labelled_end() => return self.closer(ItemKind::End),
            TokenKind::Name(_) if self.at_header() => return self.header(),
            TokenKind::Name(_) if self.at_call() => return self.simple_statement(),
            TokenKind::Name(_) if self.at_element() => return self.simple_statement(),
            TokenKind::Name(Word::Plain) if self.at_sugar() => return self.foreign_line(self.not_a_statement()),
            TokenKind::Name(Word::Plain) => match self.keyword_at(0) {
                Some(Keyword::Repeat) => ItemKind::Open(Bracket::Repeat),
                Some(Keyword::Until) => return self.until(),
                Some(Keyword::Level) if second.kind == TokenKind::Name(Word::Declare) && !second.starts_line => {
                    return self.declaration();
                }
                Some(Keyword::Level | Keyword::Void) | None => return self.foreign_line(self.not_a_statement()),
                Some(_) => return self.simple_statement(),
            },
            TokenKind::OpenBracket | TokenKind::Skip | TokenKind::Name(Word::Read | Word::Write) => {
                return self.simple_statement();
            }
            TokenKind::If => return self.head(ItemKind::If),
            TokenKind::While => return self.head(ItemKind::While),
            TokenKind::Name(Word::Declare) => return self.declaration(),
            TokenKind::Name(Word::Program) => return self.program_header(),
            TokenKind::Name(Word::End) => return (self.end(), None),
            TokenKind::Else => return self.otherwise(),
            TokenKind::OpenParen => ItemKind::Open(Bracket::Paren),
            TokenKind::OpenBrace => ItemKind::Open(Bracket::Brace),
            TokenKind::CloseParen => return self.closer(ItemKind::Close(Bracket::Paren)),
            TokenKind::CloseBrace => return self.closer(ItemKind::Close(Bracket::Brace)),
            TokenKind::Name(Word::Begin) => ItemKind::Begin,
            TokenKind::Name(Word::EndLoop) => ItemKind::EndLoop,
            TokenKind::Name(Word::EndIf) => ItemKind::EndIf,
            _ => return self.foreign_line(self.not_a_statement()),
        };
        self.bump();
        (single_token, None)
    }

    /// A closer may be the exit of a procedure, and so have a label.
    fn closer(&mut self, kind: ItemKind) -> Reading {
        let start = self.peek(0).span.start;
        match self.word_with_label("end") {
            Ok(digits) => self.link = digits.map(|digits| Link::ExitLabel(digits.relative_to(self.origin))),
            Err(problem) => return self.broken(ItemKind::Simple, start, problem),
        }
        (kind, None)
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
