//! Reads the header of a procedure: `proc p(val x, res y) is`, or the `int f(int a)` of a C-style function.

use super::block::Content;
use super::{Reader, Reading};
use crate::parse::item::{BodyStart, Header, ItemKind, Link};
use crate::parse::lexer::Lexer;
use crate::parse::token::{Keyword, TokenKind, Word, digits_after};
use crate::syntax::{Action, Block, Declaration, Declared, DeclaredAs, Feature, Mode, Problem};

impl Reader<'_> {
    pub fn at_header(&self) -> bool {
        let (second, third) = (self.peek(1), self.peek(2));
        match self.keyword_at(0) {
            Some(Keyword::Procedure) => true,
            _ if self.at_result_type() => {
                second.kind.is_name() && third.kind == TokenKind::OpenParen && !third.starts_line
            }
            _ => self.at_call_or_header() && (self.at_typed_parameter(2) || self.brace_follows_names()),
        }
    }

    pub fn header(&mut self) -> Reading {
        let start = self.peek(0).span.start;
        let is_c_style = self.keyword_at(0) != Some(Keyword::Procedure);
        let mut header = Header { name: None, modes: Vec::new(), is_c_style, exit: None };
        let entry = match self.entry(&mut header) {
            Ok(_) if is_c_style && self.at(TokenKind::Semicolon) => {
                (self.declaration, self.link) = (None, header.name.map(Link::Prototype));
                return (ItemKind::Declaration, None);
            }
            Ok(entry) => Some(entry),
            Err(problem) => {
                self.features.add(Feature::Procedure);
                self.broken(ItemKind::UnknownHead, start, problem).1
            }
        };
        let next = self.peek(0);
        let body_start = match next.kind {
            TokenKind::OpenBrace if is_c_style => BodyStart::Brace,
            TokenKind::OpenBrace | TokenKind::OpenParen => BodyStart::Group,
            TokenKind::Name(Word::Begin) if !self.peek(1).kind.assigns() => BodyStart::Group,
            _ if next.starts_line && next.column > self.indent => BodyStart::Indented,
            _ => BodyStart::Flat,
        };
        self.link = Some(Link::Header(header));
        (ItemKind::Procedure(body_start), entry)
    }

    fn at_result_type(&self) -> bool {
        !self.peek(1).starts_line && (self.at_word(0, "int") || self.keyword_at(0) == Some(Keyword::Void))
    }

    fn at_call_or_header(&self) -> bool {
        self.at(TokenKind::Name(Word::Plain))
            && self.peek(1).kind == TokenKind::OpenParen
            && (self.at_call() || self.keyword_at(0).is_none() && self.at_typed_parameter(2))
    }

    fn at_typed_parameter(&self, ahead: usize) -> bool {
        self.peek(ahead).kind == TokenKind::Name(Word::Declare) && self.peek(ahead + 1).kind.is_name()
    }

    /// Tells `f(a, b) {` from the call `f(a, b)`. It looks one token past the item, however long that is.
    fn brace_follows_names(&self) -> bool {
        let lexer = Lexer::new(&self.text[self.peek(1).span.end as usize..], 0).with(self.lexer.percent);
        let mut kinds = lexer.map(|token| token.kind);
        let mut next = kinds.next();
        while next == Some(TokenKind::Name(Word::Plain)) {
            next = kinds.next();
            if next != Some(TokenKind::Comma) {
                break;
            }
            next = kinds.next();
        }
        next == Some(TokenKind::CloseParen) && matches!(kinds.next(), Some(TokenKind::OpenBrace | TokenKind::Caret))
    }

    fn entry(&mut self, header: &mut Header) -> Result<Block, Problem> {
        let start = self.peek(0).span;
        if !header.is_c_style || self.at_result_type() && self.peek(1).kind.is_name() {
            self.bump();
            if !self.peek(0).kind.is_name() || self.peek(0).starts_line {
                return Err(self.expected("the name of the procedure"));
            }
        }
        let name = self.bump().span.relative_to(self.origin);
        header.name = Some(name);
        let mut names = Vec::new();
        if !self.peek(0).starts_line && self.eat(TokenKind::OpenParen) {
            self.parameter_list(&mut names, &mut header.modes)?;
        }
        self.declaration = Some(Declaration { names });
        let mut code = start.to(self.previous.span);
        let word = self.peek(0).span;
        let has_is = !header.is_c_style && (self.at_word(0, "is") || digits_after("is", word.of(self.text)).is_some());
        let digits = if has_is {
            code.end = word.start + "is".len() as u32;
            self.word_with_label("is")?
        } else {
            self.label_of_word()?
        };
        self.set_label(digits)?;
        self.check_labels()?;
        match self.peek(0).kind {
            TokenKind::OpenBrace => {}
            TokenKind::Semicolon if header.is_c_style => {}
            _ if header.is_c_style => return Err(self.expected("`{`")),
            TokenKind::Name(Word::Begin) | TokenKind::OpenParen => {}
            _ if !has_is => return Err(self.expected("`is`")),
            _ => {}
        }
        self.features.add(Feature::Procedure);
        let content = Content { target: name, ..Content::only(Action::ProcedureEntry) };
        Ok(self.block(content, code, start.to(self.previous.span)))
    }

    /// After the `(`. The word `val` or `res` holds until the next, and needs no comma before it.
    fn parameter_list(&mut self, names: &mut Vec<Declared>, modes: &mut Vec<Mode>) -> Result<(), Problem> {
        if self.at_word(0, "void") && self.peek(1).kind == TokenKind::CloseParen {
            self.bump();
        }
        let mut mode = Mode::Value;
        let mut goes_on = !self.at(TokenKind::CloseParen);
        while goes_on {
            if let Some(written) = self.mode_word() {
                mode = written;
                self.bump();
            }
            if self.at_word(0, "int") && self.peek(1).kind.is_name() {
                self.bump();
            }
            let name = self.peek(0);
            if !name.kind.is_name() || name.starts_line && self.item_starts(0) {
                return Err(self.expected("the name of a parameter"));
            }
            self.bump();
            if self.at(TokenKind::OpenBracket) && !self.peek(0).starts_line {
                return Err(Problem::unsupported(
                    name.span,
                    "an array as a parameter is not supported: use a global array",
                ));
            }
            let (variable, span) = (self.variable(name.span), name.span.relative_to(self.origin));
            names.push(Declared { variable, span, kind: DeclaredAs::Number });
            modes.push(mode);
            goes_on = self.eat(TokenKind::Comma) || self.mode_word_follows_semicolon() || self.mode_word().is_some();
        }
        self.expect(TokenKind::CloseParen, "`,` or `)`").map(drop)
    }

    fn mode_word_follows_semicolon(&mut self) -> bool {
        (self.at_word(1, "val") || self.at_word(1, "res")) && self.eat(TokenKind::Semicolon)
    }

    /// A parameter may itself be called `val` or `res`.
    fn mode_word(&self) -> Option<Mode> {
        let mut modes = [("val", Mode::Value), ("res", Mode::Result)].into_iter();
        modes.find(|(word, _)| self.at_word(0, word) && self.peek(1).kind.is_name()).map(|(_, mode)| mode)
    }

    fn at_word(&self, ahead: usize, word: &str) -> bool {
        self.peek(ahead).span.of(self.text).eq_ignore_ascii_case(word)
    }
}
