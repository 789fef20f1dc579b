//! The findings of a program with jumps or calls, block by block.

use std::cell::LazyCell;

use super::rules::{self, AVAILABLE, AVAILABLE_AS_WRITTEN, CONSTANTS, LIVE};
use super::{Finding, FindingKind};
use crate::analysis::UnassignedVariables;
use crate::cancel;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::syntax::{Action, Kind, Offset};

/// The node of an `Unreachable` is the last block of its stretch.
pub fn findings(program: &Program) -> Vec<(Offset, Finding)> {
    let (blocks, terms) = (&program.graph().blocks, program.terms());
    let (constants, available) = (Solution::new(program, CONSTANTS), Solution::new(program, AVAILABLE));
    let (live, unassigned) = (Solution::new(program, LIVE), Solution::new(program, UnassignedVariables));
    let as_written = LazyCell::new(|| Solution::new(program, AVAILABLE_AS_WRITTEN));
    let (mut all, mut index) = (Vec::new(), 0);
    while let Some(block) = blocks.get(index) {
        cancel::check();
        let (at, mut found) = (program.offset_of(index), Vec::new());
        if let Some(environment) = constants.incoming(index) {
            let redundant = rules::redundant_nodes(block, &available.incoming(index), terms);
            let is_in_table = |expression| as_written.incoming(index).contains(expression);
            found = rules::from_constants(block, &environment, terms);
            found.extend(rules::from_redundant(block, redundant, &environment, is_in_table, terms));
            found.extend(rules::from_live(block, &live.incoming(index)));
            found.extend(rules::from_unassigned(block, &unassigned.incoming(index), terms));
        } else if !matches!(block.action, Action::AfterCall(_) | Action::ProcedureExit) {
            let (end, scope) = (end_of_body(program, at), program.scope_of(index));
            let goes_on = |next: usize| {
                blocks[next].item < end && program.scope_of(next) == scope && constants.incoming(next).is_none()
            };
            while index + 1 < blocks.len() && goes_on(index + 1) {
                index += 1;
            }
            found.push(Finding { kind: FindingKind::Unreachable, node: index });
        }
        all.extend(found.into_iter().map(|finding| (at, finding)));
        index += 1;
    }
    all
}

/// The item after the last one of the innermost body around a block.
fn end_of_body(program: &Program, block: Offset) -> usize {
    for (at, node) in program.path_to(block.item).into_iter().rev() {
        let has_bodies =
            node.kind.test().is_some() || matches!(node.kind, Kind::Repeat { .. } | Kind::Procedure { .. });
        if let Some((at, body)) = node.part_at(at, block.item).filter(|_| has_bodies && at.block != block.block) {
            return (at.item + body.length().item) as usize;
        }
    }
    usize::MAX
}
