//! The facts of one analysis for one version of a program.

use std::ops::Range;
use std::rc::Rc;

use super::solver::{Evaluation, solve};
use super::{Analysis, Direction};
use crate::cancel;
use crate::program::Program;
use crate::syntax::{Block, Node, Offset, Piece, Terms};

/// Cheap to make again: the tree remembers the work.
pub struct Solution<'a, A: Analysis> {
    pub analysis: A,
    program: &'a Program,
    root: Rc<Evaluation<A>>,
}

/// `entry` is the point before the block and `exit` the point after it, in backward analyses too.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts<State> {
    pub entry: State,
    pub exit: State,
}

impl<'a, A: Analysis> Solution<'a, A> {
    pub fn new(program: &'a Program, analysis: A) -> Self {
        Solution { root: solve(program, &analysis), analysis, program }
    }

    /// The facts of the block with this index in text order, which must exist.
    pub fn facts(&self, block: usize) -> Facts<A::State> {
        self.facts_in(block..block + 1).remove(0)
    }

    /// Much cheaper than asking for each block on its own.
    pub fn facts_in(&self, blocks: Range<usize>) -> Vec<Facts<A::State>> {
        let mut facts = Vec::new();
        self.for_each(blocks, |_, _, block_facts| facts.push(block_facts));
        facts
    }

    pub fn all_facts(&self) -> Vec<Facts<A::State>> {
        self.facts_in(0..usize::MAX)
    }

    /// Visits some blocks in text order.
    pub fn for_each(&self, blocks: Range<usize>, mut visit: impl FnMut(Offset, &'a Block, Facts<A::State>)) {
        self.visit_checkpoint(self.program.root(), &self.root, Offset::default(), &blocks, &mut visit);
    }

    /// The state on the true or the false edge of a test, given the test's facts.
    pub fn on_edge(&self, test: &Block, facts: &Facts<A::State>, outcome: bool) -> A::State {
        let mut state = facts.exit.clone();
        self.analysis.assume(test, outcome, self.program.terms(), &mut state);
        state
    }

    pub fn root_evaluation(&self) -> &Rc<Evaluation<A>> {
        &self.root
    }

    fn visit_checkpoint(
        &self,
        node: &'a Node,
        run: &Evaluation<A>,
        at: Offset,
        wanted: &Range<usize>,
        visit: &mut impl FnMut(Offset, &'a Block, Facts<A::State>),
    ) {
        cancel::check();
        let mut incoming = None;
        let (mut blocks_passed, mut checkpoints_passed) = (0, 0);
        node.each_piece(at, &mut |at, piece| match piece {
            Piece::Block(block) => {
                if wanted.contains(&(at.block as usize)) {
                    let states = incoming.get_or_insert_with(|| {
                        run.replay(&self.analysis, node, self.program.terms(), |_, state| state.clone())
                    });
                    let incoming = states[blocks_passed].clone();
                    visit(at, block, Facts::across(block, &self.analysis, self.program.terms(), incoming));
                }
                blocks_passed += 1;
            }
            Piece::Checkpoint(inner) => {
                if (at.block as usize) < wanted.end && wanted.start < (at.block + inner.summary.length.block) as usize {
                    self.visit_checkpoint(inner, run.inner_evaluation(checkpoints_passed), at, wanted, visit);
                }
                checkpoints_passed += 1;
            }
        });
    }
}

impl<State: Clone> Facts<State> {
    /// The facts of a block, given the state that flows into it.
    pub(super) fn across<A: Analysis<State = State>>(
        block: &Block,
        analysis: &A,
        terms: &Terms,
        incoming: State,
    ) -> Self {
        let mut outgoing = incoming.clone();
        analysis.transfer(block, terms, &mut outgoing);
        match A::DIRECTION {
            Direction::Forward => Facts { entry: incoming, exit: outgoing },
            Direction::Backward => Facts { entry: outgoing, exit: incoming },
        }
    }
}
