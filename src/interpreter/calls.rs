//! Calls and returns. The stack is a vector, so deep recursion needs no native stack.
//!
//! Each local is one variable for all calls of its procedure. Entering it puts their values aside, and returning
//! brings them back.

use super::evaluate::Input;
use super::memory::SetAside;
use super::{Effect, Machine, RunError};
use crate::arithmetic::Int;
use crate::flow::{Call, PlacedBlock};
use crate::syntax::{Def, Variable};

const MOST_NESTED_CALLS: usize = 100_000;

pub struct Frame {
    pub call: Call,
    arguments: Vec<Int>,
    /// The values that the callee's locals had before.
    outer_locals: SetAside,
}

impl Machine<'_> {
    /// The first block of each call that is under way, the latest last.
    #[cfg(test)]
    pub fn call_stack(&self) -> impl Iterator<Item = usize> {
        self.frames.iter().map(|frame| frame.call.call)
    }

    pub(super) fn call(&mut self, index: usize, input: Input) -> Result<Effect, RunError> {
        let graph = self.program.graph();
        let call = *graph.call_at(index).ok_or(RunError::BrokenStatement)?;
        let mut arguments = Vec::new();
        for argument in graph.blocks[index].expressions(self.program.terms()) {
            arguments.push(self.number(argument.term, input)?);
        }
        if self.frames.len() == MOST_NESTED_CALLS {
            return Err(RunError::TooManyCalls);
        }
        self.frames.push(Frame { call, arguments, outer_locals: SetAside::default() });
        Ok(Effect::Nothing)
    }

    pub(super) fn enter(&mut self, entry: &PlacedBlock) -> Result<Effect, RunError> {
        // The main program has its arguments as start values.
        let Some(frame) = self.frames.last_mut() else { return Ok(Effect::Nothing) };
        frame.outer_locals = self.memory.set_aside(&self.program.graph().procedures[frame.call.callee].locals)?;
        Ok(Effect::Passed(entry.defs().map(|def| def.variable).zip(std::mem::take(&mut frame.arguments)).collect()))
    }

    /// What the main program returns is written.
    pub(super) fn leave(&mut self) -> Effect {
        let result = self.program.main_procedure().and_then(|main| main.result).filter(|_| self.frames.is_empty());
        result.and_then(|result| self.value(result)).map_or(Effect::Nothing, |value| Effect::Wrote(value.to_string()))
    }

    /// A `res` parameter without a value leaves its argument without one.
    pub(super) fn resume(&mut self, after: &PlacedBlock, input: Input) -> Result<Effect, RunError> {
        let frame = self.frames.pop().ok_or(RunError::BrokenStatement)?;
        let callee = &self.program.graph().procedures[frame.call.callee];
        let value_of = |output: Variable| self.value(output).or(self.default.as_ref()).cloned();
        let values: Vec<Option<Int>> = callee.outputs().map(value_of).collect();
        self.memory.bring_back(&callee.locals, frame.outer_locals);

        let result = values.last().cloned().flatten();
        let is_result_used = callee.result.is_some() && (after.writes() || after.receivers.len() == values.len());
        if is_result_used && result.is_none() {
            return Err(RunError::NoResult(callee.name.clone()));
        }
        let mut passed = Vec::new();
        for (Def { variable, is_strong }, value) in after.defs().zip(values) {
            match (value, after.index(self.program.terms())) {
                (Some(value), Some(index)) if !is_strong => {
                    let index = self.index(variable, index.term, input)?;
                    return Ok(Effect::Stored { array: variable, index, value });
                }
                (Some(value), _) => {
                    self.set(variable, value.clone());
                    passed.push((variable, value));
                }
                (None, _) => {
                    self.memory.numbers.remove(&variable);
                    passed.retain(|(earlier, _)| *earlier != variable);
                }
            }
        }
        Ok(result.filter(|_| after.writes()).map_or(Effect::Passed(passed), |result| Effect::Wrote(result.to_string())))
    }
}
