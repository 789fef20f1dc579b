//! Does in one round of `optimize` what takes CSE, copies and hoisting a round for each link of a chain.
//!
//! ```text
//! a := x+y; b := a*z; c := x+y; d := c*z    →  a := x+y; b := a*z; c := a; d := b
//! ```
//!
//! The textbook's passes see that `c*z` is `a*z` only once `c := a` is written and propagated. The
//! `numbering` of values sees it at once.

mod numbering;

use rustc_hash::{FxHashMap, FxHashSet};

use self::numbering::{Numbering, Value};
use super::flow::{self, Rewritable};
use super::{Assignment, Change, Fresh, Occurrence, editing};
use crate::flow::{Outline, StatementKind};
use crate::program::Program;
use crate::syntax::Term;

/// Replaces each computation whose value a variable already has.
pub(super) fn reuse_everywhere(program: &Program) -> Vec<Vec<Change>> {
    let (numbering, rewritable) = (Numbering::new(program), Rewritable::new(program));
    let blocks = program.graph().blocks.iter().enumerate().filter(|(index, _)| rewritable.contains(*index));
    let replacements = blocks.flat_map(|(index, block)| {
        replace_outermost(program, index, |at| {
            let holder = numbering.holder(numbering.value(at), index).filter(|holder| !block.defines(*holder));
            holder.map(|holder| program.terms().name(holder).to_owned())
        })
    });
    replacements.map(|change| vec![change]).collect()
}

/// Computes before each `if` the values that both of its branches compute outside their own inner statements.
pub(super) fn hoist_everywhere(program: &Program, fresh: &mut Fresh) -> Vec<Vec<Change>> {
    let (numbering, outline) = (Numbering::new(program), program.outline());
    let hoists = outline.statements.iter().enumerate().filter_map(|(statement, written)| {
        let (StatementKind::If, &[then, otherwise]) = (written.kind, &written.bodies[..]) else { return None };
        if flow::is_jumped_into(program, |item| flow::items_inside(program, statement).contains(&item)) {
            return None;
        }
        let hoist = Hoist { program, numbering: &numbering, statement, temporaries: FxHashMap::default() };
        Some(hoist.changes(&simple_blocks(outline, then), &simple_blocks(outline, otherwise), fresh))
    });
    hoists.filter(|changes| !changes.is_empty()).collect()
}

struct Hoist<'a> {
    program: &'a Program,
    numbering: &'a Numbering<'a>,
    statement: usize,
    temporaries: FxHashMap<Value, String>,
}

impl Hoist<'_> {
    fn changes(mut self, then: &[usize], otherwise: &[usize], fresh: &mut Fresh) -> Vec<Change> {
        let (program, numbering) = (self.program, self.numbering);
        let nodes_of =
            |&block: &usize| (0..program.graph().blocks[block].nodes.len()).map(move |node| Occurrence { block, node });
        let also_otherwise: FxHashSet<Value> =
            otherwise.iter().flat_map(nodes_of).map(|at| numbering.value(at)).collect();

        let mut changes = Vec::new();
        for &block in then {
            program.graph().blocks[block].outermost(program.terms(), |node| {
                let at = Occurrence { block, node };
                let value = numbering.value(at);
                if !program.terms()[at.term(program)].is_computation() || self.name_at_test(value).is_some() {
                    return true;
                }
                let Some(code) = also_otherwise.contains(&value).then(|| self.code_at_test(at)).flatten() else {
                    return false;
                };
                let variable = fresh.take_name();
                self.temporaries.insert(value, variable.clone());
                changes.extend(Change::declare(program, block, &variable));
                let assignment = Assignment::new(&variable, code);
                changes.push(Change::InsertBefore { statement: self.statement, assignment });
                true
            });
        }
        let temporary = |at| self.temporaries.get(&numbering.value(at)).cloned();
        changes.extend(then.iter().chain(otherwise).flat_map(|block| replace_outermost(program, *block, temporary)));
        changes
    }

    /// The expression under the names that its operands have before the `if`. An error or an input would be
    /// too early there.
    fn code_at_test(&self, at: Occurrence) -> Option<String> {
        let (block, terms) = (&self.program.graph().blocks[at.block], self.program.terms());
        let mut renamed = Vec::new();
        for node in at.nodes(self.program) {
            let term = block.nodes[node].term;
            if terms[term].divisor().is_some() || matches!(terms[term], Term::Element(..) | Term::Arbitrary) {
                return None;
            } else if terms.as_variable(term).is_some() {
                renamed
                    .push((block.node_span(node), self.name_at_test(self.numbering.value(Occurrence { node, ..at }))?));
            }
        }
        Some(editing::renamed_code_of(self.program, at, &renamed))
    }

    fn name_at_test(&self, value: Value) -> Option<&str> {
        let test = self.program.outline().statements[self.statement].blocks.start;
        let holder = || self.numbering.holder(value, test).map(|holder| self.program.terms().name(holder));
        self.temporaries.get(&value).map(String::as_str).or_else(holder)
    }
}

/// The blocks of a body that are in no `if` or loop of its own.
fn simple_blocks(outline: &Outline, body: usize) -> Vec<usize> {
    let statements = outline.bodies[body].statements.iter().map(|statement| &outline.statements[*statement]);
    let blocks = statements.flat_map(|statement| match statement.kind {
        StatementKind::Simple => vec![statement.blocks.start],
        StatementKind::Group => simple_blocks(outline, statement.bodies[0]),
        StatementKind::If | StatementKind::While | StatementKind::Repeat => Vec::new(),
        StatementKind::Procedure | StatementKind::Blockless => Vec::new(),
    });
    blocks.collect()
}

fn replace_outermost(program: &Program, block: usize, name: impl Fn(Occurrence) -> Option<String>) -> Vec<Change> {
    let name_of = |node: usize| {
        let at = Occurrence { block, node };
        program.terms()[at.term(program)].is_computation().then(|| name(at)).flatten()
    };
    let nodes = program.graph().blocks[block].outermost(program.terms(), |node| name_of(node).is_some());
    nodes.into_iter().filter_map(|node| Some(Change::Replace(Occurrence { block, node }, name_of(node)?))).collect()
}
