//! The findings of one checkpoint.

use std::rc::Rc;

use super::{Finding, FindingKind, rules};
use crate::analysis::{
    AvailableExpressions, ConstantPropagation, LiveAtExit, LiveVariables, Tracked, UnassignedVariables,
};
use crate::cancel;
use crate::dataflow::{Evaluation, Solution};
use crate::program::Program;
use crate::syntax::{Node, Offset, Stmt, Terms};

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;
const AVAILABLE: AvailableExpressions = AvailableExpressions(Tracked::FOR_REWRITES);
const AVAILABLE_AS_WRITTEN: AvailableExpressions =
    AvailableExpressions(Tracked { commutative: false, conditions: false });
const LIVE: LiveVariables = LiveVariables(LiveAtExit::Results);

pub struct CheckpointFindings {
    /// What it was computed from.
    runs: Evaluations,
    /// In text order, with positions that count from the start of the checkpoint.
    pub entries: Vec<(Offset, Entry)>,
    counts: [u32; FindingKind::ALL.len()],
    /// Its last statement is unreachable, so the next one is part of the same finding.
    ends_unreachable: bool,
}

pub enum Entry {
    Own(Finding),
    Inner(Rc<CheckpointFindings>),
}

/// The runs of one checkpoint in the analyses that findings need.
pub struct Evaluations {
    constants: Rc<Evaluation<ConstantPropagation>>,
    available: Rc<Evaluation<AvailableExpressions>>,
    as_written: Rc<Evaluation<AvailableExpressions>>,
    live: Rc<Evaluation<LiveVariables>>,
    unassigned: Rc<Evaluation<UnassignedVariables>>,
}

impl Evaluations {
    pub fn of(program: &Program) -> Evaluations {
        Evaluations {
            constants: Solution::new(program, CONSTANTS).root_evaluation().clone(),
            available: Solution::new(program, AVAILABLE).root_evaluation().clone(),
            as_written: Solution::new(program, AVAILABLE_AS_WRITTEN).root_evaluation().clone(),
            live: Solution::new(program, LIVE).root_evaluation().clone(),
            unassigned: Solution::new(program, UnassignedVariables).root_evaluation().clone(),
        }
    }

    fn inner(&self, index: usize) -> Evaluations {
        Evaluations {
            constants: self.constants.inner_evaluation(index).clone(),
            available: self.available.inner_evaluation(index).clone(),
            as_written: self.as_written.inner_evaluation(index).clone(),
            live: self.live.inner_evaluation(index).clone(),
            unassigned: self.unassigned.inner_evaluation(index).clone(),
        }
    }

    fn are_the_same(&self, other: &Evaluations) -> bool {
        Rc::ptr_eq(&self.constants, &other.constants)
            && Rc::ptr_eq(&self.available, &other.available)
            && Rc::ptr_eq(&self.as_written, &other.as_written)
            && Rc::ptr_eq(&self.live, &other.live)
            && Rc::ptr_eq(&self.unassigned, &other.unassigned)
    }

    /// The findings of each block that `node` holds directly; `None` for one that is unreachable.
    fn findings(&self, node: &Node, terms: &Terms) -> Vec<Option<Vec<Finding>>> {
        let mut redundant = self
            .available
            .replay(&AVAILABLE, node, terms, |block, state| rules::redundant_nodes(block, state, terms))
            .into_iter();
        let mut as_written = None;
        let mut index = 0;
        let mut findings = self.constants.replay(&CONSTANTS, node, terms, |block, state| {
            let is_in_table = |expression| {
                let states = as_written.get_or_insert_with(|| {
                    self.as_written.replay(&AVAILABLE_AS_WRITTEN, node, terms, |_, state| state.clone())
                });
                states[index].contains(expression)
            };
            let redundant = redundant.next().unwrap_or_default();
            let findings = state.as_ref().map(|environment| {
                let mut findings = rules::from_constants(block, environment, terms);
                findings.extend(rules::from_redundant(block, redundant, environment, is_in_table, terms));
                findings
            });
            index += 1;
            findings
        });
        let dead = self.live.replay(&LIVE, node, terms, rules::from_live);
        let unassigned = self
            .unassigned
            .replay(&UnassignedVariables, node, terms, |block, state| rules::from_unassigned(block, state, terms));
        for ((findings, dead), unassigned) in findings.iter_mut().zip(dead).zip(unassigned) {
            if let Some(findings) = findings {
                findings.extend(dead.into_iter().chain(unassigned));
            }
        }
        findings
    }
}

impl CheckpointFindings {
    pub fn of(checkpoint: &Node, runs: Evaluations, terms: &Terms) -> Rc<CheckpointFindings> {
        let memo = checkpoint.memo.as_deref();
        if let Some(known) =
            memo.and_then(|memo| memo.find(|known: &CheckpointFindings| known.runs.are_the_same(&runs)))
        {
            return known;
        }
        let blocks = runs.findings(checkpoint, terms).into_iter();
        let summary =
            CheckpointFindings { runs, entries: Vec::new(), counts: Default::default(), ends_unreachable: false };
        let mut builder = Builder { summary, blocks, checkpoints_passed: 0, terms };
        builder.node(checkpoint, Offset::default());
        builder.summary.entries.shrink_to_fit();
        match memo {
            Some(memo) => memo.store(builder.summary, |_| true),
            None => Rc::new(builder.summary),
        }
    }

    pub fn count(&self, kinds: &[FindingKind]) -> usize {
        kinds.iter().map(|kind| self.counts[*kind as usize] as usize).sum()
    }
}

/// Walks a checkpoint in text order, so that a run of unreachable statements is reported once.
struct Builder<'a> {
    summary: CheckpointFindings,
    blocks: std::vec::IntoIter<Option<Vec<Finding>>>,
    checkpoints_passed: usize,
    terms: &'a Terms,
}

impl Builder<'_> {
    fn statement(&mut self, stmt: &Stmt, at: Offset) {
        match stmt {
            Stmt::Block(_) => self.block(at),
            Stmt::Node(node) if node.memo.is_some() => self.checkpoint(node, at),
            Stmt::Node(node) => self.node(node, at),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => {}
        }
    }

    fn node(&mut self, node: &Node, at: Offset) {
        let has_test = node.kind.test().is_some();
        if has_test {
            self.block(at);
        }
        let is_unreachable = self.summary.ends_unreachable;
        node.each_part(at, |at, part| {
            self.statement(part, at);
            // A run ends with the body that it started in.
            if has_test {
                self.summary.ends_unreachable = is_unreachable;
            }
        });
    }

    fn block(&mut self, at: Offset) {
        match self.blocks.next().flatten() {
            Some(findings) => findings.into_iter().for_each(|finding| self.add(at, finding)),
            None => self.unreachable(at),
        }
    }

    fn checkpoint(&mut self, node: &Node, at: Offset) {
        cancel::check();
        let runs = self.summary.runs.inner(self.checkpoints_passed);
        self.checkpoints_passed += 1;
        if runs.constants.input.is_none() {
            self.unreachable(node.first_block(at));
            return;
        }
        let inner = CheckpointFindings::of(node, runs, self.terms);
        self.summary.ends_unreachable = inner.ends_unreachable;
        self.summary.counts.iter_mut().zip(inner.counts).for_each(|(total, count)| *total += count);
        self.summary.entries.push((at, Entry::Inner(inner)));
    }

    fn unreachable(&mut self, at: Offset) {
        if !std::mem::replace(&mut self.summary.ends_unreachable, true) {
            self.add(at, Finding { kind: FindingKind::Unreachable, node: 0 });
        }
    }

    fn add(&mut self, at: Offset, finding: Finding) {
        self.summary.counts[finding.kind as usize] += 1;
        self.summary.entries.push((at, Entry::Own(finding)));
    }
}
