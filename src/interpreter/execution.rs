//! One run of a program as a user asks for it: start values, a limit on steps, and the report.
//!
//! The command line and the server both drive an [`Execution`], each with its own input and output.

use std::fmt;

use serde_json::{Value, json};

use super::{Effect, Machine, RunError};
use crate::analysis::LiveVariables;
use crate::arithmetic::Int;
use crate::dataflow::Solution;
use crate::flow::PlacedBlock;
use crate::parse::token::without_ligatures;
use crate::program::{Program, Results};
use crate::settings::LiveAtExit;
use crate::syntax::{Action, Feature, Label, Mode, Variable};
use crate::text::{counted, listed, shortened};

pub struct Execution<'a> {
    program: &'a Program,
    machine: Machine<'a>,
    steps: u64,
    max_steps: Option<u64>,
}

#[derive(Default)]
pub struct RunOptions<'a> {
    /// Names such as `x`, `A` or `A[2]`, with values such as `5` or `1,2,3`.
    pub start_values: Vec<(&'a str, &'a str)>,
    /// For whatever is read before it has a value.
    pub default: Option<&'a str>,
    pub max_steps: Option<u64>,
}

/// Why a run did not reach the end.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    Failed(Label, RunError),
    OutOfSteps(u64),
}

impl<'a> Execution<'a> {
    /// The error says which of the start values is wrong.
    pub fn new(program: &'a Program, options: RunOptions) -> Result<Execution<'a>, String> {
        let mut machine = Machine::new(program);
        machine.default = options.default.map(|value| integer("the default value", value)).transpose()?;
        for (name, value) in options.start_values {
            set_start_value(&mut machine, name.trim(), value.trim())?;
        }
        Ok(Execution { program, machine, steps: 0, max_steps: options.max_steps })
    }

    /// The block that runs next, or that stopped the run; `None` once the program has ended.
    pub fn next_block(&self) -> Option<&'a PlacedBlock> {
        self.machine.next_block().map(|block| &self.program.graph().blocks[block])
    }

    /// Runs the next block. `input` is called only by a `read` or a `?`, and gives the next word.
    pub fn step(&mut self, input: impl FnMut() -> Option<String>) -> Result<Effect, Stop> {
        let Some(block) = self.next_block() else { return Ok(Effect::Nothing) };
        if self.max_steps == Some(self.steps) {
            return Err(Stop::OutOfSteps(self.steps));
        }
        self.steps += 1;
        self.machine.step(input).map_err(|error| Stop::Failed(block.label, error))
    }

    /// Whether a name means the same in the next block as it does for a start value.
    pub fn can_be_set(&self, name: &str) -> bool {
        let scope = self.machine.next_block().and_then(|block| self.program.scope_of(block));
        self.program.find_in_scope(name, scope) == self.program.find_variable(name)
    }

    /// The variables and elements of the main program that have a value, ordered by name and index.
    pub fn state(&self) -> Vec<(String, &Int)> {
        self.values_of(main_variables(self.program))
    }

    /// The part of the state that is a result.
    pub fn results(&self) -> Vec<(String, &Int)> {
        let mut variables = main_variables(self.program);
        if let Results::Only(results) = self.program.results() {
            variables.retain(|variable| results.contains(variable));
        }
        self.values_of(variables)
    }

    fn values_of(&self, variables: Vec<Variable>) -> Vec<(String, &Int)> {
        let mut state = Vec::new();
        for variable in variables {
            let name = self.program.terms().name(variable);
            state.extend(self.machine.value(variable).map(|value| (name.to_owned(), value)));
            state.extend(self.machine.elements(variable).map(|(index, value)| (format!("{name}[{index}]"), value)));
        }
        state
    }

    pub fn to_json(&self, output: Vec<String>, error: Option<String>) -> Value {
        let state: Value = self.state().into_iter().map(|(name, value)| (name, value.to_string())).collect();
        json!({ "state": state, "output": output, "error": error })
    }
}

fn set_start_value(machine: &mut Machine, name: &str, value: &str) -> Result<(), String> {
    let program = machine.program;
    let (plain, index) = match name.strip_suffix(']').and_then(|element| element.split_once('[')) {
        Some((array, index)) => (array, Some(integer(&format!("the index in `{}`", shortened(name)), index)?)),
        None => (name, None),
    };
    let variable = program.find_variable(&without_ligatures(plain)).ok_or_else(|| no_such(plain, program))?;
    let what = format!("the value of `{}`", shortened(name));
    let elements = match (program.is_array(variable), index) {
        (false, None) => return integer(&what, value).map(|value| machine.set(variable, value)),
        (false, Some(_)) => return Err(format!("`{plain}` is a number, not an array")),
        (true, Some(index)) => vec![(index, value)],
        (true, None) => {
            let list = value.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(value);
            (0..).map(Int::from).zip(list.split(',')).collect()
        }
    };
    for (index, value) in elements {
        if let Some(size) = program.array_size(variable).filter(|size| index.is_negative() || index >= **size) {
            let (array, size) = (plain.to_owned(), size.clone());
            return Err(RunError::OutOfBounds { array, index, size, is_guarded: false }.to_string());
        }
        let value = integer(&format!("each element of `{plain}`"), value)?;
        machine.memory.store(variable, index, value).map_err(|error| error.to_string())?;
    }
    Ok(())
}

fn integer(what: &str, written: &str) -> Result<Int, String> {
    written.trim().parse().map_err(|_| format!("{what} must be an integer, not `{}`", shortened(written)))
}

/// The numbers whose start value the program can read, ordered by name.
pub fn input_variables(program: &Program) -> Vec<&str> {
    let numbers = live_at_start(program).into_iter().filter(|variable| !program.is_array(*variable));
    numbers.map(|variable| program.terms().name(variable)).collect()
}

/// In an exercise that would answer a claim, so there every variable counts.
fn live_at_start(program: &Program) -> Vec<Variable> {
    if program.is_exercise() {
        return main_variables(program);
    }
    let Some(init) = program.graph().init() else { return Vec::new() };
    let live = Solution::new(program, LiveVariables(LiveAtExit::None)).facts(init).entry;
    let parameters: Vec<_> = program.main_procedure().iter().flat_map(|main| main.parameters_by(Mode::Value)).collect();
    let is_input = |variable: &Variable| live.contains(*variable) || parameters.contains(variable);
    main_variables(program).into_iter().filter(is_input).collect()
}

/// Those that the main program can name, ordered by name.
fn main_variables(program: &Program) -> Vec<Variable> {
    let is_named = |variable: &Variable| program.find_variable(program.terms().name(*variable)) == Some(*variable);
    program.variables().into_iter().filter(is_named).collect()
}

/// What to ask the user for before a run. An array is listed if any of its start values may be read.
pub fn inputs_json(program: &Program) -> Value {
    let is_read = |block: &PlacedBlock| matches!(block.action, Action::Read(_) | Action::ReadElement(_));
    let reads = program.has(Feature::Arbitrary) || program.graph().blocks.iter().any(is_read);
    let mut inputs = json!({ "variables": input_variables(program), "reads": reads });
    if program.has(Feature::Array) {
        let arrays = live_at_start(program).into_iter().filter(|variable| program.is_array(*variable));
        inputs["arrays"] = arrays.map(|array| program.terms().name(array)).collect();
    }
    inputs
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
            Stop::Failed(label, error) => match error.explanation() {
                Some(explanation) => write!(formatter, "{error}, in block {label}; {explanation}"),
                None => write!(formatter, "{error}, in block {label}"),
            },
            Stop::OutOfSteps(steps) => {
                write!(formatter, "the program has not ended within the limit of {}", counted(steps, "step"))
            }
        }
    }
}
