//! Solves an analysis on any flow graph.
//!
//! It is a worklist that always takes the leftmost slot of the [weak topological order](WeakTopologicalOrder). An edge
//! back to a loop's head waits at the loop's `)`. So a loop goes round until it is stable, inner loops first, before
//! anything after it is evaluated: on a structured program, the very order of the tree solver.
//!
//! The state of a head only grows. When a loop comes round, it is widened if the analysis asks for that. Once an
//! outermost loop is stable it is narrowed, so that the code after it starts from the better result.

mod edits;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

pub use self::edits::Earlier;
use super::order::{Slot, WeakTopologicalOrder};
use super::{Analysis, DEEP_NEST, Problem, sparse};
use crate::cancel;

/// Asking whether to stop costs about as much as a visit.
const VISITS_BETWEEN_CHECKS: usize = 32;

/// How the old state of a loop's head and the value of its equation give the new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Join,
    Widening,
    Narrowing,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Join => "⊔",
            Operator::Widening => "∇",
            Operator::Narrowing => "Δ",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Operator::Join => "join",
            Operator::Widening => "widening",
            Operator::Narrowing => "narrowing",
        }
    }
}

pub struct GraphSolution<State> {
    /// For each node.
    pub incoming: Vec<State>,
    outgoing: Vec<Option<State>>,
    /// Each widening that went beyond the join: its node, the join, and the result.
    pub widenings: Vec<(usize, [State; 2])>,
}

type Observer<'a, State> = &'a mut dyn FnMut(usize, Option<Operator>, &State);

/// `observe` is shown each visit of a node, with the state that flows into it.
pub fn solve<A: Analysis>(
    problem: &Problem<A>,
    observe: Option<Observer<A::State>>,
    earlier: Option<Earlier<A::State>>,
) -> GraphSolution<A::State> {
    let (count, order) = (problem.equations.nodes.len(), problem.equations.weak_topological_order());
    let mut solver = Solver {
        problem,
        order,
        observe,
        incoming: vec![None; count],
        outgoing: vec![None; count],
        rounds: vec![0; count],
        widenings: Vec::new(),
        worklist: BinaryHeap::new(),
        is_waiting: vec![true; order.slots.len()],
        is_as_before: vec![false; count],
        visits: 0,
    };
    let mut start = 0;
    while let Some(&Slot::Visit(first)) = order.slots.get(start) {
        let end = order.repeat_of[first].unwrap_or(start) + 1;
        match &earlier {
            Some(earlier) => solver.update_part(start..end, earlier),
            None => solver.solve_part(start..end),
        }
        start = end;
    }
    let Solver { incoming, outgoing, widenings, .. } = solver;
    GraphSolution { incoming: incoming.into_iter().flatten().collect(), outgoing, widenings }
}

struct Solver<'a, 'o, A: Analysis> {
    problem: &'a Problem<'a, A>,
    order: &'a WeakTopologicalOrder,
    observe: Option<Observer<'o, A::State>>,
    /// `None` until the node is first visited, which stands for the bottom of the lattice.
    incoming: Vec<Option<A::State>>,
    outgoing: Vec<Option<A::State>>,
    /// How often each head has grown round its loop.
    rounds: Vec<u32>,
    widenings: Vec<(usize, [A::State; 2])>,
    worklist: BinaryHeap<Reverse<usize>>,
    /// The slot is on the worklist, or its first turn is still to come.
    is_waiting: Vec<bool>,
    /// The node has the block and the outgoing state that it had in the earlier solution.
    is_as_before: Vec<bool>,
    visits: usize,
}

impl<A: Analysis> Solver<'_, '_, A> {
    /// A *part* is an outermost loop, or a node outside all loops.
    fn solve_part(&mut self, part: Range<usize>) {
        for next in part.clone() {
            self.worklist.push(Reverse(next));
            while let Some(Reverse(slot)) = self.worklist.pop() {
                self.take(slot);
            }
        }
        if part.len() > 1 {
            self.narrow(&self.order.slots[part]);
        }
    }

    fn take(&mut self, slot: usize) {
        self.is_waiting[slot] = false;
        let (node, (operator, incoming)) = match self.order.slots[slot] {
            Slot::Visit(node) if self.is_head(node) => (node, (None, self.grown(node))),
            Slot::Visit(node) => (node, (None, self.evaluated(node))),
            Slot::Repeat { head, height, .. } => (head, self.come_round(head, height, slot)),
        };
        if !self.visit(node, operator, incoming) {
            return;
        }
        for &dependent in self.problem.equations.dependents(node) {
            let slot = match self.order.repeat_of[dependent] {
                Some(repeat) if self.order.visit_of[dependent] <= self.order.visit_of[node] => repeat,
                _ => self.order.visit_of[dependent],
            };
            if !self.is_waiting[slot] {
                self.is_waiting[slot] = true;
                self.worklist.push(Reverse(slot));
            }
        }
    }

    fn come_round(&mut self, head: usize, height: u16, slot: usize) -> (Option<Operator>, A::State) {
        let (analysis, grown) = (self.problem.analysis, self.grown(head));
        let Some(old) = self.incoming[head].as_ref().filter(|old| **old != grown) else { return (None, grown) };
        self.rounds[head] = self.rounds[head].saturating_add(1);
        if sparse::is_due(self.rounds[head])
            && height == 1
            && analysis.widening().is_none()
            && self.observe.is_none()
            && let Some(stable) =
                sparse::on_graph(self.problem, &self.order.slots[self.order.visit_of[head]..slot], &grown)
        {
            return (None, stable);
        }
        let widens = analysis.widening().map_or(height >= DEEP_NEST, |widening| self.rounds[head] > widening.delay);
        if !widens {
            return (None, grown);
        }
        let widened = analysis.widen(old, grown.clone());
        if widened != grown {
            self.widenings.push((head, [grown, widened.clone()]));
        }
        (Some(Operator::Widening), widened)
    }

    fn narrow(&mut self, stable_loop: &[Slot]) {
        let analysis = self.problem.analysis;
        for _ in 0..analysis.widening().map_or(0, |widening| widening.narrowing_passes) {
            let mut has_changed = false;
            for node in stable_loop.iter().filter_map(Slot::visited) {
                let new = self.evaluated(node);
                let (operator, new) = match &self.incoming[node] {
                    Some(old) if *old == new => continue,
                    Some(old) if self.is_head(node) => (Some(Operator::Narrowing), analysis.narrow(old, new)),
                    _ => (None, new),
                };
                has_changed |= self.visit(node, operator, new);
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Says whether what leaves the node has changed.
    fn visit(&mut self, node: usize, operator: Option<Operator>, incoming: A::State) -> bool {
        self.visits += 1;
        if self.visits.is_multiple_of(VISITS_BETWEEN_CHECKS) {
            cancel::check();
        }
        if let Some(observe) = &mut self.observe {
            observe(node, operator, &incoming);
        }
        if self.incoming[node].as_ref() == Some(&incoming) {
            return false;
        }
        let outgoing = Some(self.problem.outgoing(node, incoming.clone()));
        self.incoming[node] = Some(incoming);
        let has_changed = self.outgoing[node] != outgoing;
        self.outgoing[node] = outgoing;
        has_changed
    }

    fn evaluated(&self, node: usize) -> A::State {
        self.problem.incoming(node, None, |from| self.outgoing[from].as_ref())
    }

    fn grown(&self, head: usize) -> A::State {
        self.problem.incoming(head, self.incoming[head].clone(), |from| self.outgoing[from].as_ref())
    }

    fn is_head(&self, node: usize) -> bool {
        self.order.repeat_of[node].is_some()
    }
}
