//! Prints a term as the tables show it: without spaces, and with only the parentheses that keep its tree.

use super::{Operator, Term, TermId, Terms};
use crate::arithmetic::{Arithmetic, Comparison, Connective};

impl Operator {
    pub const NOT_PRECEDENCE: u16 = 3;
    pub const NEGATE_PRECEDENCE: u16 = 7;
    pub const BINARY_PRECEDENCES: [u16; 5] = [1, 2, 4, 5, 6];

    /// Higher binds tighter. All operators group to the left.
    pub fn precedence(self) -> u16 {
        match self {
            Operator::Connective(Connective::Or) => 1,
            Operator::Connective(Connective::And) => 2,
            Operator::Comparison(_) => 4,
            Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
            Operator::Arithmetic(_) => 6,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Arithmetic(Arithmetic::Add) => "+",
            Operator::Arithmetic(Arithmetic::Subtract) => "-",
            Operator::Arithmetic(Arithmetic::Multiply) => "*",
            Operator::Arithmetic(Arithmetic::Divide) => "/",
            Operator::Arithmetic(Arithmetic::Remainder) => "%",
            Operator::Comparison(Comparison::Equal) => "=",
            Operator::Comparison(Comparison::NotEqual) => "!=",
            Operator::Comparison(Comparison::Less) => "<",
            Operator::Comparison(Comparison::LessOrEqual) => "<=",
            Operator::Comparison(Comparison::Greater) => ">",
            Operator::Comparison(Comparison::GreaterOrEqual) => ">=",
            Operator::Connective(Connective::And) => "and",
            Operator::Connective(Connective::Or) => "or",
        }
    }
}

impl Term {
    pub fn precedence(&self) -> u16 {
        match self {
            Term::Not(_) => Operator::NOT_PRECEDENCE,
            Term::Binary(operator, ..) => operator.precedence(),
            _ => Operator::NEGATE_PRECEDENCE,
        }
    }
}

impl Terms {
    pub fn print(&self, id: TermId) -> String {
        let mut text = String::new();
        self.print_into(&mut text, id, 0);
        text
    }

    fn print_into(&self, text: &mut String, id: TermId, least_precedence: u16) {
        let precedence = self[id].precedence();
        let needs_parentheses = precedence < least_precedence;
        if needs_parentheses {
            text.push('(');
        }
        match self[id] {
            Term::Number(ref number) => text.push_str(&number.to_string()),
            Term::Truth(truth) => text.push_str(if truth { "true" } else { "false" }),
            Term::Variable(variable) => text.push_str(self.name(variable)),
            Term::Arbitrary => text.push('?'),
            Term::Element(array, index) => {
                self.print_into(text, array, 0);
                text.push('[');
                self.print_into(text, index, 0);
                text.push(']');
            }
            Term::Negate(operand) => {
                text.push('-');
                // `-5` would read as a literal, which is another tree.
                let is_digits = matches!(&self[operand], Term::Number(number) if !number.is_negative());
                self.print_into(text, operand, precedence + u16::from(is_digits));
            }
            Term::Not(operand) => {
                text.push_str("not ");
                self.print_into(text, operand, precedence);
            }
            Term::Binary(operator, left, right) => {
                let gap = if matches!(operator, Operator::Connective(_)) { " " } else { "" };
                self.print_into(text, left, precedence);
                text.extend([gap, operator.symbol(), gap]);
                self.print_into(text, right, precedence + 1);
            }
        }
        if needs_parentheses {
            text.push(')');
        }
    }
}
