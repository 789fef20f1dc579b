//! Runs a program on seeded inputs.

use fastrand::Rng;

use crate::interpreter::{Effect, Machine, RunError};
use crate::program::Program;
use crate::syntax::Variable;

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Finished,
    Failed(RunError),
    /// It ran out of steps, or its numbers grew too large to go on with.
    CutOff,
}

/// A variable's start value depends only on the seed and its name, so two programs get the same inputs.
pub fn start_value(seed: u64, name: &str) -> i64 {
    Rng::with_seed(name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into()))).i64(-2..5)
}

/// A number, or the elements of an array that differ from the default, which is given to any that is read.
pub fn final_value(machine: &Machine, variable: Variable) -> String {
    let elements = machine.elements(variable).filter(|(_, value)| Some(*value) != machine.default.as_ref());
    let elements = elements.map(|(index, value)| format!("[{index}]={value}"));
    machine.value(variable).map_or_else(|| elements.collect(), ToString::to_string)
}

/// Calls `before` with each block that is about to run, and `after` with what it did.
pub fn run<'a>(
    program: &'a Program,
    seed: u64,
    max_steps: usize,
    mut before: impl FnMut(usize, &Machine),
    mut after: impl FnMut(usize, &Effect, &Machine),
) -> (Ending, Machine<'a>) {
    let mut machine = Machine::new(program);
    machine.max_number_bits = 256;
    machine.default = Some(start_value(seed, "").into());
    for variable in program.variables().into_iter().filter(|variable| !program.is_array(*variable)) {
        machine.set(variable, start_value(seed, program.terms().name(variable)).into());
    }
    let mut input = Rng::with_seed(seed);
    for _ in 0..max_steps {
        let Some(block) = machine.next_block() else { return (Ending::Finished, machine) };
        before(block, &machine);
        match machine.step(|| Some(input.i64(-2..5).to_string())) {
            Ok(effect) => after(block, &effect, &machine),
            Err(RunError::NumberTooLarge) => break,
            Err(error) => return (Ending::Failed(error), machine),
        }
    }
    (Ending::CutOff, machine)
}
