//! Removes statements, and leaves what must stay of them: a declaration, a target, or a `skip`.
//!
//! ```text
//! goto L; …; L: x := 1; write y    →  goto L; …; L: write y
//! goto 4; …; 4: x := 1; 5: write y →  goto 5; …; 5: write y
//! ```

use super::fingerprint::Mark;
use super::walk::{Caution, Walk};
use crate::flow::StatementKind;
use crate::syntax::Label;
use crate::text::Span;

impl Walk<'_> {
    /// `owes_skip` says that the first statements to go must leave a `skip`.
    pub fn statements(&mut self, body: usize, owes_skip: &mut bool) {
        let (outline, plan) = (self.outline, self.plan);
        let all = &outline.bodies[body].statements;
        let mut start = 0;
        while start < all.len() {
            let going = all[start..].iter().take_while(|statement| self.goes_whole(**statement)).count();
            let keeps_group = *owes_skip && going == 1 && self.written(all[start]).kind == StatementKind::Group;
            if going == 0 || keeps_group {
                let is_before_a_change = all.get(start + 1).is_some_and(|next| plan.touched.contains(next));
                self.statement(all[start], is_before_a_change, owes_skip);
                start += 1;
            } else {
                let previous = start.checked_sub(1).map(|previous| all[previous]);
                let next = all.get(start + going).copied();
                self.remove(previous, &all[start..start + going], next, std::mem::take(owes_skip));
                start += going;
            }
        }
    }

    /// A dead `int x = 1` becomes `int x`.
    pub fn keep_declaration(&mut self, statement: usize, owes_skip: &mut bool) {
        let written = self.written(statement);
        if std::mem::take(owes_skip) {
            let skip = self.new_block(self.style.keyword("skip"), None);
            let names: Vec<Span> =
                self.program.syntax().targets_before(&self.program.items()[written.items.start]).collect();
            self.writer.replace_statements(written, written, &names, &skip);
        } else if let Some(name) = self.declared_name(statement) {
            self.writer.remove_keeping_comments(Span::new(name.end, written.span.end));
        }
    }

    fn remove(&mut self, previous: Option<usize>, going: &[usize], next: Option<usize>, owes_skip: bool) {
        let (first, last) = (self.written(going[0]), self.written(going[going.len() - 1]));
        let targets = self.plan.targets_in(first.items.start..last.items.end);
        let names: Vec<Span> = targets.iter().filter(|target| target.is_named).map(|target| target.span).collect();
        let numbered: Vec<usize> =
            targets.iter().filter(|target| !target.is_named).map(|target| target.item as usize).collect();
        self.marks.extend(names.iter().map(|name| Mark::Target(name.of(self.program.text()).to_owned())));

        let mut landing = next.filter(|next| self.plan.keeps_its_start(*next)).and_then(|next| self.first_label(next));
        let needs_landing = !numbered.is_empty() && landing.is_none();
        if owes_skip || needs_landing || !names.is_empty() && self.caution == Caution::GroupAround {
            // The `skip` takes over the label, so that removing it in turn changes nothing.
            let graph = self.program.graph();
            let inherited = match numbered.first() {
                Some(item) => graph.blocks[graph.block_from_item(*item)].written_label,
                None => self.first_label(going[0]).filter(|_| !names.is_empty()),
            };
            let skip = self.new_block(self.style.keyword("skip"), inherited);
            self.writer.replace_statements(first, last, &names, &skip);
            landing = skip.label;
        } else if !names.is_empty() {
            let next = next.filter(|next| !self.plan.touched.contains(next)).map(|next| self.written(next));
            self.writer.leave_targets(first, last, &names, next);
        } else {
            // Where `;` stands only between statements, the new last one loses its own.
            if let (Some(previous), None) = (previous, next)
                && !self.program.items()[last.items.end - 1].shape.has_semicolon
            {
                self.writer.remove_semicolon(self.written(previous));
            }
            self.writer.remove(first, last);
        }
        self.redirected.extend(numbered.into_iter().map(|item| (item, landing)));
    }

    fn first_label(&self, statement: usize) -> Option<Label> {
        self.program.graph().blocks[self.written(statement).blocks.clone()].first()?.written_label
    }

    fn goes_whole(&self, statement: usize) -> bool {
        self.plan.is_gone(statement) && self.declared_name(statement).is_none()
    }

    fn declared_name(&self, statement: usize) -> Option<Span> {
        let written = self.written(statement);
        let item = &self.program.items()[written.items.start];
        let declaration = item.declaration.as_ref().filter(|_| written.kind == StatementKind::Simple)?;
        Some(declaration.names.first()?.span.offset_by(item.span.start))
    }
}
