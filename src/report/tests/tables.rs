//! Properties of the tables on random programs.

use std::cell::Cell;

use fastrand::Rng;
use serde_json::json;

use super::naive::{Naive, Set};
use super::{options, variants};
use crate::facts::{BlockFacts, Element, State, Tables};
use crate::interpreter::{Effect, Machine};
use crate::settings::{Precision, TableOptions, Unassigned};
use crate::syntax::{Feature, Term, TermId, Terms};
use crate::testing::generate::{self, Constructs, Expr, Statement};
use crate::testing::spell::Spelling;
use crate::testing::{parse, random_table_options, run, seeds};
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
        Term::Element(array, index) => format!("{}[{}]", print(array), print(index)),
        _ => terms.print(term),
    }
}

#[test]
fn tables_equal_those_of_a_naive_solver() {
    let with_more =
        seeds(200).map(|seed| (seed, generate::program_with(seed, 1 + seed as usize % 25, Constructs::random(seed))));
    for (seed, tree) in programs(seeds(150).end, 4).chain(with_more) {
        let (naive, program) = (Naive::new(&tree), parse(&Spelling::PLAIN.print(&tree)));
        let text = |element: &Element| match element {
            Element::Expression(term) => with_all_parentheses(*term, program.terms()),
            _ => element.text(program.terms()),
        };
        for (name, options) in variants() {
            // The naive solver learns nothing from `assume`.
            if name == "cp" && (options.constants != Precision::Flat || program.has(Feature::Assertion)) {
                continue;
            }
            let tables = Tables::new(&program, &options);
            let (ours, theirs) = (tables.analysis(name).unwrap().facts_in(0..usize::MAX), naive.table(name, &options));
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
fn no_run_contradicts_a_value_analysis() {
    let facts_checked = Cell::new(0);
    let with_more =
        seeds(400).map(|seed| (seed, generate::program_with(seed, 1 + seed as usize % 25, Constructs::random(seed))));
    for (seed, tree) in programs(seeds(400).end, 6).chain(with_more) {
        let program = parse(&Spelling::PLAIN.print(&tree));
        let options = TableOptions { unassigned: Unassigned::Input, ..random_table_options(&mut Rng::with_seed(seed)) };
        let tables = Tables::new(&program, &options);
        let analyses = tables.analyses(&["cp", "sign", "zero", "parity", "interval"]).unwrap();
        let all: Vec<_> = analyses.iter().map(|analysis| analysis.facts_in(0..usize::MAX)).collect();
        let check = |block: usize, state: &State, machine: &Machine| {
            let place = || format!("seed {seed}, label {}, {options:?}\n{}", block + 1, program.text());
            assert_ne!(*state, State::Unreachable, "{}", place());
            for (variable, value) in state.elements().iter().filter_map(Element::valued) {
                assert!(value.contains(machine.value(variable).unwrap()), "{value} at {}", place());
                facts_checked.update(|count| count + 1);
            }
        };
        let before =
            |block: usize, machine: &Machine| all.iter().for_each(|table| check(block, &table[block].entry, machine));
        let after = |block: usize, effect: &Effect, machine: &Machine| {
            for table in &all {
                check(block, &table[block].exit, machine);
                if let (Effect::Tested(outcome), Some(branches)) = (effect, &table[block].branches) {
                    check(block, &branches[usize::from(!outcome)], machine);
                }
            }
        };
        for inputs in 0..4 {
            run::run(&program, inputs, 200, before, after);
        }
    }
    assert!(facts_checked.get() > 100 * seeds(400).end);
}

#[test]
fn sets_of_values_know_every_flat_constant() {
    let mut constants_checked = 0;
    for (seed, tree) in programs(500, 8) {
        let program = parse(&Spelling::PLAIN.print(&tree));
        let [flat, sets, branch] = ["flat", "sets", "branch"].map(|constants| {
            let table = Tables::new(&program, &options(json!({ "constants": constants })))
                .analysis("cp")
                .unwrap()
                .facts_in(0..usize::MAX);
            table.into_iter().flat_map(|BlockFacts { entry, exit, .. }| [entry, exit]).collect::<Vec<_>>()
        });
        for (point, flat) in flat.iter().enumerate() {
            for constant in flat.elements() {
                assert!(constant.valued().unwrap().1.is_atom());
                let knows = |state: &State| state.elements().contains(constant);
                let is_known = knows(&sets[point]) && (knows(&branch[point]) || branch[point] == State::Unreachable);
                assert!(is_known, "seed {seed}, label {}: {constant:?}\n{}", point / 2 + 1, program.text());
                constants_checked += 1;
            }
        }
    }
    assert!(constants_checked > 1_500);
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
                let tables = Tables::new(program, &options);
                serde_json::to_string(&crate::report::analysis_json(&tables, &tables.analyses(&[name]).unwrap()))
                    .unwrap()
            });
            assert_eq!(edited, fresh, "seed {seed}, {options:?}");
        }
    }
}

#[test]
fn one_block_has_the_facts_of_its_row() {
    let (program, options) = (parse(&generate::text(7, 450)), options(json!({})));
    let tables = Tables::new(&program, &options);
    for name in crate::testing::analysis_names() {
        let one_by_one: Vec<_> =
            (0..program.graph().blocks.len()).map(|block| tables.analysis(name).unwrap().facts(block)).collect();
        assert_eq!(one_by_one, tables.analysis(name).unwrap().facts_in(0..usize::MAX));
    }
}
