//! Recovers the state at each block of a checkpoint.
//!
//! A state for every block would take too much memory. An evaluation keeps only those at its loop heads, and
//! with them one pass over its blocks gives the rest.

use std::rc::Rc;

use super::tree_solver::{Cursor, Evaluation};
use super::tree_walk::TreeWalk;
use super::{Analysis, Direction};
use crate::syntax::{Block, Node, Stmt, Terms};
use crate::work::Work;

impl<A: Analysis> Evaluation<A> {
    /// Asks `describe` about each block that `node` holds directly, given the state that flows into it.
    /// The answers are in text order.
    pub fn replay<T>(
        &self,
        analysis: &A,
        node: &Node,
        terms: &Terms,
        mut describe: impl FnMut(&Block, &A::State) -> T,
    ) -> Vec<T> {
        let mut answers = Vec::new();
        let observe = &mut |block: &Block, state: &A::State| answers.push(describe(block, state));
        Replay { analysis, terms, evaluation: self, cursor: Cursor::default(), observe }.node(node, self.input.clone());
        if analysis.direction() == Direction::Backward {
            answers.reverse();
        }
        answers
    }

    /// The evaluation of a checkpoint directly inside, counting in text order.
    pub fn inner_evaluation(&self, analysis: &A, index: usize) -> &Rc<Evaluation<A>> {
        match analysis.direction() {
            Direction::Forward => &self.inner[index],
            Direction::Backward => &self.inner[self.inner.len() - 1 - index],
        }
    }
}

struct Replay<'a, A: Analysis> {
    analysis: &'a A,
    terms: &'a Terms,
    evaluation: &'a Evaluation<A>,
    cursor: Cursor,
    observe: &'a mut dyn FnMut(&Block, &A::State),
}

impl<A: Analysis> TreeWalk<A> for Replay<'_, A> {
    fn analysis(&self) -> &A {
        self.analysis
    }

    fn terms(&self) -> &Terms {
        self.terms
    }

    fn block(&mut self, block: &Block, mut state: A::State) -> A::State {
        Work::BlockEvaluated.count();
        (self.observe)(block, &state);
        self.analysis.transfer(block, self.terms, &mut state);
        state
    }

    fn while_loop(&mut self, _: &Node, test: &Block, body: &Stmt, _: A::State) -> A::State {
        let head = self.evaluation.loops[self.cursor.loops].head.clone();
        self.cursor.loops += 1;
        match self.analysis.direction() {
            Direction::Forward => {
                let tested = self.block(test, head);
                self.statement(body, self.edge(test, true, tested.clone()));
                self.edge(test, false, tested)
            }
            Direction::Backward => {
                let mut tested = head.clone();
                self.analysis.transfer(test, self.terms, &mut tested);
                self.statement(body, tested);
                self.block(test, head)
            }
        }
    }

    fn inner_node(&mut self, node: &Node, state: A::State) -> A::State {
        if node.memo.is_none() {
            return self.node(node, state);
        }
        self.cursor.inner += 1;
        self.evaluation.inner[self.cursor.inner - 1].output.clone()
    }
}
