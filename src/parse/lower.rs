//! Checks that numbers and truth values are not mixed up, and turns an expression into terms.

use super::grammar::{Expr, ExprKind, parse_expression};
use super::item::MAX_NESTING;
use super::token::{Token, TokenKind, without_ligatures};
use crate::arithmetic::{Int, MAX_CONSTANT_BITS};
use crate::syntax::{ExprNode, Operator, Problem, Term, TermId, Terms};
use crate::text::{Span, shortened};

/// How a C-style function spells `?`.
pub const INPUT: &str = "input";

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    Truth,
}

/// The nodes of some expressions, operands first, with spans that count from `origin`.
pub fn lower<'a>(
    exprs: impl Iterator<Item = &'a Expr> + Clone,
    wanted: Type,
    text: &str,
    origin: u32,
    terms: &mut Terms,
) -> Result<Box<[ExprNode]>, Problem> {
    let mut lowering = Lowering { text, origin, terms, nodes: Vec::with_capacity(exprs.clone().map(size).sum()) };
    for expr in exprs {
        lowering.expression(expr, wanted)?;
    }
    Ok(lowering.nodes.into())
}

/// An expression of either type outside any block, as in a claim. There must be a token.
pub fn lone_expression(tokens: &[Token], text: &str, terms: &mut Terms) -> Result<TermId, Problem> {
    let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
    let count = |is_counted: fn(TokenKind) -> bool| tokens.iter().filter(|token| is_counted(token.kind)).count();
    // Each operand of the longest expression that a block can have may bring a minus sign.
    if count(|kind| matches!(kind, TokenKind::OpenParen | TokenKind::OpenBracket)) > MAX_NESTING.into()
        || count(|kind| kind == TokenKind::Not || kind.operator().is_some()) > 2 * usize::from(MAX_NESTING) + 1
    {
        return Err(Problem::limit(span, "this expression is longer than any that a program can have"));
    }
    let expr = parse_expression(tokens)
        .map_err(|_| Problem::syntax(span, format!("`{}` is not an expression", shortened(span.of(text)))))?;
    Lowering { text, origin: 0, terms, nodes: Vec::new() }.expression(&expr, type_of(&expr).unwrap_or(Type::Number))
}

struct Lowering<'a> {
    text: &'a str,
    origin: u32,
    terms: &'a mut Terms,
    nodes: Vec<ExprNode>,
}

impl Lowering<'_> {
    fn expression(&mut self, expr: &Expr, wanted: Type) -> Result<TermId, Problem> {
        if wanted == Type::Truth && matches!(expr.kind, ExprKind::Variable) && expr.span.of(self.text) == INPUT {
            return Ok(self.node(Term::Arbitrary, expr.span));
        }
        if type_of(expr).is_some_and(|found| found != wanted) {
            return Err(self.mix_up(expr, wanted));
        }
        let term = match &expr.kind {
            ExprKind::Number { negative, digits } => Term::Number(self.number(*negative, *digits)?),
            ExprKind::Truth(truth) => Term::Truth(*truth),
            ExprKind::Variable => self.variable(expr.span),
            ExprKind::Arbitrary => Term::Arbitrary,
            ExprKind::Element { array, index } => {
                let variable = self.variable(*array);
                Term::Element(self.node(variable, *array), self.expression(index, Type::Number)?)
            }
            ExprKind::Negate(operand) => Term::Negate(self.expression(operand, Type::Number)?),
            ExprKind::Not(operand) => Term::Not(self.expression(operand, Type::Truth)?),
            ExprKind::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let wanted = if matches!(operator, Operator::Connective(_)) { Type::Truth } else { Type::Number };
                if is_comparison(expr) && is_comparison(left) && !left.is_parenthesized() {
                    return Err(Problem::syntax(
                        expr.span,
                        "comparisons cannot be chained: write `a < b and b < c` for `a < b < c`",
                    ));
                }
                Term::Binary(*operator, self.expression(left, wanted)?, self.expression(right, wanted)?)
            }
        };
        Ok(self.node(term, expr.span))
    }

    fn node(&mut self, term: Term, span: Span) -> TermId {
        let term = self.terms.intern(term);
        self.nodes.push(ExprNode { term, span: span.relative_to(self.origin) });
        term
    }

    fn variable(&mut self, name: Span) -> Term {
        Term::Variable(self.terms.intern_variable(&without_ligatures(name.of(self.text))))
    }

    fn number(&self, negative: bool, digits: Span) -> Result<Int, Problem> {
        // Every decimal digit adds more than three bits, so a huge literal need not be converted.
        let may_fit = digits.of(self.text).trim_start_matches('0').len() <= MAX_CONSTANT_BITS / 3;
        match may_fit.then(|| digits.of(self.text).parse::<Int>()) {
            Some(Ok(number)) if number.bits() <= MAX_CONSTANT_BITS => {
                Ok(if negative { number.negated() } else { number })
            }
            _ => Err(Problem::limit(digits, "this number is longer than the limit of 4,096 bits")),
        }
    }

    fn mix_up(&self, expr: &Expr, wanted: Type) -> Problem {
        let code = shortened(&expr.span.of(self.text).split_whitespace().collect::<Vec<_>>().join(" "));
        match wanted {
            Type::Truth => Problem::unsupported(
                expr.span,
                format!(
                    "a bare number or variable as a test is not supported: write a comparison, such as `{code} != 0`"
                ),
            ),
            Type::Number => Problem::syntax(
                expr.span,
                format!(
                    "expected a number here, but `{code}` is a condition; a variable cannot hold true or false, so use an `if`"
                ),
            ),
        }
    }
}

/// `None` for `?`, which can be either.
fn type_of(expr: &Expr) -> Option<Type> {
    match expr.kind {
        ExprKind::Number { .. }
        | ExprKind::Variable
        | ExprKind::Element { .. }
        | ExprKind::Negate(_)
        | ExprKind::Binary(Operator::Arithmetic(_), _) => Some(Type::Number),
        ExprKind::Truth(_) | ExprKind::Not(_) | ExprKind::Binary(..) => Some(Type::Truth),
        ExprKind::Arbitrary => None,
    }
}

fn is_comparison(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Binary(Operator::Comparison(_), _))
}

fn size(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Negate(operand) | ExprKind::Not(operand) => 1 + size(operand),
        ExprKind::Binary(_, operands) => 1 + size(&operands[0]) + size(&operands[1]),
        ExprKind::Element { index, .. } => 2 + size(index),
        ExprKind::Number { .. } | ExprKind::Truth(_) | ExprKind::Variable | ExprKind::Arbitrary => 1,
    }
}
