//! When the facts at a block amount to a finding.

use rustc_hash::FxHashMap;

use super::{Finding, FindingKind};
use crate::analysis::{AvailableExpressions, ConstantPropagation, Environment, LiveSet, LiveVariables};
use crate::arithmetic::Int;
use crate::collections::IdSet;
use crate::settings::{LiveAtExit, Tracked};
use crate::syntax::{Action, Block, Term, TermId, Terms, Variable};

pub const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;
pub const AVAILABLE: AvailableExpressions = AvailableExpressions(Tracked::FOR_REWRITES);
pub const AVAILABLE_AS_WRITTEN: AvailableExpressions =
    AvailableExpressions(Tracked { commutative: false, conditions: false });
pub const LIVE: LiveVariables = LiveVariables(LiveAtExit::Results);

/// The outermost expressions of a block that are available at its entry, or computed earlier in it.
pub fn redundant_nodes(block: &Block, available: &IdSet<TermId>, terms: &Terms) -> Vec<usize> {
    let key = |node: usize| Tracked::FOR_REWRITES.key(block.nodes[node].term, terms);
    let mut first_evaluation = FxHashMap::default();
    // The smallest expression with a repeated part is `-a + -a`.
    if block.nodes.len() >= 5 {
        first_evaluation.extend((0..block.nodes.len()).rev().filter_map(|node| Some((key(node)?, node))));
    }
    block.outermost(terms, |node| {
        key(node)
            .is_some_and(|key| available.contains(key) || first_evaluation.get(&key).is_some_and(|first| *first < node))
    })
}

/// The way a test always goes, unless it is a literal, which is meant to.
pub fn constant_outcome(block: &Block, environment: &Environment, terms: &Terms) -> Option<bool> {
    let condition = block
        .expression()
        .filter(|condition| block.action.is_test() && !matches!(terms[*condition], Term::Truth(_)))?;
    CONSTANTS.certain_outcome(condition, environment, terms)
}

pub(super) fn from_constants(block: &Block, environment: &Environment, terms: &Terms) -> Vec<Finding> {
    let is_zero = |divisor| CONSTANTS.evaluate(divisor, environment, terms).constant() == Some(&Int::ZERO);
    let divisions = (0..block.nodes.len()).filter(|node| terms[block.nodes[*node].term].divisor().is_some_and(is_zero));
    let condition = constant_outcome(block, environment, terms)
        .map(|outcome| if outcome { FindingKind::AlwaysTrue } else { FindingKind::AlwaysFalse });
    let condition = condition.map(|kind| Finding { kind, node: 0 });
    condition.into_iter().chain(divisions.map(|node| Finding { kind: FindingKind::DivisionByZero, node })).collect()
}

/// A constant is better folded than reused. So one is reported only if the textbook's table has it
/// too, or its block repeats it: with `y` = 5, `y+1` after `1+y` is no finding.
pub(super) fn from_redundant(
    block: &Block,
    redundant: Vec<usize>,
    environment: &Environment,
    mut is_in_table: impl FnMut(TermId) -> bool,
    terms: &Terms,
) -> impl Iterator<Item = Finding> {
    let is_worth_telling = move |node: &usize| {
        let term = block.nodes[*node].term;
        CONSTANTS.evaluate(term, environment, terms).constant().is_none()
            || block.nodes[..*node].iter().any(|earlier| earlier.term == term)
            || is_in_table(term)
    };
    redundant.into_iter().filter(is_worth_telling).map(|node| Finding { kind: FindingKind::Redundant, node })
}

pub(super) fn from_live(block: &Block, live_at_exit: &LiveSet) -> Option<Finding> {
    let (variable, _) = block.assignment()?;
    (!live_at_exit.contains(variable)).then_some(Finding { kind: FindingKind::DeadAssignment, node: 0 })
}

/// Only the first read of each variable in the block. The `end` of a procedure passes on results that nobody may need.
pub(super) fn from_unassigned(block: &Block, unassigned: &IdSet<Variable>, terms: &Terms) -> Vec<Finding> {
    let mut unreported = unassigned.clone();
    let mut findings = Vec::new();
    if block.action == Action::ProcedureExit {
        return findings;
    }
    for (node, occurrence) in block.nodes.iter().enumerate() {
        if let Some(variable) = terms.as_variable(occurrence.term).filter(|variable| unreported.contains(*variable)) {
            unreported.remove(variable);
            findings.push(Finding { kind: FindingKind::MaybeUnassigned, node });
        }
    }
    findings
}
