//! The steps to a fixed point as data, for the table of iterations and for stepping on the graph.

use std::collections::VecDeque;

use super::framework::{Bits, Framework, Kind};
use super::{Fixpoint, Method, Refusal};
use crate::dataflow::{Analysis, Facts, Iteration, Step, Strategy, follow_solver, iterate};
use crate::facts::describe::{Described, Join, with_analysis};
use crate::facts::{BlockFacts, State, Tables};
use crate::program::Program;
use crate::settings::AnalysisName;

const MOST_STEPS: usize = 100_000;

/// Steps count from 1. After step 0, every point has the start value.
pub struct Steps<'a> {
    pub steps: Vec<Step>,
    /// `None` if the order of the steps is fixed.
    pub strategy: Option<Strategy>,
    /// The blocks of one pass, or the first worklist.
    pub order: Vec<usize>,
    pub fixpoint: Fixpoint,
    /// The one that the tables show.
    pub usual_fixpoint: Fixpoint,
    show: Box<dyn Fn(usize, usize) -> BlockFacts + 'a>,
}

impl<'a> Steps<'a> {
    pub fn new(tables: &'a Tables<'a>, name: AnalysisName, method: Method) -> Result<Steps<'a>, Refusal> {
        with_analysis!(name, tables.options, |analysis| Steps::of(&Framework::new(tables, analysis)?, method))
    }

    pub(super) fn of<A: Described>(framework: &Framework<'a, A>, method: Method) -> Result<Steps<'a>, Refusal> {
        let (tables, program) = (framework.tables, framework.tables.program);
        let usual_fixpoint = match &framework.kind {
            Kind::Sets(sets) if sets.join == Join::Intersection => Fixpoint::Greatest,
            _ => Fixpoint::Least,
        };
        let fixpoint = method.fixpoint.unwrap_or(usual_fixpoint);
        let order = method.order.blocks(framework.flow);
        let schedule = (method.strategy, &order[..]);
        let mut strategy = Some(method.strategy);
        let (steps, show) = match &framework.kind {
            Kind::Sets(sets) => {
                let start = if fixpoint == Fixpoint::Least { Bits::default() } else { sets.all() };
                let (iteration, shown) = (iterate(program, sets, &start, schedule, MOST_STEPS), sets.clone());
                erase_type(iteration, start, program, (sets.clone(), false), move |bits| shown.show(bits))?
            }
            Kind::Values(lattice) => {
                let analysis = framework.analysis.clone();
                let start = if fixpoint == Fixpoint::Least { &lattice.bottom } else { &lattice.top };
                let iteration = match (lattice.is_monotone, fixpoint) {
                    (true, _) => iterate(program, &analysis, start, schedule, MOST_STEPS),
                    (false, Fixpoint::Least) => {
                        strategy = None;
                        follow_solver(program, &analysis, start, MOST_STEPS)
                    }
                    (false, Fixpoint::Greatest) => return Err(Refusal(NO_GREATEST_FIXPOINT.to_owned())),
                };
                let show = move |state: &A::State| A::show(state, tables);
                erase_type(iteration, start.clone(), program, (analysis, A::HAS_BRANCHES), show)?
            }
        };
        Ok(Steps { steps, strategy, order, fixpoint, usual_fixpoint, show })
    }

    /// The facts that a step gave the block that it visited.
    pub fn result(&self, step: usize) -> BlockFacts {
        (self.show)(step, self.steps[step - 1].block)
    }

    /// Gives the facts of any block as they stand after a step.
    pub fn facts_after(&self, step: usize) -> impl Fn(usize) -> BlockFacts {
        let mut last_visits = vec![0; self.order.len()];
        for (number, visit) in (1..=step).zip(&self.steps) {
            last_visits[visit.block] = number;
        }
        move |block| (self.show)(last_visits[block], block)
    }

    /// The pass of a round robin in which a step lies.
    pub fn pass_of(&self, step: usize) -> Option<usize> {
        (self.strategy == Some(Strategy::RoundRobin)).then(|| step.div_ceil(self.order.len()))
    }

    pub fn worklist_after(&self, step: usize) -> Option<VecDeque<usize>> {
        let ever_queued = self.order.iter().chain(self.steps[..step].iter().flat_map(|visit| &visit.queued));
        (self.strategy == Some(Strategy::Worklist)).then(|| ever_queued.skip(step).copied().collect())
    }
}

const NO_GREATEST_FIXPOINT: &str = "sets of values are solved upwards from `unreachable` only; \
    for the greatest fixed point, choose `flat` constants";

type Erased<'a> = (Vec<Step>, Box<dyn Fn(usize, usize) -> BlockFacts + 'a>);

/// Keeps the states as they are, where they share most of their memory, and lists one only when it is asked for.
fn erase_type<'a, A: Analysis>(
    iteration: Option<Iteration<A::State>>,
    start: A::State,
    program: &'a Program,
    (analysis, has_branches): (A, bool),
    show: impl Fn(&A::State) -> State + 'a,
) -> Result<Erased<'a>, Refusal> {
    let Iteration { steps, results } = iteration.ok_or_else(|| Refusal::too_large("takes over 100,000 steps"))?;
    let start = Facts { entry: start.clone(), exit: start };
    let show_facts = move |step: usize, block: usize| {
        let facts = step.checked_sub(1).map_or(&start, |index| &results[index]);
        let on_edge = |outcome| {
            let mut state = facts.exit.clone();
            analysis.assume(&program.graph().blocks[block], outcome, program.terms(), &mut state);
            show(&state)
        };
        let branches = (has_branches && program.graph().is_test(block)).then(|| [true, false].map(on_edge));
        BlockFacts { entry: show(&facts.entry), exit: show(&facts.exit), branches }
    };
    Ok((steps, Box::new(show_facts)))
}
