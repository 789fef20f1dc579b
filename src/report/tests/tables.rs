//! Properties of the tables on random programs.

use std::cell::Cell;

use serde_json::json;

use super::naive::{Naive, Set};
use super::{options, variants};
use crate::analysis::{Precision, Values};
use crate::facts::{BlockFacts, Element, State, Tables};
use crate::interpreter::{Effect, Machine};
use crate::settings::AnalysisName::{self, Cp};
use crate::syntax::{Term, TermId, Terms};
use crate::testing::generate::{self, Expr, Statement};
use crate::testing::spell::Spelling;
use crate::testing::{parse, run};
use crate::text::Span;

/// Many small programs, and some with checkpoints inside checkpoints. Every tenth lies in a deep nest of loops.
fn programs(small: u64, large: u64) -> impl Iterator<Item = (u64, Vec<Statement>)> {
    (0..small + large).map(move |seed| {
        let mut program = generate::program(seed, if seed < small { 1 + seed as usize % 25 } else { 300 });
        for depth in 0..if seed % 10 == 9 { 6 } else { 0 } {
            let test = Expr::Infix(Box::new(Expr::Atom("a".into())), "<", Box::new(Expr::Atom(depth.to_string())));
            program = [generate::program(seed + depth, 2), vec![Statement::While(test, program)]].concat();
        }
        (seed, program)
    })
}

fn with_all_parentheses(term: TermId, terms: &Terms) -> String {
    let print = |operand| with_all_parentheses(operand, terms);
    match terms[term] {
        Term::Negate(operand) => format!("(- {})", print(operand)),
        Term::Not(operand) => format!("(not {})", print(operand)),
        Term::Binary(operator, left, right) => format!("({} {} {})", print(left), operator.symbol(), print(right)),
        _ => terms.print(term),
    }
}

#[test]
fn tables_equal_those_of_a_naive_solver() {
    for (seed, tree) in programs(400, 12) {
        let (naive, program) = (Naive::new(&tree), parse(&Spelling::PLAIN.print(&tree)));
        let text = |element: &Element| match element {
            Element::Expression(term) => with_all_parentheses(*term, program.terms()),
            _ => element.text(program.terms()),
        };
        for (name, options) in variants() {
            if name == Cp && options.constants != Precision::Flat {
                continue;
            }
            let (ours, theirs) =
                (Tables::new(&program, &options).facts_in(name, 0..usize::MAX), naive.table(name, &options));
            assert_eq!(ours.len(), theirs.len());
            for (block, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
                let ours = [&ours.entry, &ours.exit].map(|state| state.elements().iter().map(text).collect::<Set>());
                assert_eq!(ours, theirs, "seed {seed}, label {}, {name:?}, {options:?}\n{}", block + 1, program.text());
            }
        }
    }
}

/// UNDEF is left out: it assumes that no variable is read before it is assigned.
#[test]
fn no_run_contradicts_constant_propagation() {
    let facts_checked = Cell::new(0);
    for (seed, tree) in programs(1500, 20) {
        let program = parse(&Spelling::PLAIN.print(&tree));
        for constants in ["branch", "sets", "flat"] {
            let table = Tables::new(&program, &options(json!({ "constants": constants }))).facts_in(Cp, 0..usize::MAX);
            let check = |block: usize, state: &State, machine: &Machine| {
                let place = || format!("seed {seed}, {constants}, label {}\n{}", block + 1, program.text());
                assert_ne!(*state, State::Unreachable, "{}", place());
                for element in state.elements() {
                    let Element::Value(variable, values) = element else { panic!("not a value") };
                    assert!(values.may_be(machine.value(*variable).unwrap()), "{element:?} at {}", place());
                    facts_checked.update(|count| count + 1);
                }
            };
            let after = |block: usize, effect: &Effect, machine: &Machine| {
                check(block, &table[block].exit, machine);
                if let Effect::Tested(outcome) = effect {
                    check(block, &table[block].branches.as_ref().unwrap()[usize::from(!outcome)], machine);
                }
            };
            for inputs in 0..6 {
                run::run(&program, inputs, 300, |block, machine| check(block, &table[block].entry, machine), after);
            }
        }
    }
    assert!(facts_checked.get() > 100_000);
}

#[test]
fn sets_of_values_know_every_flat_constant() {
    let mut constants_checked = 0;
    for (seed, tree) in programs(1500, 20) {
        let program = parse(&Spelling::PLAIN.print(&tree));
        let [flat, sets, branch] = ["flat", "sets", "branch"].map(|constants| {
            let table = Tables::new(&program, &options(json!({ "constants": constants }))).facts_in(Cp, 0..usize::MAX);
            table.into_iter().flat_map(|BlockFacts { entry, exit, .. }| [entry, exit]).collect::<Vec<_>>()
        });
        for (point, flat) in flat.iter().enumerate() {
            for constant in flat.elements() {
                assert!(matches!(constant, Element::Value(_, Values::Exactly(_))));
                let knows = |state: &State| state.elements().contains(constant);
                let is_known = knows(&sets[point]) && (knows(&branch[point]) || branch[point] == State::Unreachable);
                assert!(is_known, "seed {seed}, label {}: {constant:?}\n{}", point / 2 + 1, program.text());
                constants_checked += 1;
            }
        }
    }
    assert!(constants_checked > 5_000);
}

#[test]
fn tables_do_not_depend_on_the_history_of_edits() {
    for seed in 0..60 {
        let text = generate::text(seed, 30);
        // Another program hands out the ids first, and the lines then arrive from last to first.
        let mut edited = parse(&generate::text(seed + 1, 30));
        edited.edit(Span::new(0, u32::MAX), "");
        text.split_inclusive('\n').rev().for_each(|line| edited.edit(Span::at(0), line));
        for (name, options) in variants() {
            let [edited, fresh] = [&edited, &parse(&text)].map(|program| {
                serde_json::to_string(&crate::report::analysis_json(&Tables::new(program, &options), &[name])).unwrap()
            });
            assert_eq!(edited, fresh, "seed {seed}, {options:?}");
        }
    }
}

#[test]
fn one_block_has_the_facts_of_its_row() {
    let (program, options) = (parse(&generate::text(7, 450)), options(json!({})));
    let tables = Tables::new(&program, &options);
    for name in AnalysisName::ALL {
        let one_by_one: Vec<_> = (0..program.graph().blocks.len()).map(|block| tables.facts(name, block)).collect();
        assert_eq!(one_by_one, tables.facts_in(name, 0..usize::MAX));
    }
}
