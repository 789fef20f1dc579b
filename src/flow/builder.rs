//! Builds the flow graph in one walk of the tree.
//!
//! The walk carries the loose ends: the edges that lead to whichever block comes next. A jump hands them to its loop or
//! to the end of the program, or leaves them until all targets are known.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::graph::{Edge, Exit, PlacedBlock};
use super::procedures::{Call, PlacedProcedure};
use crate::parse::Syntax;
use crate::syntax::{Action, Block, Kind, Node, Offset, Sequel, Stmt};

/// The edges and exits are in no particular order.
pub struct Parts {
    pub blocks: Vec<PlacedBlock>,
    pub edges: Vec<Edge>,
    pub init: Option<usize>,
    pub exits: Vec<Exit>,
    pub procedures: Vec<PlacedProcedure>,
    pub calls: Vec<Call>,
}

pub fn build(syntax: &Syntax) -> Parts {
    let count = syntax.root().summary.length.block as usize;
    let mut builder = Builder {
        syntax,
        blocks: Vec::with_capacity(count),
        edges: Vec::with_capacity(count * 3 / 2),
        exits: Vec::new(),
        loops: Vec::new(),
        gotos: Vec::new(),
        block_after: FxHashMap::default(),
        init: None,
        returns: Vec::new(),
        procedures: Vec::new(),
        calls: Vec::new(),
    };
    let mut ends = vec![LooseEnd::Start];
    builder.node(syntax.root(), Offset::default(), &mut ends);
    builder.finish(ends)
}

enum LooseEnd {
    /// The start of the program.
    Start,
    Edge(Exit),
    /// An item without a block that flow can be sent to: a `repeat`, or one with a target before it.
    Item(u32),
}

#[derive(Default)]
struct Loop {
    breaks: Vec<LooseEnd>,
    continues: Vec<LooseEnd>,
}

/// Each method takes the loose ends that lead into a statement, and leaves that statement's own in their place.
struct Builder<'a> {
    syntax: &'a Syntax,
    blocks: Vec<PlacedBlock>,
    edges: Vec<Edge>,
    exits: Vec<Exit>,
    /// Those around the statement, the innermost last.
    loops: Vec<Loop>,
    /// The edges that lead to an item.
    gotos: Vec<(Exit, u32)>,
    /// Where flow goes on from each [`LooseEnd::Item`]. One that is missing leads to the end of the program.
    block_after: FxHashMap<u32, usize>,
    init: Option<usize>,
    /// The edges that lead to the exit of the procedure around the statement.
    returns: Vec<LooseEnd>,
    procedures: Vec<PlacedProcedure>,
    /// The first block of each call.
    calls: Vec<usize>,
}

impl Builder<'_> {
    /// Inlined, so that the deepest nesting fits a browser's stack.
    #[inline(always)]
    fn statement(&mut self, stmt: &Stmt, at: Offset, ends: &mut Vec<LooseEnd>) {
        match stmt {
            Stmt::Block(block) => self.simple(block, at, ends),
            Stmt::Node(node) => self.node(node, at, ends),
            Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => self.pass_item(at, ends),
            Stmt::Empty => {}
        }
    }

    fn node(&mut self, node: &Node, at: Offset, ends: &mut Vec<LooseEnd>) {
        match &node.kind {
            Kind::Sequence { .. } => node.each_part(at, |at, part| self.statement(part, at, ends)),
            Kind::Group { .. } => {
                self.pass_item(at, ends);
                node.each_part(at, |at, inside| self.statement(inside, at, ends));
            }
            Kind::If { test, .. } => {
                let test = self.enter(test, at, ends);
                let mut branches = [true, false].map(|outcome| vec![LooseEnd::Edge((test, Some(outcome)))]);
                for ((at, body), branch) in node.parts(at).into_iter().zip(&mut branches) {
                    self.statement(body, at, branch);
                }
                ends.extend(branches.into_iter().flatten());
            }
            Kind::While { test, .. } => {
                let test = self.enter(test, at, ends);
                ends.push(LooseEnd::Edge((test, Some(true))));
                let breaks = self.loop_body(node.parts(at)[0], ends);
                self.connect(ends, test);
                ends.push(LooseEnd::Edge((test, Some(false))));
                ends.extend(breaks);
            }
            Kind::Repeat { .. } => {
                let [body, (test_at, Stmt::Block(test))] = node.parts(at)[..] else { return };
                ends.push(LooseEnd::Item(at.item));
                let breaks = self.loop_body(body, ends);
                let test = self.enter(test, test_at, ends);
                self.gotos.push(((test, Some(false)), at.item));
                ends.push(LooseEnd::Edge((test, Some(true))));
                ends.extend(breaks);
            }
            Kind::Call { .. } => node.each_part(at, |at, block| self.statement(block, at, ends)),
            Kind::Procedure { .. } => self.procedure(node, at, ends),
        }
    }

    /// Flow passes by a declaration, but through one without an exit: the main program, or one with an error.
    fn procedure(&mut self, node: &Node, at: Offset, ends: &mut Vec<LooseEnd>) {
        self.pass_item(at, ends);
        let has_exit = matches!(node.kind, Kind::Procedure { exit: Stmt::Block(_), .. });
        let mut own_ends = Vec::new();
        node.each_part(at, |at, part| self.statement(part, at, if has_exit { &mut own_ends } else { ends }));

        let declared = self.syntax.procedures();
        let is_this = |index: &usize| declared.all[*index].items.start == at.item as usize;
        let Some(index) = declared.around(at.item as usize).filter(is_this) else { return };
        let blocks = at.block as usize..self.blocks.len();
        let (entry, exit) = has_exit.then(|| (blocks.start, blocks.end - 1)).unzip();
        if let Some((entry, exit)) = entry.zip(exit).filter(|_| declared.main == Some(index)) {
            self.connect(ends, entry);
            self.exits.push((exit, None));
        }
        self.procedures.push(PlacedProcedure { declared: declared.all[index].clone(), blocks, entry, exit });
    }

    /// Leaves the ends that lead to the loop's test, and returns those that leave the loop.
    fn loop_body(&mut self, (at, body): (Offset, &Stmt), ends: &mut Vec<LooseEnd>) -> Vec<LooseEnd> {
        self.loops.push(Loop::default());
        self.statement(body, at, ends);
        let Loop { breaks, continues } = self.loops.pop().unwrap_or_default();
        ends.extend(continues);
        breaks
    }

    fn simple(&mut self, block: &Rc<Block>, at: Offset, ends: &mut Vec<LooseEnd>) {
        let index = self.enter(block, at, ends);
        let onwards = LooseEnd::Edge((index, None));
        match (block.action, self.loops.last_mut()) {
            (Action::Call, _) => self.calls.push(index),
            (Action::ReturnToCaller(_) | Action::AfterCall(Sequel::Return), _) => self.returns.push(onwards),
            (Action::ProcedureExit, _) => {
                let mut returns = std::mem::take(&mut self.returns);
                self.connect(&mut returns, index);
            }
            (Action::AfterCall(Sequel::WriteAndHalt), _) => self.exits.push((index, None)),
            (Action::ProcedureEntry | Action::AfterCall(Sequel::Next), _) => ends.push(onwards),
            (Action::Goto, _) => self.goto((index, None), at),
            (Action::Branch, _) => {
                self.goto((index, Some(true)), at);
                ends.push(LooseEnd::Edge((index, Some(false))));
            }
            (Action::Break, Some(around)) => around.breaks.push(onwards),
            (Action::Continue, Some(around)) => around.continues.push(onwards),
            (Action::Halt | Action::Return | Action::Break | Action::Continue, _) => self.exits.push((index, None)),
            (Action::Assign(_) | Action::AssignElement(_) | Action::Read(_) | Action::ReadElement(_), _)
            | (Action::Write | Action::WriteText | Action::WriteSeveral | Action::Skip, _)
            | (Action::Test | Action::Assert | Action::Assume | Action::Broken, _) => ends.push(onwards),
        }
    }

    /// A jump to nowhere, which is an error, leaves the program.
    fn goto(&mut self, edge: Exit, at: Offset) {
        match self.syntax.jumps().goto_at(at.item as usize).and_then(|goto| goto.target) {
            Some(target) => self.gotos.push((edge, target.item)),
            None => self.exits.push(edge),
        }
    }

    fn pass_item(&self, at: Offset, ends: &mut Vec<LooseEnd>) {
        if self.syntax.items()[at.item as usize].has_targets {
            ends.push(LooseEnd::Item(at.item));
        }
    }

    fn enter(&mut self, block: &Rc<Block>, at: Offset, ends: &mut Vec<LooseEnd>) -> usize {
        let (index, item) = (self.blocks.len(), at.item as usize);
        let (label, origin) = (self.syntax.root().label_at(at, block), self.syntax.items()[item].span.start);
        self.blocks.push(PlacedBlock { block: block.clone(), label, item, origin });
        self.connect(ends, index);
        index
    }

    fn connect(&mut self, ends: &mut Vec<LooseEnd>, to: usize) {
        for end in ends.drain(..) {
            match end {
                LooseEnd::Edge((from, outcome)) => self.edges.push(Edge { from, to, outcome }),
                LooseEnd::Start => self.init = Some(to),
                LooseEnd::Item(item) => drop(self.block_after.insert(item, to)),
            }
        }
    }

    fn finish(mut self, ends: Vec<LooseEnd>) -> Parts {
        for end in ends {
            if let LooseEnd::Edge(exit) = end {
                self.exits.push(exit);
            }
        }
        for ((from, outcome), item) in self.gotos {
            let first = self.blocks.partition_point(|block| block.item < item as usize);
            let is_own = |block: &PlacedBlock| block.item == item as usize && block.action != Action::ProcedureEntry;
            let own_block = self.blocks.get(first).is_some_and(is_own).then_some(first);
            match own_block.or_else(|| self.block_after.get(&item).copied()) {
                Some(to) => self.edges.push(Edge { from, to, outcome }),
                None => self.exits.push((from, outcome)),
            }
        }
        let calls = self.calls.iter().filter_map(|call| Call::new(*call, &self.blocks, &self.procedures, self.syntax));
        let calls: Vec<Call> = calls.collect();
        for call in &calls {
            self.edges.push(Edge { from: call.call, to: call.entry, outcome: None });
            self.edges.push(Edge { from: call.exit, to: call.after, outcome: None });
        }
        let Builder { blocks, edges, init, exits, procedures, .. } = self;
        Parts { blocks, edges, init, exits, procedures, calls }
    }
}
