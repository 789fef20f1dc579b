//! Drops a test that always goes one way, together with the branch or loop that cannot run.
//!
//! ```text
//! x := 1; if x > 0 then y := 1 else y := 2    →  x := 1; y := 1
//! x := 1; if x > 0 goto L                     →  x := 1; goto L
//! ```

use super::effects::is_pure;
use super::{CONSTANTS, Change, environments, flow};
use crate::analysis::Environment;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::Action;

/// The way the test always goes, and the change. A test that may stop the run or takes an input has to stay.
pub fn at_test(program: &Program, block: usize, environment: &Environment) -> Option<(bool, Change)> {
    let (terms, test) = (program.terms(), program.block(block));
    let condition = test.condition().filter(|_| test.action.is_test())?;
    let outcome = CONSTANTS.certain_outcome(condition, environment, terms)?;
    if !is_pure(condition, environment, terms) {
        return None;
    }
    let outline = program.outline();
    let statement = outline.statement_of_block[block];
    let written = &outline.statements[statement];
    let needs_its_loop =
        || [Action::Break, Action::Continue].iter().any(|jump| !flow::loop_jumps(program, statement, *jump).is_empty());
    let kept = match (written.kind, outcome) {
        (StatementKind::Simple, true) => return Some((outcome, Change::AlwaysJump { statement })),
        (StatementKind::Simple | StatementKind::While, false) => None,
        (StatementKind::If, _) => written.bodies.get(usize::from(!outcome)),
        (StatementKind::Repeat, true) if !needs_its_loop() => written.bodies.first(),
        (StatementKind::While, true) | (StatementKind::Repeat, _) => return None,
        (StatementKind::Group | StatementKind::Procedure | StatementKind::Blockless, _) => return None,
    };
    let kept = kept.copied().filter(|body| !outline.bodies[*body].blocks.is_empty());
    let is_dropped = |item: usize| {
        flow::items_inside(program, statement).contains(&item)
            && kept.is_none_or(|body| !outline.bodies[body].items.contains(&item))
    };
    if flow::is_jumped_into(program, is_dropped) {
        return None;
    }
    Some((outcome, kept.map_or(Change::Remove { statement }, |body| Change::KeepBranch { statement, body })))
}

/// Only the outermost; those inside a kept branch are for the next round.
pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let environments = environments(program);
    let (mut groups, mut handled_until) = (Vec::new(), 0);
    for statement in &program.outline().statements {
        let test = statement.test().or((statement.kind == StatementKind::Simple).then_some(statement.blocks.start));
        if let Some(test) = test.filter(|test| *test >= handled_until)
            && let Some(environment) = &environments[test]
            && let Some((_, change)) = at_test(program, test, environment)
        {
            handled_until = statement.blocks.end;
            groups.push(vec![change]);
        }
    }
    groups
}
