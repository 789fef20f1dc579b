//! Finds where an expression ends, and hands its tokens to the grammar.

use super::Reader;
use super::block::Content;
use crate::parse::grammar::{self, Expr};
use crate::parse::item::MAX_NESTING;
use crate::parse::lower::{Type, lower};
use crate::parse::percent::is_set_apart;
use crate::parse::token::{Keyword, MINUS, PERCENT, TokenKind, Word, is_double_minus};
use crate::syntax::{Action, ExprNode, Feature, Problem};
use crate::text::Span;

const MAX_OPERATORS: usize = 1000;

impl Reader<'_> {
    pub fn test(&mut self) -> Result<Expr, Problem> {
        self.is_in_test = true;
        self.expression(Type::Truth)
    }

    pub fn expression(&mut self, wanted: Type) -> Result<Expr, Problem> {
        let from = self.position();
        self.pass_over_expression(wanted, false)?;
        let expr =
            grammar::parse_expression(&self.tokens[from..self.position()]).map_err(|stuck| self.stuck(from, stuck))?;
        self.fail_if_cut_short()?;
        Ok(expr)
    }

    /// The content of a block that evaluates a test.
    pub fn condition(&mut self, action: Action, test: &Expr) -> Result<Content, Problem> {
        if !action.is_test() {
            self.features.add(Feature::Assertion);
        }
        Ok(Content { nodes: self.lower([test].into_iter(), Type::Truth)?, ..Content::only(action) })
    }

    pub fn lower<'e>(
        &mut self,
        exprs: impl Iterator<Item = &'e Expr> + Clone,
        wanted: Type,
    ) -> Result<Box<[ExprNode]>, Problem> {
        lower(exprs, wanted, self.text, self.origin, self.terms)
    }

    /// Enforces the limits before the grammar recurses into the expression, or into a list of them.
    pub fn pass_over_expression(&mut self, wanted: Type, is_list: bool) -> Result<(), Problem> {
        let (mut operators, mut parens, mut brackets, mut wants_operand) = (0, 0, 0, true);
        loop {
            let next = self.peek(0);
            match next.kind {
                MINUS if wants_operand && self.peek(1).kind == TokenKind::Number => {}
                MINUS | TokenKind::Not if wants_operand => operators += 1,
                TokenKind::OpenParen if wants_operand => parens += 1,
                kind if wants_operand && kind.is_operand() && !self.half_typed_line_ends(wanted) => {
                    if self.at_index(0) {
                        self.features.add(Feature::Array);
                        brackets += 1;
                        self.bump();
                    } else {
                        wants_operand = false;
                    }
                }
                TokenKind::CloseParen if !wants_operand && parens > 0 => parens -= 1,
                TokenKind::CloseBracket if !wants_operand && brackets > 0 => brackets -= 1,
                TokenKind::Comma if !wants_operand && is_list => wants_operand = true,
                PERCENT if next.starts_line && parens + brackets == 0 => return Ok(()),
                kind if !wants_operand && kind.operator().is_some() => {
                    (operators, wants_operand) = (operators + 1, true)
                }
                _ => return Ok(()),
            }
            match next.kind {
                TokenKind::Question => self.features.add(Feature::Arbitrary),
                PERCENT if is_set_apart(Span::new(self.previous.span.end, next.span.start).of(self.text)) => {
                    self.features.add(Feature::SpacedPercent)
                }
                MINUS if is_double_minus([self.previous, next, self.peek(1), self.peek(2)]) => {
                    self.features.add(Feature::DoubleMinus)
                }
                _ => {}
            }
            self.bump();
            if operators > MAX_OPERATORS {
                return Err(Problem::limit(next.span, "this expression has more than the limit of 1,000 operators"));
            }
            if parens + brackets > MAX_NESTING {
                return Err(Problem::limit(
                    next.span,
                    "these parentheses are nested deeper than the limit of 1,000 levels",
                ));
            }
        }
    }

    /// Tells `write x` and `goto L` from variables of those names.
    pub fn at_word_with_operand(&self, ahead: usize) -> bool {
        let after = self.peek(ahead + 1);
        !after.starts_line
            && match self.peek(ahead).kind {
                TokenKind::Name(Word::Read | Word::Write) => {
                    after.kind.is_operand() || after.kind == TokenKind::OpenParen
                }
                _ => {
                    let takes_operand = |keyword| !matches!(keyword, Keyword::Level | Keyword::Pass | Keyword::Halt);
                    matches!(after.kind, TokenKind::Name(Word::Plain) | TokenKind::Number)
                        && self.keyword_at(ahead).is_some_and(takes_operand)
                }
            }
    }

    /// An unfinished expression must not take the start of the next line as its operand.
    fn half_typed_line_ends(&self, wanted: Type) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        next.starts_line
            && match (next.kind, after.kind) {
                (TokenKind::Name(_), TokenKind::Assign) | (TokenKind::Number, TokenKind::Colon) => true,
                (TokenKind::Name(_), TokenKind::Equals) => wanted == Type::Number,
                (TokenKind::Name(_), TokenKind::Colon) => wanted == Type::Number || next.column <= self.indent,
                (TokenKind::Name(Word::Plain), TokenKind::OpenParen) if self.touches_next(0) => {
                    next.column <= self.indent
                }
                (TokenKind::Name(_), TokenKind::OpenBracket) if self.at_index(0) => next.column <= self.indent,
                (TokenKind::Name(Word::Plain | Word::Unsupported(_)), _) => self.at_word_with_operand(0),
                (TokenKind::Name(_), _) => next.column <= self.indent || self.at_word_with_operand(0),
                _ => false,
            }
    }
}
