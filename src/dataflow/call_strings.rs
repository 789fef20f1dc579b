//! Call strings: a procedure is analysed once for each sequence of last calls that can lead to it.
//!
//! This adapts the flow graph, and so serves every analysis and every solver. Each context gets its own copy of the
//! procedure's blocks. A call leads to the copy for its call string, and only that copy returns to it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::equations::Node;
use super::{Direction, Equations, Input};
use crate::cancel;
use crate::flow::{Edge, Graph};
use crate::program::Program;
use crate::syntax::Action;

const MOST_CONTEXTS: usize = 100_000;
const MOST_NODES: usize = 5_000_000;

/// How calls are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contexts {
    /// PPA's k.
    last_calls: u16,
    /// The facts about a global that a call leaves alone go round it, as those about the caller's locals always do.
    pub(super) bypasses: bool,
}

/// What there are too many of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyContexts(pub &'static str);

impl Contexts {
    /// As in the textbook.
    pub fn last_calls(last_calls: u16) -> Contexts {
        Contexts { last_calls, bypasses: false }
    }

    /// The last call is kept apart, unless that would make the program many times larger.
    pub(super) fn equations_for_findings(program: &Program, direction: Direction) -> Rc<Equations> {
        let graph = program.graph();
        let copied: usize = graph.calls.iter().map(|call| graph.procedures[call.callee].blocks.len()).sum();
        let fits = copied <= (10_000 + 8 * graph.blocks.len()).min(MOST_NODES / 2) && graph.calls.len() < MOST_CONTEXTS;
        Equations::as_far_as_they_fit(program, direction, Contexts { last_calls: fits.into(), bypasses: true })
    }
}

pub(super) struct Unfolded {
    pub nodes: Vec<Node>,
    pub call_strings: Vec<Option<Vec<usize>>>,
    pub inputs: Vec<(usize, Input)>,
    pub overflow: Option<TooManyContexts>,
}

/// A copy of a procedure, or with `None` of the main program. Its nodes are in text order.
struct Copy {
    procedure: Option<usize>,
    nodes: std::ops::Range<usize>,
}

pub(super) fn unfold(program: &Program, direction: Direction, contexts: Contexts) -> Unfolded {
    let graph = program.graph();
    let main = program.syntax().procedures().main;
    let mut unfolding = Unfolding {
        graph,
        direction,
        last_calls: contexts.last_calls.into(),
        copies: Vec::new(),
        by_call_string: FxHashMap::default(),
        result: Unfolded { nodes: Vec::new(), call_strings: Vec::new(), inputs: Vec::new(), overflow: None },
    };
    let is_in_main = |block: &usize| graph.procedure_of(*block).is_none_or(|procedure| Some(procedure) == main);
    unfolding.add_copy(None, (0..graph.blocks.len()).filter(is_in_main), Some(Vec::new()));
    let mut connected = 0;
    while connected < unfolding.copies.len() {
        unfolding.connect(connected);
        connected += 1;
    }
    let mut is_called = vec![false; graph.procedures.len()];
    unfolding.copies.iter().filter_map(|copy| copy.procedure).chain(main).for_each(|called| is_called[called] = true);
    for procedure in (0..graph.procedures.len()).filter(|procedure| !is_called[*procedure]) {
        let copy = unfolding.add_copy(Some(procedure), graph.procedures[procedure].blocks.clone(), None);
        unfolding.connect(copy);
    }
    unfolding.result
}

struct Unfolding<'a> {
    graph: &'a Graph,
    direction: Direction,
    last_calls: usize,
    /// One for each of the result's call strings.
    copies: Vec<Copy>,
    by_call_string: FxHashMap<(usize, Vec<usize>), usize>,
    result: Unfolded,
}

impl Unfolding<'_> {
    fn add_copy(
        &mut self,
        procedure: Option<usize>,
        blocks: impl Iterator<Item = usize>,
        calls: Option<Vec<usize>>,
    ) -> usize {
        let (context, first) = (self.copies.len(), self.result.nodes.len());
        self.result.nodes.extend(blocks.map(|block| Node { block, context }));
        self.result.call_strings.push(calls);
        self.copies.push(Copy { procedure, nodes: first..self.result.nodes.len() });
        context
    }

    fn connect(&mut self, copy: usize) {
        cancel::check();
        let graph = self.graph;
        for node in self.copies[copy].nodes.clone() {
            let block = self.result.nodes[node].block;
            if self.is_extremal(copy, block) {
                self.result.inputs.push((node, Input::Boundary));
            }
            let edges =
                if self.direction == Direction::Forward { graph.edges_to(block) } else { graph.edges_from(block) };
            for edge in edges.iter().filter(|edge| !is_call_or_return(graph, edge)) {
                let (from, outcome) =
                    if self.direction == Direction::Forward { (edge.from, edge.outcome) } else { (edge.to, None) };
                let input = self.node(copy, from).map(|from| (node, Input::Edge { from, outcome }));
                if self.result.inputs.last() != input.as_ref() {
                    self.result.inputs.extend(input);
                }
            }
            if let Ok(call) = graph.calls.binary_search_by_key(&block, |call| call.call) {
                self.connect_call(copy, call, node);
            }
        }
    }

    /// The node of a call's second label comes right after that of its first.
    fn connect_call(&mut self, copy: usize, call: usize, first_label: usize) {
        let callee = self.callee(copy, call).map(|callee| self.copies[callee].nodes.clone());
        let (mut outside, mut inside) =
            ([first_label, first_label + 1], callee.map(|nodes| [nodes.start, nodes.end - 1]));
        if self.direction == Direction::Backward {
            outside.reverse();
            inside.iter_mut().for_each(|ends| ends.reverse());
        }
        let [caller, resumed] = outside;
        self.result.inputs.extend(inside.map(|[entered, _]| (entered, Input::Enter { from: caller, call })));
        self.result.inputs.push((resumed, Input::Leave { from: inside.map(|[_, left]| left), caller, call }));
    }

    /// The copy that a call leads to. `None` from a procedure that is never called, or past a limit.
    fn callee(&mut self, caller: usize, call: usize) -> Option<usize> {
        let call = self.graph.calls[call];
        let mut calls = [self.result.call_strings[caller].as_deref()?, &[call.call]].concat();
        calls.drain(..calls.len().saturating_sub(self.last_calls));
        let key = (call.callee, calls);
        if let Some(known) = self.by_call_string.get(&key) {
            return Some(*known);
        }
        if self.last_calls > 0 && self.copies.len() > MOST_CONTEXTS {
            self.result.overflow = Some(TooManyContexts("100,000 calling contexts"));
            return None;
        } else if self.last_calls > 0 && self.result.nodes.len() > MOST_NODES {
            self.result.overflow = Some(TooManyContexts("five million blocks in all its calling contexts"));
            return None;
        }
        let copy =
            self.add_copy(Some(call.callee), self.graph.procedures[call.callee].blocks.clone(), Some(key.1.clone()));
        self.by_call_string.insert(key, copy);
        Some(copy)
    }

    /// A main procedure that is also called starts and ends the program only in its first copy.
    fn is_extremal(&self, copy: usize, block: usize) -> bool {
        let is_main = self.copies[copy].procedure.is_none();
        match self.direction {
            Direction::Forward => is_main && self.graph.init() == Some(block),
            Direction::Backward => {
                self.graph.is_final(block) && (is_main || self.graph.blocks[block].action != Action::ProcedureExit)
            }
        }
    }

    fn node(&self, copy: usize, block: usize) -> Option<usize> {
        let nodes = self.copies[copy].nodes.clone();
        let within = &self.result.nodes[nodes.clone()];
        let without_gaps = block.checked_sub(within.first()?.block);
        let without_gaps = without_gaps.filter(|index| within.get(*index).is_some_and(|node| node.block == block));
        Some(nodes.start + without_gaps.or_else(|| within.binary_search_by_key(&block, |node| node.block).ok())?)
    }
}

fn is_call_or_return(graph: &Graph, edge: &Edge) -> bool {
    graph.is_interprocedural(edge.from) && graph.call_at(edge.from).or(graph.call_at(edge.to)).is_some()
}
