//! Recovers the state at each block of a checkpoint.
//!
//! A state for every block would take too much memory. An evaluation keeps only those at its loop heads, and
//! with them one pass over its blocks gives the rest.

use std::rc::Rc;

use super::tree_solver::{Cursor, Evaluation};
use super::{Analysis, Direction};
use crate::syntax::{Block, Kind, Node, Stmt, Terms};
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

/// Walks in the solver's order, which is text order or its exact reverse.
struct Replay<'a, A: Analysis> {
    analysis: &'a A,
    terms: &'a Terms,
    evaluation: &'a Evaluation<A>,
    cursor: Cursor,
    observe: &'a mut dyn FnMut(&Block, &A::State),
}

impl<A: Analysis> Replay<'_, A> {
    fn statement(&mut self, stmt: &Stmt, state: A::State) -> A::State {
        match stmt {
            Stmt::Block(block) => self.block(block, state),
            Stmt::Node(node) if node.memo.is_some() => {
                self.cursor.inner += 1;
                self.evaluation.inner[self.cursor.inner - 1].output.clone()
            }
            Stmt::Node(node) => self.node(node, state),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => state,
        }
    }

    fn node(&mut self, node: &Node, state: A::State) -> A::State {
        match (&node.kind, self.analysis.direction()) {
            // A program with one of these is solved on its graph.
            (Kind::Repeat { .. } | Kind::Call { .. } | Kind::Procedure { .. }, _) => state,
            (Kind::Group { inside, .. }, _) => self.statement(inside, state),
            (Kind::Sequence { parts, .. }, Direction::Forward) => {
                parts.iter().fold(state, |state, part| self.statement(part, state))
            }
            (Kind::Sequence { parts, .. }, Direction::Backward) => {
                parts.iter().rfold(state, |state, part| self.statement(part, state))
            }
            (Kind::If { test, then, otherwise, .. }, Direction::Forward) => {
                let tested = self.block(test, state);
                let after_then = self.statement(&then.stmt, self.edge(test, true, tested.clone()));
                let after_else = self.statement(Stmt::or_empty(otherwise), self.edge(test, false, tested));
                self.analysis.join(&after_then, &after_else)
            }
            (Kind::If { test, then, otherwise, .. }, Direction::Backward) => {
                let before_else = self.statement(Stmt::or_empty(otherwise), state.clone());
                let before_then = self.statement(&then.stmt, state);
                self.block(test, self.analysis.join(&before_then, &before_else))
            }
            (Kind::While { test, body, .. }, Direction::Forward) => {
                let head = self.next_head();
                let tested = self.block(test, head);
                self.statement(&body.stmt, self.edge(test, true, tested.clone()));
                self.edge(test, false, tested)
            }
            (Kind::While { test, body, .. }, Direction::Backward) => {
                let head = self.next_head();
                let mut tested = head.clone();
                self.analysis.transfer(test, self.terms, &mut tested);
                self.statement(&body.stmt, tested);
                self.block(test, head)
            }
        }
    }

    fn next_head(&mut self) -> A::State {
        self.cursor.loops += 1;
        self.evaluation.loops[self.cursor.loops - 1].head.clone()
    }

    fn block(&mut self, block: &Block, mut state: A::State) -> A::State {
        Work::BlockEvaluated.count();
        (self.observe)(block, &state);
        self.analysis.transfer(block, self.terms, &mut state);
        state
    }

    fn edge(&self, test: &Block, outcome: bool, mut state: A::State) -> A::State {
        self.analysis.assume(test, outcome, self.terms, &mut state);
        state
    }
}
