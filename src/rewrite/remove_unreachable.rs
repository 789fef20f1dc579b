//! Removes statements that no run reaches.
//!
//! ```text
//! (while true do write 1); x := 1    →  (while true do write 1)
//! ```

use std::ops::Range;

use super::{CONSTANTS, Change};
use crate::dataflow::Solution;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::Action;

/// The blocks of the run of unreachable statements around an unreachable block.
pub fn run_around(program: &Program, block: usize) -> Range<usize> {
    let (outline, constants) = (program.outline(), Solution::new(program, CONSTANTS));
    let is_reachable = |block: usize| constants.facts(block).entry.is_some();
    let holds_the_run = |statement: &usize| {
        let owner = outline.bodies[outline.statements[*statement].parent].owner.map(|owner| &outline.statements[owner]);
        owner.is_none_or(|owner| owner.kind != StatementKind::Group && is_reachable(owner.blocks.start))
    };
    let outermost = outline.ancestors(outline.statement_of_block[block]).find(holds_the_run);
    let body = outermost.map_or(0, |statement| outline.statements[statement].parent);
    // Once a statement of a body is unreachable, so are all after it.
    let starts = first_blocks(program, body);
    let first = starts.partition_point(|start| is_reachable(*start));
    starts.get(first).copied().unwrap_or(block)..outline.bodies[body].blocks.end
}

/// Nothing for a lone `skip` that is all of a body, since it would get another.
pub fn remove(program: &Program, run: Range<usize>) -> Vec<Change> {
    let outline = program.outline();
    let mut changes = Vec::new();
    let mut block = run.start;
    while block < run.end {
        let statement = outline.statement_of_block[block];
        let owner = outline.ancestors(statement).find(|outer| {
            outline.bodies[outline.statements[*outer].parent]
                .owner
                .is_none_or(|owner| outline.statements[owner].kind != StatementKind::Group)
        });
        let is_alone = owner.is_some_and(|outer| outline.bodies[outline.statements[outer].parent].blocks.len() == 1);
        if !(is_alone && program.graph().blocks[block].action == Action::Skip) {
            changes.push(Change::Remove { statement });
        }
        block = outline.statements[statement].blocks.end;
    }
    changes
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let environments = super::environments(program);
    let (mut groups, mut start) = (Vec::new(), 0);
    for run in environments.chunk_by(|left, right| left.is_some() == right.is_some()) {
        if run[0].is_none() {
            groups.extend(remove(program, start..start + run.len()).into_iter().map(|change| vec![change]));
        }
        start += run.len();
    }
    groups
}

/// The first block of each statement of a body, looking through groups.
fn first_blocks(program: &Program, body: usize) -> Vec<usize> {
    let outline = program.outline();
    let blocks = &outline.bodies[body].blocks;
    let next = |block: &usize| {
        Some(outline.statements[outline.statement_of_block[*block]].blocks.end).filter(|next| *next < blocks.end)
    };
    std::iter::successors(Some(blocks.start), next).collect()
}
