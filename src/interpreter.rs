//! Runs a program by following its flow graph.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::arithmetic::Int;
use crate::program::Program;
use crate::syntax::{Action, Operator, Term, TermId, Variable};

/// Integers are unbounded but memory is not. This is about five million digits.
pub const MAX_NUMBER_BITS: usize = 1 << 24;

/// The caller takes the steps, and so can count, trace or cancel them.
pub struct Machine<'a> {
    program: &'a Program,
    values: FxHashMap<Variable, Int>,
    next: Option<usize>,
    pub max_number_bits: usize,
}

/// What one block did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Assigned(Variable, Int),
    Wrote(String),
    Tested(bool),
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunError {
    DivisionByZero,
    /// A variable was read that has neither been assigned nor given a start value.
    NoValue(String),
    EndOfInput,
    NotAnInteger(String),
    NumberTooLarge,
    BrokenStatement,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Machine<'a> {
        Machine {
            program,
            values: FxHashMap::default(),
            next: program.graph().init(),
            max_number_bits: MAX_NUMBER_BITS,
        }
    }

    pub fn set(&mut self, variable: Variable, value: Int) {
        self.values.insert(variable, value);
    }

    pub fn value(&self, variable: Variable) -> Option<&Int> {
        self.values.get(&variable)
    }

    /// The block that runs next, or that failed; `None` once the program has ended.
    pub fn next_block(&self) -> Option<usize> {
        self.next
    }

    /// Runs the next block. `input` gives the next word for a `read`.
    pub fn step(&mut self, input: impl FnOnce() -> Option<String>) -> Result<Effect, RunError> {
        let Some(index) = self.next else { return Ok(Effect::Nothing) };
        let graph = self.program.graph();
        let block = &graph.blocks[index];
        let expression = block.expression().ok_or(RunError::BrokenStatement);
        let effect = match block.action {
            Action::Assign(variable) => Effect::Assigned(variable, self.number(expression?)?),
            Action::Read(variable) => {
                let word = input().ok_or(RunError::EndOfInput)?;
                Effect::Assigned(variable, word.parse().map_err(|_| RunError::NotAnInteger(word))?)
            }
            Action::Write => Effect::Wrote(self.number(expression?)?.to_string()),
            Action::WriteText => Effect::Wrote(unquoted(block.place(block.target).of(self.program.text()))),
            Action::Test => Effect::Tested(self.truth(expression?)?),
            Action::Skip => Effect::Nothing,
            Action::Broken => return Err(RunError::BrokenStatement),
        };
        let mut outcome = None;
        match &effect {
            Effect::Assigned(variable, value) => self.set(*variable, value.clone()),
            Effect::Tested(truth) => outcome = Some(*truth),
            Effect::Wrote(_) | Effect::Nothing => {}
        }
        self.next = graph.edges_from(index).iter().find(|edge| edge.outcome == outcome).map(|edge| edge.to);
        Ok(effect)
    }

    fn number(&self, term: TermId) -> Result<Int, RunError> {
        let terms = self.program.terms();
        match terms[term] {
            Term::Number(ref number) => Ok(number.clone()),
            Term::Variable(variable) => {
                self.value(variable).cloned().ok_or_else(|| RunError::NoValue(terms.name(variable).to_owned()))
            }
            Term::Negate(operand) => Ok(self.number(operand)?.negated()),
            Term::Binary(Operator::Arithmetic(operator), left, right) => {
                let result =
                    operator.apply(&self.number(left)?, &self.number(right)?).ok_or(RunError::DivisionByZero)?;
                if result.bits() > self.max_number_bits { Err(RunError::NumberTooLarge) } else { Ok(result) }
            }
            _ => Err(RunError::BrokenStatement),
        }
    }

    fn truth(&self, term: TermId) -> Result<bool, RunError> {
        match self.program.terms()[term] {
            Term::Truth(truth) => Ok(truth),
            Term::Not(operand) => Ok(!self.truth(operand)?),
            Term::Binary(Operator::Comparison(comparison), left, right) => {
                Ok(comparison.holds(&self.number(left)?, &self.number(right)?))
            }
            // Both sides are evaluated, as in the textbook.
            Term::Binary(Operator::Connective(connective), left, right) => {
                Ok(connective.apply(self.truth(left)?, self.truth(right)?))
            }
            _ => Err(RunError::BrokenStatement),
        }
    }
}

/// A backslash escapes a quote or a backslash, and `\n` and `\t` mean what they usually do.
fn unquoted(quoted: &str) -> String {
    let mut characters = quoted.chars();
    characters.next();
    characters.next_back();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('n') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some(escaped @ ('"' | '\'' | '\\')) => text.push(escaped),
            Some(other) => text.extend([character, other]),
        }
    }
    text
}

impl fmt::Display for RunError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::DivisionByZero => write!(formatter, "division by zero"),
            RunError::NoValue(name) => write!(formatter, "`{name}` is read before it has a value"),
            RunError::EndOfInput => write!(formatter, "`read` found no more input"),
            RunError::NotAnInteger(word) => {
                write!(formatter, "`read` expected an integer, but found `{}`", crate::text::shortened(word))
            }
            RunError::NumberTooLarge => write!(formatter, "a number grew beyond the limit of five million digits"),
            RunError::BrokenStatement => write!(formatter, "this statement has a syntax error"),
        }
    }
}
