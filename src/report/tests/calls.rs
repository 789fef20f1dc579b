//! The analyses across calls: against real runs, and against the program with its calls inlined.

use std::cell::RefCell;
use std::collections::BTreeSet;

use fastrand::Rng;

use crate::evidence::{Evidence, evidence};
use crate::facts::{BlockFacts, Element, Point, State, Tables};
use crate::interpreter::Machine;
use crate::program::Program;
use crate::settings::{DefinitionsAtStart, TableOptions, Unassigned};
use crate::syntax::{Action, Block, TermId, Variable};
use crate::testing::generate::Constructs;
use crate::testing::inline::inlined;
use crate::testing::procedures::{self, Recursion};
use crate::testing::run::{Ending, run};
use crate::testing::spell::Spelling;
use crate::testing::{parse, random_table_options, seeds};

fn recursive_programs(count: u64) -> impl Iterator<Item = (Program, TableOptions)> {
    seeds(count).map(|seed| {
        let options = random_table_options(&mut Rng::with_seed(seed));
        let options = TableOptions {
            context: seed as u16 % 3,
            unassigned: Unassigned::Input,
            definitions_at_start: DefinitionsAtStart::All,
            commutative: false,
            ..options
        };
        (parse(&procedures::text(seed, 12, Constructs::random(seed), Recursion::Mutual)), options)
    })
}

/// A block that ran, and the number of the call whose locals it names.
#[derive(Clone, Copy)]
struct Event {
    block: usize,
    call: usize,
}

struct Trace<'a> {
    program: &'a Program,
    events: Vec<Event>,
    has_finished: bool,
}

impl<'a> Trace<'a> {
    fn new(program: &'a Program, inputs: u64) -> Trace<'a> {
        let (mut events, mut calls) = (Vec::new(), vec![0]);
        let record = |block: usize, _: &Machine| {
            match program.graph().blocks[block].action {
                Action::ProcedureEntry => calls.push(events.len() + 1),
                Action::AfterCall(_) => drop(calls.pop()),
                _ => {}
            }
            events.push(Event { block, call: calls[calls.len() - 1] });
        };
        let has_finished = run(program, inputs, 120, record, |_, _, _| {}).0 == Ending::Finished;
        Trace { program, events, has_finished }
    }

    fn block(&self, event: &Event) -> &'a Block {
        &self.program.graph().blocks[event.block]
    }

    /// Both events mean the same place by this variable.
    fn shares(&self, variable: Variable, left: &Event, right: &Event) -> bool {
        self.program.terms().owner(variable).is_none() || left.call == right.call
    }

    fn changes(&self, fact: &Element, event: &Event, here: &Event) -> bool {
        fact.mentions(
            |variable| self.block(event).defines(variable) && self.shares(variable, event, here),
            self.program.terms(),
        )
    }

    fn computes(&self, term: TermId, event: &Event, here: &Event) -> bool {
        let is_foreign =
            Element::Expression(term).mentions(|variable| !self.shares(variable, event, here), self.program.terms());
        !is_foreign && self.block(event).nodes.iter().any(|node| node.term == term)
    }

    /// Whether what the run did bears out the state at the entry of one of its events.
    fn bears_out(&self, analysis: &str, state: &[Element], at: usize, tables: &Tables) -> bool {
        let (earlier, later, here) = (&self.events[..at], &self.events[at..], &self.events[at]);
        let scope = self.program.scope_of(here.block);
        let mut visible =
            tables.variables().iter().copied().filter(|variable| self.program.is_visible(*variable, scope));
        let overwrites =
            |event: &Event, variable| self.block(event).overwrites(variable) && self.shares(variable, event, here);
        let mut facts = state.iter();
        match analysis {
            "ae" => facts.all(|fact| {
                let Element::Expression(term) = fact else { return false };
                earlier
                    .iter()
                    .rev()
                    .take_while(|event| !self.changes(fact, event, here))
                    .any(|event| self.computes(*term, event, here))
            }),
            "vb" => facts.all(|fact| {
                let Element::Expression(term) = fact else { return false };
                let next =
                    later.iter().find(|event| self.computes(*term, event, here) || self.changes(fact, event, here));
                next.map_or(!self.has_finished, |event| self.computes(*term, event, here))
            }),
            "copies" => facts.all(|fact| {
                let [Element::Variable(copy), Element::Variable(original)] = *fact.parts() else { return false };
                let last = earlier.iter().rfind(|event| self.changes(fact, event, here));
                last.is_some_and(|event| {
                    self.block(event).assignment() == Some((copy, self.program.terms().term_of(original)))
                })
            }),
            "dom" => facts.all(|fact| earlier.iter().any(|event| tables.label(event.block) == *fact)),
            "rd" => visible.all(|variable| {
                let site = earlier
                    .iter()
                    .rfind(|event| overwrites(event, variable))
                    .map_or(Element::Unknown, |event| tables.label(event.block));
                let is_about_to_be_bound =
                    self.block(here).action == Action::ProcedureEntry && self.block(here).defines(variable);
                is_about_to_be_bound || state.contains(&Element::pair(Element::Variable(variable), site))
            }),
            _ => visible.all(|variable| {
                let reads = |event: &Event| {
                    let counts =
                        analysis == "lv" || self.block(event).writes() || self.block(event).condition().is_some();
                    counts
                        && self.shares(variable, event, here)
                        && self.block(event).uses(self.program.terms()).any(|(read, _)| read == variable)
                };
                let next = later.iter().find(|event| reads(event) || overwrites(event, variable));
                !next.is_some_and(reads) || state.contains(&Element::Variable(variable))
            }),
        }
    }
}

#[test]
fn real_runs_bear_out_the_analyses_of_sets() {
    let mut events = 0;
    for (program, options) in recursive_programs(60) {
        let (tables, traces) = (Tables::new(&program, &options), [0, 1].map(|inputs| Trace::new(&program, inputs)));
        for descriptor in tables.registry().all.iter().filter(|descriptor| !descriptor.is_about_values()) {
            let (name, table) =
                (&descriptor.names.key, tables.analysis(&descriptor.names.key).unwrap().facts_in(0..usize::MAX));
            for trace in &traces {
                for (at, event) in trace.events.iter().enumerate() {
                    let is_borne_out = trace.bears_out(name, table[event.block].entry.elements(), at, &tables);
                    assert!(
                        is_borne_out,
                        "{name} at block {}, event {at}, {options:?}\n{}",
                        event.block,
                        program.text()
                    );
                    events += 1;
                }
            }
        }
    }
    assert!(events > 50 * seeds(60).end);
}

#[test]
fn each_state_of_a_run_lies_within_the_values_of_its_context() {
    let checked = RefCell::new(0);
    for (program, options) in recursive_programs(60) {
        let tables = Tables::new(&program, &options);
        let analyses = tables.analyses(&["cp", "sign", "zero", "parity", "interval"]).unwrap();
        let contexts = |block| analyses.iter().flat_map(|analysis| analysis.contexts(block)).collect::<Vec<_>>();
        let contexts: Vec<_> = (0..tables.block_count()).map(contexts).collect();
        let check = |block: usize, machine: &Machine| {
            // The machine passes values within these blocks, and the analyses on the way to them.
            if matches!(tables.block(block).action, Action::ProcedureEntry | Action::AfterCall(_)) {
                return;
            }
            let stack: Vec<usize> = machine.call_stack().collect();
            let calls = &stack[stack.len().saturating_sub(options.context.into())..];
            let states: Vec<&State> = contexts[block]
                .iter()
                .filter(|context| context.calls == calls)
                .map(|context| &context.facts.entry)
                .collect();
            assert!(
                states.len() == analyses.len() && !states.contains(&&State::Unreachable),
                "block {block}\n{}",
                program.text()
            );
            for (variable, value) in states.iter().flat_map(|state| state.elements()).filter_map(Element::valued) {
                assert!(
                    machine.value(variable).is_some_and(|real| value.contains(real)),
                    "{value} at block {block}\n{}",
                    program.text()
                );
                *checked.borrow_mut() += 1;
            }
        };
        for inputs in 0..3 {
            run(&program, inputs, 200, check, |_, _, _| {});
        }
    }
    assert!(checked.into_inner() > 100 * seeds(60).end);
}

/// Without `halt` and endless jumps every call can return, so no fact of the inlined program rests on a dead end.
fn program_and_inlined(seed: u64) -> (Program, Program, Vec<usize>) {
    let tree = procedures::program(seed, 10, Constructs::random(seed).structured(), Recursion::None);
    let flat = inlined(&tree);
    (parse(&Spelling::PLAIN.print(&tree)), parse(&Spelling::PLAIN.print(&flat.statements)), flat.origins)
}

#[test]
fn with_enough_context_the_facts_about_globals_are_those_of_the_inlined_program() {
    let (options, mut compared) = (TableOptions { context: 4, ..TableOptions::default() }, 0);
    for seed in seeds(60) {
        let (program, flat, origins) = program_and_inlined(seed);
        let (tables, flat_tables) = (Tables::new(&program, &options), Tables::new(&flat, &options));
        for name in ["ae", "rd", "lv", "vb", "copies", "slv"] {
            let (analysis, theirs) =
                (tables.analysis(name).unwrap(), flat_tables.analysis(name).unwrap().facts_in(0..usize::MAX));
            for block in (0..tables.block_count()).filter(|block| !tables.block(*block).action.is_linkage()) {
                let is_shared = |name: &str| {
                    let variable = program.find_in_scope(name, program.scope_of(block));
                    variable.is_some_and(|variable| program.terms().owner(variable).is_none())
                        && flat.find_variable(name).is_some()
                };
                let listed = |facts: &BlockFacts, of: &Program, origin: &dyn Fn(usize) -> usize| -> BTreeSet<String> {
                    let shared =
                        facts.entry.elements().iter().filter(|fact| {
                            !fact.mentions(|variable| !is_shared(of.terms().name(variable)), of.terms())
                        });
                    let text = |fact: &Element| match fact.parts() {
                        [variable, Element::Label(site)] => {
                            format!("{}@{}", variable.text(of.terms()), origin(site.block))
                        }
                        _ => fact.text(of.terms()),
                    };
                    shared.map(text).collect()
                };
                let ours: BTreeSet<_> = analysis
                    .contexts(block)
                    .iter()
                    .map(|context| listed(&context.facts, &program, &|block| block))
                    .collect();
                let copies = (0..origins.len())
                    .filter(|copy| origins[*copy] == block && (*copy == 0 || origins[copy - 1] != block));
                let theirs: BTreeSet<_> =
                    copies.map(|copy| listed(&theirs[copy], &flat, &|copy| origins[copy])).collect();
                assert_eq!(ours, theirs, "seed {seed}, {name} at block {block}\n{}", program.text());
                compared += ours.iter().flatten().count();
            }
        }
    }
    assert!(compared as u64 > 20 * seeds(60).end);
}

#[test]
fn a_reason_agrees_with_the_table_and_its_path_returns_to_its_calls() {
    let (options, mut returns) = (TableOptions { context: 4, ..TableOptions::default() }, 0);
    for seed in seeds(25) {
        let program = program_and_inlined(seed).0;
        let (tables, graph) = (Tables::new(&program, &options), program.graph());
        let is_all_called =
            (0..graph.blocks.len()).all(|block| !tables.analysis("ae").unwrap().contexts(block).is_empty());
        for analysis in tables.analyses(&["ae", "rd", "lv", "vb"]).unwrap().iter().filter(|_| is_all_called) {
            let table = analysis.facts_in(0..usize::MAX);
            let all =
                State::Set(tables.sorted(table.iter().flat_map(|facts| facts.entry.elements().to_vec()).collect()));
            for (block, facts) in
                table.iter().enumerate().filter(|(block, _)| !graph.blocks[*block].action.is_linkage())
            {
                for fact in tables.in_scope(all.clone(), block).elements() {
                    let why = evidence(analysis, fact, Point::entry(block));
                    let context = || {
                        format!(
                            "{} {} at block {block}: {why:?}\n{}",
                            analysis.names().key,
                            fact.text(program.terms()),
                            program.text()
                        )
                    };
                    assert_eq!(why.holds(), facts.entry.elements().contains(fact), "{}", context());
                    let (Evidence::Killed { path, .. }
                    | Evidence::Avoided { path }
                    | Evidence::Generated { path }
                    | Evidence::FromBoundary { path }) = &why
                    else {
                        continue;
                    };
                    let mut open_calls = Vec::new();
                    for step in path.windows(2) {
                        match graph.blocks[step[0]].action {
                            Action::Call if step[1] == step[0] + 1 && graph.call_at(step[1]).is_some() => continue,
                            Action::Call => open_calls.push(step[0]),
                            Action::ProcedureExit => {
                                assert!(open_calls.pop().is_none_or(|call| step[1] == call + 1), "{}", context());
                                returns += 1;
                            }
                            _ => {}
                        }
                        assert!(graph.edges_from(step[0]).iter().any(|edge| edge.to == step[1]), "{}", context());
                    }
                }
            }
        }
    }
    assert!(returns > seeds(25).end);
}
