//! Where the type of an analysis is erased: solvers on one side, plain facts on the other.

use std::ops::Range;

use crate::dataflow::{
    Analysis, Contexts, Equations, Facts, Iteration, Problem, Solution, Step, Strategy, follow_solver, iterate,
    meet_over_all_paths,
};
use crate::facts::{BlockFacts, ContextFacts, Point, Side, State, Tables};

/// An analysis whose states can be listed.
pub trait Shown: Analysis {
    /// A test has a true and a false state.
    const HAS_BRANCHES: bool = false;

    /// In the order of the tables.
    fn show(&self, state: &Self::State, tables: &Tables) -> State;
}

/// One that the textbook's solvers can start from either end of its lattice.
pub(super) trait Iterable: Shown {
    fn extreme(&self, fixpoint: Fixpoint) -> Self::State;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Fixpoint {
    /// Start from the empty set; for values, from unreachable
    Least,
    /// Start from the set of all facts; for values, from nothing known
    Greatest,
}

impl Fixpoint {
    pub fn name(self) -> &'static str {
        match self {
            Fixpoint::Least => "least",
            Fixpoint::Greatest => "greatest",
        }
    }
}

pub enum Schedule<'a> {
    /// With the nodes of one pass, or of the first worklist.
    Textbook(Strategy, &'a [usize], Fixpoint),
    /// That of the solver behind the tables.
    Fixed,
}

pub(super) trait Table {
    fn facts_in(&self, blocks: Range<usize>, tables: &Tables) -> Vec<BlockFacts>;
    fn contexts(&self, block: usize, tables: &Tables) -> Vec<ContextFacts>;
}

pub(super) trait Solvers: Table {
    fn boundary_state(&self, tables: &Tables) -> State;
    fn bottom_state(&self, tables: &Tables) -> State;
    fn iterate(&self, equations: &Equations, schedule: Schedule, tables: &Tables) -> Option<Box<dyn Recorded>>;
    fn over_all_paths(&self, equations: &Equations, most_steps: usize, tables: &Tables) -> Option<Vec<BlockFacts>>;
}

/// The steps to a fixed point. They count from 1, and step 0 gives every node the start value.
pub trait Recorded {
    fn steps(&self) -> &[Step];

    /// The facts that these steps gave a block, joined.
    fn facts(&self, steps: &[usize], block: usize, tables: &Tables) -> BlockFacts;

    /// The value of the equation, for a step with an operator.
    fn operand(&self, step: usize, block: usize, tables: &Tables) -> Option<State>;
}

/// [`Instance::new`](super::Instance::new) has made sure that there is one.
pub(super) fn solve<'a, A: Analysis>(analysis: &A, tables: &Tables<'a>) -> Option<Solution<'a, A>> {
    Solution::in_contexts(tables.program, analysis.clone(), Contexts::last_calls(tables.options.context)).ok()
}

/// The facts of a block in some of its contexts, joined. Each context is refined on its own.
fn shown<A: Shown>(analysis: &A, contexts: &[Facts<A::State>], block: usize, tables: &Tables) -> BlockFacts {
    let joined = |side: Side| {
        let states = contexts.iter().map(|facts| state_at(analysis, facts, Point { block, side }, tables));
        let state = states.reduce(|left, right| analysis.join(&left, &right));
        tables.in_scope(analysis.show(&state.unwrap_or_else(|| analysis.bottom(tables.program)), tables), block)
    };
    let has_branches = A::HAS_BRANCHES && tables.program.is_test(block);
    let branches = has_branches.then(|| [true, false].map(|outcome| joined(Side::Edge(outcome))));
    BlockFacts { entry: joined(Side::Entry), exit: joined(Side::Exit), branches }
}

pub(super) fn state_at<A: Analysis>(analysis: &A, facts: &Facts<A::State>, point: Point, tables: &Tables) -> A::State {
    let mut state = if point.side == Side::Entry { facts.entry.clone() } else { facts.exit.clone() };
    if let Side::Edge(outcome) = point.side {
        analysis.assume(tables.program.block(point.block), outcome, tables.program.terms(), &mut state);
    }
    state
}

/// For each block of a range, its facts in each context.
pub(super) fn unjoined<A: Analysis>(
    solution: &Solution<A>,
    blocks: Range<usize>,
    tables: &Tables,
) -> Vec<Vec<Facts<A::State>>> {
    if !tables.program.has_procedures() {
        return solution.facts_in(blocks).into_iter().map(|facts| vec![facts]).collect();
    }
    let blocks = blocks.start..blocks.end.min(tables.block_count());
    blocks.map(|block| solution.by_context(block).map(|(_, facts)| facts).collect()).collect()
}

impl<A: Shown> Table for A {
    fn facts_in(&self, blocks: Range<usize>, tables: &Tables) -> Vec<BlockFacts> {
        let Some(solution) = solve(self, tables) else { return Vec::new() };
        let facts = unjoined(&solution, blocks.clone(), tables);
        blocks.zip(facts).map(|(block, contexts)| shown(self, &contexts, block, tables)).collect()
    }

    fn contexts(&self, block: usize, tables: &Tables) -> Vec<ContextFacts> {
        let Some(solution) = solve(self, tables) else { return Vec::new() };
        let called = solution.by_context(block).filter_map(|(calls, facts)| Some((calls?.to_vec(), facts)));
        called.map(|(calls, facts)| ContextFacts { calls, facts: shown(self, &[facts], block, tables) }).collect()
    }
}

impl<A: Iterable> Solvers for A {
    fn boundary_state(&self, tables: &Tables) -> State {
        self.show(&self.boundary(tables.program), tables)
    }

    fn bottom_state(&self, tables: &Tables) -> State {
        self.show(&self.bottom(tables.program), tables)
    }

    fn iterate(&self, equations: &Equations, schedule: Schedule, tables: &Tables) -> Option<Box<dyn Recorded>> {
        let problem = Problem::new(tables.program, self, equations);
        let (iteration, start) = match schedule {
            Schedule::Textbook(strategy, order, fixpoint) => {
                let start = self.extreme(fixpoint);
                (iterate(&problem, &start, strategy, order)?, start)
            }
            Schedule::Fixed => (follow_solver(&problem)?, problem.bottom().clone()),
        };
        Some(Box::new(Recording {
            analysis: self.clone(),
            start: Facts { entry: start.clone(), exit: start },
            iteration,
        }))
    }

    fn over_all_paths(&self, equations: &Equations, most_steps: usize, tables: &Tables) -> Option<Vec<BlockFacts>> {
        let facts = meet_over_all_paths(&Problem::new(tables.program, self, equations), most_steps)?;
        Some(facts.into_iter().enumerate().map(|(block, facts)| shown(self, &[facts], block, tables)).collect())
    }
}

/// Keeps the states as they are, where they share most of their memory, and lists one only when it is asked for.
struct Recording<A: Analysis> {
    analysis: A,
    start: Facts<A::State>,
    iteration: Iteration<A::State>,
}

impl<A: Shown> Recorded for Recording<A> {
    fn steps(&self) -> &[Step] {
        &self.iteration.steps
    }

    fn facts(&self, steps: &[usize], block: usize, tables: &Tables) -> BlockFacts {
        let result = |step: &usize| step.checked_sub(1).map_or(&self.start, |index| &self.iteration.results[index]);
        shown(&self.analysis, &steps.iter().map(result).cloned().collect::<Vec<_>>(), block, tables)
    }

    fn operand(&self, step: usize, block: usize, tables: &Tables) -> Option<State> {
        Some(tables.in_scope(self.analysis.show(self.iteration.operands.get(&(step - 1))?, tables), block))
    }
}
