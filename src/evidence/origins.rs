//! Where a variable's values come from, along the edges that constant propagation takes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trail::{Step, Trail};
use super::{Path, Point, Side};
use crate::analysis::{ConstantPropagation, Environment, Values};
use crate::dataflow::{Facts, Solution};
use crate::program::Program;
use crate::syntax::Variable;

/// Facts are recovered for this many neighbouring blocks at a time.
const BATCH: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub source: Source,
    /// What the variable can be when it leaves the source.
    pub values: Values,
    /// A shortest way from the source to the point on which the variable is not assigned again.
    pub path: Path,
}

/// Its block is the first of the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Start,
    /// An assignment, a `read`, or a broken statement.
    Definition,
    /// A test that narrows the values down when it has this outcome.
    Test(bool),
}

/// The solution of constant propagation, for asking about scattered points.
pub struct Constants<'a> {
    program: &'a Program,
    solution: Solution<'a, ConstantPropagation>,
    batches: FxHashMap<usize, Vec<Facts<Option<Environment>>>>,
}

impl<'a> Constants<'a> {
    pub fn new(program: &'a Program, analysis: ConstantPropagation) -> Constants<'a> {
        Constants { program, solution: Solution::new(program, analysis), batches: FxHashMap::default() }
    }

    /// `None` where no run can be.
    pub fn at(&mut self, Point { block, side }: Point) -> Option<Environment> {
        let first = block - block % BATCH;
        let facts =
            &self.batches.entry(first).or_insert_with(|| self.solution.facts_in(first..first + BATCH))[block - first];
        match side {
            Side::Entry => facts.entry.clone(),
            Side::Exit => facts.exit.clone(),
            Side::Edge(outcome) => self.solution.on_edge(&self.program.graph().blocks[block], facts, outcome),
        }
    }

    /// The nearest origin and, if there is one, the nearest that disagrees with it. Empty if these do not show
    /// why the variable is not constant, as when the analysis has given up early in a deep nest of loops.
    pub fn origins(&mut self, variable: Variable, point: Point) -> Vec<Origin> {
        let Some(here) = self.values(variable, point) else { return Vec::new() };
        let mut found: Vec<Origin> = Vec::new();
        let mut trail = Trail::starting_at(point.block, point.side);
        let mut seen = FxHashSet::default();
        while let Some(Step { block, note: side, .. }) = trail.advance() {
            let here_is_exclusion = matches!(here, Values::Except(_));
            let mut source = self.source_at(variable, Point { block, side }, here_is_exclusion);
            if source.is_none() {
                for edge in self.program.graph().edges_to(block) {
                    let side = edge.outcome.map_or(Side::Exit, Side::Edge);
                    if seen.insert((edge.from, edge.outcome)) && self.at(Point { block: edge.from, side }).is_some() {
                        trail.branch(edge.from, side);
                    }
                }
                let start = if self.solution.analysis.starts_undefined { Values::undefined() } else { Values::Unknown };
                source = (block == 0).then_some((Source::Start, start));
            }
            // UNDEF gives way to any value, so it explains only itself.
            let Some((source, values)) = source.filter(|(_, values)| *values != Values::undefined() || *values == here)
            else {
                continue;
            };
            if found.iter().all(|earlier| earlier.values != values) {
                found.push(Origin { source, values, path: trail.way_back() });
            }
            if source == Source::Start && here == Values::Unknown {
                // That a test has since pinned an input down on another path is beside the point.
                found.retain(|origin| !matches!(origin.source, Source::Test(_)));
                break;
            }
            if found.len() == 2 || here.constant().is_some() {
                break;
            }
        }
        if matches!(&found[..], [only] if only.values.constant().is_some() && only.values != here) {
            found.clear();
        }
        found
    }

    /// The nearest tests with an outcome that cannot happen and would lead to an unreachable point.
    pub fn impossible_outcomes(&mut self, point: Point) -> Vec<(usize, bool)> {
        let (mut pending, mut seen, mut found) = (vec![point], FxHashSet::default(), Vec::new());
        while let Some(Point { block, side }) = pending.pop() {
            match side {
                Side::Edge(outcome) if self.at(Point::exit(block)).is_some() => found.push((block, outcome)),
                _ => {
                    let edges = self.program.graph().edges_to(block).iter();
                    let unseen = edges.filter(|edge| seen.insert((edge.from, edge.outcome)));
                    pending.extend(
                        unseen
                            .map(|edge| Point { block: edge.from, side: edge.outcome.map_or(Side::Exit, Side::Edge) }),
                    );
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// What gives the variable its values between a block's entry and this point of the same block.
    fn source_at(&mut self, variable: Variable, point: Point, counts_exclusions: bool) -> Option<(Source, Values)> {
        let block = &self.program.graph().blocks[point.block];
        match point.side {
            Side::Entry => None,
            _ if block.is_broken() || block.defines(variable) => {
                Some((Source::Definition, self.values(variable, point)?))
            }
            Side::Exit => None,
            Side::Edge(outcome) => {
                let (before, after) = (self.values(variable, Point::exit(point.block))?, self.values(variable, point)?);
                let narrows = after != before && (after.listed().is_some() || counts_exclusions);
                narrows.then_some((Source::Test(outcome), after))
            }
        }
    }

    fn values(&mut self, variable: Variable, point: Point) -> Option<Values> {
        self.at(point).map(|environment| environment.get(variable))
    }
}
