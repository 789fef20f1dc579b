//! What a value analysis offers beyond its table, whatever its domain.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::erased::{Iterable, Solvers, solve, state_at, unjoined};
use super::{Domain, Environment, Fixpoint, Shown, ValueAnalysis};
use crate::arithmetic::Arithmetic;
use crate::dataflow::{Facts, Solution};
use crate::facts::{AbstractValue, AnyValue, Element, Point, State, Tables};
use crate::syntax::{Block, Variable};

/// Values are recovered for this many neighbouring blocks at a time.
const BATCH: usize = 64;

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
