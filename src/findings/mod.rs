//! What the analyses find worth telling: the facts behind the diagnostics.
//!
//! Each checkpoint of the tree remembers its findings for as long as the solver reuses its runs, and
//! counts those below it. So a keystroke looks again only at what changed, and the first few findings
//! of a file are listed without visiting the rest.

mod rules;
mod sources;
mod summary;

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

pub use rules::{constant_outcome, redundant_nodes};
pub use sources::earlier_evaluations;

use self::summary::{Entry, Runs, Summary};
use crate::cancel::Cancelled;
use crate::program::Program;
use crate::syntax::Position;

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

pub struct Findings(Rc<Summary>);

impl Findings {
    pub fn of(program: &Program, cancel: &AtomicBool) -> Result<Findings, Cancelled> {
        Summary::of(program.root(), Runs::of(program, cancel)?, program.terms(), cancel).map(Findings)
    }

    pub fn count(&self, kinds: &[FindingKind]) -> usize {
        self.0.count(kinds)
    }

    /// The first findings of some kinds, in the order of their blocks. A block's findings come all or not at all.
    pub fn first(&self, kinds: &[FindingKind], at_least: usize) -> Vec<(Position, Finding)> {
        let mut found = Vec::new();
        let _ = collect(&self.0, Position::default(), kinds, at_least, &mut found);
        found
    }
}

fn collect(
    summary: &Summary,
    origin: Position,
    kinds: &[FindingKind],
    at_least: usize,
    found: &mut Vec<(Position, Finding)>,
) -> ControlFlow<()> {
    for (at, entry) in &summary.entries {
        let at = origin + *at;
        if found.len() >= at_least && found.last().is_none_or(|(last, _)| *last != at) {
            return ControlFlow::Break(());
        }
        match entry {
            Entry::Own(finding) if kinds.contains(&finding.kind) => found.push((at, *finding)),
            Entry::Inner(inner) if inner.count(kinds) > 0 => collect(inner, at, kinds, at_least, found)?,
            _ => {}
        }
    }
    ControlFlow::Continue(())
}
