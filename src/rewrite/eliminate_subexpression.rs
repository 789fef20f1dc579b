//! Common subexpression elimination.
//!
//! ```text
//! x := a+b; y := a+b            →  x := a+b; y := x
//! x := a+b; x := 0; y := a+b    →  t1 := a+b; x := t1; x := 0; y := t1
//! ```
//!
//! What can stop the run may be reused too: every path has evaluated it, and a store runs just before its block.

use rustc_hash::FxHashMap;

use super::change::{with_fresh_names, without_overlaps};
use super::effects::Effects;
use super::flow::{self, Rewritable};
use super::{Change, Fresh, Occurrence};
use crate::analysis::{AvailableExpressions, Equalities, HeldValues};
use crate::dataflow::Solution;
use crate::findings::redundant_nodes;
use crate::program::Program;
use crate::settings::Tracked;
use crate::syntax::{TermId, Variable};

const AVAILABLE: AvailableExpressions = AvailableExpressions(Tracked::FOR_REWRITES);

/// A block in which an expression is redundant.
#[derive(Clone, Copy)]
pub struct Use {
    pub at: Occurrence,
    /// Otherwise it is only computed twice in this block.
    is_available: bool,
}

/// The block must be reachable.
pub fn uses_in(program: &Program, block: usize) -> Vec<Use> {
    uses_among(program, block..block + 1)
}

/// One use for each block in which an expression is redundant.
pub fn all_uses_of(program: &Program, term: TermId) -> Vec<Use> {
    let (available, rewritable) = (Solution::new(program, AVAILABLE), Rewritable::new(program));
    let blocks = program.blocks_with(program.terms().commuted(term));
    let uses = blocks.into_iter().filter(|block| rewritable.contains(*block)).filter_map(|block| {
        let mut occurrences = Occurrence::all_in(program, block, term);
        let at = occurrences.next()?;
        let is_available = available.facts(block).entry.contains(program.terms().commuted(term));
        (is_available || occurrences.next().is_some()).then_some(Use { at, is_available })
    });
    uses.collect()
}

/// The variable that holds the value on every path.
pub fn holder(program: &Program, redundant: Use) -> Option<Variable> {
    holder_among(program, redundant, &Solution::new(program, HeldValues).facts(redundant.at.block).entry)
}

/// Rather than write `x := x`, it drops the assignment.
pub fn reuse(program: &Program, Use { at, .. }: Use, holder: Variable) -> Vec<Change> {
    let term = at.term(program);
    if program.block(at.block).assignment() == Some((holder, term)) {
        return vec![Change::remove_block(program, at.block)];
    }
    Change::replace_all(program, at.block, term, program.terms().name(holder)).collect()
}

/// Without jumps and calls, only an expression that may stop the run can be impossible to store.
pub fn can_store(program: &Program, uses: &[Use]) -> bool {
    let is_harmless = |used: &Use| Effects::of_occurrence(program, used.at) == Effects::default();
    program.is_structured() && uses.first().is_some_and(is_harmless) || store_in_temporary(program, uses, "").is_some()
}

/// Stores the value at every evaluation that reaches one of the uses, which are all of one expression.
///
/// Nothing is available at the start of a procedure, so each has the temporary as a local of its own.
pub fn store_in_temporary(program: &Program, uses: &[Use], name: &str) -> Option<Vec<Change>> {
    let (graph, terms, term) = (program.graph(), program.terms(), uses.first()?.at.term(program));
    let blocks_where =
        |is_available| uses.iter().filter(move |used| used.is_available == is_available).map(|used| used.at.block);
    let mut reusing: Vec<usize> = blocks_where(true).collect();
    reusing.dedup();
    let computes = |block: usize| graph.blocks[block].computes(term, terms);
    let mut storing = flow::nearest_with_same_value(program, &reusing, term, computes)?;
    storing.retain(|block| reusing.binary_search(block).is_err());
    storing.extend(blocks_where(false));
    storing.sort_unstable();
    storing.dedup();

    let mut one_in_each_scope = storing.clone();
    one_in_each_scope.dedup_by_key(|block| program.scope_of(*block));
    let mut changes =
        Vec::from_iter(one_in_each_scope.iter().filter_map(|block| Change::declare(program, *block, name)));
    for block in &storing {
        changes.extend(Change::store(program, name, Occurrence::all_in(program, *block, term).next()?)?);
    }
    changes.extend(storing.iter().chain(&reusing).flat_map(|block| Change::replace_all(program, *block, term, name)));
    Some(changes)
}

pub(super) fn reuse_everywhere(program: &Program) -> Vec<Vec<Change>> {
    let uses = all_uses(program);
    if uses.is_empty() {
        return Vec::new();
    }
    let held = Solution::new(program, HeldValues).all_facts();
    let groups = uses
        .into_iter()
        .filter_map(|used| Some(reuse(program, used, holder_among(program, used, &held[used.at.block].entry)?)));
    without_overlaps(program, groups)
}

pub(super) fn store_everywhere(program: &Program, fresh: &mut Fresh) -> Vec<Vec<Change>> {
    let mut by_expression: FxHashMap<TermId, Vec<Use>> = FxHashMap::default();
    for used in all_uses(program) {
        by_expression.entry(program.terms().commuted(used.at.term(program))).or_default().push(used);
    }
    let mut groups: Vec<Vec<Use>> = by_expression.into_values().collect();
    groups.sort_by_key(|uses| uses[0].at);
    with_fresh_names(without_overlaps(program, groups.into_iter().filter_map(|uses| store_most(program, uses))), fresh)
}

/// One use that no temporary can serve does not hold up the others.
fn store_most(program: &Program, mut uses: Vec<Use>) -> Option<Vec<Change>> {
    store_in_temporary(program, &uses, "").or_else(|| {
        uses.retain(|used| store_in_temporary(program, &[*used], "").is_some());
        store_in_temporary(program, &uses, "").or_else(|| store_in_temporary(program, uses.get(..1)?, ""))
    })
}

fn all_uses(program: &Program) -> Vec<Use> {
    let rewritable = Rewritable::new(program);
    uses_among(program, 0..usize::MAX).into_iter().filter(|used| rewritable.contains(used.at.block)).collect()
}

fn uses_among(program: &Program, blocks: std::ops::Range<usize>) -> Vec<Use> {
    let terms = program.terms();
    let mut uses = Vec::new();
    Solution::new(program, AVAILABLE).for_each(blocks, |at, block, facts| {
        uses.extend(redundant_nodes(block, &facts.entry, terms).into_iter().map(|node| Use {
            at: Occurrence { block: at.block as usize, node },
            is_available: facts.entry.contains(terms.commuted(block.nodes[node].term)),
        }));
    });
    uses
}

/// The variable that the block assigns the value to comes first.
fn holder_among(program: &Program, Use { at, .. }: Use, held: &Equalities<TermId>) -> Option<Variable> {
    let term = at.term(program);
    let mut holders = HeldValues::holders(held, term, program.terms());
    holders.retain(|holder| flow::can_name(program, *holder, at.block));
    let is_assigned = |holder: &&Variable| program.block(at.block).assignment() == Some((**holder, term));
    holders.iter().find(is_assigned).or(holders.first()).copied()
}
