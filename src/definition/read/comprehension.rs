//! Checks `{e | p in E, c, …}` and `{p in E | c, …}`. In `p in E`, the names that are not yet bound range over `E`.

use super::grammar::{Expr, ExprKind};
use super::lexer::Operator;
use super::names::{WILDCARD, is_built_in};
use super::sorts::{Checked, Checker};
use crate::definition::rules::{Condition, ElementPattern, Item, Meaning, Qualifier, SetKind};

impl Checker<'_> {
    pub fn comprehension(&mut self, head: &Expr, after_bar: &[Expr]) -> Checked<SetKind> {
        let (depth, mut qualifiers, mut member) = (self.scope.depth(), Vec::new(), None);
        if let ExprKind::Binary(Operator::In, operands) = &head.without_parentheses().kind {
            let (set, pattern) = (self.set(&operands[1])?, self.pattern(&operands[0], true)?);
            let whole = match pattern {
                ElementPattern::Bind(slot, _) => slot,
                _ => self.scope.bind_unnamed(head.span)?,
            };
            qualifiers.push(Qualifier::Each { pattern, whole: Some(whole), set });
            member = Some(Item::Name(whole));
        }
        for qualifier in after_bar {
            self.qualifier(qualifier, &mut qualifiers)?;
        }
        let head = member.map_or_else(|| self.item(head), Ok)?;
        self.scope.leave(depth);
        Ok(SetKind::Comprehension(head, qualifiers))
    }

    /// `e in E` as a condition, where `e` binds no names but may have `_` in it.
    pub fn membership(&mut self, element: &Expr, set: &Expr) -> Checked<Condition> {
        Ok(match self.has_name(element, &|name| name.span.of(self.text) == WILDCARD) {
            true => Condition::SomeIn(self.pattern(element, false)?, self.set(set)?),
            false => Condition::In(self.item(element)?, self.candidates(set, element)?),
        })
    }

    /// An `and` is as good as a comma.
    fn qualifier(&mut self, expr: &Expr, qualifiers: &mut Vec<Qualifier>) -> Checked<()> {
        match &expr.without_parentheses().kind {
            ExprKind::Binary(Operator::And, operands) => {
                self.qualifier(&operands[0], qualifiers)?;
                self.qualifier(&operands[1], qualifiers)?;
            }
            ExprKind::Binary(Operator::In, operands) if self.has_name(&operands[0], &|name| self.is_new(name)) => {
                let (set, pattern) = (self.set(&operands[1])?, self.pattern(&operands[0], true)?);
                qualifiers.push(Qualifier::Each { pattern, whole: None, set });
            }
            _ => qualifiers.push(Qualifier::Only(self.condition(expr)?)),
        }
        Ok(())
    }

    fn pattern(&mut self, expr: &Expr, binds: bool) -> Checked<ElementPattern> {
        let (expr, text) = (expr.without_parentheses(), self.text);
        Ok(match &expr.kind {
            ExprKind::Name if expr.span.of(text) == WILDCARD => ElementPattern::Any,
            ExprKind::Name if binds && self.is_new(expr) => {
                ElementPattern::Bind(self.scope.bind(expr.span, Meaning::Member)?, expr.span.of(text).to_owned())
            }
            ExprKind::Tuple(parts) => {
                ElementPattern::Tuple(parts.iter().map(|part| self.pattern(part, binds)).collect::<Checked<_>>()?)
            }
            _ => ElementPattern::Equal(self.item(expr)?),
        })
    }

    fn is_new(&self, name: &Expr) -> bool {
        let word = name.span.of(self.text);
        word != WILDCARD && !is_built_in(word) && self.scope.find(name.span).is_none()
    }

    fn has_name(&self, element: &Expr, is_wanted: &dyn Fn(&Expr) -> bool) -> bool {
        let element = element.without_parentheses();
        match &element.kind {
            ExprKind::Name => is_wanted(element),
            ExprKind::Tuple(parts) => parts.iter().any(|part| self.has_name(part, is_wanted)),
            _ => false,
        }
    }
}
