//! What is greyed and dashed. A picture must not contradict the facts that it shows, so they decide.

use std::ops::Range;

use super::{Notes, Style};
use crate::analysis::ConstantPropagation;
use crate::dataflow::Solution;
use crate::facts::{BlockFacts, State};
use crate::program::Program;

/// Where a run may get, at one block.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub is_entered: bool,
    /// By its true edge, and by its false edge. Both stand for the one edge of a block that is no test.
    is_left: [bool; 2],
}

impl Reach {
    const EVERYWHERE: Reach = Reach { is_entered: true, is_left: [true; 2] };

    /// For each of `blocks`: what its notes say or, in a picture without facts, what constant propagation says.
    pub(super) fn shown(program: &Program, style: Style, blocks: Range<usize>, notes: &[Notes]) -> Vec<Reach> {
        if style.is_plain {
            return vec![Reach::EVERYWHERE; blocks.len()];
        }
        let by_facts: Option<_> = notes.iter().map(|notes| notes.reach).collect();
        by_facts.unwrap_or_else(|| Reach::by_constants(program, blocks))
    }

    pub(super) fn of_facts(facts: &BlockFacts) -> Reach {
        let edges = facts.branches.as_ref().map_or([&facts.exit; 2], <[State; 2]>::each_ref);
        let is_reached = |state: &State| !matches!(state, State::Unreachable);
        Reach { is_entered: is_reached(&facts.entry), is_left: edges.map(is_reached) }
    }

    /// What either of two analyses reaches.
    pub(super) fn or(self, other: Reach) -> Reach {
        let is_left = [0, 1].map(|edge| self.is_left[edge] || other.is_left[edge]);
        Reach { is_entered: self.is_entered || other.is_entered, is_left }
    }

    pub(super) fn is_left_by(self, outcome: Option<bool>) -> bool {
        self.is_left[usize::from(outcome == Some(false))]
    }

    fn by_constants(program: &Program, blocks: Range<usize>) -> Vec<Reach> {
        // With a bracket or a jump astray the flow is a guess, and so would be what cannot run.
        if program.root().summary.has_structure_errors || program.has_unresolved_flow() {
            return vec![Reach::EVERYWHERE; blocks.len()];
        }
        let (graph, constants) = (program.graph(), Solution::new(program, ConstantPropagation::BRANCH_SENSITIVE));
        let mut reaches = Vec::new();
        for (block, facts) in blocks.clone().zip(constants.facts_in(blocks)) {
            let is_left_by = |outcome| {
                facts.exit.is_some()
                    && (!graph.is_test(block) || constants.on_edge(&graph.blocks[block], &facts, outcome).is_some())
            };
            reaches.push(Reach { is_entered: facts.entry.is_some(), is_left: [true, false].map(is_left_by) });
        }
        reaches
    }
}
