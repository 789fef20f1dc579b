//! How a state passes through sequences and branches, which is the same for solving and for replaying.

use super::{Analysis, Direction};
use crate::syntax::{Block, Kind, Node, Stmt, Terms};

/// Walks in text order, or for a backward analysis in its exact reverse.
pub(super) trait TreeWalk<A: Analysis> {
    fn analysis(&self) -> &A;

    fn terms(&self) -> &Terms;

    fn block(&mut self, block: &Block, state: A::State) -> A::State;

    fn while_loop(&mut self, node: &Node, test: &Block, body: &Stmt, state: A::State) -> A::State;

    /// A node below the one that is walked, which may be a checkpoint.
    fn inner_node(&mut self, node: &Node, state: A::State) -> A::State;

    fn statement(&mut self, stmt: &Stmt, state: A::State) -> A::State {
        match stmt {
            Stmt::Block(block) => self.block(block, state),
            Stmt::Node(node) => self.inner_node(node, state),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => state,
        }
    }

    fn node(&mut self, node: &Node, state: A::State) -> A::State {
        match (&node.kind, self.analysis().direction()) {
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
                self.analysis().join(&after_then, &after_else)
            }
            (Kind::If { test, then, otherwise, .. }, Direction::Backward) => {
                let before_else = self.statement(Stmt::or_empty(otherwise), state.clone());
                let before_then = self.statement(&then.stmt, state);
                self.block(test, self.analysis().join(&before_then, &before_else))
            }
            (Kind::While { test, body, .. }, _) => self.while_loop(node, test, &body.stmt, state),
        }
    }

    fn edge(&self, test: &Block, outcome: bool, mut state: A::State) -> A::State {
        self.analysis().assume(test, outcome, self.terms(), &mut state);
        state
    }
}
