//! The meet over all paths: each path is followed on its own, and the results are joined only at the end.
//!
//! It equals the fixed point when the transfer functions distribute over the join, and may be more
//! precise otherwise. It takes time for every path, and a loop has infinitely many. Calls are not followed.

use super::order::Slot;
use super::{Analysis, Equations, Facts, Order, Problem};
use crate::cancel;
use crate::flow::Graph;

/// The block at the head of the loop that ends first.
pub fn loop_head(equations: &Equations) -> Option<usize> {
    equations.weak_topological_order().slots.iter().find_map(|slot| match slot {
        Slot::Repeat { head, .. } => Some(equations.nodes[*head].block),
        Slot::Visit(_) => None,
    })
}

/// How many paths lead through a program without loops. Stops at `u64::MAX`.
pub fn count_paths(graph: &Graph, forward: &Equations) -> u64 {
    let mut paths_to = vec![0; graph.blocks.len()];
    for node in Order::Rpo.nodes(forward) {
        let block = forward.nodes[node].block;
        let arriving = graph.edges_to(block).iter().map(|edge| paths_to[edge.from]);
        paths_to[block] = arriving.fold(u64::from(forward.is_extremal(node)), u64::saturating_add);
    }
    graph.exits.iter().map(|(block, _)| paths_to[*block]).fold(0, u64::saturating_add)
}

/// The facts of each block, in text order. `None` if that takes more than `most_steps`, as any loop does.
pub fn meet_over_all_paths<A: Analysis>(problem: &Problem<A>, most_steps: usize) -> Option<Vec<Facts<A::State>>> {
    let equations = problem.equations;
    let starts = (0..equations.nodes.len()).filter(|node| equations.is_extremal(*node));
    let mut pending: Vec<_> = starts.map(|node| (node, problem.boundary.clone())).collect();
    let mut joined: Vec<Option<Facts<A::State>>> = vec![None; equations.nodes.len()];
    let mut steps_left = most_steps;
    while let Some((node, incoming)) = pending.pop() {
        cancel::check();
        steps_left = steps_left.checked_sub(1)?;
        let facts = problem.facts(node, incoming);
        for &next in equations.dependents(node) {
            for input in equations.inputs(next).iter().filter(|input| input.sources().any(|source| source == node)) {
                let state = problem.brought_by(*input, |_| Some(facts.outgoing(equations.direction)));
                pending.extend(state.map(|state| (next, state)));
            }
        }
        joined[node] = Some(match &joined[node] {
            Some(earlier) => earlier.joined(&facts, problem.analysis),
            None => facts,
        });
    }
    let without_a_path = || Facts { entry: problem.bottom().clone(), exit: problem.bottom().clone() };
    Some(
        Order::Text
            .nodes(equations)
            .into_iter()
            .map(|node| joined[node].take().unwrap_or_else(without_a_path))
            .collect(),
    )
}
