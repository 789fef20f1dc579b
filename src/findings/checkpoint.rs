//! The findings of one checkpoint.

use std::cell::LazyCell;
use std::rc::Rc;

use super::rules::{self, AVAILABLE, AVAILABLE_AS_WRITTEN, CONSTANTS, LIVE};
use super::{Finding, FindingKind};
use crate::analysis::{AvailableExpressions, ConstantPropagation, LiveVariables, UnassignedVariables};
use crate::cancel;
use crate::dataflow::{Evaluation, Solution};
use crate::program::Program;
use crate::syntax::{Node, Offset, Stmt, Terms};

pub struct CheckpointFindings {
    /// What it was computed from.
    evaluations: Evaluations,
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

/// The evaluations of one checkpoint in the analyses that findings need.
pub struct Evaluations {
    constants: Rc<Evaluation<ConstantPropagation>>,
    available: Rc<Evaluation<AvailableExpressions>>,
    as_written: Rc<Evaluation<AvailableExpressions>>,
    live: Rc<Evaluation<LiveVariables>>,
    unassigned: Rc<Evaluation<UnassignedVariables>>,
}

impl Evaluations {
    /// `None` unless the program is solved on its tree.
    pub fn of(program: &Program) -> Option<Evaluations> {
        if !program.is_structured() {
            return None;
        }
        Some(Evaluations {
            constants: Solution::new(program, CONSTANTS).root_evaluation()?.clone(),
            available: Solution::new(program, AVAILABLE).root_evaluation()?.clone(),
            as_written: Solution::new(program, AVAILABLE_AS_WRITTEN).root_evaluation()?.clone(),
            live: Solution::new(program, LIVE).root_evaluation()?.clone(),
            unassigned: Solution::new(program, UnassignedVariables).root_evaluation()?.clone(),
        })
    }

    fn inner(&self, index: usize) -> Evaluations {
        Evaluations {
            constants: self.constants.inner_evaluation(&CONSTANTS, index).clone(),
            available: self.available.inner_evaluation(&AVAILABLE, index).clone(),
            as_written: self.as_written.inner_evaluation(&AVAILABLE_AS_WRITTEN, index).clone(),
            live: self.live.inner_evaluation(&LIVE, index).clone(),
            unassigned: self.unassigned.inner_evaluation(&UnassignedVariables, index).clone(),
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
        // Each replay answers for the same blocks, in text order.
        let mut redundant =
            self.available.replay(&AVAILABLE, node, terms, |block, state| rules::redundant_nodes(block, state, terms));
        let dead = self.live.replay(&LIVE, node, terms, rules::from_live);
        let unassigned = self
            .unassigned
            .replay(&UnassignedVariables, node, terms, |block, state| rules::from_unassigned(block, state, terms));
        let as_written =
            LazyCell::new(|| self.as_written.replay(&AVAILABLE_AS_WRITTEN, node, terms, |_, state| state.clone()));
        let mut indexes = 0..;
        self.constants.replay(&CONSTANTS, node, terms, |block, state| {
            let (index, environment) = (indexes.next()?, state.as_ref()?);
            let is_in_table = |expression| as_written[index].contains(expression);
            let mut findings = rules::from_constants(block, environment, terms);
            findings.extend(rules::from_redundant(
                block,
                std::mem::take(&mut redundant[index]),
                environment,
                is_in_table,
                terms,
            ));
            findings.extend(dead[index].iter().chain(&unassigned[index]));
            Some(findings)
        })
    }
}

impl CheckpointFindings {
    pub fn of(checkpoint: &Node, evaluations: Evaluations, terms: &Terms) -> Rc<CheckpointFindings> {
        let memo = checkpoint.memo.as_deref();
        if let Some(known) =
            memo.and_then(|memo| memo.find(|known: &CheckpointFindings| known.evaluations.are_the_same(&evaluations)))
        {
            return known;
        }
        let blocks = evaluations.findings(checkpoint, terms).into_iter();
        let summary = CheckpointFindings {
            evaluations,
            entries: Vec::new(),
            counts: Default::default(),
            ends_unreachable: false,
        };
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
        let evaluations = self.summary.evaluations.inner(self.checkpoints_passed);
        self.checkpoints_passed += 1;
        if evaluations.constants.input.is_none() {
            self.unreachable(node.first_block(at));
            return;
        }
        let inner = CheckpointFindings::of(node, evaluations, self.terms);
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
