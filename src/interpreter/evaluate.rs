//! Evaluates expressions, from left to right.

use super::{Machine, RunError};
use crate::arithmetic::Int;
use crate::syntax::{Operator, Term, TermId, Variable};

/// Gives the next word of the input.
pub type Input<'a> = &'a mut dyn FnMut() -> Option<String>;

pub fn next_number(reader: &'static str, input: Input) -> Result<Int, RunError> {
    let word = input().ok_or(RunError::EndOfInput(reader))?;
    word.parse().map_err(|_| RunError::NotAnInteger(reader, word))
}

impl Machine<'_> {
    pub(super) fn number(&mut self, term: TermId, input: Input) -> Result<Int, RunError> {
        let terms = self.program.terms();
        match terms[term] {
            Term::Number(ref number) => Ok(number.clone()),
            Term::Variable(variable) => self.variable(variable),
            Term::Arbitrary => next_number("?", input),
            Term::Element(array, index) => {
                let array = terms.as_variable(array).ok_or(RunError::BrokenStatement)?;
                let index = self.index(array, index, input)?;
                self.element(array, index)
            }
            Term::Negate(operand) => Ok(self.number(operand, input)?.negated()),
            Term::Binary(Operator::Arithmetic(operator), left, right) => {
                let (left, right) = (self.number(left, input)?, self.number(right, input)?);
                let result = operator.apply(&left, &right).ok_or(RunError::DivisionByZero)?;
                if result.bits() > self.max_number_bits { Err(RunError::NumberTooLarge) } else { Ok(result) }
            }
            Term::Truth(_) | Term::Not(_) | Term::Binary(..) => Err(RunError::BrokenStatement),
        }
    }

    pub(super) fn truth(&mut self, term: TermId, input: Input) -> Result<bool, RunError> {
        match self.program.terms()[term] {
            Term::Truth(truth) => Ok(truth),
            Term::Arbitrary => Ok(!next_number("?", input)?.is_zero()),
            Term::Not(operand) => Ok(!self.truth(operand, input)?),
            Term::Binary(Operator::Comparison(comparison), left, right) => {
                Ok(comparison.holds(&self.number(left, input)?, &self.number(right, input)?))
            }
            // Both sides are evaluated, as in the textbook.
            Term::Binary(Operator::Connective(connective), left, right) => {
                let left = self.truth(left, input)?;
                let is_settled = connective.apply(left, true) == connective.apply(left, false);
                let right =
                    self.truth(right, input).map_err(|error| if is_settled { error.guarded() } else { error })?;
                Ok(connective.apply(left, right))
            }
            Term::Number(_) | Term::Variable(_) | Term::Element(..) | Term::Negate(_) | Term::Binary(..) => {
                Err(RunError::BrokenStatement)
            }
        }
    }

    /// Evaluates an index, which must lie within the array's size if it has one.
    pub(super) fn index(&mut self, array: Variable, index: TermId, input: Input) -> Result<Int, RunError> {
        let index = self.number(index, input)?;
        match self.program.array_size(array) {
            Some(size) if index.is_negative() || index >= *size => {
                Err(RunError::OutOfBounds { array: self.name(array), index, size: size.clone(), is_guarded: false })
            }
            _ => Ok(index),
        }
    }

    fn variable(&mut self, variable: Variable) -> Result<Int, RunError> {
        if let Some(value) = self.value(variable) {
            return Ok(value.clone());
        }
        let value = self.default.clone().ok_or_else(|| RunError::NoValue(self.name(variable)))?;
        self.set(variable, value.clone());
        Ok(value)
    }

    fn element(&mut self, array: Variable, index: Int) -> Result<Int, RunError> {
        if let Some(value) = self.memory.element(array, &index) {
            return Ok(value.clone());
        }
        let Some(value) = self.default.clone() else {
            return Err(RunError::NoElement { array: self.name(array), index });
        };
        self.memory.store(array, index, value.clone())?;
        Ok(value)
    }

    fn name(&self, variable: Variable) -> String {
        self.program.terms().name(variable).to_owned()
    }
}
