//! Computes an expression that is very busy in both branches once, before the `if`.
//!
//! ```text
//! if p > 0 then x := a-b else y := a-b    →  t1 := a-b; if p > 0 then x := t1 else y := t1
//! ```

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::eliminate_subexpression::{replace_all, with_fresh_names};
use super::{Assignment, CONSTANTS, Change, Fresh, Occurrence, without_overlaps};
use crate::analysis::{AvailableExpressions, Tracked, VeryBusyExpressions};
use crate::dataflow::Solution;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::TermId;

/// For the `if` with this test, each outermost expression that can be hoisted, and the changes that store it in `name`.
pub fn at_test(program: &Program, test: usize, name: &str) -> Vec<(TermId, Vec<Change>)> {
    let (terms, graph, outline) = (program.terms(), program.graph(), program.outline());
    let statement = outline.statement_of_block[test];
    let (StatementKind::If, &[then, otherwise]) =
        (outline.statements[statement].kind, &outline.statements[statement].bodies[..])
    else {
        return Vec::new();
    };
    let branches = [then, otherwise].map(|body| outline.bodies[body].blocks.clone());
    let busy = Solution::new(program, VeryBusyExpressions(Tracked::FOR_REWRITES)).facts(test).exit;
    let mut candidates: FxHashSet<TermId> =
        branches[1].clone().flat_map(|block| Tracked::FOR_REWRITES.evaluated_by(&graph.blocks[block], terms)).collect();
    candidates.retain(|term| busy.contains(*term));
    if candidates.is_empty() {
        return Vec::new();
    }
    let Some(environment) = Solution::new(program, CONSTANTS).facts(test).entry else { return Vec::new() };
    let available = Solution::new(program, AvailableExpressions(Tracked::FOR_REWRITES)).facts(test).exit;
    // An available expression is for CSE and a constant for folding. An early division could fail before a `write`.
    candidates.retain(|term| {
        !available.contains(*term)
            && CONSTANTS.evaluate(*term, &environment, terms).constant().is_none()
            && !CONSTANTS.may_fail(*term, &environment, terms)
    });

    let mut found = Vec::new();
    for block in branches[0].clone() {
        graph.blocks[block].outermost(terms, |node| {
            let value = Occurrence { block, node };
            let term = value.term(program);
            let sites = candidates
                .remove(&terms.commuted(term))
                .then(|| first_evaluations(program, test, &branches, term))
                .flatten();
            let Some(sites) = sites else { return false };
            let store = Change::InsertBefore { statement, assignment: Assignment::new(program, name, value) };
            found.push((
                value,
                std::iter::once(store)
                    .chain(sites.into_iter().flat_map(|site| replace_all(program, site, term, name)))
                    .collect(),
            ));
            true
        });
    }
    found.sort_by_key(|(value, _)| *value);
    found.into_iter().map(|(value, changes)| (value.term(program), changes)).collect()
}

pub(super) fn everywhere(program: &Program, fresh: &mut Fresh) -> Vec<Vec<Change>> {
    let hoists = (0..program.graph().blocks.len()).flat_map(|test| at_test(program, test, ""));
    with_fresh_names(without_overlaps(program, hoists.map(|(_, changes)| changes)), fresh)
}

/// The first evaluation on each path, if each lies in its branch and always sees the value that the test saw.
fn first_evaluations(program: &Program, test: usize, branches: &[Range<usize>; 2], term: TermId) -> Option<Vec<usize>> {
    let (terms, graph) = (program.terms(), program.graph());
    let (mut sites, mut seen) = (Vec::new(), FxHashSet::default());
    for branch in branches {
        let mut pending = vec![branch.start];
        while let Some(block) = pending.pop() {
            if !branch.contains(&block) {
                return None;
            } else if graph.blocks[block].computes(term, terms) {
                sites.push(block);
            } else {
                pending.extend(graph.edges_from(block).iter().map(|edge| edge.to).filter(|next| seen.insert(*next)));
            }
        }
    }
    sites.sort_unstable();
    sites.dedup();
    let kills = |block: usize| graph.blocks[block].assigned().is_some_and(|variable| terms.mentions(term, variable));
    (graph.nearest_before(&sites, |block| block == test || kills(block)) == [test]).then_some(sites)
}
