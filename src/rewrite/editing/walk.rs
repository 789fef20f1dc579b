//! Goes through the program in text order, making the planned edits and noting the fingerprint they should give.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::fingerprint::Mark;
use super::plan::{Plan, Planned, inside_groups};
use super::style::Style;
use super::writer::{NewBlock, Writer};
use crate::flow::{Outline, Statement, StatementKind};
use crate::parse::ItemKind;
use crate::program::Program;
use crate::rewrite::{Assignment, Fresh};
use crate::syntax::{Action, BodyEnd, Label};
use crate::text::{Span, TextEdit};

/// Which bodies get a group.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Caution {
    /// Those that plainly need one.
    Minimal,
    /// Also all in which something changes, unless a closer already ends them.
    GroupTouched,
    /// All in and just before the outermost statements in which something changes.
    GroupAround,
}

/// `None` if a jump would be left without a place to go.
pub fn walk(
    program: &Program,
    plan: &Plan,
    style: &Style,
    caution: Caution,
    fresh: &mut Fresh,
) -> Option<(Vec<TextEdit>, Vec<Mark>)> {
    let mut walk = Walk {
        program,
        outline: program.outline(),
        plan,
        style,
        caution,
        fresh,
        writer: Writer::new(program, style),
        marks: Vec::new(),
        redirected: FxHashMap::default(),
        groups_all: false,
    };
    walk.statements(0, &mut walk.is_emptied(0));
    let mut edits = walk.redirections()?;
    edits.extend(walk.writer.edits);
    edits.sort_by_key(|edit| edit.span);
    Some((edits, walk.marks))
}

pub(super) struct Walk<'a> {
    pub program: &'a Program,
    pub outline: &'a Outline,
    pub plan: &'a Plan<'a>,
    pub style: &'a Style,
    pub caution: Caution,
    pub fresh: &'a mut Fresh,
    pub writer: Writer<'a>,
    pub marks: Vec<Mark>,
    /// For an item, the label that its `goto 4`s must name from now on; `None` if there is none that would do.
    pub redirected: FxHashMap<usize, Option<Label>>,
    /// We are inside a statement in which every body gets a group.
    groups_all: bool,
}

impl<'a> Walk<'a> {
    /// `owes_skip` says that the first statements to go must leave a `skip`.
    pub fn statement(&mut self, statement: usize, is_before_a_change: bool, owes_skip: &mut bool) {
        let (written, syntax) = (self.written(statement), self.program.syntax());
        let unchanged = Planned::default();
        let planned = self.plan.changes.get(&statement).unwrap_or(&unchanged);
        // A named target stays where it is, and so comes to stand before whatever starts the statement.
        self.marks.extend(Mark::targets_of(syntax, written.items.start));
        if planned.is_removed {
            return self.keep_declaration(statement, owes_skip);
        }
        if let Some(branch) = planned.kept_branch {
            return self.keep_branch(written, branch);
        }
        let new_blocks = self.new_assignments(&planned.before);
        if let Some(first) = new_blocks.first() {
            self.redirected.insert(written.items.start, first.label);
            self.writer.insert_before(written, &new_blocks);
        }

        let outside = self.groups_all;
        self.groups_all |= self.caution == Caution::GroupAround
            && written.kind != StatementKind::Group
            && (is_before_a_change || self.plan.touched.contains(&statement));
        match written.kind {
            StatementKind::Blockless => {}
            StatementKind::Group => self.statements(written.bodies[0], owes_skip),
            StatementKind::Simple => self.block(written.blocks.start, planned),
            StatementKind::If => {
                self.block(written.blocks.start, planned);
                for branch in &written.bodies {
                    self.body(*branch, planned);
                }
                self.marks.extend((written.bodies.len() == 1).then_some(Mark::EndOfBody));
            }
            StatementKind::While => {
                self.marks.push(Mark::While);
                self.block(written.blocks.start, planned);
                self.body(written.bodies[0], planned);
            }
            StatementKind::Repeat => self.repeat(written, planned),
            StatementKind::Procedure => {
                self.marks.push(Mark::procedure_at(syntax, written.items.start));
                self.body(written.bodies[0], planned);
            }
        }
        self.groups_all = outside;
    }

    fn block(&mut self, index: usize, planned: &Planned) {
        let block = &self.program.graph().blocks[index];
        if planned.always_jumps {
            self.marks.push(Mark::Block(discriminant(&Action::Goto), block.written_label));
            return self.writer.drop_condition(block);
        }
        self.marks.push(Mark::of(block));
        for (at, code) in &planned.replacements {
            self.writer.replace_expression(*at, code);
        }
    }

    fn repeat(&mut self, written: &Statement, planned: &Planned) {
        self.marks.push(Mark::Repeat);
        let appended = self.body(written.bodies[0], planned);
        let until = written.items.end - 1;
        if let Some(first) = appended.first() {
            self.redirected.insert(until, first.label.filter(|_| !self.program.items()[until].has_targets));
        }
        self.marks.extend(Mark::targets_of(self.program.syntax(), until));
        self.block(written.blocks.end - 1, planned);
    }

    /// `owner` is the plan for its statement. Returns the blocks that it gets at its end.
    fn body(&mut self, body: usize, owner: &Planned) -> Vec<NewBlock> {
        let span = self.outline.span_of_body(body).filter(|_| self.needs_group(body, !owner.appended.is_empty()));
        let keyword = self.program.items()[self.outline.bodies[body].items.start - 1].span;
        let is_on_own_lines = span.is_some_and(|span| self.writer.indentation(span.start).is_some());
        let (open, close) = self.inline_group();
        match span {
            Some(_) if is_on_own_lines => self.writer.push(Span::at(keyword.end), format!(" {}", open.trim_end())),
            Some(span) => self.writer.push(Span::at(span.start), open),
            None => {}
        }

        let inside = inside_groups(self.program, body);
        let statements = &self.outline.bodies[inside].statements;
        if let Some(first) = statements.first() {
            for variable in &owner.declared {
                self.writer.declare_before(self.written(*first), variable);
            }
        }
        self.statements(inside, &mut self.is_emptied(body));
        let appended = self.new_assignments(&owner.appended);
        let last_item = &self.program.items()[self.outline.bodies[inside].items.end - 1];
        match statements.last() {
            Some(last) if last_item.shape.kind != ItemKind::Target => {
                for block in &appended {
                    self.writer.insert_after(self.written(*last), block);
                }
            }
            _ => self.writer.insert_inline(last_item.span.end, &appended),
        }

        let with_semicolon = statements.last().map(|last| self.writer.with_semicolon(self.written(*last)));
        match span.map(|span| with_semicolon.filter(|_| self.style.groups_semicolon).unwrap_or(span)) {
            Some(span) if is_on_own_lines && close != ")" => {
                self.writer.push(Span::at(span.end), self.writer.new_line_like(keyword.end) + close.trim_start())
            }
            Some(span) => self.writer.push(Span::at(span.end), close),
            None => {}
        }
        self.marks.push(Mark::EndOfBody);
        appended
    }

    fn needs_group(&self, body: usize, is_appended_to: bool) -> bool {
        let written = &self.outline.bodies[body];
        if inside_groups(self.program, body) != body {
            return false;
        }
        if self.groups_all {
            return true;
        }
        let is_touched = written.statements.iter().any(|statement| self.plan.touched.contains(statement));
        match (written.ending, &written.statements[..]) {
            (BodyEnd::Delimited, _) => false,
            _ if self.caution >= Caution::GroupTouched => is_appended_to || is_touched,
            // `while b do x := a+b` becomes `while b do (t1 := a+b; x := t1)`.
            (BodyEnd::Single | BodyEnd::Rest, [only]) => is_appended_to || self.plan.makes_several(*only),
            (BodyEnd::Single | BodyEnd::Rest | BodyEnd::Indented | BodyEnd::Missing, _) => false,
        }
    }

    fn keep_branch(&mut self, written: &Statement, branch: usize) {
        let kept = &self.outline.bodies[branch];
        let (first, last) = (kept.statements[0], kept.statements[kept.statements.len() - 1]);
        if written.kind == StatementKind::If {
            self.redirected.insert(written.items.start, self.program.graph().blocks[kept.blocks.start].written_label);
        }
        let (open, close) =
            if self.caution >= Caution::GroupTouched { self.inline_group() } else { Default::default() };
        self.writer.unwrap(written, self.written(first), self.written(last), (&open, &close));
        // Nothing changes inside, so this only notes the structure.
        let outside = std::mem::take(&mut self.groups_all);
        self.statements(branch, &mut false);
        self.groups_all = outside;
    }

    fn is_emptied(&self, body: usize) -> bool {
        let written = &self.outline.bodies[body];
        !written.blocks.is_empty() && !written.statements.iter().any(|statement| self.plan.leaves_a_block(*statement))
    }

    fn new_assignments(&mut self, assignments: &[&Assignment]) -> Vec<NewBlock> {
        let mut blocks = Vec::new();
        for Assignment { variable, code, label } in assignments {
            blocks.push(self.new_block(format!("{variable}{}{code}", self.style.assign), *label));
        }
        blocks
    }

    /// Without a label it gets a fresh one, if the file has labels.
    pub fn new_block(&mut self, code: String, label: Option<Label>) -> NewBlock {
        let label = self.style.has_labels().then(|| label.unwrap_or_else(|| self.fresh.take_label()));
        self.marks.push(Mark::NewBlock(label));
        NewBlock { code, label }
    }

    fn inline_group(&self) -> (String, String) {
        let (open, close) = self.style.group;
        let gap = if open == "(" { "" } else { " " };
        (self.style.keyword(open) + gap, gap.to_owned() + &self.style.keyword(close))
    }

    pub fn written(&self, statement: usize) -> &'a Statement {
        &self.outline.statements[statement]
    }
}
