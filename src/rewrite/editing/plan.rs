//! Sorts changes by the statement that they are about.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::StatementKind;
use crate::parse::{Goto, Target};
use crate::program::Program;
use crate::rewrite::{Assignment, Change, Occurrence};

pub struct Plan<'a> {
    program: &'a Program,
    pub changes: FxHashMap<usize, Planned<'a>>,
    /// The statements that change, and those around them.
    pub touched: FxHashSet<usize>,
    /// The jumps that stay, and where they lead. Both are in text order.
    pub gotos: Vec<Goto>,
    targets: Vec<Target>,
}

#[derive(Default)]
pub struct Planned<'a> {
    pub replacements: Vec<(Occurrence, &'a str)>,
    pub before: Vec<&'a Assignment>,
    pub appended: Vec<&'a Assignment>,
    pub declared: Vec<&'a str>,
    pub kept_branch: Option<usize>,
    pub is_removed: bool,
    pub always_jumps: bool,
}

/// The inside of the group that is all of a body, or else the body itself. A group with a target stays a statement.
pub fn inside_groups(program: &Program, mut body: usize) -> usize {
    let outline = program.outline();
    while let [only] = outline.bodies[body].statements[..]
        && let group = &outline.statements[only]
        && group.kind == StatementKind::Group
        && !program.items()[group.items.start].has_targets
    {
        body = group.bodies[0];
    }
    body
}

impl<'a> Plan<'a> {
    pub fn new(program: &'a Program, changes: &'a [Change]) -> Plan<'a> {
        let mut plan = Plan {
            program,
            changes: FxHashMap::default(),
            touched: FxHashSet::default(),
            gotos: Vec::new(),
            targets: Vec::new(),
        };
        for change in changes {
            match change {
                Change::Replace(at, code) => {
                    plan.touch(program.outline().statement_of_block[at.block]).replacements.push((*at, code))
                }
                Change::InsertBefore { statement, assignment } => plan.touch(*statement).before.push(assignment),
                Change::Append { statement, assignment } => plan.touch(*statement).appended.push(assignment),
                Change::Declare { statement, variable } => plan.touch(*statement).declared.push(variable),
                Change::Remove { statement } => plan.touch(*statement).is_removed = true,
                Change::KeepBranch { statement, body } => {
                    plan.touch(*statement).kept_branch = Some(inside_groups(program, *body))
                }
                Change::AlwaysJump { statement } => plan.touch(*statement).always_jumps = true,
            }
        }
        for planned in plan.changes.values_mut() {
            planned.replacements.sort_unstable();
        }
        plan.gotos = program.syntax().jumps().gotos.iter().copied().filter(|goto| plan.keeps(goto)).collect();
        plan.targets = plan.gotos.iter().filter_map(|goto| goto.target).collect();
        plan.targets.sort_by_key(|target| target.span);
        plan.targets.dedup();
        plan
    }

    fn touch(&mut self, statement: usize) -> &mut Planned<'a> {
        for outer in self.program.outline().ancestors(statement) {
            if !self.touched.insert(outer) {
                break;
            }
        }
        self.changes.entry(statement).or_default()
    }

    fn keeps(&self, goto: &Goto) -> bool {
        let (outline, item) = (self.program.outline(), goto.item as usize);
        let statement = outline.statement_of_block[self.program.graph().block_from_item(item)];
        outline.ancestors(statement).filter_map(|outer| self.changes.get(&outer)).all(|planned| {
            !planned.is_removed && planned.kept_branch.is_none_or(|kept| outline.bodies[kept].items.contains(&item))
        })
    }

    /// The targets among some items that a jump still leads to.
    pub fn targets_in(&self, items: Range<usize>) -> &[Target] {
        let [start, end] =
            [items.start, items.end].map(|item| self.targets.partition_point(|target| (target.item as usize) < item));
        &self.targets[start..end]
    }

    /// It is removed, or it is a group whose statements all are.
    pub fn is_gone(&self, statement: usize) -> bool {
        self.touched.contains(&statement)
            && match self.statements_of_group(statement) {
                Some(inside) => inside.iter().all(|inner| self.is_gone(*inner)),
                None => self.changes.get(&statement).is_some_and(|planned| planned.is_removed),
            }
    }

    /// Whether some block of it still runs when its body does.
    pub fn leaves_a_block(&self, statement: usize) -> bool {
        let written = &self.program.outline().statements[statement];
        match written.kind {
            StatementKind::Group => {
                self.statements_of_group(statement).into_iter().flatten().any(|inner| self.leaves_a_block(*inner))
            }
            StatementKind::Blockless => false,
            StatementKind::Procedure => self.program.main_procedure().is_some_and(|main| main.items == written.items),
            StatementKind::Simple | StatementKind::If | StatementKind::While | StatementKind::Repeat => {
                !self.is_gone(statement)
            }
        }
    }

    pub fn makes_several(&self, statement: usize) -> bool {
        let is_several = |body: usize| self.program.outline().bodies[body].statements.len() > 1;
        self.changes
            .get(&statement)
            .is_some_and(|planned| !planned.before.is_empty() || planned.kept_branch.is_some_and(is_several))
    }

    /// Its first block is still the first to run.
    pub fn keeps_its_start(&self, statement: usize) -> bool {
        match self.program.outline().statements[statement].kind {
            StatementKind::Simple | StatementKind::If | StatementKind::While => {
                self.changes.get(&statement).is_none_or(|planned| {
                    !planned.is_removed && planned.before.is_empty() && planned.kept_branch.is_none()
                })
            }
            StatementKind::Repeat | StatementKind::Group => !self.touched.contains(&statement),
            StatementKind::Procedure | StatementKind::Blockless => false,
        }
    }

    fn statements_of_group(&self, statement: usize) -> Option<&'a [usize]> {
        let outline = self.program.outline();
        let written = &outline.statements[statement];
        (written.kind == StatementKind::Group).then(|| &outline.bodies[written.bodies[0]].statements[..])
    }
}
