//! Each kind of evidence is replayed with the analyses' own transfer functions, which the search does not use.

use fastrand::Rng;

use super::*;
use crate::analysis::*;
use crate::dataflow::{Analysis, Direction, Solution};
use crate::program::Program;
use crate::settings::TableOptions;
use crate::syntax::{TermId, Variable};
use crate::testing::{generate, parse, random_table_options};

const PROGRAMS: u64 = 150;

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

struct Judge<'a, A: Analysis> {
    program: &'a Program,
    options: &'a TableOptions,
    analysis: A,
    fact: Fact,
    has_fact: &'a dyn Fn(&A::State) -> bool,
}

impl<A: Analysis> Judge<'_, A> {
    fn judge(&self) {
        let table = Solution::new(self.program, self.analysis.clone()).all_facts();
        let outgoing = |block: usize| if self.is_forward() { &table[block].exit } else { &table[block].entry };
        for point in points(self.program) {
            let evidence = evidence(self.program, self.options, self.fact, point);
            let context = || format!("{:?} at {point:?}: {evidence:?} in\n{}", self.fact, self.program.text());
            let state = if point.side == Side::Entry { &table[point.block].entry } else { &table[point.block].exit };
            assert_eq!(evidence.holds(), (self.has_fact)(state), "{}", context());
            match &evidence {
                Evidence::AlwaysGenerated { by } | Evidence::AlwaysKilled { by, .. } => {
                    assert!(
                        by.iter().all(|block| (self.has_fact)(outgoing(*block)) == evidence.holds()),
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
        let mut state = self.analysis.boundary(self.program);
        let mut holds = vec![(self.has_fact)(&state)];
        for block in &walk[..walk.len() - usize::from(!self.crosses_own_block(point))] {
            self.analysis.transfer(&self.program.graph().blocks[*block], self.program.terms(), &mut state);
            holds.push((self.has_fact)(&state));
        }
        holds
    }

    /// Whether the block computes, copies, defines or reads what the fact is about.
    fn is_source(&self, index: usize) -> bool {
        let (block, terms) = (&self.program.graph().blocks[index], self.program.terms());
        match self.fact {
            Fact::Available(term) | Fact::VeryBusy(term) => {
                self.options.tracked().evaluated_by(block, terms).any(|each| each == term)
            }
            Fact::Copy(copy, original) => {
                copy != original && block.assignment() == Some((copy, terms.term_of(original)))
            }
            Fact::Reaches(_, site) => site == Some(index),
            Fact::Live(variable) => block.is_broken() || block.uses(terms).any(|(read, _)| read == variable),
        }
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
        A::DIRECTION == Direction::Forward
    }
}

fn for_random_programs(test: impl Fn(&Program, &TableOptions)) {
    for seed in 0..PROGRAMS {
        test(&random_program(seed), &random_table_options(&mut Rng::with_seed(seed)));
    }
}

fn judge<A: Analysis>(
    program: &Program,
    options: &TableOptions,
    analysis: A,
    fact: Fact,
    has_fact: &dyn Fn(&A::State) -> bool,
) {
    Judge { program, options, analysis, fact, has_fact }.judge();
}

#[test]
fn evidence_about_expressions_is_a_shortest_proof() {
    for_random_programs(|program, options| {
        let tracked = options.tracked();
        let blocks = program.graph().blocks.iter();
        let mut all: Vec<TermId> = blocks.flat_map(|block| tracked.evaluated_by(block, program.terms())).collect();
        all.sort_unstable();
        all.dedup();
        for term in all {
            judge(program, options, AvailableExpressions(tracked), Fact::Available(term), &|set| set.contains(term));
            judge(program, options, VeryBusyExpressions(tracked), Fact::VeryBusy(term), &|set| set.contains(term));
        }
    });
}

#[test]
fn evidence_about_variables_is_a_shortest_proof() {
    for_random_programs(|program, options| {
        let blocks = &program.graph().blocks;
        for variable in program.variables() {
            let live = LiveVariables(options.live_at_exit.clone());
            judge(program, options, live, Fact::Live(variable), &|set| set.contains(variable));
            for original in program.variables() {
                let fact = Fact::Copy(variable, original);
                judge(program, options, AvailableCopies, fact, &|copies| copies.get(variable) == Some(&original));
            }
            let sites = (0..blocks.len())
                .filter(|site| blocks[*site].is_broken() || blocks[*site].assigned() == Some(variable));
            for site in sites.map(Some).chain([None]) {
                let definition = site.map_or(Definition::Initial, |site| Definition::At(blocks[site].id));
                judge(program, options, ReachingDefinitions, Fact::Reaches(variable, site), &|reaching| {
                    reaching.get(variable).is_some_and(|definitions| definitions.contains(definition))
                });
            }
        }
    });
}

#[test]
fn origins_show_why_a_variable_is_not_constant() {
    for_random_programs(|program, options| {
        let mut constants = Constants::new(program, options.constant_propagation());
        for point in points(program) {
            let Some(environment) = constants.at(point) else {
                let outcomes = constants.impossible_outcomes(point);
                assert!(!outcomes.is_empty());
                for (block, outcome) in outcomes {
                    assert!(constants.at(Point::exit(block)).is_some());
                    assert!(constants.at(Point { block, side: Side::Edge(outcome) }).is_none());
                }
                continue;
            };
            for variable in program.variables() {
                let origins = constants.origins(variable, point);
                let context = format!("{point:?}: {origins:?} in\n{}", program.text());
                origins.iter().for_each(|origin| judge_origin(program, &mut constants, variable, origin, point));
                match (environment.get(variable), &origins[..]) {
                    (constant @ Values::Exactly(_), [only]) => assert_eq!(only.values, constant, "{context}"),
                    (Values::Exactly(_), _) | (_, []) => panic!("{context}"),
                    (_, [only]) => assert!(only.values.constant().is_none(), "{context}"),
                    (_, several) => assert!(several.len() == 2 && several[0].values != several[1].values, "{context}"),
                }
            }
        }
    });
}

fn judge_origin(program: &Program, constants: &mut Constants, variable: Variable, origin: &Origin, point: Point) {
    let Origin { source, values, path } = origin;
    assert_is_in_flow(program, path);
    assert_eq!(path.last(), Some(&point.block));
    assert!(path.iter().all(|block| constants.at(Point::entry(*block)).is_some()));
    let defines = |block: &usize| {
        let block = &program.graph().blocks[*block];
        block.is_broken() || block.assigned() == Some(variable)
    };
    let crossed = &path[..path.len() - usize::from(point.side == Side::Entry)];
    assert_eq!(crossed.iter().rposition(defines), (*source == Source::Definition).then_some(0));
    let side = match source {
        Source::Start => return assert_eq!(path[0], 0),
        Source::Definition => Side::Exit,
        Source::Test(outcome) => Side::Edge(*outcome),
    };
    assert_eq!(constants.at(Point { block: path[0], side }).unwrap().get(variable), *values);
}
