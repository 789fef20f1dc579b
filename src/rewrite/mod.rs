//! Changes that keep what a program does: its results, its run-time errors and whether it ends.
//!
//! A rewrite says *what* changes, as [`Change`]s to blocks and statements. [`editing`] turns those into
//! text edits in the file's own spelling, and parses the result to see that it reads as intended.

mod chains;
pub mod drop_branch;
pub mod editing;
pub mod eliminate_subexpression;
pub mod fold_constant;
mod fresh;
pub mod hoist_expression;
mod inline_temporary;
mod optimize;
pub mod propagate_copy;
pub mod remove_dead_assignment;
pub mod remove_unreachable;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub use fresh::Fresh;
pub use optimize::{OptimizeError, Optimized, Pass, Progress, optimize};

use crate::analysis::{ConstantPropagation, Environment};
use crate::dataflow::Solution;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::TermId;

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;

/// Statements and bodies are indexes into the program's outline.
#[derive(Clone, Debug)]
pub enum Change {
    Replace(Occurrence, String),
    InsertBefore {
        statement: usize,
        assignment: Assignment,
    },
    /// At the end of the body of a `while`.
    Append {
        statement: usize,
        assignment: Assignment,
    },
    Remove {
        statement: usize,
    },
    /// Puts one branch in the place of its `if`.
    KeepBranch {
        statement: usize,
        body: usize,
    },
}

/// One node of one block's expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub block: usize,
    pub node: usize,
}

/// A new block.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub variable: String,
    /// The right-hand side.
    pub code: String,
}

impl Occurrence {
    pub fn term(self, program: &Program) -> TermId {
        program.graph().blocks[self.block].nodes[self.node].term
    }

    /// Its node and those of all its operands.
    fn nodes(self, program: &Program) -> RangeInclusive<usize> {
        self.node + 1 - program.terms().size(self.term(program))..=self.node
    }

    /// Every place in a block that computes a term, with the operands of `+` and `*` in either order.
    fn all_in(program: &Program, block: usize, term: TermId) -> impl Iterator<Item = Occurrence> {
        let (terms, nodes) = (program.terms(), &program.graph().blocks[block].nodes);
        (0..nodes.len())
            .filter(move |node| terms.commuted(nodes[*node].term) == terms.commuted(term))
            .map(move |node| Occurrence { block, node })
    }
}

impl Assignment {
    fn new(program: &Program, variable: &str, value: Occurrence) -> Assignment {
        Assignment { variable: variable.to_owned(), code: editing::code_of(program, value) }
    }
}

impl Change {
    pub fn remove_block(program: &Program, block: usize) -> Change {
        Change::Remove { statement: program.outline().statement_of_block[block] }
    }

    /// Has a variable hold a value whenever its block runs. A loop that changes its test's value needs two stores.
    fn store(program: &Program, variable: &str, value: Occurrence) -> Vec<Change> {
        let statement = program.outline().statement_of_block[value.block];
        let (written, assignment) =
            (&program.outline().statements[statement], Assignment::new(program, variable, value));
        let mut changes = vec![Change::InsertBefore { statement, assignment: assignment.clone() }];
        let mut assigned = program.graph().blocks[written.blocks.clone()].iter().filter_map(|block| block.assigned());
        if written.kind == StatementKind::While
            && assigned.any(|variable| program.terms().mentions(value.term(program), variable))
        {
            changes.push(Change::Append { statement, assignment });
        }
        changes
    }
}

/// What is known before each block; `None` where it is unreachable.
fn environments(program: &Program) -> Vec<Option<Environment>> {
    Solution::new(program, CONSTANTS).all_facts().into_iter().map(|facts| facts.entry).collect()
}

/// Keeps those groups of changes that replace no part of what an earlier group replaces.
fn without_overlaps(program: &Program, groups: impl IntoIterator<Item = Vec<Change>>) -> Vec<Vec<Change>> {
    let nodes_of = |change: &Change| match *change {
        Change::Replace(at, _) => at.nodes(program).map(|node| (at.block, node)).collect(),
        _ => Vec::new(),
    };
    let mut replaced = rustc_hash::FxHashSet::default();
    let is_free = |group: &Vec<Change>| {
        let nodes: Vec<_> = group.iter().flat_map(nodes_of).collect();
        let is_free = !nodes.iter().any(|node| replaced.contains(node));
        replaced.extend(nodes.into_iter().filter(|_| is_free));
        is_free
    };
    groups.into_iter().filter(is_free).collect()
}
