//! The grammar of an elementary block.
//!
//! ```text
//! statement ::= x := a | x := read | skip | read x | write a | write "text"
//! a, b      ::= n | x | true | false | -a | not b | a op a | (a)
//! ```
//!
//! Numbers and truth values share one grammar, so that [`lower`](super::lower) can explain a mix-up
//! instead of only rejecting a token.

use chumsky::error::Cheap;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::token::{MINUS, Token, TokenKind, Word};
use crate::syntax::Operator;
use crate::text::Span;

pub enum Statement {
    Assign(Span, Expr),
    Read(Span),
    Write(Expr),
    WriteText(Span),
    Skip,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The span with the parentheses around it.
    outer: Span,
}

pub enum ExprKind {
    Number { negative: bool, digits: Span },
    Truth(bool),
    Variable,
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
}

/// The index of the first token that does not fit, or the number of tokens if more were needed.
pub struct StuckAt(pub usize);

pub fn parse_statement(tokens: &[Token]) -> Result<Statement, StuckAt> {
    run(statement(), tokens)
}

pub fn parse_test(tokens: &[Token]) -> Result<Expr, StuckAt> {
    run(expression(), tokens)
}

type Extra = extra::Err<Cheap>;

fn statement<'a>() -> impl Parser<'a, &'a [Token], Statement, Extra> {
    let name = token_if(TokenKind::is_name);
    let read = token(TokenKind::Name(Word::Read));
    let no_arguments = token(TokenKind::OpenParen).then(token(TokenKind::CloseParen));
    let input = read.then(no_arguments.or_not()).then(end());
    let expression = expression();

    let assignment =
        name.then_ignore(token_if(TokenKind::assigns)).then(input.map(|_| None).or(expression.clone().map(Some)));
    let text = optionally_parenthesized(token(TokenKind::Text)).map(Statement::WriteText);
    choice((
        assignment
            .map(|(target, value)| value.map_or(Statement::Read(target), |value| Statement::Assign(target, value))),
        token(TokenKind::Skip).map(|_| Statement::Skip),
        read.ignore_then(optionally_parenthesized(name)).map(Statement::Read),
        token(TokenKind::Name(Word::Write)).ignore_then(text.or(expression.map(Statement::Write))),
    ))
}

fn expression<'a>() -> impl Parser<'a, &'a [Token], Expr, Extra> + Clone {
    recursive(|expression| {
        let leaf = any().try_map(|token: Token, at| {
            let kind = match token.kind {
                TokenKind::Name(_) => ExprKind::Variable,
                TokenKind::Number => ExprKind::Number { negative: false, digits: token.span },
                TokenKind::True | TokenKind::False => ExprKind::Truth(token.kind == TokenKind::True),
                _ => return Err(Cheap::new(at)),
            };
            Ok(Expr::new(kind, token.span))
        });
        let parenthesized = group((token(TokenKind::OpenParen), expression, token(TokenKind::CloseParen)))
            .map(|(open, inner, close): (Span, Expr, Span)| Expr { outer: open.to(close), ..inner });
        let binary = |precedence| {
            let operator = any().try_map(move |token: Token, at| {
                token.kind.operator().filter(|operator| operator.precedence() == precedence).ok_or(Cheap::new(at))
            });
            infix(left(precedence), operator, |left, operator, right, _| Expr::binary(left, operator, right))
        };
        leaf.or(parenthesized).pratt((
            prefix(Operator::NEGATE_PRECEDENCE, token(MINUS), |minus, operand, _| Expr::negate(minus, operand)),
            prefix(Operator::NOT_PRECEDENCE, token(TokenKind::Not), |not, operand, _| Expr::not(not, operand)),
            Operator::BINARY_PRECEDENCES.map(binary).to_vec(),
        ))
    })
}

fn token_if<'a>(accepts: impl Fn(TokenKind) -> bool + Copy) -> impl Parser<'a, &'a [Token], Span, Extra> + Copy {
    any().try_map(move |token: Token, at| if accepts(token.kind) { Ok(token.span) } else { Err(Cheap::new(at)) })
}

fn token<'a>(kind: TokenKind) -> impl Parser<'a, &'a [Token], Span, Extra> + Copy {
    token_if(move |found| found == kind)
}

fn optionally_parenthesized<'a>(
    inner: impl Parser<'a, &'a [Token], Span, Extra> + Copy,
) -> impl Parser<'a, &'a [Token], Span, Extra> {
    inner.or(inner.delimited_by(token(TokenKind::OpenParen), token(TokenKind::CloseParen)))
}

fn run<'a, T>(parser: impl Parser<'a, &'a [Token], T, Extra>, tokens: &'a [Token]) -> Result<T, StuckAt> {
    parser.parse(tokens).into_result().map_err(|errors| StuckAt(errors.first().map_or(0, |error| error.span().start)))
}

impl Expr {
    fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span, outer: span }
    }

    /// `-5` is a literal, but `-(5)` and `--5` are not.
    fn negate(minus: Span, operand: Expr) -> Expr {
        let span = minus.to(operand.outer);
        match operand.kind {
            ExprKind::Number { negative: false, digits } if operand.outer == digits => {
                Expr::new(ExprKind::Number { negative: true, digits }, span)
            }
            _ => Expr::new(ExprKind::Negate(Box::new(operand)), span),
        }
    }

    fn not(not: Span, operand: Expr) -> Expr {
        let span = not.to(operand.outer);
        Expr::new(ExprKind::Not(Box::new(operand)), span)
    }

    fn binary(left: Expr, operator: Operator, right: Expr) -> Expr {
        let span = left.outer.to(right.outer);
        Expr::new(ExprKind::Binary(operator, Box::new([left, right])), span)
    }

    pub fn is_parenthesized(&self) -> bool {
        self.outer != self.span
    }
}
