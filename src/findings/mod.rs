//! What the analyses find worth telling: the facts behind the diagnostics.
//!
//! In a structured program, each checkpoint of the tree remembers its findings for as long as the solver reuses its
//! evaluations, and counts those below it. So a keystroke looks again only at what changed, and the first few findings
//! of a file are listed without visiting the rest. Other programs, and what needs intervals, are looked at afresh.

mod bounds;
mod checkpoint;
mod doubt;
mod on_graph;
mod rules;
mod sources;

use std::ops::ControlFlow;
use std::rc::Rc;

pub use bounds::{Bounds, sized_indexes};
pub use rules::{constant_outcome, redundant_nodes};
pub use sources::earlier_evaluations;

use self::checkpoint::{CheckpointFindings, Entry, Evaluations};
use crate::program::Program;
use crate::syntax::Offset;

/// Something about one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: FindingKind,
    /// The node of the block's expression that it is about, if it is about one.
    pub node: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FindingKind {
    Redundant,
    AlwaysTrue,
    AlwaysFalse,
    /// The block starts a run of unreachable statements.
    Unreachable,
    DeadAssignment,
    MaybeUnassigned,
    DivisionByZero,
    PossibleDivisionByZero,
    AssertionFails,
    AssertionUnproved,
    /// Its node is the index.
    IndexOutOfBounds,
    IndexUnproved,
}

impl FindingKind {
    pub const ALL: [FindingKind; 12] = [
        FindingKind::Redundant,
        FindingKind::AlwaysTrue,
        FindingKind::AlwaysFalse,
        FindingKind::Unreachable,
        FindingKind::DeadAssignment,
        FindingKind::MaybeUnassigned,
        FindingKind::DivisionByZero,
        FindingKind::PossibleDivisionByZero,
        FindingKind::AssertionFails,
        FindingKind::AssertionUnproved,
        FindingKind::IndexOutOfBounds,
        FindingKind::IndexUnproved,
    ];
}

pub struct Findings {
    remembered: Option<Rc<CheckpointFindings>>,
    /// In the order of their blocks.
    afresh: Vec<(Offset, Finding)>,
    /// From this block on the flow is a guess, and so would any finding be.
    first_in_doubt: Option<u32>,
}

impl Findings {
    /// Intervals are solved only if they can give a kind that `is_wanted`.
    pub fn of(program: &Program, is_wanted: impl Fn(FindingKind) -> bool) -> Findings {
        let first_in_doubt = doubt::first_block_in_doubt(program);
        let remembered =
            Evaluations::of(program).map(|all| CheckpointFindings::of(program.root(), all, program.terms()));
        let mut afresh = Vec::new();
        if first_in_doubt != Some(0) {
            afresh = if remembered.is_none() { on_graph::findings(program) } else { Vec::new() };
            afresh.extend(bounds::findings(program, is_wanted));
            afresh.sort_by_key(|(at, _)| at.block);
        }
        Findings { remembered, afresh, first_in_doubt }
    }

    pub fn count(&self, kinds: &[FindingKind]) -> usize {
        if self.first_in_doubt.is_some() {
            return self.first(kinds, usize::MAX).len();
        }
        let afresh = self.afresh.iter().filter(|(_, finding)| kinds.contains(&finding.kind));
        afresh.count() + self.remembered.as_ref().map_or(0, |remembered| remembered.count(kinds))
    }

    /// The first findings of some kinds, and perhaps later ones. A block's findings come all or not at all.
    pub fn first(&self, kinds: &[FindingKind], at_least: usize) -> Vec<(Offset, Finding)> {
        // Only a dead assignment depends on what comes after it.
        let is_certain = |kind: &FindingKind| self.first_in_doubt.is_none() || *kind != FindingKind::DeadAssignment;
        let kinds = kinds.iter().copied().filter(is_certain).collect();
        let mut listing = Listing { kinds, at_least, end: self.first_in_doubt.unwrap_or(u32::MAX), found: Vec::new() };
        if let Some(remembered) = &self.remembered {
            let _ = listing.add(remembered, Offset::default());
        }
        let mut found = std::mem::take(&mut listing.found);
        for (at, finding) in &self.afresh {
            if listing.is_complete_at(*at) {
                break;
            }
            listing.found.extend(listing.kinds.contains(&finding.kind).then_some((*at, *finding)));
        }
        found.append(&mut listing.found);
        found
    }
}

struct Listing {
    kinds: Vec<FindingKind>,
    at_least: usize,
    /// The block at which to stop.
    end: u32,
    found: Vec<(Offset, Finding)>,
}

impl Listing {
    fn is_complete_at(&self, at: Offset) -> bool {
        let has_enough =
            self.found.len() >= self.at_least && self.found.last().is_none_or(|(last, _)| last.block != at.block);
        has_enough || at.block >= self.end
    }

    fn add(&mut self, checkpoint: &CheckpointFindings, origin: Offset) -> ControlFlow<()> {
        for (at, entry) in &checkpoint.entries {
            let at = origin + *at;
            match entry {
                _ if self.is_complete_at(at) => return ControlFlow::Break(()),
                Entry::Own(finding) if self.kinds.contains(&finding.kind) => self.found.push((at, *finding)),
                Entry::Inner(inner) if inner.count(&self.kinds) > 0 => self.add(inner, at)?,
                _ => {}
            }
        }
        ControlFlow::Continue(())
    }
}
