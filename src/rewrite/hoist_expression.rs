//! Computes an expression that is very busy on both edges of a test once, before the `if`.
//!
//! ```text
//! if p > 0 then x := a-b else y := a-b    →  t1 := a-b; if p > 0 then x := t1 else y := t1
//! ```

use rustc_hash::FxHashSet;

use super::change::{with_fresh_names, without_overlaps};
use super::effects::is_pure;
use super::{Assignment, CONSTANTS, Change, Fresh, Occurrence, editing, flow};
use crate::analysis::{AvailableExpressions, VeryBusyExpressions};
use crate::dataflow::Solution;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::settings::Tracked;
use crate::syntax::{Action, Kind, Stmt, TermId};

/// A quick look at the tree: if it says no, [`at_test`] hoists nothing that the block has, or nothing at all at a test.
pub fn may_concern(program: &Program, test: usize, block: usize) -> bool {
    let innermost = program.path_to(program.placed(test).item as u32).pop().filter(|_| program.is_structured());
    let Some(Kind::If { then, otherwise, .. }) = innermost.map(|(_, node)| &node.kind) else { return true };
    let Some(otherwise) = otherwise else { return false };
    let terms = program.terms();
    let mut busy = Solution::new(program, VeryBusyExpressions(Tracked::FOR_REWRITES)).facts(test).exit;
    busy.retain(|term| block == test || program.block(block).computes(term, terms));
    let computes = |stmt: &Stmt, term| {
        let mut is_found = matches!(stmt, Stmt::Block(only) if only.computes(term, terms));
        if let Stmt::Node(node) = stmt {
            node.each_block(&mut |inner| is_found |= inner.computes(term, terms));
        }
        is_found
    };
    busy.to_vec().into_iter().any(|term| computes(&then.stmt, term) && computes(&otherwise.stmt, term))
}

/// For the `if` with this test, each outermost expression that can be hoisted, and the changes that store it in `name`.
pub fn at_test(program: &Program, test: usize, name: &str) -> Vec<(TermId, Vec<Change>)> {
    let (terms, graph) = (program.terms(), program.graph());
    let Some(branches) = Branches::of(program, test) else { return Vec::new() };
    let busy = Solution::new(program, VeryBusyExpressions(Tracked::FOR_REWRITES)).facts(test).exit;
    let mut candidates: FxHashSet<TermId> = match graph.blocks.get(branches.sides[1].1.clone()) {
        // An `else` branch has far fewer expressions than can be very busy.
        Some(otherwise) => {
            otherwise.iter().flat_map(|block| Tracked::FOR_REWRITES.evaluated_by(block, terms)).collect()
        }
        None => busy.to_vec().into_iter().collect(),
    };
    candidates.retain(|term| busy.contains(*term));
    if candidates.is_empty() {
        return Vec::new();
    }
    let Some(environment) = Solution::new(program, CONSTANTS).facts(test).entry else { return Vec::new() };
    let available = Solution::new(program, AvailableExpressions(Tracked::FOR_REWRITES)).facts(test).exit;
    // An available expression is for CSE and a constant for folding. An early error could come before a `write`.
    candidates.retain(|term| {
        !available.contains(*term)
            && CONSTANTS.evaluate(*term, &environment, terms).constant().is_none()
            && is_pure(*term, &environment, terms)
    });

    let mut hoistable = Vec::new();
    for term in candidates {
        if let Some([then, otherwise]) = branches.first_evaluations(program, term)
            && let Some(value) = Occurrence::all_in(program, then[0], term).next()
        {
            hoistable.push((value, [then, otherwise].concat()));
        }
    }
    hoistable.sort_by_key(|(value, _)| *value);

    let statement = program.outline().statement_of_block[test];
    let mut found = Vec::new();
    for (index, (value, sites)) in hoistable.iter().enumerate() {
        let mut later_in_block = hoistable[index + 1..].iter().take_while(|(later, _)| later.block == value.block);
        if later_in_block.any(|(outer, _)| outer.nodes(program).contains(&value.node)) {
            continue;
        }
        let term = graph.blocks[value.block].nodes[value.node].term;
        let assignment = Assignment::new(name, editing::code_of(program, *value));
        let mut changes = vec![Change::InsertBefore { statement, assignment }];
        changes.extend(Change::declare(program, test, name));
        changes.extend(sites.iter().flat_map(|site| Change::replace_all(program, *site, term, name)));
        found.push((term, changes));
    }
    found
}

pub(super) fn everywhere(program: &Program, fresh: &mut Fresh) -> Vec<Vec<Change>> {
    let hoists = (0..program.graph().blocks.len()).flat_map(|test| at_test(program, test, ""));
    with_fresh_names(without_overlaps(program, hoists.map(|(_, changes)| changes)), fresh)
}

/// Where the true and the false edge of a test lead.
struct Branches {
    test: usize,
    /// The first block of each, and all that may belong to it. After `if b goto L`, that has no bound.
    sides: [(usize, std::ops::Range<usize>); 2],
}

impl Branches {
    fn of(program: &Program, test: usize) -> Option<Branches> {
        let (graph, outline) = (program.graph(), program.outline());
        let written = &outline.statements[outline.statement_of_block[test]];
        let extents = match written.bodies[..] {
            [then, otherwise] if written.kind == StatementKind::If => {
                [then, otherwise].map(|body| outline.bodies[body].blocks.clone())
            }
            _ if graph.blocks[test].action == Action::Branch => [0..usize::MAX, 0..usize::MAX],
            _ => return None,
        };
        let start = |outcome| graph.edges_from(test).iter().find(|edge| edge.outcome == Some(outcome));
        let [then, otherwise] = extents;
        Some(Branches { test, sides: [(start(true)?.to, then), (start(false)?.to, otherwise)] })
    }

    /// The first evaluation on each path of each side, if the sides share none and all see the value that the test saw.
    fn first_evaluations(&self, program: &Program, term: TermId) -> Option<[Vec<usize>; 2]> {
        let (mut sites, mut seen) = ([Vec::new(), Vec::new()], [FxHashSet::default(), FxHashSet::default()]);
        for (side, (start, extent)) in self.sides.iter().enumerate() {
            let mut pending = vec![*start];
            while let Some(block) = pending.pop() {
                if !extent.contains(&block) || block == self.test || seen[1 - side].contains(&block) {
                    return None;
                } else if !seen[side].insert(block) {
                    continue;
                } else if flow::has_own_code(program, block)
                    && program.graph().blocks[block].computes(term, program.terms())
                {
                    sites[side].push(block);
                } else {
                    pending.extend(flow::successors(program, block));
                }
            }
            sites[side].sort_unstable();
        }
        let is_test = |block| block == self.test;
        flow::nearest_with_same_value(program, &sites.concat(), term, is_test)?;
        sites.iter().all(|side| !side.is_empty()).then_some(sites)
    }
}
