//! One run of a program as a user asks for it: start values, a limit on steps, and the report.
//!
//! The command line and the server both drive an [`Execution`], each with its own input and output.

use std::fmt;

use serde_json::{Value, json};

use crate::analysis::{LiveAtExit, LiveVariables};
use crate::arithmetic::Int;
use crate::dataflow::Solution;
use crate::flow::PlacedBlock;
use crate::interpreter::{Effect, Machine, RunError};
use crate::parse::token::without_ligatures;
use crate::program::Program;
use crate::syntax::{Action, Label};
use crate::text::{counted, listed, shortened};

pub struct Execution<'a> {
    program: &'a Program,
    machine: Machine<'a>,
    steps: u64,
    max_steps: Option<u64>,
}

/// Why a run did not reach the end.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    Failed(Label, RunError),
    OutOfSteps(u64),
}

impl<'a> Execution<'a> {
    /// The error says which of the start values is wrong.
    pub fn new<'s>(
        program: &'a Program,
        start_values: impl IntoIterator<Item = (&'s str, &'s str)>,
        max_steps: Option<u64>,
    ) -> Result<Execution<'a>, String> {
        let mut machine = Machine::new(program);
        for (name, value) in start_values {
            let (name, value) = (name.trim(), value.trim());
            let variable = program.find_variable(&without_ligatures(name)).ok_or_else(|| no_such(name, program))?;
            let not_an_integer = |_| format!("the value of `{name}` must be an integer, not `{}`", shortened(value));
            machine.set(variable, value.parse().map_err(not_an_integer)?);
        }
        Ok(Execution { program, machine, steps: 0, max_steps })
    }

    /// The block that runs next, or that stopped the run; `None` once the program has ended.
    pub fn next_block(&self) -> Option<&'a PlacedBlock> {
        self.machine.next_block().map(|block| &self.program.graph().blocks[block])
    }

    /// Runs the next block. `input` is called only by a `read`, and gives the next word.
    pub fn step(&mut self, input: impl FnOnce() -> Option<String>) -> Result<Effect, Stop> {
        let Some(block) = self.next_block() else { return Ok(Effect::Nothing) };
        if self.max_steps == Some(self.steps) {
            return Err(Stop::OutOfSteps(self.steps));
        }
        self.steps += 1;
        self.machine.step(input).map_err(|error| Stop::Failed(block.label, error))
    }

    /// The variables that have a value, ordered by name.
    pub fn state(&self) -> Vec<(&'a str, &Int)> {
        let with_value = |variable| Some((self.program.terms().name(variable), self.machine.value(variable)?));
        self.program.variables().into_iter().filter_map(with_value).collect()
    }

    pub fn to_json(&self, output: Vec<String>, error: Option<String>) -> Value {
        let state: Value = self.state().into_iter().map(|(name, value)| (name, value.to_string())).collect();
        json!({ "state": state, "output": output, "error": error })
    }
}

/// The variables whose start value the program can read, ordered by name.
pub fn input_variables(program: &Program) -> Vec<&str> {
    let Some(init) = program.graph().init() else { return Vec::new() };
    let live = Solution::new(program, LiveVariables(LiveAtExit::None)).facts(init).entry;
    let inputs = program.variables().into_iter().filter(|variable| live.contains(*variable));
    inputs.map(|variable| program.terms().name(variable)).collect()
}

/// What to ask the user for before a run.
pub fn inputs_json(program: &Program) -> Value {
    let reads = program.graph().blocks.iter().any(|block| matches!(block.action, Action::Read(_)));
    json!({ "variables": input_variables(program), "reads": reads })
}

fn no_such(name: &str, program: &Program) -> String {
    let inputs: Vec<_> = input_variables(program).iter().map(|input| format!("`{input}`")).collect();
    let help = match inputs.len() {
        1 => format!("; its input is {}", inputs[0]),
        2..=10 => format!("; its inputs are {}", listed(&inputs)),
        _ => String::new(),
    };
    format!("the program has no variable `{}`{help}", shortened(name))
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Failed(label, error) => write!(formatter, "{error}, in block {label}"),
            Stop::OutOfSteps(steps) => {
                write!(formatter, "the program has not ended within the limit of {}", counted(steps, "step"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse;

    #[test]
    fn inputs_are_what_some_path_reads_before_assigning() {
        let program = parse("read n; if p > n then x := 1 else skip; y := 2; write x + y");
        assert_eq!(inputs_json(&program), json!({ "variables": ["p", "x"], "reads": true }));
        assert_eq!(inputs_json(&parse("")), json!({ "variables": [], "reads": false }));
    }
}
