//! Each kind of evidence is replayed with the analyses' own transfer functions, which the search does not use.

use fastrand::Rng;

use super::*;
use crate::dataflow::{Analysis, Direction};
use crate::facts::{Element, Point, Side, Tables};
use crate::framework::{Effect, Instance, Kind, SetProblem, Shown, ValueFacts};
use crate::program::Program;
use crate::syntax::Variable;
use crate::testing::generate::Constructs;
use crate::testing::{generate, parse, random_table_options, seeds};

/// One in four has a half-typed statement.
fn random_program(seed: u64) -> Program {
    let text = generate::text(seed, 3 + seed as usize % 14);
    parse(&if seed.is_multiple_of(4) { text.replacen('+', "+ *", 1) } else { text })
}

fn points(program: &Program) -> impl Iterator<Item = Point> {
    (0..program.graph().blocks.len()).flat_map(|block| [Point::entry(block), Point::exit(block)])
}

fn assert_is_in_flow(program: &Program, path: &[usize]) {
    let flow = program.graph().flow();
    assert!(path.windows(2).all(|pair| flow.contains(&(pair[0], pair[1]))), "{path:?} in\n{}", program.text());
}

struct Judge<'a> {
    program: &'a Program,
    analysis: &'a Instance<'a>,
    problem: &'a SetProblem,
    fact: &'a Element,
}

impl Judge<'_> {
    fn judge(&self) {
        let table = self.analysis.facts_in(0..usize::MAX);
        let outgoing = |block: usize| if self.is_forward() { &table[block].exit } else { &table[block].entry };
        for point in points(self.program) {
            let evidence = evidence(self.analysis, self.fact, point);
            let context = || format!("{:?} at {point:?}: {evidence:?} in\n{}", self.fact, self.program.text());
            match &evidence {
                Evidence::AlwaysGenerated { by, .. } | Evidence::AlwaysKilled { by, .. } => {
                    assert!(
                        by.iter().all(|block| outgoing(*block).elements().contains(self.fact) == evidence.holds()),
                        "{}",
                        context()
                    );
                    let or_untouched = matches!(evidence, Evidence::AlwaysKilled { or_untouched: true, .. });
                    assert_eq!(self.gets_past(by, point), or_untouched, "{}", context());
                }
                Evidence::Killed { path, .. }
                | Evidence::Avoided { path }
                | Evidence::Generated { path }
                | Evidence::FromBoundary { path } => {
                    assert_is_in_flow(self.program, path);
                    let walk: Vec<usize> =
                        if self.is_forward() { path.clone() } else { path.iter().rev().copied().collect() };
                    assert_eq!(walk.last(), Some(&point.block), "{}", context());
                    assert!(self.proves(&evidence, &walk, point), "{}", context());
                    assert!(
                        !self.has_shorter_proof(evidence.holds(), vec![point.block], walk.len(), point),
                        "{}",
                        context()
                    );
                }
            }
        }
    }

    /// `walk` is in the direction of the analysis.
    fn proves(&self, evidence: &Evidence, walk: &[usize], point: Point) -> bool {
        let holds = self.replay(walk, point);
        match evidence {
            Evidence::Killed { killer, .. } => {
                let is_spoilt_by_killer = |step: usize| walk[step] == *killer && !holds[step + 1..].contains(&true);
                self.is_source(walk[0]) && (0..holds.len() - 1).any(is_spoilt_by_killer)
            }
            Evidence::Avoided { .. } => self.is_boundary(walk[0]) && !holds.contains(&true),
            Evidence::FromBoundary { .. } => self.is_boundary(walk[0]) && !holds.contains(&false),
            _ => self.is_source(walk[0]) && holds.len() > 1 && !holds[1..].contains(&false),
        }
    }

    /// Tries every walk to the point that is shorter than `length`, as far as that is quick.
    fn has_shorter_proof(&self, holds: bool, walk: Vec<usize>, length: usize, point: Point) -> bool {
        if walk.len() >= length.min(7) {
            return false;
        }
        let replayed = self.replay(&walk, point);
        let starts_well = self.is_boundary(walk[0]) || replayed.len() > 1 && self.is_source(walk[0]);
        starts_well && replayed.last() == Some(&holds)
            || self
                .upstream(walk[0])
                .any(|block| self.has_shorter_proof(holds, [&[block], &walk[..]].concat(), length, point))
    }

    /// Whether the fact holds at the start of a walk and after each block that it crosses.
    fn replay(&self, walk: &[usize], point: Point) -> Vec<bool> {
        let mut state = self.problem.boundary(self.program);
        let mut holds = vec![self.problem.show(&state, self.analysis.tables).elements().contains(self.fact)];
        for block in &walk[..walk.len() - usize::from(!self.crosses_own_block(point))] {
            self.problem.transfer(&self.program.graph().blocks[*block], self.program.terms(), &mut state);
            holds.push(self.problem.show(&state, self.analysis.tables).elements().contains(self.fact));
        }
        holds
    }

    /// Whether the block computes, copies, defines or reads what the fact is about.
    fn is_source(&self, block: usize) -> bool {
        matches!(self.analysis.effect(self.fact, block), Effect::Generates | Effect::GeneratesAndKills)
    }

    /// Whether some path between the boundary and the point avoids all these blocks.
    fn gets_past(&self, blocks: &[usize], point: Point) -> bool {
        let mut reached = vec![point.block];
        reached.retain(|block| !(self.crosses_own_block(point) && blocks.contains(block)));
        for index in 0.. {
            let Some(block) = reached.get(index) else { break };
            let new: Vec<_> =
                self.upstream(*block).filter(|next| !blocks.contains(next) && !reached.contains(next)).collect();
            reached.extend(new);
        }
        reached.iter().any(|block| self.is_boundary(*block))
    }

    fn upstream(&self, block: usize) -> impl Iterator<Item = usize> {
        let pairs = self.program.graph().flow().into_iter();
        let pairs = pairs.map(|(from, to)| if self.is_forward() { (from, to) } else { (to, from) });
        pairs.filter(move |(_, to)| *to == block).map(|(from, _)| from)
    }

    fn is_boundary(&self, block: usize) -> bool {
        if self.is_forward() { block == 0 } else { self.program.graph().finals().contains(&block) }
    }

    fn crosses_own_block(&self, point: Point) -> bool {
        self.is_forward() == (point.side == Side::Exit)
    }

    fn is_forward(&self) -> bool {
        self.analysis.direction() == Direction::Forward
    }
}

/// The facts that hold somewhere.
fn facts_of(analysis: &Instance) -> Vec<Element> {
    let states = analysis.facts_in(0..usize::MAX).into_iter().flat_map(|facts| [facts.entry, facts.exit]);
    analysis.tables.sorted(states.flat_map(|state| state.elements().to_vec()).collect())
}

#[test]
fn evidence_is_a_shortest_proof() {
    for seed in seeds(50) {
        let (program, options) = (&random_program(seed), random_table_options(&mut Rng::with_seed(seed)));
        let tables = Tables::new(program, &options);
        for analysis in &tables.analyses(&["ae", "rd", "lv", "vb", "copies"]).unwrap() {
            let Kind::KillGen(problem) = analysis.kind() else { panic!("no kill and gen sets") };
            facts_of(analysis).iter().for_each(|fact| Judge { program, analysis, problem, fact }.judge());
        }
    }
}

#[test]
fn evidence_agrees_with_the_table_on_any_flow() {
    for seed in seeds(50) {
        let program = parse(&generate::text_with(seed, 3 + seed as usize % 10, Constructs::random(seed)));
        let options = random_table_options(&mut Rng::with_seed(seed));
        let tables = Tables::new(&program, &options);
        for descriptor in tables.registry().all.iter().filter(|descriptor| !descriptor.is_about_values()) {
            let analysis = Instance::new(descriptor, &tables).unwrap();
            let facts = facts_of(&analysis);
            for point in points(&program) {
                let state = analysis.facts(point.block).at(point.side).unwrap();
                for fact in &facts {
                    let why = evidence(&analysis, fact, point);
                    assert_eq!(
                        why.holds(),
                        state.elements().contains(fact),
                        "{fact:?} at {point:?}: {why:?}\n{}",
                        program.text()
                    );
                }
            }
        }
    }
}

#[test]
fn origins_show_why_a_variable_is_not_constant() {
    for seed in seeds(100) {
        let (program, options) = (&random_program(seed), random_table_options(&mut Rng::with_seed(seed)));
        let tables = Tables::new(program, &options);
        let constants = &*tables.analysis("cp").unwrap().values().unwrap();
        for point in points(program) {
            if !constants.is_reachable(point) {
                let found = obstacles(program.graph(), point, |point| constants.is_reachable(point));
                assert!(!found.is_empty());
                for obstacle in found {
                    let Obstacle::Outcome(block, outcome) = obstacle else { panic!("{obstacle:?}") };
                    assert!(constants.is_reachable(Point::exit(block)));
                    assert!(!constants.is_reachable(Point { block, side: Side::Edge(outcome) }));
                }
                continue;
            }
            for variable in program.variables() {
                let origins = origins(program, constants, variable, point);
                let context = format!("{point:?}: {origins:?} in\n{}", program.text());
                origins.iter().for_each(|origin| judge_origin(program, constants, variable, origin, point));
                let value = constants.value(variable, point).unwrap();
                match (value.is_atom(), &origins[..]) {
                    (true, [only]) => assert_eq!(only.value, value, "{context}"),
                    (true, _) | (_, []) => panic!("{context}"),
                    (_, [only]) => assert!(!only.value.is_atom(), "{context}"),
                    (_, several) => assert!(several.len() == 2 && several[0].value != several[1].value, "{context}"),
                }
            }
        }
    }
}

fn judge_origin(program: &Program, constants: &dyn ValueFacts, variable: Variable, origin: &Origin, point: Point) {
    let Origin { source, value, path } = origin;
    assert_is_in_flow(program, path);
    assert_eq!(path.last(), Some(&point.block));
    assert!(path.iter().all(|block| constants.is_reachable(Point::entry(*block))));
    let defines = |block: &usize| {
        let block = &program.graph().blocks[*block];
        block.is_broken() || block.defines(variable)
    };
    let crossed = &path[..path.len() - usize::from(point.side == Side::Entry)];
    assert_eq!(crossed.iter().rposition(defines), (*source == Source::Definition).then_some(0));
    let side = match source {
        Source::Start => return assert_eq!(path[0], 0),
        Source::Definition | Source::InSomeCall => Side::Exit,
        Source::Test(outcome) => Side::Edge(*outcome),
    };
    assert_eq!(constants.value(variable, Point { block: path[0], side }).as_ref(), Some(value));
}
