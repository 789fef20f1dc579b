//! The one place where the type of an analysis is erased: solvers on one side, plain facts on the other.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Domain, Environment, ValueAnalysis};
use crate::arithmetic::Arithmetic;
use crate::dataflow::{
    Analysis, Contexts, Equations, Facts, Iteration, Problem, Solution, Step, Strategy, follow_solver, iterate,
    meet_over_all_paths,
};
use crate::facts::{AbstractValue, AnyValue, BlockFacts, ContextFacts, Element, Point, Side, State, Tables};
use crate::syntax::{Block, Variable};

/// Values are recovered for this many neighbouring blocks at a time.
const BATCH: usize = 64;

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

pub(super) trait Values: Solvers {
    fn facts<'a>(&self, tables: &'a Tables) -> Option<Box<dyn ValueFacts + 'a>>;
    fn tests_refine(&self) -> bool;
    fn learns_from(&self, block: &Block) -> bool;
    fn ignores_order(&self) -> bool;
    fn widens(&self) -> bool;
    fn unknown(&self) -> AnyValue;
    fn all_values(&self) -> Vec<AnyValue>;
    fn apply(&self, operator: Arithmetic, left: &AnyValue, right: &AnyValue) -> Option<AnyValue>;
}

/// The solution of a value analysis, for asking about scattered points.
pub trait ValueFacts {
    /// `None` where no run can be.
    fn value(&self, variable: Variable, point: Point) -> Option<AnyValue>;

    fn is_reachable(&self, point: Point) -> bool;

    /// What a variable holds before it is assigned.
    fn start(&self) -> AnyValue;

    /// For each block at which a variable was widened: what it last grew to there, and what was made of that.
    fn widenings(&self, variable: Variable) -> FxHashMap<usize, [AnyValue; 2]>;
}

/// [`Instance::new`](super::Instance::new) has made sure that there is one.
fn solve<'a, A: Analysis>(analysis: &A, tables: &Tables<'a>) -> Option<Solution<'a, A>> {
    Solution::in_contexts(tables.program, analysis.clone(), Contexts::last_calls(tables.options.context)).ok()
}

/// The facts of a block in some of its contexts, joined. Each context is refined on its own.
fn shown<A: Shown>(analysis: &A, contexts: &[Facts<A::State>], block: usize, tables: &Tables) -> BlockFacts {
    let joined = |side: Side| {
        let states = contexts.iter().map(|facts| state_at(analysis, facts, Point { block, side }, tables));
        let state = states.reduce(|left, right| analysis.join(&left, &right));
        tables.in_scope(analysis.show(&state.unwrap_or_else(|| analysis.bottom(tables.program)), tables), block)
    };
    let has_branches = A::HAS_BRANCHES && tables.program.graph().is_test(block);
    let branches = has_branches.then(|| [true, false].map(|outcome| joined(Side::Edge(outcome))));
    BlockFacts { entry: joined(Side::Entry), exit: joined(Side::Exit), branches }
}

fn state_at<A: Analysis>(analysis: &A, facts: &Facts<A::State>, point: Point, tables: &Tables) -> A::State {
    let mut state = if point.side == Side::Entry { facts.entry.clone() } else { facts.exit.clone() };
    if let Side::Edge(outcome) = point.side {
        analysis.assume(tables.block(point.block), outcome, tables.program.terms(), &mut state);
    }
    state
}

/// For each block of a range, its facts in each context.
fn unjoined<A: Analysis>(solution: &Solution<A>, blocks: Range<usize>, tables: &Tables) -> Vec<Vec<Facts<A::State>>> {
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

impl<D: Domain> Shown for ValueAnalysis<D> {
    const HAS_BRANCHES: bool = true;

    fn show(&self, state: &Self::State, tables: &Tables) -> State {
        let Some(environment) = state else { return State::Unreachable };
        let known = environment.known(tables.program.terms()).into_iter();
        State::Values(known.map(|(variable, value)| Element::Value(variable, AnyValue::new(value.clone()))).collect())
    }
}

impl<D: Domain> Iterable for ValueAnalysis<D> {
    fn extreme(&self, fixpoint: Fixpoint) -> Self::State {
        (fixpoint == Fixpoint::Greatest).then(Environment::default)
    }
}

impl<D: Domain> Values for ValueAnalysis<D> {
    fn facts<'a>(&self, tables: &'a Tables) -> Option<Box<dyn ValueFacts + 'a>> {
        Some(Box::new(Batches { tables, solution: solve(self, tables)?, batches: RefCell::default() }))
    }

    fn tests_refine(&self) -> bool {
        self.tests_refine
    }

    fn learns_from(&self, block: &Block) -> bool {
        ValueAnalysis::learns_from(self, block)
    }

    fn ignores_order(&self) -> bool {
        self.domain.ignores_order()
    }

    fn widens(&self) -> bool {
        self.domain.widening().is_some()
    }

    fn unknown(&self) -> AnyValue {
        AnyValue::new(D::Value::unknown())
    }

    fn all_values(&self) -> Vec<AnyValue> {
        self.domain.all_values().into_iter().map(AnyValue::new).collect()
    }

    fn apply(&self, operator: Arithmetic, left: &AnyValue, right: &AnyValue) -> Option<AnyValue> {
        self.domain.apply(operator, left.downcast()?, right.downcast()?).map(AnyValue::new)
    }
}

type Batch<D> = Vec<Vec<Facts<Option<Environment<<D as Domain>::Value>>>>>;

struct Batches<'a, D: Domain> {
    tables: &'a Tables<'a>,
    solution: Solution<'a, ValueAnalysis<D>>,
    batches: RefCell<FxHashMap<usize, Batch<D>>>,
}

impl<D: Domain> Batches<'_, D> {
    /// One for each context in which a run can be there.
    fn environments(&self, point: Point) -> Vec<Environment<D::Value>> {
        let (first, mut batches) = (point.block - point.block % BATCH, self.batches.borrow_mut());
        let batch = batches.entry(first).or_insert_with(|| unjoined(&self.solution, first..first + BATCH, self.tables));
        let contexts = batch[point.block - first].iter();
        contexts.filter_map(|facts| state_at(&self.solution.analysis, facts, point, self.tables)).collect()
    }
}

impl<D: Domain> ValueFacts for Batches<'_, D> {
    fn value(&self, variable: Variable, point: Point) -> Option<AnyValue> {
        let values = self.environments(point).into_iter().map(|environment| environment.get(variable));
        values.reduce(|left, right| self.solution.analysis.domain.join(&left, &right)).map(AnyValue::new)
    }

    fn is_reachable(&self, point: Point) -> bool {
        !self.environments(point).is_empty()
    }

    fn start(&self) -> AnyValue {
        AnyValue::new(self.solution.analysis.domain.start())
    }

    fn widenings(&self, variable: Variable) -> FxHashMap<usize, [AnyValue; 2]> {
        let mut found = FxHashMap::default();
        for (block, states) in self.solution.widenings() {
            if let [Some(grown), Some(widened)] = states
                && grown.get(variable) != widened.get(variable)
            {
                found.insert(block, [grown, widened].map(|environment| AnyValue::new(environment.get(variable))));
            }
        }
        found
    }
}
