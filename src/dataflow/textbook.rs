//! The textbook's two solvers. Each evaluates the equations of one node after another until nothing changes.

use std::collections::VecDeque;

use super::iteration::Recorder;
use super::{Analysis, Iteration, Problem};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    /// Visit all blocks, again and again, until a pass changes nothing
    #[default]
    RoundRobin,
    /// Visit a block again only when what flows into it has changed
    Worklist,
}

/// Iterates from `start` at every point. `None` if that takes too many steps to show.
pub fn iterate<A: Analysis>(
    problem: &Problem<A>,
    start: &A::State,
    strategy: Strategy,
    order: &[usize],
) -> Option<Iteration<A::State>> {
    let mut recorder = Recorder::new(problem, start);
    match strategy {
        Strategy::RoundRobin => round_robin(&mut recorder, order)?,
        Strategy::Worklist => worklist(&mut recorder, problem, order)?,
    }
    Some(recorder.iteration)
}

fn round_robin<A: Analysis>(recorder: &mut Recorder<A>, order: &[usize]) -> Option<()> {
    loop {
        let mut has_changed = false;
        for &node in order {
            let step = recorder.evaluate(node)?;
            has_changed |= step.changed.entry || step.changed.exit;
        }
        if !has_changed {
            return Some(());
        }
    }
}

fn worklist<A: Analysis>(recorder: &mut Recorder<A>, problem: &Problem<A>, order: &[usize]) -> Option<()> {
    let mut worklist = VecDeque::from(order.to_vec());
    let mut is_waiting = vec![true; order.len()];
    while let Some(node) = worklist.pop_front() {
        is_waiting[node] = false;
        let step = recorder.evaluate(node)?;
        if !step.changed.outgoing(problem.equations.direction) {
            continue;
        }
        for &dependent in problem.equations.dependents(node) {
            if !is_waiting[dependent] {
                is_waiting[dependent] = true;
                worklist.push_back(dependent);
                step.queued.push(dependent);
            }
        }
    }
    Some(())
}
