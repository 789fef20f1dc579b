//! Checks that each expression is what its place needs: a set, an element or a condition.

use super::clauses::Head;
use super::errors::quoted;
use super::grammar::{Expr, ExprKind};
use super::lexer::{Operator, STARS, inside_quotes};
use super::names::{Scope, is_built_in, meant};
use crate::definition::rules::{Condition, Item, Literal, Meaning, Set, SetKind, Uses};
use crate::parse::token::without_ligatures;
use crate::syntax::Problem;
use crate::text::Span;

pub type Checked<T> = Result<T, Problem>;

pub struct Checker<'a> {
    pub text: &'a str,
    pub scope: Scope<'a>,
    pub literals: Vec<Literal>,
    /// That of the clause at hand.
    pub head: Head,
    pub has_facts: bool,
    /// How many names the clause's pattern binds.
    pub pattern_names: usize,
    /// What the set at hand has used so far.
    pub used: Uses,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Set,
    Element,
    Condition,
}

impl Checker<'_> {
    pub fn set(&mut self, expr: &Expr) -> Checked<Set> {
        let (expr, outer) = (expr.without_parentheses(), std::mem::take(&mut self.used));
        let kind = self.set_kind(expr)?;
        let names = self.used.names & ((1 << self.scope.depth()) - 1);
        let uses = Uses { names, incoming: self.used.incoming, member: names >> self.pattern_names != 0 };
        self.used = Uses { names: outer.names | names, incoming: outer.incoming || uses.incoming, ..outer };
        Ok(Set { kind, span: expr.span, uses })
    }

    fn set_kind(&mut self, expr: &Expr) -> Checked<SetKind> {
        Ok(match &expr.kind {
            ExprKind::Name if self.scope.find(expr.span).is_none() => self.named_set(expr.span)?,
            ExprKind::Call(name, argument) => self.call(*name, argument)?,
            ExprKind::Listed(items) => SetKind::Listed(self.items(items)?),
            ExprKind::Comprehension(head, qualifiers) => self.comprehension(head, qualifiers)?,
            ExprKind::Binary(Operator::Sets(operator), operands) => {
                SetKind::Combined(*operator, Box::new([self.set(&operands[0])?, self.set(&operands[1])?]))
            }
            ExprKind::If(parts) => SetKind::If(
                Box::new(self.condition(&parts[0])?),
                Box::new([self.set(&parts[1])?, self.set(&parts[2])?]),
            ),
            _ => return Err(self.mix_up(expr, Sort::Set)),
        })
    }

    fn named_set(&mut self, name: Span) -> Checked<SetKind> {
        let refuse = |why: &str| Err(Problem::syntax(name, why));
        match (name.of(self.text).trim_end_matches(STARS), self.head) {
            ("S", Head::Function) => {
                self.used.incoming = true;
                Ok(SetKind::Incoming)
            }
            ("S", Head::Kill | Head::Gen) => refuse(
                "`kill` and `gen` depend on the block alone, so they cannot use `S`; \
                 write a rule `f(…) = …` for the whole outgoing set",
            ),
            ("S", Head::Start | Head::Facts) => refuse("`S` is the set that reaches a block, so only `f` can use it"),
            ("Var", _) => Ok(SetKind::Variables),
            ("Lab", _) => Ok(SetKind::Labels),
            ("AExp", _) => Ok(SetKind::Expressions),
            ("FV", _) => refuse("`FV` needs an expression, as in `FV(a)`; all variables are `Var`"),
            ("facts", Head::Facts) => refuse("`facts` cannot be defined by itself"),
            ("facts", _) if self.has_facts => Ok(SetKind::Facts),
            _ => Err(self.scope.unknown(name, self.head, true)),
        }
    }

    fn call(&mut self, name: Span, argument: &Expr) -> Checked<SetKind> {
        let function = match name.of(self.text) {
            "FV" => SetKind::FreeVariables,
            "AExp" => SetKind::Subexpressions,
            other => {
                let advice = match meant(other) {
                    Some("FV" | "Var") => "the variables of an expression are `FV(a)`",
                    _ => "the functions are `FV(a)` and `AExp(a)`",
                };
                return Err(Problem::syntax(name, format!("{} is no function: {advice}", quoted(name, self.text))));
            }
        };
        match self.item(argument)? {
            Item::Name(slot) if self.scope.meaning(slot) == Meaning::Label => {
                let label = argument.without_parentheses().span;
                Err(Problem::syntax(
                    label,
                    format!("{} is a label, but an expression is needed", quoted(label, self.text)),
                ))
            }
            item => Ok(function(item)),
        }
    }

    pub fn item(&mut self, expr: &Expr) -> Checked<Item> {
        let expr = expr.without_parentheses();
        let literal = match &expr.kind {
            ExprKind::Name if self.sort(expr) == Sort::Element => {
                let slot = self.scope.find(expr.span).ok_or_else(|| self.scope.unknown(expr.span, self.head, false))?;
                self.scope.occurrences.push((expr.span, self.scope.meaning(slot)));
                self.used.names |= 1 << slot;
                return Ok(Item::Name(slot));
            }
            ExprKind::Tuple(parts) => return Ok(Item::Tuple(self.items(parts)?)),
            ExprKind::Question => Literal::Unknown,
            ExprKind::Word => {
                let word = without_ligatures(inside_quotes(expr.span, self.text).of(self.text));
                number(&word).unwrap_or_else(|| Literal::Word(word.into()))
            }
            ExprKind::Number if expr.span.of(self.text).starts_with('-') => {
                number(expr.span.of(self.text)).ok_or_else(|| Problem::syntax(expr.span, "this number is too large"))?
            }
            ExprKind::Number => match expr.span.of(self.text).parse() {
                Ok(label) => Literal::Label(label, expr.span),
                Err(_) => return Err(Problem::syntax(expr.span, "a number is a label, and this one is too large")),
            },
            _ => return Err(self.mix_up(expr, Sort::Element)),
        };
        self.literals.push(literal);
        Ok(Item::Literal(self.literals.len() - 1))
    }

    fn items(&mut self, exprs: &[Expr]) -> Checked<Vec<Item>> {
        exprs.iter().map(|expr| self.item(expr)).collect()
    }

    pub fn condition(&mut self, expr: &Expr) -> Checked<Condition> {
        let expr = expr.without_parentheses();
        let (operator, [left, right]) = match &expr.kind {
            ExprKind::Truth(truth) => return Ok(Condition::Truth(*truth)),
            ExprKind::Not(operand) => return Ok(Condition::Not(Box::new(self.condition(operand)?))),
            ExprKind::Binary(operator, operands) => (*operator, &**operands),
            _ => return Err(self.mix_up(expr, Sort::Condition)),
        };
        let condition = match operator {
            Operator::And => Condition::And(Box::new([self.condition(left)?, self.condition(right)?])),
            Operator::Or => Condition::Or(Box::new([self.condition(left)?, self.condition(right)?])),
            Operator::In | Operator::NotIn if self.sort(left) == Sort::Set => {
                let message = format!(
                    "{} is a set, but `in` needs an element; for a set, write `subset`",
                    quoted(left.span, self.text)
                );
                return Err(Problem::syntax(left.span, message));
            }
            Operator::In | Operator::NotIn => self.membership(left, right)?,
            Operator::Subset | Operator::NotSubset => Condition::Subset(self.set(left)?, self.set(right)?),
            Operator::Equal | Operator::NotEqual if [left, right].iter().any(|side| self.sort(side) == Sort::Set) => {
                Condition::EqualSets(self.set(left)?, self.set(right)?)
            }
            Operator::Equal | Operator::NotEqual => {
                Condition::EqualItems(self.compared(left, right)?, self.compared(right, left)?)
            }
            Operator::Sets(_) => return Err(self.mix_up(expr, Sort::Condition)),
        };
        let is_negated = matches!(operator, Operator::NotIn | Operator::NotSubset | Operator::NotEqual);
        Ok(if is_negated { Condition::Not(Box::new(condition)) } else { condition })
    }

    /// A number is a label, except beside the name of an expression, as in `a = 0`.
    fn compared(&mut self, side: &Expr, other: &Expr) -> Checked<Item> {
        match number(side.span.of(self.text)) {
            Some(number) if self.names_expression(other) => {
                self.literals.push(number);
                Ok(Item::Literal(self.literals.len() - 1))
            }
            _ => self.item(side),
        }
    }

    /// The set that `element` is looked for in. The numbers of `a in {1, 2}` are no labels either.
    pub fn candidates(&mut self, set: &Expr, element: &Expr) -> Checked<Set> {
        let first_literal = self.literals.len();
        let checked = self.set(set)?;
        let is_listed = matches!(set.without_parentheses().kind, ExprKind::Listed(_));
        if is_listed && self.names_expression(element) {
            for literal in &mut self.literals[first_literal..] {
                if let Literal::Label(label, _) = literal {
                    *literal = Literal::Number(i64::from(*label).into());
                }
            }
        }
        Ok(checked)
    }

    fn names_expression(&self, expr: &Expr) -> bool {
        let meaning = self.scope.find(expr.span).map(|slot| self.scope.meaning(slot));
        matches!(meaning, Some(Meaning::Expression | Meaning::Index))
    }

    /// What it looks like. An unknown name counts as an element.
    fn sort(&self, expr: &Expr) -> Sort {
        let is_set_name = |name: &str| is_built_in(name) || name == "facts" && self.has_facts;
        match &expr.kind {
            ExprKind::Parenthesized(inner) => self.sort(inner),
            ExprKind::Name if self.scope.find(expr.span).is_none() && is_set_name(expr.span.of(self.text)) => Sort::Set,
            ExprKind::Name | ExprKind::Number | ExprKind::Word | ExprKind::Question | ExprKind::Tuple(_) => {
                Sort::Element
            }
            ExprKind::Call(..) | ExprKind::Listed(_) | ExprKind::Comprehension(..) | ExprKind::If(_) => Sort::Set,
            ExprKind::Binary(Operator::Sets(_), _) => Sort::Set,
            ExprKind::Truth(_) | ExprKind::Not(_) | ExprKind::Binary(..) => Sort::Condition,
        }
    }

    fn mix_up(&self, expr: &Expr, needed: Sort) -> Problem {
        let shown = quoted(expr.span, self.text);
        let plain = shown.trim_matches('`');
        let message = match (self.sort(expr), needed) {
            (Sort::Element, Sort::Set) => format!("is one element, but a set is needed here; write `{{{plain}}}`"),
            (Sort::Element, _) => format!("is an element, but a condition is needed here, such as `{plain} in Var`"),
            (Sort::Set, Sort::Element) => {
                "is a set, but an element is needed here; sets cannot hold sets, so join them with `union`".to_owned()
            }
            (Sort::Set, _) => format!("is a set, but a condition is needed here, such as `{plain} != {{}}`"),
            (Sort::Condition, Sort::Set) => "is a condition, but a set is needed here".to_owned(),
            (Sort::Condition, _) => "is a condition, but an element is needed here; conditions follow a `|`".to_owned(),
        };
        Problem::syntax(expr.span, format!("{shown} {message}"))
    }
}

fn number(text: &str) -> Option<Literal> {
    text.parse::<i64>().ok().map(|number| Literal::Number(number.into()))
}
