//! The grammar of an elementary block.
//!
//! ```text
//! statement ::= place := a | place := read | read place | write argument, …
//! place     ::= x | A[a]
//! argument  ::= a | "text"
//! a, b      ::= n | place | ? | true | false | -a | not b | a op a | (a)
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
    Assign(Place, Expr),
    Read(Place),
    Write(Vec<Argument>),
}

pub struct Place {
    pub name: Span,
    pub index: Option<Expr>,
}

pub enum Argument {
    Value(Expr),
    Text(Span),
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
    Arbitrary,
    Element { array: Span, index: Box<Expr> },
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
}

/// The index of the first token that does not fit, or the number of tokens if more were needed.
pub struct StuckAt(pub usize);

pub fn parse_statement(tokens: &[Token]) -> Result<Statement, StuckAt> {
    run(statement(), tokens)
}

pub fn parse_expression(tokens: &[Token]) -> Result<Expr, StuckAt> {
    run(expression(), tokens)
}

/// The arguments of a call, without their parentheses.
pub fn parse_arguments(tokens: &[Token]) -> Result<Vec<Expr>, StuckAt> {
    run(expression().separated_by(token(TokenKind::Comma)).collect(), tokens)
}

type Extra = extra::Err<Cheap>;

fn statement<'a>() -> impl Parser<'a, &'a [Token], Statement, Extra> {
    let read = token(TokenKind::Name(Word::Read));
    let no_arguments = token(TokenKind::OpenParen).then(token(TokenKind::CloseParen));
    let input = read.then(no_arguments.or_not()).then(end());
    let expression = expression();

    let index = expression.clone().delimited_by(token(TokenKind::OpenBracket), token(TokenKind::CloseBracket));
    let place = token_if(TokenKind::is_name).then(index.or_not()).map(|(name, index)| Place { name, index });
    let assignment = place
        .clone()
        .then_ignore(token_if(TokenKind::assigns))
        .then(input.map(|_| None).or(expression.clone().map(Some)));
    let argument = token(TokenKind::Text).map(Argument::Text).or(expression.map(Argument::Value));
    let arguments = argument.separated_by(token(TokenKind::Comma)).at_least(1).collect();
    choice((
        assignment.map(|(place, value)| match value {
            Some(value) => Statement::Assign(place, value),
            None => Statement::Read(place),
        }),
        read.ignore_then(optionally_parenthesized(place)).map(Statement::Read),
        token(TokenKind::Name(Word::Write)).ignore_then(optionally_parenthesized(arguments)).map(Statement::Write),
    ))
}

fn expression<'a>() -> impl Parser<'a, &'a [Token], Expr, Extra> + Clone {
    recursive(|expression| {
        let leaf = any().try_map(|token: Token, at| {
            let kind = match token.kind {
                TokenKind::Number => ExprKind::Number { negative: false, digits: token.span },
                TokenKind::True | TokenKind::False => ExprKind::Truth(token.kind == TokenKind::True),
                TokenKind::Question => ExprKind::Arbitrary,
                _ => return Err(Cheap::new(at)),
            };
            Ok(Expr::new(kind, token.span))
        });
        let index = token(TokenKind::OpenBracket).ignore_then(expression.clone()).then(token(TokenKind::CloseBracket));
        let place = token_if(TokenKind::is_name).then(index.or_not()).map(|(name, index)| match index {
            Some((index, close)) => {
                Expr::new(ExprKind::Element { array: name, index: Box::new(index) }, name.to(close))
            }
            None => Expr::new(ExprKind::Variable, name),
        });
        let parenthesized = group((token(TokenKind::OpenParen), expression, token(TokenKind::CloseParen)))
            .map(|(open, inner, close): (Span, Expr, Span)| Expr { outer: open.to(close), ..inner });
        let binary = |precedence| {
            let operator = any().try_map(move |token: Token, at| {
                token.kind.operator().filter(|operator| operator.precedence() == precedence).ok_or(Cheap::new(at))
            });
            infix(left(precedence), operator, |left, operator, right, _| Expr::binary(left, operator, right))
        };
        choice((place, leaf, parenthesized)).pratt((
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

/// For what ends a statement.
fn optionally_parenthesized<'a, T>(
    inner: impl Parser<'a, &'a [Token], T, Extra> + Clone,
) -> impl Parser<'a, &'a [Token], T, Extra> {
    inner.clone().then_ignore(end()).or(inner.delimited_by(token(TokenKind::OpenParen), token(TokenKind::CloseParen)))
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
