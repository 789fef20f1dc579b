//! Removes statements that no run reaches, procedures that none calls, and jumps that lead where the flow goes anyway.
//!
//! ```text
//! (while true do write 1); x := 1    →  (while true do write 1)
//! ```

use std::ops::Range;

use super::{Change, environments};
use crate::flow::{Outline, Statement, StatementKind};
use crate::program::Program;
use crate::syntax::Action;

/// Finds the statements that are unreachable as a whole. A jump can lead into one whose first block is.
pub struct Unreachable<'a> {
    program: &'a Program,
    outline: &'a Outline,
    /// For each block, and for the end, how many reachable blocks come before it.
    reachable_before: Vec<usize>,
}

impl<'a> Unreachable<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut reachable_before = vec![0];
        for (block, environment) in environments(program).iter().enumerate() {
            reachable_before.push(reachable_before[block] + usize::from(environment.is_some()));
        }
        Unreachable { program, outline: program.outline(), reachable_before }
    }

    /// The blocks of the run of unreachable statements around a block. A procedure is a run of its own.
    pub fn run_around(&self, block: usize) -> Option<Range<usize>> {
        let outermost = &self.outline.statements[self.outermost_around(block)?];
        let mut run = outermost.blocks.clone();
        if outermost.kind == StatementKind::Procedure {
            return Some(run);
        }
        let body = self.body_without_groups(outermost);
        let neighbour = |block: usize| {
            let within = self.outline.bodies[body].blocks.contains(&block).then_some(block)?;
            let statement = &self.outline.statements[self.outermost_around(within)?];
            let is_sibling = statement.kind != StatementKind::Procedure && self.body_without_groups(statement) == body;
            is_sibling.then_some(&statement.blocks)
        };
        while let Some(earlier) = run.start.checked_sub(1).and_then(neighbour) {
            run.start = earlier.start;
        }
        while let Some(later) = neighbour(run.end) {
            run.end = later.end;
        }
        Some(run)
    }

    /// Leaves a lone `skip` that is all of a body, since it would get another.
    pub fn remove(&self, blocks: Range<usize>) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut block = blocks.start;
        while block < blocks.end {
            let Some(statement) = self.outermost_around(block) else {
                block += 1;
                continue;
            };
            let written = &self.outline.statements[statement];
            let is_alone = self.outline.bodies[self.body_without_groups(written)].blocks.len() == 1;
            if !(is_alone && self.program.graph().blocks[block].action == Action::Skip) {
                changes.push(Change::Remove { statement });
            }
            block = written.blocks.end;
        }
        changes
    }

    pub fn remove_all(&self) -> Vec<Change> {
        self.remove(0..self.program.graph().blocks.len())
    }

    /// The outermost unreachable statement around a block that is no group.
    fn outermost_around(&self, block: usize) -> Option<usize> {
        let statement = |index: &usize| &self.outline.statements[*index];
        let is_unreachable = |index: &usize| {
            self.reachable_before[statement(index).blocks.start] == self.reachable_before[statement(index).blocks.end]
        };
        let around = self.outline.ancestors(self.outline.statement_of_block[block]).take_while(is_unreachable);
        around.filter(|index| statement(index).kind != StatementKind::Group).last()
    }

    /// The body in which a statement stands, looking through groups.
    fn body_without_groups(&self, statement: &Statement) -> usize {
        match self.outline.bodies[statement.parent].owner.map(|owner| &self.outline.statements[owner]) {
            Some(group) if group.kind == StatementKind::Group => self.body_without_groups(group),
            _ => statement.parent,
        }
    }
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    Unreachable::new(program).remove_all().into_iter().map(|change| vec![change]).collect()
}

/// Each `goto L` that stands just before its `L:`.
pub(super) fn jumps_to_next(program: &Program) -> Vec<Vec<Change>> {
    let (graph, outline) = (program.graph(), program.outline());
    let mut groups = Vec::new();
    for goto in &program.syntax().jumps().gotos {
        let block = graph.block_from_item(goto.item as usize);
        let next = outline.siblings(outline.statement_of_block[block]).1.first();
        if graph.blocks[block].action == Action::Goto
            && next.zip(goto.target).is_some_and(|(next, to)| outline.statements[*next].items.start == to.item as usize)
        {
            groups.push(vec![Change::remove_block(program, block)]);
        }
    }
    groups
}
