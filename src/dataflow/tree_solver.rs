//! Solves an analysis by walking the tree, and remembers enough to do so again quickly after an edit.
//!
//! In a program without jumps or calls, a statement maps the state before it to the state after it:
//!
//! ```text
//! S1; S2               S2(S1(in))
//! if b then S1 else S2 S1(true(in)) ⊔ S2(false(in))
//! while b do S         false(head), where head is joined with S(true(head)) until it stays the same
//! ```
//!
//! An inner loop starts from the head that it reached in the previous round of the outer one. Starting
//! afresh each time would be exponential in the depth.
//!
//! Each checkpoint of the tree remembers its [`Evaluation`]s: the first, then the one that followed it when
//! an enclosing loop came round again, and so on. An evaluation is reused when the inputs up to it are all
//! the same as before. So after an edit the solver takes the very steps of a fresh analysis, but skips
//! those whose result it knows. It never restarts from the old *solution*, in which a removed
//! definition would keep itself alive round a loop.

use std::cell::RefCell;
use std::rc::Rc;

use super::tree_walk::TreeWalk;
use super::{Analysis, DEEP_NEST, sparse};
use crate::cancel;
use crate::program::Program;
use crate::syntax::{Block, Memo, Node, Stmt, Terms};
use crate::work::Work;

/// Bounds the memory for one checkpoint. Later evaluations, and those of a deep nest, are computed again after an edit.
const EVALUATIONS_REMEMBERED: u8 = 24;

/// One evaluation of a checkpoint.
pub struct Evaluation<A: Analysis> {
    pub input: A::State,
    pub output: A::State,
    /// The loops and the checkpoints directly inside, in the order in which they are evaluated.
    pub(super) loops: Box<[Loop<A>]>,
    pub(super) inner: Box<[Rc<Evaluation<A>>]>,
    earlier: u8,
    next: RefCell<Option<Rc<Evaluation<A>>>>,
}

#[derive(Clone)]
pub(super) struct Loop<A: Analysis> {
    /// The state that flows into the test.
    pub head: A::State,
    after_body: Cursor,
}

/// How many loops and checkpoints a walk has passed.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub loops: usize,
    pub inner: usize,
}

struct FirstEvaluation<A: Analysis> {
    analysis: A,
    evaluation: Rc<Evaluation<A>>,
}

pub(super) fn can_solve(program: &Program, analysis: &impl Analysis) -> bool {
    program.is_structured() && analysis.is_incremental() && analysis.widening().is_none()
}

pub(super) fn solve<A: Analysis>(program: &Program, analysis: &A) -> Rc<Evaluation<A>> {
    let mut solver = Solver::new(analysis, program.terms());
    let unused = Memo::default();
    solver.checkpoint(program.root(), program.root().memo.as_deref().unwrap_or(&unused), analysis.boundary(program));
    solver.inner.remove(0)
}

/// Solves from scratch, and shows each block with the state that flows into it whenever it is evaluated.
pub(super) fn trace<A: Analysis>(program: &Program, analysis: &A, mut observe: impl FnMut(&Block, &A::State)) {
    let mut solver = Solver { observer: Some(&mut observe), ..Solver::new(analysis, program.terms()) };
    solver.node(program.root(), analysis.boundary(program));
}

type Observer<'a, State> = &'a mut dyn FnMut(&Block, &State);

/// Evaluates one checkpoint.
struct Solver<'a, A: Analysis> {
    analysis: &'a A,
    terms: &'a Terms,
    observer: Option<Observer<'a, A::State>>,
    loops: Vec<Loop<A>>,
    inner: Vec<Rc<Evaluation<A>>>,
    cursor: Cursor,
}

impl<'a, A: Analysis> Solver<'a, A> {
    fn new(analysis: &'a A, terms: &'a Terms) -> Self {
        Solver { analysis, terms, observer: None, loops: Vec::new(), inner: Vec::new(), cursor: Cursor::default() }
    }

    /// Finds the fixed point of a loop, and returns the state that has passed its test.
    fn iterate(&mut self, node: &Node, test: &Block, body: &Stmt, arriving: A::State) -> A::State {
        let slot = self.cursor.loops;
        self.cursor.loops += 1;
        let mut head = arriving;
        if let Some(earlier) = self.loops.get(slot) {
            head = self.analysis.join(&earlier.head, &head);
            if head == earlier.head {
                self.cursor = earlier.after_body;
                return self.block(test, head);
            }
        } else {
            self.loops.push(Loop { head: head.clone(), after_body: self.cursor });
        }
        let (before_body, mut rounds) = (self.cursor, 0);
        loop {
            cancel::check();
            self.cursor = before_body;
            let tested = self.block(test, head.clone());
            let returning = self.statement(body, self.edge(test, true, tested.clone()));
            let grown = self.analysis.join(&head, &returning);
            if grown == head {
                self.loops[slot] = Loop { head, after_body: self.cursor };
                return tested;
            }
            head = if node.summary.loop_depth >= DEEP_NEST { self.analysis.widen(&head, grown) } else { grown };
            rounds += 1;
            if sparse::is_due(rounds) && node.summary.loop_depth == 1 && self.observer.is_none() {
                head = sparse::on_tree(self.analysis, self.terms, node, &head).unwrap_or(head);
            }
        }
    }

    fn checkpoint(&mut self, node: &Node, memo: &Memo, input: A::State) -> A::State {
        let slot = self.cursor.inner;
        self.cursor.inner += 1;
        let evaluation = self.evaluation_after(self.inner.get(slot), node, memo, input);
        let output = evaluation.output.clone();
        match self.inner.get_mut(slot) {
            Some(latest) => *latest = evaluation,
            None => self.inner.push(evaluation),
        }
        output
    }

    fn evaluation_after(
        &self,
        previous: Option<&Rc<Evaluation<A>>>,
        node: &Node,
        memo: &Memo,
        input: A::State,
    ) -> Rc<Evaluation<A>> {
        let is_ours = |first: &FirstEvaluation<A>| first.analysis == *self.analysis;
        let remembered = match previous {
            Some(previous) if previous.input == input => return previous.clone(),
            Some(previous) => previous.next.borrow().clone(),
            None => memo.find(is_ours).map(|first| first.evaluation.clone()),
        };
        if let Some(evaluation) = remembered.filter(|evaluation| evaluation.input == input) {
            return evaluation;
        }

        cancel::check();
        let mut solver = Solver::new(self.analysis, self.terms);
        if let Some(previous) = previous {
            (solver.loops, solver.inner) = (previous.loops.to_vec(), previous.inner.to_vec());
        }
        let output = solver.node(node, input.clone());
        let earlier = previous.map_or(0, |previous| previous.earlier.saturating_add(1));
        let evaluation = Rc::new(Evaluation {
            input,
            output,
            loops: solver.loops.into(),
            inner: solver.inner.into(),
            earlier,
            next: RefCell::default(),
        });
        match previous {
            None => {
                drop(memo.store(
                    FirstEvaluation { analysis: self.analysis.clone(), evaluation: evaluation.clone() },
                    is_ours,
                ))
            }
            Some(previous) if earlier < EVALUATIONS_REMEMBERED && node.summary.loop_depth < DEEP_NEST => {
                drop(previous.next.replace(Some(evaluation.clone())))
            }
            Some(_) => {}
        }
        evaluation
    }
}

impl<A: Analysis> TreeWalk<A> for Solver<'_, A> {
    fn analysis(&self) -> &A {
        self.analysis
    }

    fn terms(&self) -> &Terms {
        self.terms
    }

    fn block(&mut self, block: &Block, mut state: A::State) -> A::State {
        Work::BlockEvaluated.count();
        if let Some(observe) = &mut self.observer {
            observe(block, &state);
        }
        self.analysis.transfer(block, self.terms, &mut state);
        state
    }

    fn while_loop(&mut self, node: &Node, test: &Block, body: &Stmt, state: A::State) -> A::State {
        let tested = self.iterate(node, test, body, state);
        self.edge(test, false, tested)
    }

    fn inner_node(&mut self, node: &Node, state: A::State) -> A::State {
        match &node.memo {
            Some(memo) if self.observer.is_none() => self.checkpoint(node, memo, state),
            _ => self.node(node, state),
        }
    }
}
