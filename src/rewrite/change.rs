//! What a rewrite changes, in terms of blocks and statements.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::effects::Effects;
use super::{Fresh, editing, flow};
use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::{Action, Label, TermId};

/// Statements and bodies are indexes into the program's outline.
#[derive(Clone, Debug)]
pub enum Change {
    Replace(Occurrence, String),
    /// The jumps to the statement then lead to the assignment.
    InsertBefore {
        statement: usize,
        assignment: Assignment,
    },
    /// At the end of the body of a loop.
    Append {
        statement: usize,
        assignment: Assignment,
    },
    /// Makes a variable local to a procedure.
    Declare {
        statement: usize,
        variable: String,
    },
    /// The jumps to the statement then lead to what follows it.
    Remove {
        statement: usize,
    },
    /// Puts one branch in the place of its `if`, or the body in that of its `repeat`.
    KeepBranch {
        statement: usize,
        body: usize,
    },
    /// Turns `if b goto L` into `goto L`.
    AlwaysJump {
        statement: usize,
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
    /// The left-hand side.
    pub variable: String,
    /// The right-hand side.
    pub code: String,
    /// Without one it gets a fresh label, if the file has labels.
    pub label: Option<Label>,
}

impl Occurrence {
    pub fn term(self, program: &Program) -> TermId {
        program.block(self.block).nodes[self.node].term
    }

    /// Its node and those of all its operands.
    pub(super) fn nodes(self, program: &Program) -> RangeInclusive<usize> {
        self.node + 1 - program.terms().size(self.term(program))..=self.node
    }

    /// Every place in a block that computes a term, with the operands of `+` and `*` in either order.
    pub(super) fn all_in(program: &Program, block: usize, term: TermId) -> impl Iterator<Item = Occurrence> {
        let (terms, nodes) = (program.terms(), &program.block(block).nodes);
        (0..nodes.len())
            .filter(move |node| terms.commuted(nodes[*node].term) == terms.commuted(term))
            .map(move |node| Occurrence { block, node })
    }
}

impl Assignment {
    pub fn new(variable: &str, code: impl Into<String>) -> Assignment {
        Assignment { variable: variable.to_owned(), code: code.into(), label: None }
    }
}

impl Change {
    pub fn remove_block(program: &Program, block: usize) -> Change {
        Change::Remove { statement: program.outline().statement_of_block[block] }
    }

    /// Gives each call of the procedure around a block its own temporary. The main program needs no declaration.
    pub fn declare(program: &Program, block: usize, variable: &str) -> Option<Change> {
        let entry = program.graph().procedures[program.scope_of(block)?].entry?;
        Some(Change::Declare { statement: program.outline().statement_of_block[entry], variable: variable.to_owned() })
    }

    /// Runs an assignment whenever a loop goes on from its body to its test: at the end, and before each `continue`.
    pub fn after_each_round(program: &Program, statement: usize, assignment: &Assignment) -> Vec<Change> {
        let (graph, outline) = (program.graph(), program.outline());
        let written = &outline.statements[statement];
        let last = outline.bodies[editing::inside_groups(program, written.bodies[0])].statements.last();
        let ends_in_jump = last.map(|last| &outline.statements[*last]).is_some_and(|last| {
            last.kind == StatementKind::Simple
                && matches!(graph.blocks[last.blocks.start].action, Action::Continue | Action::Break | Action::Goto)
        });
        let until = (written.kind == StatementKind::Repeat).then(|| written.items.end - 1);
        let is_end_reached = !ends_in_jump || flow::is_jumped_into(program, |item| Some(item) == until);

        let mut changes = Vec::new();
        changes.extend(is_end_reached.then(|| Change::Append { statement, assignment: assignment.clone() }));
        for jump in flow::loop_jumps(program, statement, Action::Continue) {
            let label = assignment.label.filter(|_| changes.is_empty());
            changes
                .push(Change::InsertBefore { statement: jump, assignment: Assignment { label, ..assignment.clone() } });
        }
        changes
    }

    /// Has a variable hold a value whenever its block runs. `None` if the value cannot be computed ahead of the rest
    /// of the block, since both may stop the run.
    pub(super) fn store(program: &Program, variable: &str, value: Occurrence) -> Option<Vec<Change>> {
        if !Effects::of_occurrence(program, value).commute_with(Effects::before(program, value)) {
            return None;
        }
        let statement = program.outline().statement_of_block[value.block];
        let written = &program.outline().statements[statement];
        let assignment = Assignment::new(variable, editing::code_of(program, value));
        let before = Change::InsertBefore { statement, assignment: assignment.clone() };
        let may_be_stale = || {
            written.blocks.clone().any(|block| flow::may_change(program, block, value.term(program)))
                || flow::is_jumped_into(program, |item| flow::items_inside(program, statement).contains(&item))
        };
        let each_round = || Change::after_each_round(program, statement, &assignment);
        match written.kind {
            StatementKind::While if may_be_stale() => Some([before].into_iter().chain(each_round()).collect()),
            StatementKind::Simple | StatementKind::If | StatementKind::While => Some(vec![before]),
            StatementKind::Repeat => Some(each_round()),
            StatementKind::Group | StatementKind::Procedure | StatementKind::Blockless => None,
        }
    }

    pub(super) fn replace_all(
        program: &Program,
        block: usize,
        term: TermId,
        name: &str,
    ) -> impl Iterator<Item = Change> {
        Occurrence::all_in(program, block, term).map(move |at| Change::Replace(at, name.to_owned()))
    }
}

/// Keeps those groups of changes that replace no part of what an earlier group replaces.
pub fn without_overlaps(program: &Program, groups: impl IntoIterator<Item = Vec<Change>>) -> Vec<Vec<Change>> {
    let (mut kept, mut replaced) = (Vec::new(), FxHashSet::default());
    for group in groups {
        let mut nodes = Vec::new();
        for change in &group {
            if let Change::Replace(at, _) = change {
                nodes.extend(at.nodes(program).map(|node| (at.block, node)));
            }
        }
        if !nodes.iter().any(|node| replaced.contains(node)) {
            replaced.extend(nodes);
            kept.push(group);
        }
    }
    kept
}

/// Gives each group's temporary its name. That comes last so that dropped groups leave no gaps in the numbers.
pub fn with_fresh_names(mut groups: Vec<Vec<Change>>, fresh: &mut Fresh) -> Vec<Vec<Change>> {
    for group in &mut groups {
        let name = fresh.take_name();
        for change in group {
            match change {
                Change::Replace(_, variable) | Change::Declare { variable, .. } => variable.clone_from(&name),
                Change::InsertBefore { assignment, .. } | Change::Append { assignment, .. } => {
                    assignment.variable.clone_from(&name)
                }
                Change::Remove { .. } | Change::KeepBranch { .. } | Change::AlwaysJump { .. } => {}
            }
        }
    }
    groups
}
