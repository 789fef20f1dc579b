//! The search for a shortest path that decides a fact.

use rustc_hash::FxHashSet;

use super::fact::Effect;
use super::trail::{Step, Trail};
use super::{Fact, Path, Point, Side};
use crate::dataflow::Direction;
use crate::flow::Graph;
use crate::program::Program;
use crate::settings::TableOptions;

/// The *far end* of a path is the one away from the point. The *boundary* is the start of the program, or its
/// end in a backward analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// A must fact fails: the far end generates it, but `killer` is the last word on it.
    Killed { path: Path, killer: usize },
    /// A must fact fails: nothing generates it between the boundary and the point.
    Avoided { path: Path },
    /// A must fact holds: on every path one of these, in text order, is the last word on it.
    AlwaysGenerated { by: Vec<usize> },
    /// A may fact holds: the far end generates it, and nothing kills it.
    Generated { path: Path },
    /// A may fact holds: it does at the boundary, and nothing kills it.
    FromBoundary { path: Path },
    /// A may fact fails: on every path one of these kills it, or nothing touches it since the boundary.
    AlwaysKilled { by: Vec<usize>, or_untouched: bool },
}

/// Agrees with the table of the fact's analysis under the same options.
pub fn evidence(program: &Program, options: &TableOptions, fact: Fact, point: Point) -> Evidence {
    let (graph, direction) = (program.graph(), fact.direction());
    let (is_must, holds_at_boundary) = (fact.needs_every_path(), fact.holds_at_boundary(program, options));
    let crosses_own_block = (point.side == Side::Entry) == (direction == Direction::Backward);

    // Past a killer the search goes on, to show where the killed fact came from.
    let mut trail = Trail::<Option<usize>>::starting_at(point.block, None);
    let mut seen = FxHashSet::from_iter(crosses_own_block.then_some((point.block, false)));
    let (mut by, mut or_untouched) = (Vec::new(), false);
    while let Some(Step { block, note: mut killer, previous }) = trail.advance() {
        let path = || in_running_order(trail.way_back(), direction);
        let is_crossed = crosses_own_block || previous.is_some();
        let effect = if is_crossed { fact.effect(program, options.tracked(), block) } else { Effect::Passes };
        match (effect, killer) {
            (Effect::Passes, _) => {}
            (Effect::ComputesAndKills, _) | (Effect::Generates, Some(_)) => {
                return Evidence::Killed { path: path(), killer: killer.unwrap_or(block) };
            }
            (Effect::Generates, None) if !is_must => return Evidence::Generated { path: path() },
            (Effect::Kills, _) if is_must => killer = killer.or(Some(block)),
            (Effect::Generates | Effect::Kills, _) => {
                by.push(block);
                continue;
            }
        }
        if is_at_boundary(graph, block, direction) {
            match (is_must, holds_at_boundary) {
                (true, _) => return Evidence::Avoided { path: path() },
                (false, true) => return Evidence::FromBoundary { path: path() },
                (false, false) => or_untouched = true,
            }
        }
        for next in upstream(graph, block, direction).filter(|next| seen.insert((*next, killer.is_some()))) {
            trail.branch(next, killer);
        }
    }
    by.sort_unstable();
    if is_must { Evidence::AlwaysGenerated { by } } else { Evidence::AlwaysKilled { by, or_untouched } }
}

impl Evidence {
    /// The blocks that generate the fact if it holds, and that kill it if not.
    pub fn deciding_blocks(&self, fact: Fact) -> &[usize] {
        match self {
            Evidence::Killed { killer, .. } => std::slice::from_ref(killer),
            Evidence::AlwaysGenerated { by } | Evidence::AlwaysKilled { by, .. } => by,
            Evidence::Generated { path } if fact.direction() == Direction::Forward => &path[..1],
            Evidence::Generated { path } => &path[path.len() - 1..],
            Evidence::Avoided { .. } | Evidence::FromBoundary { .. } => &[],
        }
    }

    pub fn holds(&self) -> bool {
        matches!(self, Evidence::AlwaysGenerated { .. } | Evidence::Generated { .. } | Evidence::FromBoundary { .. })
    }
}

/// The blocks from which facts flow into this one.
fn upstream(graph: &Graph, block: usize, direction: Direction) -> impl Iterator<Item = usize> {
    let is_forward = direction == Direction::Forward;
    let edges = if is_forward { graph.edges_to(block) } else { graph.edges_from(block) };
    edges.iter().map(move |edge| if is_forward { edge.from } else { edge.to })
}

fn is_at_boundary(graph: &Graph, block: usize, direction: Direction) -> bool {
    match direction {
        Direction::Forward => graph.init() == Some(block),
        Direction::Backward => graph.exits.binary_search_by_key(&block, |(exit, _)| *exit).is_ok(),
    }
}

fn in_running_order(mut way_back: Vec<usize>, direction: Direction) -> Path {
    if direction == Direction::Backward {
        way_back.reverse();
    }
    way_back
}
