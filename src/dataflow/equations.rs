//! The equations of a program. Each *node* has two:
//!
//! ```text
//! incoming(n) = ⊔ { what each input of n brings }
//! outgoing(n) = transfer(block of n, incoming(n))
//! ```
//!
//! A node is a block in one calling context. Without procedures, node and block are the same.

use std::cell::OnceCell;
use std::rc::Rc;

use super::call_strings::{self, Contexts, TooManyContexts};
use super::order::WeakTopologicalOrder;
use super::{Analysis, Direction, Facts};
use crate::collections::Lists;
use crate::program::Program;
use crate::syntax::Block;
use crate::work::Work;

pub struct Equations {
    pub direction: Direction,
    pub nodes: Vec<Node>,
    /// Each is a list of call blocks, the latest last. A procedure that is never called has `None`.
    pub call_strings: Vec<Option<Vec<usize>>>,
    contexts: Contexts,
    overflow: Option<TooManyContexts>,
    inputs: Lists<Input>,
    dependents: Lists<usize>,
    nodes_of_block: Lists<usize>,
    order: OnceCell<WeakTopologicalOrder>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub block: usize,
    /// An index into the call strings.
    pub context: usize,
}

/// One operand of a node's join. Entering and leaving a procedure are meant in the direction of the analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// At `init`, or going backward at a final block.
    Boundary,
    /// Going backward, the outcome of a test says nothing, and is left out.
    Edge {
        from: usize,
        outcome: Option<bool>,
    },
    Enter {
        from: usize,
        call: usize,
    },
    /// `caller` is the node from which the call was entered. A call that is never made has no `from`.
    Leave {
        from: Option<usize>,
        caller: usize,
        call: usize,
    },
}

impl Input {
    pub fn sources(self) -> impl Iterator<Item = usize> {
        let sources = match self {
            Input::Boundary => [None, None],
            Input::Edge { from, .. } | Input::Enter { from, .. } => [Some(from), None],
            Input::Leave { from, caller, .. } => [from, Some(caller)],
        };
        sources.into_iter().flatten()
    }
}

impl Equations {
    /// Built once, and again only after an edit that changes the flow.
    pub fn of(program: &Program, direction: Direction, contexts: Contexts) -> Result<Rc<Equations>, TooManyContexts> {
        let equations = Equations::as_far_as_they_fit(program, direction, contexts);
        equations.overflow.map_or(Ok(equations), Err)
    }

    pub(super) fn as_far_as_they_fit(program: &Program, direction: Direction, contexts: Contexts) -> Rc<Equations> {
        let contexts = if program.has_procedures() { contexts } else { Contexts::last_calls(0) };
        let is_wanted = |known: &Equations| known.direction == direction && known.contexts == contexts;
        if let Some(known) = program.memo().find(is_wanted) {
            return known;
        }
        if let Some(same) = program.earlier().and_then(|earlier| earlier.memo.take(is_wanted)) {
            return program.memo().keep(same);
        }
        let call_strings::Unfolded { nodes, call_strings, inputs, overflow } =
            call_strings::unfold(program, direction, contexts);
        let mut dependents: Vec<_> =
            inputs.iter().flat_map(|(node, input)| input.sources().map(|source| (source, *node))).collect();
        dependents.sort_unstable();
        dependents.dedup();
        let blocks = nodes.iter().enumerate().map(|(index, node)| (node.block, index));
        let equations = Equations {
            direction,
            call_strings,
            contexts,
            overflow,
            inputs: Lists::new(nodes.len(), inputs.iter().copied()),
            dependents: Lists::new(nodes.len(), dependents.iter().copied()),
            nodes_of_block: Lists::new(program.graph().blocks.len(), blocks),
            nodes,
            order: OnceCell::new(),
        };
        program.memo().store(equations, is_wanted)
    }

    pub fn inputs(&self, node: usize) -> &[Input] {
        &self.inputs[node]
    }

    /// The nodes that have this one in an input.
    pub fn dependents(&self, node: usize) -> &[usize] {
        &self.dependents[node]
    }

    /// One at least.
    pub fn nodes_of(&self, block: usize) -> &[usize] {
        &self.nodes_of_block[block]
    }

    pub fn call_string(&self, node: usize) -> Option<&[usize]> {
        self.call_strings[self.nodes[node].context].as_deref()
    }

    pub fn is_extremal(&self, node: usize) -> bool {
        self.inputs(node).contains(&Input::Boundary)
    }

    pub(super) fn weak_topological_order(&self) -> &WeakTopologicalOrder {
        self.order.get_or_init(|| WeakTopologicalOrder::new(self))
    }
}

/// The equations together with an analysis: what every solver but the tree's evaluates.
pub struct Problem<'a, A: Analysis> {
    pub program: &'a Program,
    pub analysis: &'a A,
    pub equations: &'a Equations,
    pub(super) boundary: A::State,
    bottom: OnceCell<A::State>,
}

impl<'a, A: Analysis> Problem<'a, A> {
    pub fn new(program: &'a Program, analysis: &'a A, equations: &'a Equations) -> Self {
        Problem { program, analysis, equations, boundary: analysis.boundary(program), bottom: OnceCell::new() }
    }

    /// The first equation, joined to `so_far`. An input is left out while `outgoing` has no state for it.
    pub(super) fn incoming<'s>(
        &self,
        node: usize,
        mut so_far: Option<A::State>,
        outgoing: impl Fn(usize) -> Option<&'s A::State>,
    ) -> A::State {
        for input in self.equations.inputs(node) {
            so_far = match (so_far, self.brought_by(*input, &outgoing)) {
                (Some(left), Some(right)) => Some(self.analysis.join(&left, &right)),
                (left, right) => left.or(right),
            };
        }
        so_far.unwrap_or_else(|| self.bottom().clone())
    }

    /// The second equation.
    pub(super) fn outgoing(&self, node: usize, mut state: A::State) -> A::State {
        Work::BlockEvaluated.count();
        self.analysis.transfer(self.block(node), self.program.terms(), &mut state);
        state
    }

    pub(super) fn facts(&self, node: usize, incoming: A::State) -> Facts<A::State> {
        Facts::across(self.block(node), self.analysis, self.program.terms(), incoming)
    }

    /// Only worked out if needed: for a must analysis it lists every fact.
    pub fn bottom(&self) -> &A::State {
        self.bottom.get_or_init(|| self.analysis.bottom(self.program))
    }

    pub(super) fn brought_by<'s>(
        &self,
        input: Input,
        outgoing: impl Fn(usize) -> Option<&'s A::State>,
    ) -> Option<A::State> {
        Some(match input {
            Input::Boundary => self.boundary.clone(),
            Input::Edge { from, outcome } => {
                let mut state = outgoing(from)?.clone();
                if let Some(outcome) = outcome {
                    self.analysis.assume(self.block(from), outcome, self.program.terms(), &mut state);
                }
                state
            }
            Input::Enter { from, call } => self.enter(call, outgoing(from)?.clone()),
            Input::Leave { from, caller, call } => {
                let callee = match from {
                    Some(from) => outgoing(from)?,
                    None => self.bottom(),
                };
                self.leave(call, callee, outgoing(caller)?, self.equations.contexts)
            }
        })
    }

    pub(super) fn block(&self, node: usize) -> &'a Block {
        &self.program.graph().blocks[self.equations.nodes[node].block]
    }
}
