//! Reads declarations and program headers. Only a declaration with a value is a block.

use super::{Reader, Reading};
use crate::arithmetic::Int;
use crate::parse::item::ItemKind;
use crate::parse::token::{Keyword, PERCENT, TokenKind, Word};
use crate::syntax::{Block, Declaration, Declared, DeclaredAs, Feature, Problem};

/// No run could fill a larger array.
const MOST_SIZE_DIGITS: usize = 18;

impl Reader<'_> {
    /// `int x, A[3]`, `int[3] A`, `var x : int` or `int x = 1`, each perhaps after `low` or `high`.
    pub fn declaration(&mut self) -> Reading {
        let start = self.peek(0).span.start;
        match self.declared() {
            Ok(None) => (ItemKind::Declaration, None),
            Ok(block) => (ItemKind::Simple, block),
            Err(problem) => {
                self.declaration = None;
                self.broken(ItemKind::Simple, start, problem)
            }
        }
    }

    /// `program`, `program Name`, or `program Name(a, b);`.
    pub fn program_header(&mut self) -> Reading {
        let name = self.peek(1);
        let starts_code = matches!(self.keyword_at(1), Some(Keyword::Procedure | Keyword::Call | Keyword::Void))
            || self.peek(2).kind.assigns()
            || self.peek(2).kind == TokenKind::Colon;
        let is_named = name.kind == TokenKind::Name(Word::Plain) && !name.starts_line && !starts_code;
        let is_title = !is_named
            && !name.starts_line
            && !matches!(name.kind, TokenKind::Semicolon | PERCENT)
            && !self.item_starts(1)
            && !starts_code;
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
        let start = self.peek(0).span;
        self.eat(TokenKind::Name(Word::Plain));
        let is_int = self.bump().span.of(self.text).eq_ignore_ascii_case("int");
        let kind = match self.size()? {
            Some(array) => array,
            None if is_int => DeclaredAs::Number,
            None => DeclaredAs::Anything,
        };
        let name = self.peek(0);
        let has_value = name.kind.is_name() && !name.starts_line && self.peek(1).kind.assigns();
        let block = if has_value && !matches!(kind, DeclaredAs::Array(_)) {
            self.features.add(Feature::Declaration);
            let (variable, span) = (self.variable(name.span), name.span.relative_to(self.origin));
            self.declaration = Some(Declaration { names: vec![Declared { variable, span, kind }] });
            let content = self.statement()?;
            self.check_labels()?;
            Some(self.block(content, name.span.to(self.previous.span), start.to(self.previous.span)))
        } else {
            self.declaration = Some(Declaration { names: self.names(&kind)? });
            None
        };
        let has_array =
            self.declaration.iter().flat_map(|all| &all.names).any(|name| matches!(name.kind, DeclaredAs::Array(_)));
        let next = self.peek(0);
        match next.kind {
            _ if next.starts_line => Ok(block),
            TokenKind::Assign | TokenKind::Equals if has_array => Err(Problem::unsupported(
                next.span,
                "start values for an array are not supported: assign each element, as in `A[0] := 1`",
            )),
            TokenKind::Comma | TokenKind::Assign | TokenKind::Equals => Err(Problem::unsupported(
                next.span,
                "a list or a type together with a start value is not supported: write `int x = 1;` for each variable",
            )),
            _ => self.expect_separator().map(|()| block),
        }
    }

    fn parameters(&mut self) -> Result<(), Problem> {
        if !self.at(TokenKind::CloseParen) {
            self.names(&DeclaredAs::Anything)?;
        }
        self.expect(TokenKind::CloseParen, "`)`").map(drop)
    }

    fn names(&mut self, common: &DeclaredAs) -> Result<Vec<Declared>, Problem> {
        let mut names = Vec::new();
        loop {
            let name = self.peek(0);
            if !name.kind.is_name() || name.starts_line && self.item_starts(0) {
                return Err(self.expected("the name of a variable"));
            }
            self.bump();
            let mut kind = self.size()?.unwrap_or_else(|| common.clone());
            if self.eat(TokenKind::Colon) {
                self.integer_type()?;
                kind = self.size()?.unwrap_or(kind);
            }
            names.push(Declared { variable: self.variable(name.span), span: name.span.relative_to(self.origin), kind });
            if !self.eat(TokenKind::Comma) {
                return Ok(names);
            }
        }
    }

    /// `[3]` or `[]`, if it comes next on the line.
    fn size(&mut self) -> Result<Option<DeclaredAs>, Problem> {
        if self.peek(0).starts_line || !self.eat(TokenKind::OpenBracket) {
            return Ok(None);
        }
        let mut size = None;
        if !self.at(TokenKind::CloseBracket) {
            let digits = self.expect(TokenKind::Number, "a number as the array's size")?.span;
            if digits.range().len() > MOST_SIZE_DIGITS {
                return Err(Problem::limit(digits, "an array's size can have at most 18 digits"));
            }
            size = digits.of(self.text).parse::<Int>().ok();
        }
        self.expect(TokenKind::CloseBracket, "`]`")?;
        self.fail_if_cut_short()?;
        Ok(Some(DeclaredAs::Array(size)))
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
