//! The textbook's solver: it evaluates the equations of one block after another until nothing changes.
//!
//! It keeps every step, so that they can be shown. Nothing here is incremental.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::directed::{Directed, along};
use super::{Analysis, Direction, Facts, trace};
use crate::program::Program;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    /// Visit all blocks, again and again, until a pass changes nothing
    #[default]
    RoundRobin,
    /// Visit a block again only when what flows into it has changed
    Worklist,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// From the first block of the text to the last
    #[default]
    Text,
    /// Reverse postorder, in the direction of the analysis
    Rpo,
}

/// One visit of a block, which computes both of its states anew.
pub struct Step {
    pub block: usize,
    pub changed: Facts<bool>,
    /// The blocks that it added to the end of the worklist.
    pub queued: Vec<usize>,
}

pub struct Iteration<State> {
    pub steps: Vec<Step>,
    /// For each step, the facts that it gave its block.
    pub results: Vec<Facts<State>>,
}

impl Order {
    pub fn blocks(self, flow: Directed) -> Vec<usize> {
        match self {
            Order::Text => (0..flow.graph.blocks.len()).collect(),
            Order::Rpo => flow.reverse_postorder(),
        }
    }
}

/// Iterates from `start` at every point. `None` if that takes more than `most_steps`.
pub fn iterate<A: Analysis>(
    program: &Program,
    analysis: &A,
    start: &A::State,
    (strategy, order): (Strategy, &[usize]),
    most_steps: usize,
) -> Option<Iteration<A::State>> {
    let (flow, boundary) = (Directed::of::<A>(program), analysis.boundary(program));
    let mut record = Record::new(program, analysis, start);
    let mut pending = VecDeque::from(order.to_vec());
    let mut is_pending = vec![true; order.len()];
    let mut pass_changed = false;
    while let Some(block) = pending.pop_front() {
        if record.iteration.steps.len() == most_steps {
            return None;
        }
        let arriving = flow
            .edges_into(block)
            .into_iter()
            .map(|edge| along(edge, analysis, program, outgoing::<A, _>(&record.current[edge.from]).clone()));
        let joined = arriving.chain(flow.is_extremal(block).then(|| boundary.clone()));
        let joined = joined.reduce(|left, right| analysis.join(&left, &right)).unwrap_or_else(|| start.clone());
        let step = record.visit(block, joined);

        is_pending[block] = false;
        pass_changed |= step.changed.entry || step.changed.exit;
        match strategy {
            Strategy::RoundRobin if pending.is_empty() && std::mem::take(&mut pass_changed) => pending.extend(order),
            Strategy::Worklist if *outgoing::<A, _>(&step.changed) => {
                let targets = flow.edges_out_of(block).into_iter().map(|edge| edge.to);
                step.queued.extend(targets.filter(|target| !std::mem::replace(&mut is_pending[*target], true)));
                pending.extend(&step.queued);
            }
            Strategy::RoundRobin | Strategy::Worklist => {}
        }
    }
    Some(record.iteration)
}

/// The steps that the fast solver takes, for an analysis whose result depends on their order.
pub fn follow_solver<A: Analysis>(
    program: &Program,
    analysis: &A,
    start: &A::State,
    most_steps: usize,
) -> Option<Iteration<A::State>> {
    let blocks = program.graph().blocks.iter().enumerate();
    let indexes: FxHashMap<_, _> = blocks.map(|(index, block)| (block.id, index)).collect();
    let mut record = Record::new(program, analysis, start);
    trace(program, analysis, |block, incoming| {
        if record.iteration.steps.len() <= most_steps {
            record.visit(indexes[&block.id], incoming.clone());
        }
    });
    Some(record.iteration).filter(|iteration| iteration.steps.len() <= most_steps)
}

struct Record<'a, A: Analysis> {
    program: &'a Program,
    analysis: &'a A,
    current: Vec<Facts<A::State>>,
    iteration: Iteration<A::State>,
}

impl<'a, A: Analysis> Record<'a, A> {
    fn new(program: &'a Program, analysis: &'a A, start: &A::State) -> Self {
        let current = vec![Facts { entry: start.clone(), exit: start.clone() }; program.graph().blocks.len()];
        Record { program, analysis, current, iteration: Iteration { steps: Vec::new(), results: Vec::new() } }
    }

    fn visit(&mut self, block: usize, incoming: A::State) -> &mut Step {
        let facts = Facts::across(&self.program.graph().blocks[block], self.analysis, self.program.terms(), incoming);
        let before = std::mem::replace(&mut self.current[block], facts.clone());
        let changed = Facts { entry: facts.entry != before.entry, exit: facts.exit != before.exit };
        let number = self.iteration.steps.len();
        self.iteration.results.push(facts);
        self.iteration.steps.push(Step { block, changed, queued: Vec::new() });
        &mut self.iteration.steps[number]
    }
}

/// The side of a block on which its facts leave it.
pub(super) fn outgoing<A: Analysis, T>(facts: &Facts<T>) -> &T {
    match A::DIRECTION {
        Direction::Forward => &facts.exit,
        Direction::Backward => &facts.entry,
    }
}
