//! Sorts changes by the statement that they are about.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::{Outline, StatementKind};
use crate::program::Program;
use crate::rewrite::{Assignment, Change, Occurrence};

#[derive(Default)]
pub struct Plan<'a> {
    pub changes: FxHashMap<usize, Planned<'a>>,
    /// The statements that change, and those around them.
    pub touched: FxHashSet<usize>,
}

#[derive(Default)]
pub struct Planned<'a> {
    pub replacements: Vec<(Occurrence, &'a str)>,
    pub before: Vec<&'a Assignment>,
    pub appended: Vec<&'a Assignment>,
    pub kept_branch: Option<usize>,
    pub is_removed: bool,
}

impl<'a> Plan<'a> {
    pub fn new(program: &Program, changes: &'a [Change]) -> Plan<'a> {
        let outline = program.outline();
        let mut plan = Plan::default();
        for change in changes {
            match change {
                Change::Replace(at, code) => {
                    plan.touch(outline, outline.statement_of_block[at.block]).replacements.push((*at, code))
                }
                Change::InsertBefore { statement, assignment } => {
                    plan.touch(outline, *statement).before.push(assignment)
                }
                Change::Append { statement, assignment } => plan.touch(outline, *statement).appended.push(assignment),
                Change::Remove { statement } => plan.touch(outline, *statement).is_removed = true,
                Change::KeepBranch { statement, body } => {
                    plan.touch(outline, *statement).kept_branch = Some(outline.inside_groups(*body))
                }
            }
        }
        plan.changes.values_mut().for_each(|planned| planned.replacements.sort_unstable());
        plan
    }

    fn touch(&mut self, outline: &Outline, statement: usize) -> &mut Planned<'a> {
        outline.ancestors(statement).take_while(|outer| self.touched.insert(*outer)).for_each(drop);
        self.changes.entry(statement).or_default()
    }

    /// It is removed, or it is a group whose statements all are.
    pub fn is_gone(&self, outline: &Outline, statement: usize) -> bool {
        let written = &outline.statements[statement];
        self.touched.contains(&statement)
            && match written.kind {
                StatementKind::Group => {
                    outline.bodies[written.bodies[0]].statements.iter().all(|inner| self.is_gone(outline, *inner))
                }
                _ => self.changes.get(&statement).is_some_and(|planned| planned.is_removed),
            }
    }

    pub fn leaves_a_block(&self, outline: &Outline, statement: usize) -> bool {
        let written = &outline.statements[statement];
        match written.kind {
            StatementKind::Group => {
                outline.bodies[written.bodies[0]].statements.iter().any(|inner| self.leaves_a_block(outline, *inner))
            }
            StatementKind::Blockless => false,
            _ => !self.is_gone(outline, statement),
        }
    }

    pub fn makes_several(&self, outline: &Outline, statement: usize) -> bool {
        let is_several = |body: usize| outline.bodies[body].statements.len() > 1;
        self.changes
            .get(&statement)
            .is_some_and(|planned| !planned.before.is_empty() || planned.kept_branch.is_some_and(is_several))
    }
}
