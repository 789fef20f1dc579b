//! What the analyses find worth telling: the facts behind the diagnostics.
//!
//! Each checkpoint of the tree remembers its findings for as long as the solver reuses its runs, and
//! counts those below it. So a keystroke looks again only at what changed, and the first few findings
//! of a file are listed without visiting the rest.

mod doubt;
mod rules;
mod sources;
mod summary;

use std::ops::ControlFlow;
use std::rc::Rc;

pub use rules::{constant_outcome, redundant_nodes};
pub use sources::earlier_evaluations;

use self::summary::{CheckpointFindings, Entry, Evaluations};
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
}

impl FindingKind {
    pub const ALL: [FindingKind; 7] = [
        FindingKind::Redundant,
        FindingKind::AlwaysTrue,
        FindingKind::AlwaysFalse,
        FindingKind::Unreachable,
        FindingKind::DeadAssignment,
        FindingKind::MaybeUnassigned,
        FindingKind::DivisionByZero,
    ];
}

pub struct Findings {
    summary: Rc<CheckpointFindings>,
    /// From this block on the flow is a guess, and so would any finding be.
    first_in_doubt: Option<u32>,
}

impl Findings {
    pub fn of(program: &Program) -> Findings {
        let summary = CheckpointFindings::of(program.root(), Evaluations::of(program), program.terms());
        Findings { summary, first_in_doubt: doubt::first_block_in_doubt(program.root()) }
    }

    pub fn count(&self, kinds: &[FindingKind]) -> usize {
        match self.first_in_doubt {
            None => self.summary.count(kinds),
            Some(_) => self.first(kinds, usize::MAX).len(),
        }
    }

    /// The first findings of some kinds, in the order of their blocks. A block's findings come all or not at all.
    pub fn first(&self, kinds: &[FindingKind], at_least: usize) -> Vec<(Offset, Finding)> {
        // Only a dead assignment depends on what comes after it.
        let is_certain = |kind: &FindingKind| self.first_in_doubt.is_none() || *kind != FindingKind::DeadAssignment;
        let kinds = kinds.iter().copied().filter(is_certain).collect();
        let mut listing = Listing { kinds, at_least, end: self.first_in_doubt.unwrap_or(u32::MAX), found: Vec::new() };
        let _ = listing.add(&self.summary, Offset::default());
        listing.found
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
    fn add(&mut self, summary: &CheckpointFindings, origin: Offset) -> ControlFlow<()> {
        for (at, entry) in &summary.entries {
            let at = origin + *at;
            let has_enough = self.found.len() >= self.at_least && self.found.last().is_none_or(|(last, _)| *last != at);
            match entry {
                _ if has_enough || at.block >= self.end => return ControlFlow::Break(()),
                Entry::Own(finding) if self.kinds.contains(&finding.kind) => self.found.push((at, *finding)),
                Entry::Inner(inner) if inner.count(&self.kinds) > 0 => self.add(inner, at)?,
                _ => {}
            }
        }
        ControlFlow::Continue(())
    }
}
