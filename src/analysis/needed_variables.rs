//! Strongly live variables as dead code needs them: an assignment that can stop the run stays, and so needs its operands.

use super::{LiveSet, LiveVariables};
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::program::Program;
use crate::settings::LiveAtExit;
use crate::syntax::{Action, Block, Term, Terms, Variable};

#[derive(Clone, PartialEq)]
pub struct NeededVariables(pub LiveAtExit);

const LIVE: LiveVariables = LiveVariables(LiveAtExit::None);

impl Lattice for NeededVariables {
    type State = LiveSet;

    fn bottom(&self, program: &Program) -> LiveSet {
        LIVE.bottom(program)
    }

    fn join(&self, left: &LiveSet, right: &LiveSet) -> LiveSet {
        left.union(right)
    }
}

impl Analysis for NeededVariables {
    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn boundary(&self, program: &Program) -> LiveSet {
        LiveVariables(self.0.clone()).boundary(program)
    }

    /// An assignment with `?` stays too, since it takes an input, and so does a `return`.
    fn transfer(&self, block: &Block, terms: &Terms, needed: &mut LiveSet) {
        let has_to_stay = |term: &Term| term.divisor().is_some() || matches!(term, Term::Element(..) | Term::Arbitrary);
        let stays = || block.nodes.iter().any(|node| has_to_stay(&terms[node.term]));
        if !matches!(block.action, Action::Assign(variable) if !needed.contains(variable) && !stays()) {
            LIVE.transfer(block, terms, needed);
        }
    }

    fn forget(&self, variable: Variable, terms: &Terms, needed: &mut LiveSet) {
        LIVE.forget(variable, terms, needed);
    }

    fn restore(&self, variable: Variable, from: &LiveSet, needed: &mut LiveSet) {
        LIVE.restore(variable, from, needed);
    }
}
