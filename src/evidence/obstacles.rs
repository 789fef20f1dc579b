//! Why no run gets to a point.

use rustc_hash::FxHashSet;

use crate::cancel;
use crate::facts::{Point, Side};
use crate::flow::Graph;

/// Something that a run can get to, but not past.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// A test never has this outcome.
    Outcome(usize, bool),
    /// The block always stops the run.
    Stop(usize),
    /// The call that starts with this block never returns.
    Call(usize),
}

/// The nearest on each path to an unreachable point. There are none if no path leads there at all.
pub fn obstacles(graph: &Graph, point: Point, is_reachable: impl Fn(Point) -> bool) -> Vec<Obstacle> {
    let (mut pending, mut seen, mut found) = (vec![point], FxHashSet::default(), Vec::new());
    while let Some(Point { block, side }) = pending.pop() {
        cancel::check();
        match (side, graph.call_at(block).filter(|call| call.after == block)) {
            (Side::Edge(outcome), _) if is_reachable(Point::exit(block)) => {
                found.push(Obstacle::Outcome(block, outcome))
            }
            _ if is_reachable(Point::entry(block)) => found.push(Obstacle::Stop(block)),
            (_, Some(call)) if is_reachable(Point::exit(call.call)) => found.push(Obstacle::Call(call.call)),
            (_, Some(call)) => pending.push(Point::exit(call.call)),
            (_, None) => {
                for edge in graph.edges_to(block) {
                    if seen.insert((edge.from, edge.outcome)) {
                        pending.push(Point { block: edge.from, side: edge.outcome.map_or(Side::Exit, Side::Edge) });
                    }
                }
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
