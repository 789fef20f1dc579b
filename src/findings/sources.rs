//! Where an available expression was computed. In a structured program this walks the tree backwards from the use, so
//! that a keystroke needs no flow graph.

use rustc_hash::FxHashSet;

use crate::program::Program;
use crate::syntax::{Block, Kind, Node, Offset, Stmt, TermId};

/// The last block on each path to the block at `user` that computes `term`, in text order. The user
/// itself is left out, though a loop may lead back to it.
pub fn earlier_evaluations(program: &Program, user: Offset, term: TermId) -> Vec<(Offset, &Block)> {
    if !program.is_structured() {
        return on_graph(program, user.block as usize, term);
    }
    let mut search = Search { program, term, found: Vec::new() };
    for (at, node) in program.path_to(user.item).into_iter().rev() {
        let goes_on = match &node.kind {
            Kind::While { body, .. } if at == user => {
                search.through(&body.stmt, node.parts(at)[0].0);
                true
            }
            Kind::While { .. } => search.through_node(node, at),
            Kind::If { test, .. } => at == user || search.through_block(test, at),
            Kind::Sequence { .. }
            | Kind::Repeat { .. }
            | Kind::Group { .. }
            | Kind::Call { .. }
            | Kind::Procedure { .. } => {
                let mut earlier =
                    node.parts(at).into_iter().rev().filter(|(at, part)| at.item + part.length().item <= user.item);
                earlier.all(|(at, part)| search.through(part, at))
            }
        };
        if !goes_on {
            break;
        }
    }
    let mut found = search.found;
    found.retain(|(at, _)| *at != user);
    found.sort_by_key(|(at, _)| *at);
    found.dedup_by_key(|(at, _)| *at);
    found
}

/// An expression is available only within its procedure, so the search steps over calls.
fn on_graph(program: &Program, user: usize, term: TermId) -> Vec<(Offset, &Block)> {
    let graph = program.graph();
    let (mut pending, mut seen, mut found) = (vec![user], FxHashSet::from_iter([user]), Vec::new());
    while let Some(block) = pending.pop() {
        let over_call = graph.call_at(block).filter(|call| call.after == block).map(|call| call.call);
        let is_within = |from: &usize| graph.calls.is_empty() || !graph.is_interprocedural(*from);
        let sources = graph.edges_to(block).iter().map(|edge| edge.from).filter(is_within);
        for source in sources.chain(over_call) {
            if seen.insert(source) {
                if graph.blocks[source].computes(term, program.terms()) { &mut found } else { &mut pending }
                    .push(source);
            }
        }
    }
    found.sort_unstable();
    found.into_iter().map(|block| (program.offset_of(block), &*graph.blocks[block].block)).collect()
}

/// Each method searches a statement from its end, and says whether some path gets to its start.
struct Search<'a> {
    program: &'a Program,
    term: TermId,
    found: Vec<(Offset, &'a Block)>,
}

impl<'a> Search<'a> {
    fn through(&mut self, stmt: &'a Stmt, at: Offset) -> bool {
        match stmt {
            Stmt::Block(block) => self.through_block(block, at),
            Stmt::Node(node) => self.through_node(node, at),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => true,
        }
    }

    fn through_node(&mut self, node: &'a Node, at: Offset) -> bool {
        if !self.program.may_hold(node, self.program.terms().commuted(self.term)) {
            return true;
        }
        let mut parts = node.parts(at).into_iter().rev();
        match &node.kind {
            Kind::Sequence { .. }
            | Kind::Repeat { .. }
            | Kind::Group { .. }
            | Kind::Call { .. }
            | Kind::Procedure { .. } => parts.all(|(at, part)| self.through(part, at)),
            Kind::If { test, otherwise, .. } => {
                let open_branches = parts.filter(|(at, branch)| self.through(branch, *at)).count();
                (open_branches > 0 || otherwise.is_none()) && self.through_block(test, at)
            }
            Kind::While { test, .. } => {
                let goes_on = self.through_block(test, at);
                for (at, body) in parts.filter(|_| goes_on) {
                    self.through(body, at);
                }
                goes_on
            }
        }
    }

    fn through_block(&mut self, block: &'a Block, at: Offset) -> bool {
        let computes = block.computes(self.term, self.program.terms());
        self.found.extend(computes.then_some((at, block)));
        !computes
    }
}
