//! The findings of one checkpoint.

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use super::{Finding, FindingKind, rules};
use crate::analysis::{
    AvailableExpressions, ConstantPropagation, LiveAtExit, LiveVariables, Tracked, UnassignedVariables,
};
use crate::cancel::{self, Cancelled};
use crate::dataflow::{Run, Solution};
use crate::program::Program;
use crate::syntax::{Node, Position, Stmt, Terms};

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;
const AVAILABLE: AvailableExpressions = AvailableExpressions(Tracked::FOR_REWRITES);
const AVAILABLE_AS_WRITTEN: AvailableExpressions =
    AvailableExpressions(Tracked { commutative: false, conditions: false });
const LIVE: LiveVariables = LiveVariables(LiveAtExit::Results);

pub struct Summary {
    /// What it was computed from.
    runs: Runs,
    /// In text order, with positions that count from the start of the checkpoint.
    pub entries: Vec<(Position, Entry)>,
    counts: [u32; FindingKind::ALL.len()],
    /// Its last statement is unreachable, so the next one is part of the same finding.
    ends_unreachable: bool,
}

pub enum Entry {
    Own(Finding),
    Inner(Rc<Summary>),
}

/// The runs of one checkpoint in the analyses that findings need.
pub struct Runs {
    constants: Rc<Run<ConstantPropagation>>,
    available: Rc<Run<AvailableExpressions>>,
    as_written: Rc<Run<AvailableExpressions>>,
    live: Rc<Run<LiveVariables>>,
    unassigned: Rc<Run<UnassignedVariables>>,
}

impl Runs {
    pub fn of(program: &Program, cancel: &AtomicBool) -> Result<Runs, Cancelled> {
        Ok(Runs {
            constants: Solution::cancellable(program, CONSTANTS, cancel)?.root_run().clone(),
            available: Solution::cancellable(program, AVAILABLE, cancel)?.root_run().clone(),
            as_written: Solution::cancellable(program, AVAILABLE_AS_WRITTEN, cancel)?.root_run().clone(),
            live: Solution::cancellable(program, LIVE, cancel)?.root_run().clone(),
            unassigned: Solution::cancellable(program, UnassignedVariables, cancel)?.root_run().clone(),
        })
    }

    fn inner(&self, index: usize) -> Runs {
        Runs {
            constants: self.constants.inner_run(index).clone(),
            available: self.available.inner_run(index).clone(),
            as_written: self.as_written.inner_run(index).clone(),
            live: self.live.inner_run(index).clone(),
            unassigned: self.unassigned.inner_run(index).clone(),
        }
    }

    fn are_the_same(&self, other: &Runs) -> bool {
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

impl Summary {
    pub fn of(checkpoint: &Node, runs: Runs, terms: &Terms, cancel: &AtomicBool) -> Result<Rc<Summary>, Cancelled> {
        let memo = checkpoint.memo.as_deref();
        if let Some(known) = memo.and_then(|memo| memo.find(|known: &Summary| known.runs.are_the_same(&runs))) {
            return Ok(known);
        }
        let blocks = runs.findings(checkpoint, terms).into_iter();
        let summary = Summary { runs, entries: Vec::new(), counts: Default::default(), ends_unreachable: false };
        let mut builder = Builder { summary, blocks, checkpoints_passed: 0, terms, cancel };
        builder.node(checkpoint, Position::default())?;
        builder.summary.entries.shrink_to_fit();
        Ok(match memo {
            Some(memo) => memo.store(builder.summary, |_| true),
            None => Rc::new(builder.summary),
        })
    }

    pub fn count(&self, kinds: &[FindingKind]) -> usize {
        kinds.iter().map(|kind| self.counts[*kind as usize] as usize).sum()
    }
}

/// Walks a checkpoint in text order, so that a run of unreachable statements is reported once.
struct Builder<'a> {
    summary: Summary,
    blocks: std::vec::IntoIter<Option<Vec<Finding>>>,
    checkpoints_passed: usize,
    terms: &'a Terms,
    cancel: &'a AtomicBool,
}

impl Builder<'_> {
    fn statement(&mut self, stmt: &Stmt, at: Position) -> Result<(), Cancelled> {
        match stmt {
            Stmt::Block(_) => self.block(at),
            Stmt::Node(node) if node.memo.is_some() => self.checkpoint(node, at)?,
            Stmt::Node(node) => self.node(node, at)?,
            Stmt::Empty | Stmt::Declaration | Stmt::Stray => {}
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, at: Position) -> Result<(), Cancelled> {
        let has_test = node.kind.test().is_some();
        if has_test {
            self.block(at);
        }
        let is_unreachable = self.summary.ends_unreachable;
        let mut result = Ok(());
        node.each_part(at, |at, part| {
            result = result.and_then(|()| self.statement(part, at));
            // A run ends with the body that it started in.
            if has_test {
                self.summary.ends_unreachable = is_unreachable;
            }
        });
        result
    }

    fn block(&mut self, at: Position) {
        match self.blocks.next().flatten() {
            Some(findings) => findings.into_iter().for_each(|finding| self.add(at, finding)),
            None => self.unreachable(at),
        }
    }

    fn checkpoint(&mut self, node: &Node, at: Position) -> Result<(), Cancelled> {
        cancel::check(self.cancel)?;
        let runs = self.summary.runs.inner(self.checkpoints_passed);
        self.checkpoints_passed += 1;
        if runs.constants.input.is_none() {
            self.unreachable(node.first_block(at));
            return Ok(());
        }
        let inner = Summary::of(node, runs, self.terms, self.cancel)?;
        self.summary.ends_unreachable = inner.ends_unreachable;
        self.summary.counts.iter_mut().zip(inner.counts).for_each(|(total, count)| *total += count);
        self.summary.entries.push((at, Entry::Inner(inner)));
        Ok(())
    }

    fn unreachable(&mut self, at: Position) {
        if !std::mem::replace(&mut self.summary.ends_unreachable, true) {
            self.add(at, Finding { kind: FindingKind::Unreachable, node: 0 });
        }
    }

    fn add(&mut self, at: Position, finding: Finding) {
        self.summary.counts[finding.kind as usize] += 1;
        self.summary.entries.push((at, Entry::Own(finding)));
    }
}
