//! The meet over all paths: each path is followed on its own, and the results are joined only at the end.
//!
//! It equals the fixed point when the transfer functions distribute over the join, and may be more
//! precise otherwise. It takes time for every path, and a loop has infinitely many.

use super::directed::{Directed, along};
use super::iteration::outgoing;
use super::{Analysis, Facts};
use crate::flow::Graph;
use crate::program::Program;

/// How many paths lead from the start of a program without loops to its end. Stops at `u64::MAX`.
pub fn count_paths(graph: &Graph) -> u64 {
    let mut paths_to: Vec<u64> = Vec::with_capacity(graph.blocks.len());
    for block in 0..graph.blocks.len() {
        let arriving = graph.edges_to(block).iter().filter_map(|edge| paths_to.get(edge.from).copied());
        paths_to.push(arriving.fold(u64::from(graph.init() == Some(block)), u64::saturating_add));
    }
    graph.exits.iter().map(|(block, _)| paths_to[*block]).fold(0, u64::saturating_add)
}

/// The facts of each block, in text order. `None` if that takes more than `most_steps`, as any loop does.
pub fn meet_over_all_paths<A: Analysis>(
    program: &Program,
    analysis: &A,
    most_steps: usize,
) -> Option<Vec<Facts<A::State>>> {
    let flow = Directed::of::<A>(program);
    let blocks = &flow.graph.blocks;
    let starts = (0..blocks.len()).filter(|block| flow.is_extremal(*block));
    let mut pending: Vec<_> = starts.map(|block| (block, analysis.boundary(program))).collect();
    let mut joined: Vec<Option<Facts<A::State>>> = vec![None; blocks.len()];
    let mut steps_left = most_steps;
    while let Some((block, incoming)) = pending.pop() {
        steps_left = steps_left.checked_sub(1)?;
        let facts = Facts::across(&blocks[block], analysis, program.terms(), incoming);
        for edge in flow.edges_out_of(block) {
            pending.push((edge.to, along(edge, analysis, program, outgoing::<A, _>(&facts).clone())));
        }
        joined[block] = Some(match &joined[block] {
            Some(earlier) => Facts {
                entry: analysis.join(&earlier.entry, &facts.entry),
                exit: analysis.join(&earlier.exit, &facts.exit),
            },
            None => facts,
        });
    }
    joined.into_iter().collect()
}
