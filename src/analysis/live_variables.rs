//! Live variables: which variables may be read before they are next assigned?
//!
//! ```text
//! LVexit(l)  = ∪ { LVentry(l') | (l,l') ∈ flow }, and also the boundary at a final block
//! LVentry(l) = (LVexit(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills `x`, and generates the variables of `a`.

use std::sync::Arc;

use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, PartialEq)]
pub struct LiveVariables(pub LiveAtExit);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LiveAtExit {
    #[default]
    None,
    All,
    /// Shared, since every checkpoint keeps a copy of its analysis.
    Named(Arc<Vec<String>>),
    /// All of them, unless the program's results are what it writes.
    Results,
}

/// "All" is kept symbolic, so that typing a new variable does not change every state.
#[derive(Clone, Debug, PartialEq)]
pub enum LiveSet {
    Only(IdSet<Variable>),
    AllBut(IdSet<Variable>),
}

impl Analysis for LiveVariables {
    type State = LiveSet;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self, program: &Program) -> LiveSet {
        match &self.0 {
            LiveAtExit::Results if program.writes() => LiveSet::Only(IdSet::default()),
            LiveAtExit::None => LiveSet::Only(IdSet::default()),
            LiveAtExit::All | LiveAtExit::Results => LiveSet::AllBut(IdSet::default()),
            LiveAtExit::Named(names) => {
                LiveSet::Only(names.iter().filter_map(|name| program.find_variable(name)).collect())
            }
        }
    }

    fn join(&self, left: &LiveSet, right: &LiveSet) -> LiveSet {
        left.union(right)
    }

    fn transfer(&self, block: &Block, terms: &Terms, live: &mut LiveSet) {
        if block.is_broken() {
            *live = LiveSet::AllBut(IdSet::default());
        }
        if let Some(variable) = block.assigned() {
            live.set(variable, false);
        }
        block.uses(terms).for_each(|(variable, _)| live.set(variable, true));
    }
}

impl LiveSet {
    pub fn contains(&self, variable: Variable) -> bool {
        match self {
            LiveSet::Only(live) => live.contains(variable),
            LiveSet::AllBut(dead) => !dead.contains(variable),
        }
    }

    pub fn set(&mut self, variable: Variable, is_live: bool) {
        match (self, is_live) {
            (LiveSet::Only(listed), true) | (LiveSet::AllBut(listed), false) => listed.insert(variable),
            (LiveSet::Only(listed), false) | (LiveSet::AllBut(listed), true) => listed.remove(variable),
        }
    }

    pub fn union(&self, other: &LiveSet) -> LiveSet {
        match (self, other) {
            (LiveSet::Only(left), LiveSet::Only(right)) => LiveSet::Only(left.union(right)),
            (LiveSet::AllBut(left), LiveSet::AllBut(right)) => LiveSet::AllBut(left.intersection(right)),
            (LiveSet::Only(live), LiveSet::AllBut(dead)) | (LiveSet::AllBut(dead), LiveSet::Only(live)) => {
                LiveSet::AllBut(dead.difference(live))
            }
        }
    }
}
