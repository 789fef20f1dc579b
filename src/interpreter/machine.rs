//! Runs a program by following its flow graph.

use super::RunError;
use super::calls::Frame;
use super::evaluate::{Input, next_number};
use super::memory::Memory;
use crate::arithmetic::Int;
use crate::flow::PlacedBlock;
use crate::parse::token::TokenKind;
use crate::program::Program;
use crate::syntax::{Action, Variable};

/// Integers are unbounded but memory is not. This is about five million digits.
pub const MAX_NUMBER_BITS: usize = 1 << 24;

/// The caller takes the steps, and so can count, trace or cancel them.
pub struct Machine<'a> {
    pub(super) program: &'a Program,
    pub(super) memory: Memory,
    pub(super) frames: Vec<Frame>,
    next: Option<usize>,
    /// Given to whatever is read before it has a value.
    pub default: Option<Int>,
    pub max_number_bits: usize,
}

/// What one block did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Assigned(Variable, Int),
    Stored {
        array: Variable,
        index: Int,
        value: Int,
    },
    /// Parameters got their arguments, or the caller's variables their results.
    Passed(Vec<(Variable, Int)>),
    Wrote(String),
    Tested(bool),
    Nothing,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Machine<'a> {
        let next = program.graph().init();
        Machine {
            program,
            memory: Memory::default(),
            frames: Vec::new(),
            next,
            default: None,
            max_number_bits: MAX_NUMBER_BITS,
        }
    }

    pub fn set(&mut self, variable: Variable, value: Int) {
        self.memory.numbers.insert(variable, value);
    }

    pub fn value(&self, variable: Variable) -> Option<&Int> {
        self.memory.numbers.get(&variable)
    }

    /// The indexes that have a value, in order, with that value.
    pub fn elements(&self, array: Variable) -> impl Iterator<Item = (&Int, &Int)> {
        self.memory.elements(array)
    }

    /// The block that runs next, or that failed; `None` once the program has ended.
    pub fn next_block(&self) -> Option<usize> {
        self.next
    }

    /// Runs the next block. `input` gives the next word for a `read` or a `?`.
    pub fn step(&mut self, mut input: impl FnMut() -> Option<String>) -> Result<Effect, RunError> {
        let Some(index) = self.next else { return Ok(Effect::Nothing) };
        let graph = self.program.graph();
        let effect = self.effect_of(index, &mut input)?;
        let mut outcome = None;
        match &effect {
            Effect::Assigned(variable, value) => self.set(*variable, value.clone()),
            Effect::Stored { array, index, value } => self.memory.store(*array, index.clone(), value.clone())?,
            Effect::Passed(values) => values.iter().for_each(|(variable, value)| self.set(*variable, value.clone())),
            Effect::Tested(truth) => outcome = Some(*truth),
            Effect::Wrote(_) | Effect::Nothing => {}
        }
        self.next = match graph.blocks[index].action {
            Action::ProcedureExit => self.frames.last().map(|frame| frame.call.after),
            _ => graph.edges_from(index).iter().find(|edge| edge.outcome == outcome).map(|edge| edge.to),
        };
        Ok(effect)
    }

    fn effect_of(&mut self, index: usize, input: Input) -> Result<Effect, RunError> {
        let block = &self.program.graph().blocks[index];
        let expression = || block.expression().ok_or(RunError::BrokenStatement);
        Ok(match block.action {
            Action::Assign(variable) | Action::ReturnToCaller(Some(variable)) => {
                Effect::Assigned(variable, self.number(expression()?, input)?)
            }
            Action::Read(variable) => Effect::Assigned(variable, next_number("read", input)?),
            Action::AssignElement(array) | Action::ReadElement(array) => {
                let index = block.index(self.program.terms()).ok_or(RunError::BrokenStatement)?;
                let index = self.index(array, index.term, input)?;
                let value = match block.expression() {
                    Some(value) => self.number(value, input)?,
                    None => next_number("read", input)?,
                };
                Effect::Stored { array, index, value }
            }
            Action::Return if !block.writes() => Effect::Nothing,
            Action::Write | Action::Return => Effect::Wrote(self.number(expression()?, input)?.to_string()),
            Action::WriteText => Effect::Wrote(unquoted(block.place(block.target).of(self.program.text()))),
            Action::WriteSeveral => Effect::Wrote(self.arguments(block, input)?.join(" ")),
            Action::Test | Action::Branch => Effect::Tested(self.truth(expression()?, input)?),
            Action::Assert if !self.truth(expression()?, input)? => return Err(RunError::AssertionFailed),
            Action::Assume if !self.truth(expression()?, input)? => return Err(RunError::AssumptionFailed),
            Action::Assert | Action::Assume | Action::Skip => Effect::Nothing,
            Action::Goto | Action::Break | Action::Continue | Action::Halt => Effect::Nothing,
            Action::Call => self.call(index, input)?,
            Action::ProcedureEntry => self.enter(block)?,
            Action::ReturnToCaller(None) => Effect::Nothing,
            Action::ProcedureExit => self.leave(),
            Action::AfterCall(_) => self.resume(block, input)?,
            Action::Broken => return Err(RunError::BrokenStatement),
        })
    }

    /// The texts and values of `write "x =", x`.
    fn arguments(&mut self, block: &PlacedBlock, input: Input) -> Result<Vec<String>, RunError> {
        let program = self.program;
        let texts = program.syntax().tokens(block.code_span()).filter(|token| token.kind == TokenKind::Text);
        let mut parts: Vec<_> = texts.map(|text| (text.span, unquoted(text.span.of(program.text())))).collect();
        for value in block.expressions(program.terms()) {
            parts.push((block.place(value.span), self.number(value.term, input)?.to_string()));
        }
        parts.sort_by_key(|(span, _)| *span);
        Ok(parts.into_iter().map(|(_, part)| part).collect())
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
