//! What every action and `optimize` must keep.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::interpreter::{Effect, Machine, RunError};
use crate::program::{Program, Results};
use crate::rewrite::{Pass, optimize};
use crate::syntax::{Action, Block, Operator, Term, TermId, Terms};
use crate::testing::run::{final_value, start_value};

const STEPS: usize = 120;

#[derive(Debug, PartialEq)]
enum Event {
    Wrote(String),
    TookInput,
    Failed(String),
    /// With the values of the results.
    Finished(Vec<String>),
}

#[derive(Debug)]
struct Behaviour {
    events: Vec<Event>,
    /// How often each block ran.
    runs: BTreeMap<usize, usize>,
}

impl Behaviour {
    /// The results are those of `original`.
    fn of(program: &Program, original: &Program, seed: u64, steps: usize) -> Behaviour {
        let mut machine = Machine::new(program);
        machine.max_number_bits = 256;
        machine.default = Some(start_value(seed, "").into());
        for variable in program.variables().into_iter().filter(|variable| !program.is_array(*variable)) {
            machine.set(variable, start_value(seed, program.terms().name(variable)).into());
        }
        let (mut events, mut runs, mut input) = (Vec::new(), BTreeMap::new(), Rng::with_seed(seed));
        for _ in 0..steps {
            let Some(block) = machine.next_block() else {
                events.push(Event::Finished(results(&machine, program, original, seed)));
                break;
            };
            *runs.entry(block).or_default() += 1;
            let effect = machine.step(|| {
                events.push(Event::TookInput);
                Some(input.i64(-2..5).to_string())
            });
            match effect {
                Ok(Effect::Wrote(text)) => events.push(Event::Wrote(text)),
                Ok(_) => {}
                Err(RunError::NumberTooLarge) => break,
                Err(error) => {
                    events.push(Event::Failed(error.to_string()));
                    break;
                }
            }
        }
        Behaviour { events, runs }
    }

    fn has_ended(&self) -> bool {
        matches!(self.events.last(), Some(Event::Finished(_) | Event::Failed(_)))
    }
}

fn results(machine: &Machine, program: &Program, original: &Program, seed: u64) -> Vec<String> {
    let variables = match original.results() {
        Results::All => original.variables(),
        Results::Only(variables) => variables,
    };
    let mut values = Vec::new();
    for variable in variables {
        let name = original.terms().name(variable);
        // After a `halt` in a procedure, the machine shows that one's locals.
        if original.find_variable(name) == Some(variable) {
            values.push(match program.find_variable(name) {
                Some(variable) => final_value(machine, variable),
                None if original.is_array(variable) => String::new(),
                None => start_value(seed, name).to_string(),
            });
        }
    }
    values
}

/// The same for `a+b` and `b+a`, and in any program.
pub fn spelled_out(term: TermId, terms: &Terms) -> String {
    let mut operands: Vec<_> = terms[term].operands().map(|operand| spelled_out(operand, terms)).collect();
    match terms[term] {
        Term::Binary(operator, ..) => {
            if matches!(operator, Operator::Arithmetic(operator) if operator.commutes()) {
                operands.sort();
            }
            format!("({})", operands.join(operator.symbol()))
        }
        _ if operands.is_empty() => terms.print(term),
        _ => format!("~{}", operands.join(",")),
    }
}

fn evaluations(program: &Program, behaviour: &Behaviour, expression: &str) -> usize {
    let in_block = |block: usize| {
        program.graph().blocks[block]
            .nodes
            .iter()
            .filter(|node| spelled_out(node.term, program.terms()) == expression)
            .count()
    };
    behaviour.runs.iter().map(|(block, runs)| in_block(*block) * runs).sum()
}

/// `eliminated` is an expression that must not be evaluated more often than before.
pub fn assert_equivalent(before: &Program, after: &Program, eliminated: Option<String>, what: &str) {
    let context = || format!("{what}\n--- before\n{}\n--- after\n{}", before.text(), after.text()).replace('\r', "\n");
    assert!(!after.has_errors(), "{}", context());
    assert_eq!(comments(before), comments(after), "{}", context());

    let highest = before.root().summary.highest_label;
    for block in after.graph().blocks.iter().filter(|block| !block.action.is_linkage()) {
        let is_labelled =
            before.graph().blocks.iter().all(|old| old.written_label.is_some() || old.action.is_linkage());
        assert!(block.written_label.is_some() == (highest > 0) || highest > 0 && !is_labelled, "{}", context());
        if let Some(label) = block.written_label.filter(|label| *label <= highest && block.action != Action::Skip) {
            let original = &before.graph().blocks[before.find_label(label).unwrap()];
            assert_eq!(defined(original, before), defined(block, after), "label {label} moved\n{}", context());
        }
    }

    for seed in 0..5 {
        let (mut old, new) =
            (Behaviour::of(before, before, seed, STEPS), Behaviour::of(after, before, seed, STEPS * 3));
        if !old.has_ended() && new.has_ended() {
            old = Behaviour::of(before, before, seed, STEPS * 100);
            assert!(old.runs.values().sum::<usize>() < STEPS * 100, "it ends now, on input {seed}\n{}", context());
        }
        if !old.has_ended() {
            assert!(old.events.iter().zip(&new.events).all(|(old, new)| old == new), "input {seed}\n{}", context());
            continue;
        }
        assert_eq!(old.events, new.events, "input {seed}\n{}", context());
        if let Some(expression) = &eliminated {
            let counts = [evaluations(before, &old, expression), evaluations(after, &new, expression)];
            assert!(counts[1] <= counts[0], "input {seed}\n{}", context());
        }
    }
}

fn comments(program: &Program) -> Vec<&str> {
    program.syntax().comments().iter().map(|span| span.of(program.text()).trim_end()).collect()
}

fn defined<'a>(block: &Block, program: &'a Program) -> Vec<&'a str> {
    block.defs().map(|def| program.terms().name(def.variable)).collect()
}

pub fn optimized(text: &str, passes: &[Pass]) -> String {
    optimize(text, passes, |progress| assert!(progress.round < 60, "no end in sight for\n{text}")).unwrap().text
}
