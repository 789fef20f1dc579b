//! Goes through the program in text order, making the planned edits and noting the structure they should give.

use std::mem::discriminant;

use super::plan::{Plan, Planned};
use super::skeleton::Bone;
use super::style::Style;
use super::writer::{NewBlock, Writer};
use crate::collections::Id;
use crate::flow::{Outline, Statement, StatementKind};
use crate::program::Program;
use crate::rewrite::{Assignment, Fresh};
use crate::syntax::{Action, BodyEnd, Variable};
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

pub fn walk(
    program: &Program,
    plan: &Plan,
    style: &Style,
    caution: Caution,
    fresh: &mut Fresh,
) -> (Vec<TextEdit>, Vec<Bone>) {
    let writer = Writer::new(program, style);
    let mut walk = Walk {
        program,
        outline: program.outline(),
        plan,
        style,
        caution,
        fresh,
        writer,
        bones: Vec::new(),
        groups_all: false,
    };
    walk.statements(0, &mut walk.is_emptied(0));
    (walk.writer.edits, walk.bones)
}

struct Walk<'a> {
    program: &'a Program,
    outline: &'a Outline,
    plan: &'a Plan<'a>,
    style: &'a Style,
    caution: Caution,
    fresh: &'a mut Fresh,
    writer: Writer<'a>,
    bones: Vec<Bone>,
    /// We are inside a statement in which every body gets a group.
    groups_all: bool,
}

impl<'a> Walk<'a> {
    /// `owes_skip` says that the first statements to go must leave a `skip`.
    fn statements(&mut self, body: usize, owes_skip: &mut bool) {
        let all = &self.outline.bodies[body].statements;
        let goes_whole =
            |statement: usize| self.plan.is_gone(self.outline, statement) && self.declared_name(statement).is_none();
        let runs: Vec<_> = all
            .chunk_by(|left, right| goes_whole(*left) && goes_whole(*right))
            .map(|run| (run, goes_whole(run[0])))
            .collect();
        for (index, (run, goes)) in runs.iter().enumerate() {
            let (first, last) = (self.written(run[0]), self.written(run[run.len() - 1]));
            let keeps_group = *owes_skip && run.len() == 1 && first.kind == StatementKind::Group;
            if !goes || keeps_group {
                let is_before_a_change =
                    runs.get(index + 1).is_some_and(|(next, _)| self.plan.touched.contains(&next[0]));
                self.statement(run[0], is_before_a_change, owes_skip);
            } else if std::mem::take(owes_skip) {
                let skip = self.new_block(Action::Skip, self.style.keyword("skip"));
                self.writer.replace_statements(first, last, &skip);
            } else {
                // Where `;` stands only between statements, the new last one loses its own.
                if index > 0 && index + 1 == runs.len() && !self.program.items()[last.items.end - 1].shape.has_semicolon
                {
                    self.writer.remove_semicolon(self.written(runs[index - 1].0[runs[index - 1].0.len() - 1]));
                }
                self.writer.remove(first, last);
            }
        }
    }

    fn statement(&mut self, statement: usize, is_before_a_change: bool, owes_skip: &mut bool) {
        let written = self.written(statement);
        let unchanged = Planned::default();
        let planned = self.plan.changes.get(&statement).unwrap_or(&unchanged);
        match (written.kind, planned.kept_branch) {
            (StatementKind::Blockless, _) => return,
            (StatementKind::Group, _) => return self.statements(written.bodies[0], owes_skip),
            (_, Some(branch)) => return self.keep_branch(written, branch),
            _ if planned.is_removed => return self.keep_declaration(statement, owes_skip),
            _ => {}
        }
        for assignment in &planned.before {
            let block = self.new_assignment(assignment);
            self.writer.insert_before(written, &block);
        }
        self.bones.extend((written.kind == StatementKind::While).then_some(Bone::Loop));
        self.bones.push(Bone::of(&self.program.graph().blocks[written.blocks.start]));
        for (at, code) in &planned.replacements {
            self.writer.replace_expression(*at, code);
        }
        let outside = self.groups_all;
        self.groups_all |=
            self.caution == Caution::GroupAround && (is_before_a_change || self.plan.touched.contains(&statement));
        for body in &written.bodies {
            self.body(*body, &planned.appended);
        }
        self.groups_all = outside;
        self.bones.extend((written.kind == StatementKind::If && written.bodies.len() == 1).then_some(Bone::EndOfBody));
    }

    fn body(&mut self, body: usize, appended: &[&Assignment]) {
        let span = self.outline.span_of_body(body).filter(|_| self.needs_group(body, !appended.is_empty()));
        let keyword = self.program.items()[self.outline.bodies[body].items.start - 1].span;
        let is_on_own_lines = span.is_some_and(|span| self.writer.indentation(span.start).is_some());
        let (open, close) = self.inline_group();
        match span {
            Some(_) if is_on_own_lines => self.writer.push(Span::at(keyword.end), format!(" {}", open.trim_end())),
            Some(span) => self.writer.push(Span::at(span.start), open),
            None => {}
        }

        let inside = self.outline.inside_groups(body);
        self.statements(inside, &mut self.is_emptied(body));
        // Only a body that changes the test's value gets a store, so it has a last statement.
        if let Some(&last) = self.outline.bodies[inside].statements.last() {
            for assignment in appended {
                let block = self.new_assignment(assignment);
                self.writer.insert_after(self.written(last), &block);
            }
        }

        match span {
            Some(span) if is_on_own_lines && close != ")" => {
                self.writer.push(Span::at(span.end), self.writer.new_line_like(keyword.end) + close.trim_start())
            }
            Some(span) => self.writer.push(Span::at(span.end), close),
            None => {}
        }
        self.bones.push(Bone::EndOfBody);
    }

    fn needs_group(&self, body: usize, is_appended_to: bool) -> bool {
        let written = &self.outline.bodies[body];
        let is_touched = || written.statements.iter().any(|statement| self.plan.touched.contains(statement));
        let grows = || {
            is_appended_to
                || written.statements.iter().any(|statement| self.plan.makes_several(self.outline, *statement))
        };
        self.outline.inside_groups(body) == body
            && match written.ending {
                _ if self.groups_all => true,
                BodyEnd::Delimited => false,
                _ if self.caution >= Caution::GroupTouched => is_appended_to || is_touched(),
                BodyEnd::Single | BodyEnd::Rest => written.statements.len() == 1 && grows(),
                BodyEnd::Indented | BodyEnd::Missing => false,
            }
    }

    fn keep_branch(&mut self, written: &Statement, branch: usize) {
        let kept = &self.outline.bodies[branch].statements;
        let (open, close) =
            if self.caution >= Caution::GroupTouched { self.inline_group() } else { Default::default() };
        self.writer.unwrap(written, self.written(kept[0]), self.written(kept[kept.len() - 1]), (&open, &close));
        // Nothing changes inside, so this only notes the structure.
        let outside = std::mem::take(&mut self.groups_all);
        self.statements(branch, &mut false);
        self.groups_all = outside;
    }

    /// A dead `int x = 1` becomes `int x`.
    fn keep_declaration(&mut self, statement: usize, owes_skip: &mut bool) {
        let written = self.written(statement);
        if std::mem::take(owes_skip) {
            let skip = self.new_block(Action::Skip, self.style.keyword("skip"));
            self.writer.replace_statements(written, written, &skip);
        } else if let Some(name) = self.declared_name(statement) {
            self.writer.remove_keeping_comments(Span::new(name.end, written.span.end));
        }
    }

    fn declared_name(&self, statement: usize) -> Option<Span> {
        let written = self.written(statement);
        let block =
            self.program.graph().blocks.get(written.blocks.start).filter(|_| written.kind == StatementKind::Simple)?;
        (block.whole.start < block.code.start && block.whole.end == block.code.end).then(|| block.place(block.target))
    }

    fn is_emptied(&self, body: usize) -> bool {
        let written = &self.outline.bodies[body];
        !written.blocks.is_empty()
            && !written.statements.iter().any(|statement| self.plan.leaves_a_block(self.outline, *statement))
    }

    fn new_assignment(&mut self, Assignment { variable, code }: &Assignment) -> NewBlock {
        let code = format!("{variable}{}{code}", self.style.assign);
        // The skeleton does not record which variable is assigned.
        self.new_block(Action::Assign(Variable::from_number(0)), code)
    }

    fn new_block(&mut self, action: Action, code: String) -> NewBlock {
        let label = self.style.has_labels().then(|| self.fresh.take_label());
        self.bones.push(Bone::Block(discriminant(&action), label));
        NewBlock { code, label }
    }

    fn inline_group(&self) -> (String, String) {
        let (open, close) = self.style.group;
        let gap = if open == "(" { "" } else { " " };
        (self.style.keyword(open) + gap, gap.to_owned() + &self.style.keyword(close))
    }

    fn written(&self, statement: usize) -> &'a Statement {
        &self.outline.statements[statement]
    }
}
