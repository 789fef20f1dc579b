//! The search for a shortest path that decides a fact.

use super::Path;
use super::paths::{PathSearch, Visit};
use crate::dataflow::{CallEffects, Direction};
use crate::facts::{Element, Point, Side};
use crate::framework::{Effect, Instance, Modality};

/// The *far end* of a path is the one away from the point. The *boundary* is the start of the program, or its
/// end in a backward analysis. For a fact about a local variable, it is that of the procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// A must fact fails: `killer` is the last word on it. The far end generates it, if anything does.
    Killed { path: Path, killer: usize },
    /// A must fact fails: nothing generates it between the boundary and the point.
    Avoided { path: Path },
    /// A must fact holds: on every path one of these, in text order, is the last word on it, or else the boundary is.
    AlwaysGenerated { by: Vec<usize>, or_untouched: bool },
    /// A may fact holds: the far end generates it, and nothing kills it.
    Generated { path: Path },
    /// A may fact holds: it does at the boundary, and nothing kills it.
    FromBoundary { path: Path },
    /// A may fact fails: on every path one of these kills it, or nothing touches it since the boundary.
    AlwaysKilled { by: Vec<usize>, or_untouched: bool },
}

/// Agrees with the analysis's table, unless that confuses calls which these paths keep apart.
pub fn evidence(analysis: &Instance, fact: &Element, point: Point) -> Evidence {
    let (program, direction) = (analysis.tables.program, analysis.direction());
    let is_must = analysis.modality() == Some(Modality::Must);
    let is_local = fact.mentions(|variable| program.terms().owner(variable).is_some(), program.terms());
    let holds_at_boundary = analysis.boundary().elements().contains(fact);
    let crosses_own_block = (point.side == Side::Entry) == (direction == Direction::Backward);

    // Past a killer the search goes on, to show where the killed fact came from.
    let mut search = PathSearch::new(program, direction, point.block, None, !crosses_own_block);
    let (mut by, mut or_untouched, mut first_kill) = (Vec::new(), false, None);
    while let Some(Visit { block, mut killer, previous, .. }) = search.advance() {
        let is_crossed = crosses_own_block || previous.is_some();
        let effect = match if is_crossed { analysis.effect(fact, block) } else { Effect::Passes } {
            Effect::Passes
                if is_local
                    && search.call_beyond(block).is_some_and(|call| {
                        fact.mentions(
                            |variable| CallEffects::of(program)[call.callee].defines.contains(variable),
                            program.terms(),
                        )
                    }) =>
            {
                Effect::Kills
            }
            effect => effect,
        };
        match (effect, killer) {
            (Effect::Passes, _) => {}
            (Effect::GeneratesAndKills, _) | (Effect::Generates, Some(_)) => {
                return Evidence::Killed { path: search.path(), killer: killer.unwrap_or(block) };
            }
            (Effect::Generates, None) if !is_must => return Evidence::Generated { path: search.path() },
            (Effect::Kills, _) if is_must => {
                killer = killer.or(Some(block));
                first_kill = first_kill.or_else(|| Some(Evidence::Killed { path: search.path(), killer: block }));
            }
            (Effect::Generates | Effect::Kills, _) => {
                by.push(block);
                continue;
            }
        }
        let ends_scope = is_local && search.leaves_procedure(block);
        if search.is_at_boundary() || ends_scope {
            let holds = holds_at_boundary && (search.is_at_boundary() || direction == Direction::Forward);
            match (is_must, holds, killer) {
                (true, false, _) => return Evidence::Avoided { path: search.path() },
                (true, true, Some(killer)) => return Evidence::Killed { path: search.path(), killer },
                (false, true, _) => return Evidence::FromBoundary { path: search.path() },
                (true, true, None) | (false, false, _) => or_untouched = true,
            }
        }
        search.go_on(killer, is_local, |_, _| Some(None));
    }
    by.sort_unstable();
    by.dedup();
    match first_kill {
        // No path leads to the killer, but the equations count it all the same.
        Some(killed) => killed,
        None if is_must => Evidence::AlwaysGenerated { by, or_untouched },
        None => Evidence::AlwaysKilled { by, or_untouched },
    }
}

impl Evidence {
    /// The blocks that generate the fact if it holds, and that kill it if not.
    pub fn deciding_blocks(&self, direction: Direction) -> &[usize] {
        match self {
            Evidence::Killed { killer, .. } => std::slice::from_ref(killer),
            Evidence::AlwaysGenerated { by, .. } | Evidence::AlwaysKilled { by, .. } => by,
            Evidence::Generated { path } if direction == Direction::Forward => &path[..1],
            Evidence::Generated { path } => &path[path.len() - 1..],
            Evidence::Avoided { .. } | Evidence::FromBoundary { .. } => &[],
        }
    }

    pub fn holds(&self) -> bool {
        matches!(self, Evidence::AlwaysGenerated { .. } | Evidence::Generated { .. } | Evidence::FromBoundary { .. })
    }
}
