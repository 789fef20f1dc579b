//! Drops a branch or loop that cannot run, together with its test.
//!
//! ```text
//! x := 1; if x > 0 then y := 1 else y := 2    →  x := 1; y := 1
//! ```

use super::{CONSTANTS, Change, environments};
use crate::analysis::Environment;
use crate::flow::StatementKind;
use crate::program::Program;

/// The way the test always goes, and the change. A test that may divide by zero has to stay.
pub fn at_test(program: &Program, block: usize, environment: &Environment) -> Option<(bool, Change)> {
    let (terms, outline) = (program.terms(), program.outline());
    let statement = outline.statement_of_block[block];
    let written = &outline.statements[statement];
    let condition = program.graph().blocks[block].expression().filter(|_| written.kind != StatementKind::Simple)?;
    let outcome = CONSTANTS.certain_outcome(condition, environment, terms)?;
    if CONSTANTS.may_fail(condition, environment, terms) || outcome && written.kind == StatementKind::While {
        return None;
    }
    let change = match written.bodies.get(usize::from(!outcome)) {
        Some(&body) if !outline.bodies[body].blocks.is_empty() => Change::KeepBranch { statement, body },
        _ => Change::Remove { statement },
    };
    Some((outcome, change))
}

/// Only the outermost; those inside a kept branch are for the next round.
pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let outline = program.outline();
    let (mut groups, mut handled_until) = (Vec::new(), 0);
    for (block, environment) in environments(program).into_iter().enumerate() {
        if let Some((_, change)) =
            environment.filter(|_| block >= handled_until).and_then(|known| at_test(program, block, &known))
        {
            handled_until = outline.statements[outline.statement_of_block[block]].blocks.end;
            groups.push(vec![change]);
        }
    }
    groups
}
