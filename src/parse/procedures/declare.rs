//! Lists the procedures with their locals, and finds the one that is the program.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Extent, Resolver};
use crate::parse::item::Item;
use crate::syntax::{Action, Declared, DeclaredAs, Feature, Parameter, Problem, Procedure, Sequel, Variable};
use crate::text::Span;

impl Resolver<'_> {
    pub(super) fn declare(&mut self, extents: Vec<Extent>) {
        let mut sound: Vec<(Range<usize>, Span)> = Vec::new();
        for (items, is_top_level) in extents {
            let header = &self.items[items.start];
            let Some(name) = header.header().and_then(|header| header.name) else { continue };
            let is_broken = header.block.as_ref().is_some_and(|entry| entry.is_broken());
            match self.fault_of_header(items.start, name, is_top_level) {
                None if !is_broken => {
                    self.procedures.by_name.insert(self.name_at(items.start, name).into_owned(), sound.len());
                    sound.push((items, name));
                }
                fault => {
                    let is_excused = is_broken || !is_top_level && self.has_structure_errors;
                    self.give_up(items.start, fault.filter(|_| !is_excused));
                    self.unreadable.insert(self.name_at(items.start, name));
                }
            }
        }
        let main = self.find_main(&sound);
        self.procedures.main = main;
        let is_alone = sound.len() == 1;
        for (index, (items, name)) in sound.into_iter().enumerate() {
            let is_inline = main == Some(index) && !self.is_called(index);
            if is_inline {
                self.drop_entry(items.start);
            }
            // A procedure that is the whole file is a plain program, with plain variables.
            let owner = Some(index).filter(|_| !(is_inline && is_alone));
            let procedure = self.procedure(items, name, owner, is_inline);
            self.procedures.all.push(Rc::new(procedure));
        }
    }

    fn fault_of_header(&self, item: usize, name: Span, is_top_level: bool) -> Option<Problem> {
        let quoted = self.quoted(item, name);
        if !is_top_level {
            let message =
                format!("{quoted} is declared inside another procedure or statement; move it to the top level");
            return Some(Problem::syntax(name, message));
        }
        if self.procedures.named(&self.name_at(item, name)).is_some() {
            return Some(Problem::syntax(
                name,
                format!("there already is a procedure {quoted}; give this one another name"),
            ));
        }
        let mut seen = FxHashSet::default();
        for parameter in declared_by(&self.items[item]) {
            if !seen.insert(parameter.variable) {
                let message = format!("{quoted} already has a parameter {}", self.quoted(item, parameter.span));
                return Some(Problem::syntax(parameter.span, message));
            }
        }
        None
    }

    /// As in C, global declarations with a value may come before `main`.
    fn find_main(&mut self, sound: &[(Range<usize>, Span)]) -> Option<usize> {
        let (last, last_name) = sound.last()?;
        let starts = [0].into_iter().chain(sound.iter().map(|(items, _)| items.end));
        let ends = sound.iter().map(|(items, _)| items.start).chain([self.items.len()]);
        let outside = starts.zip(ends).flat_map(|(start, end)| start..end);
        let mut statements = outside.filter_map(|item| Some((item, self.items[item].block.as_ref()?))).peekable();
        let named = self.procedures.named("main");
        if statements.peek().is_some() {
            let main = named.filter(|main| !self.is_called(*main))?;
            let only_declare =
                statements.all(|(item, block)| item < sound[main].0.start && block.features.has(Feature::Declaration));
            return only_declare.then_some(main);
        }
        if named.is_none() && sound.len() > 1 && !self.has_structure_errors {
            let message = "there is nothing to run: call a procedure in a statement after this one, or name one `main`";
            self.procedures
                .problems
                .push(Problem::syntax(last_name.offset_by(self.items[last.start].span.start), message));
        }
        named.or(Some(sound.len() - 1))
    }

    fn is_called(&self, procedure: usize) -> bool {
        self.items.iter().enumerate().any(|(index, item)| {
            let call = item.block.as_ref().filter(|block| block.action == Action::Call);
            call.is_some_and(|call| self.procedures.named(&self.name_at(index, call.target)) == Some(procedure))
        })
    }

    /// The parameters become inputs and results of the program, so they may also be arrays.
    fn drop_entry(&mut self, header: usize) {
        self.items[header].block = None;
        if let Some(declaration) = &mut self.items[header].declaration {
            Rc::make_mut(declaration).names.iter_mut().for_each(|parameter| parameter.kind = DeclaredAs::Anything);
        }
    }

    fn procedure(&mut self, items: Range<usize>, name: Span, owner: Option<usize>, is_inline: bool) -> Procedure {
        let (mut scope, mut locals) = (FxHashMap::<String, Variable>::default(), Vec::new());
        for declared in self.items[items.clone()].iter().flat_map(declared_by) {
            let name = self.terms.name(declared.variable).to_owned();
            if let Entry::Vacant(unknown) = scope.entry(name) {
                let local = owner.map_or(declared.variable, |owner| self.terms.new_local(unknown.key(), owner));
                unknown.insert(local);
                locals.push(local);
            }
        }
        let has_result = !is_inline && self.items[items.clone()].iter().any(returns_a_value);
        let result = owner.filter(|_| has_result).map(|owner| self.terms.new_local("return", owner));
        locals.extend(result);

        let first = &self.items[items.start];
        let (origin, header) = (first.span.start, first.header());
        let modes = header.iter().flat_map(|header| &header.modes);
        let parameters = declared_by(first).iter().zip(modes).zip(&locals).map(|((declared, mode), variable)| {
            Parameter { variable: *variable, mode: *mode, span: declared.span.offset_by(origin) }
        });
        Procedure {
            name: self.name_at(items.start, name).into_owned(),
            name_span: name.offset_by(origin),
            parameters: parameters.collect(),
            is_c_style: header.is_some_and(|header| header.is_c_style),
            items,
            result,
            locals,
            scope,
        }
    }
}

fn declared_by(item: &Item) -> &[Declared] {
    item.declaration.as_ref().map_or(&[], |declaration| &declaration.names)
}

/// A half-typed `return` may be one too.
fn returns_a_value(item: &Item) -> bool {
    item.blocks().any(|block| match block.action {
        Action::Return => !block.nodes.is_empty(),
        Action::Broken => block.may_jump(),
        action => action == Action::AfterCall(Sequel::WriteAndHalt),
    })
}
