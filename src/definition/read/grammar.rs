//! The grammar of one clause of a definition.
//!
//! ```text
//! clause  ::= start = E | facts = E | kill(P) = E | gen(P) = E | f(P) = E
//! P       ::= [place := a]l | [read place]l | [write a]l | [assert b]l | [assume b]l | [skip]l | [b]l | [_]l
//! place   ::= x | A[i]
//! E       ::= name | name(E) | n | "word" | ? | ∅ | true | false | (E, …) | {E, …} | {E | E, …}
//!           | not E | E op E | if E then E else E
//! ```
//!
//! Sets, elements and conditions share one grammar, so that [`sorts`](super::sorts) can explain a mix-up instead of
//! only rejecting a token.

use chumsky::error::Cheap;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::lexer::{Kind, Operator, Token};
use crate::definition::rules::{BlockPattern, Meaning, SetOperator};
use crate::text::Span;

type Names = Vec<(Span, Meaning)>;

pub struct Pattern {
    pub kind: BlockPattern,
    /// In text order, the label last.
    pub names: Names,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Name,
    Number,
    Word,
    Question,
    Truth(bool),
    /// `FV(a)`.
    Call(Span, Box<Expr>),
    Parenthesized(Box<Expr>),
    Tuple(Vec<Expr>),
    Listed(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
}

/// The index of the first token that does not fit, or the number of tokens if more were needed.
pub struct StuckAt(pub usize);

pub fn parse_pattern(tokens: &[Token], text: &str) -> Result<Pattern, StuckAt> {
    run(pattern(text), tokens)
}

pub fn parse_expression(tokens: &[Token]) -> Result<Expr, StuckAt> {
    run(expression(), tokens)
}

impl Expr {
    pub fn without_parentheses(&self) -> &Expr {
        if let ExprKind::Parenthesized(inner) = &self.kind { inner.without_parentheses() } else { self }
    }
}

type Extra = extra::Err<Cheap>;

/// With its parentheses.
fn pattern<'a>(text: &'a str) -> impl Parser<'a, &'a [Token], Pattern, Extra> {
    use BlockPattern::*;
    let keyword = move |word: &'static str| token(Kind::Name).filter(move |name: &Span| name.of(text) == word);
    let name = |meaning: Meaning| token(Kind::Name).map(move |name| vec![(name, meaning)]);
    let joined = |(first, second): (Names, Names)| [first, second].concat();
    let index = name(Meaning::Index).delimited_by(token(Kind::Open('[')), token(Kind::Close('[')));
    let (variable, element) = (name(Meaning::Variable), name(Meaning::Array).then(index).map(joined));
    let value = token(Kind::Assign).ignore_then(name(Meaning::Expression));
    let of = |kind: BlockPattern| move |names: Names| Pattern { kind, names };
    let block = choice((
        variable.then(value).map(joined).map(of(Assign)),
        element.then(value).map(joined).map(of(AssignElement)),
        keyword("read").ignore_then(element.map(of(ReadElement)).or(variable.map(of(Read)))),
        keyword("write").ignore_then(name(Meaning::Expression)).map(of(Write)),
        keyword("assert").ignore_then(name(Meaning::Condition)).map(of(Assert)),
        keyword("assume").ignore_then(name(Meaning::Condition)).map(of(Assume)),
        keyword("skip").to(Vec::new()).map(of(Skip)),
        keyword("_").to(Vec::new()).map(of(Any)),
        name(Meaning::Condition).map(of(Condition)),
    ));
    let label = token(Kind::Caret).or_not().ignore_then(name(Meaning::Label)).or_not();
    let labelled = block.delimited_by(token(Kind::Open('[')), token(Kind::Close('['))).then(label);
    labelled.delimited_by(token(Kind::Open('(')), token(Kind::Close('('))).map(|(mut pattern, label)| {
        pattern.names.extend(label.into_iter().flatten());
        pattern
    })
}

fn expression<'a>() -> impl Parser<'a, &'a [Token], Expr, Extra> {
    recursive(|expression| {
        let leaf = any().try_map(|token: Token, at| {
            let kind = match token.kind {
                Kind::Number => ExprKind::Number,
                Kind::Word => ExprKind::Word,
                Kind::Question => ExprKind::Question,
                Kind::EmptySet => ExprKind::Listed(Vec::new()),
                Kind::Truth(truth) => ExprKind::Truth(truth),
                _ => return Err(Cheap::new(at)),
            };
            Ok(Expr { kind, span: token.span })
        });
        let list = expression.clone().separated_by(token(Kind::Comma)).at_least(1).collect::<Vec<Expr>>().boxed();
        let parenthesized = group((token(Kind::Open('(')), list.clone(), token(Kind::Close('('))))
            .map(|(open, parts, close): (Span, Vec<Expr>, Span)| match <[Expr; 1]>::try_from(parts) {
                Ok([only]) => Expr { kind: ExprKind::Parenthesized(Box::new(only)), span: open.to(close) },
                Err(parts) => Expr { kind: ExprKind::Tuple(parts), span: open.to(close) },
            })
            .boxed();
        let name = token(Kind::Name).then(parenthesized.clone().or_not()).map(|(name, argument)| match argument {
            Some(argument) => Expr { span: name.to(argument.span), kind: ExprKind::Call(name, Box::new(argument)) },
            None => Expr { kind: ExprKind::Name, span: name },
        });
        // The first expression is read only once, whatever follows it. Else nested sets would take exponential time.
        let rest = token(Kind::Bar).to(true).or(token(Kind::Comma).to(false)).then(list).or_not();
        let inside = expression.clone().then(rest).map(|(first, rest): (Expr, _)| match rest {
            Some((true, qualifiers)) => ExprKind::Comprehension(Box::new(first), qualifiers),
            Some((false, others)) => ExprKind::Listed(std::iter::once(first).chain(others).collect()),
            None => ExprKind::Listed(vec![first]),
        });
        let braced = group((token(Kind::Open('{')), inside.or_not(), token(Kind::Close('{')))).map(
            |(open, inside, close): (Span, Option<ExprKind>, Span)| Expr {
                kind: inside.unwrap_or(ExprKind::Listed(Vec::new())),
                span: open.to(close),
            },
        );
        let after = |keyword| token(keyword).ignore_then(expression.clone());
        let conditional = group((token(Kind::If), expression.clone(), after(Kind::Then), after(Kind::Else))).map(
            |(start, condition, then, otherwise): (Span, Expr, Expr, Expr)| Expr {
                span: start.to(otherwise.span),
                kind: ExprKind::If(Box::new([condition, then, otherwise])),
            },
        );
        let binary = |level| {
            let operator = any().try_map(move |token: Token, at| match token.kind {
                Kind::Operator(operator) if precedence(operator) == level => Ok(operator),
                _ => Err(Cheap::new(at)),
            });
            infix(left(level), operator, |left: Expr, operator, right: Expr, _| Expr {
                span: left.span.to(right.span),
                kind: ExprKind::Binary(operator, Box::new([left, right])),
            })
        };
        let not = prefix(NOT_PRECEDENCE, token(Kind::Not), |not: Span, operand: Expr, _| Expr {
            span: not.to(operand.span),
            kind: ExprKind::Not(Box::new(operand)),
        });
        choice((name, leaf, parenthesized, braced, conditional))
            .boxed()
            .pratt((not, [1, 2, 4, 5, 6].map(binary).to_vec()))
    })
}

const NOT_PRECEDENCE: u16 = 3;

fn precedence(operator: Operator) -> u16 {
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::In | Operator::NotIn | Operator::Subset | Operator::NotSubset => 4,
        Operator::Equal | Operator::NotEqual => 4,
        Operator::Sets(SetOperator::Union | SetOperator::Difference) => 5,
        Operator::Sets(SetOperator::Intersection) => 6,
    }
}

fn token<'a>(kind: Kind) -> impl Parser<'a, &'a [Token], Span, Extra> + Copy {
    any().try_map(move |token: Token, at| if token.kind == kind { Ok(token.span) } else { Err(Cheap::new(at)) })
}

fn run<'a, T>(parser: impl Parser<'a, &'a [Token], T, Extra>, tokens: &'a [Token]) -> Result<T, StuckAt> {
    parser.parse(tokens).into_result().map_err(|errors| StuckAt(errors.first().map_or(0, |error| error.span().start)))
}
