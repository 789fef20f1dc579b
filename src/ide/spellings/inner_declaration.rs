//! A group is no scope, so a declaration in one names the variable outside it. In C it would make a new one.
//!
//! ```text
//! x = 1; { int x = 2; write x }; write x    →  x = 1; { int x_2 = 2; write x_2 }; write x
//! ```

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Ambiguity, Fix};
use crate::collections::IdSet;
use crate::ide::mentions::{Role, all_mentions, mentions_touching};
use crate::parse::token::without_ligatures;
use crate::program::Program;
use crate::syntax::{Block, Declared, Feature, Kind, Node, Offset, Stmt, Terms, Variable};
use crate::text::{Span, TextEdit, shortened};

/// What a statement would do with its names, if each group and body were a scope.
#[derive(Clone, Default)]
struct Names {
    /// Named in it, and not within an inner scope that declares them.
    free: IdSet<Variable>,
    /// Declared in it, but in no inner scope.
    declared: IdSet<Variable>,
    declared_inside: IdSet<Variable>,
    /// Those that are declared in a scope, and again in one inside it.
    declared_twice: IdSet<Variable>,
}

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    let mut search = Search { program, found: Vec::new() };
    if program.has(Feature::Declaration) {
        let named = Names::of_node(program.root(), program.terms()).free.clone();
        let top_level = Scope { outside: IdSet::default(), named, span: Span::new(0, program.text().len() as u32) };
        search.node(program.root(), Offset::default(), &top_level);
    }
    search.found
}

impl Names {
    fn of(stmt: &Stmt, terms: &Terms) -> Rc<Names> {
        let mut names = Names::default();
        match stmt {
            Stmt::Node(node) => return Names::of_node(node, terms),
            Stmt::Block(block) => names.add_block(block, terms),
            Stmt::Declaration(declaration) => declaration.names.iter().for_each(|name| names.declare(name.variable)),
            Stmt::Empty | Stmt::Target | Stmt::Stray => {}
        }
        Rc::new(names)
    }

    fn of_node(node: &Node, terms: &Terms) -> Rc<Names> {
        node.remembered(|| {
            let mut names = Names::default();
            if let Some(test) = node.kind.test() {
                names.add_block(test, terms);
            }
            node.each_part(Offset::default(), |_, part| {
                let inner = Names::of(part, terms);
                if has_scopes(node) { names.add(&inner.closed()) } else { names.add(&inner) }
            });
            names
        })
    }

    fn add_block(&mut self, block: &Block, terms: &Terms) {
        block.uses(terms).for_each(|(variable, _)| self.free.insert(variable));
        block.defs().for_each(|def| self.free.insert(def.variable));
        if let Some(def) = block.defs().last().filter(|_| block.features.has(Feature::Declaration)) {
            self.declare(def.variable);
        }
    }

    fn declare(&mut self, variable: Variable) {
        self.free.insert(variable);
        self.declared.insert(variable);
    }

    fn add(&mut self, other: &Names) {
        self.free = self.free.union(&other.free);
        self.declared = self.declared.union(&other.declared);
        self.declared_inside = self.declared_inside.union(&other.declared_inside);
        self.declared_twice = self.declared_twice.union(&other.declared_twice);
    }

    /// As they look from outside their scope.
    fn closed(&self) -> Names {
        Names {
            free: self.free.difference(&self.declared),
            declared: IdSet::default(),
            declared_inside: self.declared_inside.union(&self.declared),
            declared_twice: self.declared_twice.union(&self.declared_inside.intersection(&self.declared)),
        }
    }
}

/// Whether each of its parts is one.
fn has_scopes(node: &Node) -> bool {
    match node.kind {
        Kind::Sequence { .. } | Kind::Call { .. } => false,
        Kind::If { .. } | Kind::While { .. } | Kind::Repeat { .. } | Kind::Group { .. } | Kind::Procedure { .. } => {
            true
        }
    }
}

struct Scope {
    /// The variables that a declaration in it would hide.
    outside: IdSet<Variable>,
    /// Those that a declaration in an inner scope would hide.
    named: IdSet<Variable>,
    span: Span,
}

struct Search<'a> {
    program: &'a Program,
    found: Vec<Ambiguity<'a>>,
}

impl Search<'_> {
    fn node(&mut self, node: &Node, at: Offset, scope: &Scope) {
        let names = Names::of_node(node, self.program.terms());
        let hidden =
            names.declared.intersection(&scope.outside).union(&names.declared_inside.intersection(&scope.named));
        if hidden.union(&names.declared_twice).to_vec().is_empty() {
            return;
        }
        if let Kind::Call { .. } = node.kind {
            return self.item(at, scope);
        }
        node.each_part(at, |at, part| match part {
            _ if !part.summary().features.has(Feature::Declaration) => {}
            _ if has_scopes(node) => self.statement(part, at, &self.inner_scope(part, at, scope)),
            _ => self.statement(part, at, scope),
        });
    }

    fn statement(&mut self, stmt: &Stmt, at: Offset, scope: &Scope) {
        match stmt {
            Stmt::Node(node) => self.node(node, at, scope),
            _ => self.item(at, scope),
        }
    }

    fn inner_scope(&self, stmt: &Stmt, at: Offset, outer: &Scope) -> Scope {
        let items = &self.program.items()[at.item as usize..][..stmt.length().item as usize];
        let named = outer.named.union(&Names::of(stmt, self.program.terms()).declared);
        Scope { outside: outer.named.clone(), named, span: items[0].span.to(items[items.len() - 1].span) }
    }

    fn item(&mut self, at: Offset, scope: &Scope) {
        let (program, item) = (self.program, &self.program.items()[at.item as usize]);
        let names = item.declaration.iter().flat_map(|declaration| &declaration.names);
        for &Declared { variable, span, .. } in names.filter(|name| scope.outside.contains(name.variable)) {
            let (span, name) = (span.offset_by(item.span.start), shortened(program.terms().name(variable)));
            let rest = Span::new(item.span.end, scope.span.end);
            let message = format!(
                "this is read as the same `{name}` as outside its group, since a group has no variables of its own. For a new \
                 variable, give it another name"
            );
            self.found.push(Ambiguity::new(span, message, move || vec![rename(program, span, rest)]));
        }
    }
}

/// Renames what is declared, and its uses in the `rest` of the scope.
fn rename(program: &Program, declared: Span, rest: Span) -> Fix {
    let name = without_ligatures(declared.of(program.text()));
    let taken: FxHashSet<_> = all_mentions(program).iter().map(|mention| mention.name(program)).collect();
    let stem = name.trim_end_matches(['\'', '′']);
    let fresh = (2..)
        .map(|number| format!("{stem}_{number}"))
        .find(|fresh| !taken.contains(fresh.as_str()))
        .unwrap_or_default();
    let uses = mentions_touching(program, rest)
        .into_iter()
        .filter(|mention| rest.contains(mention.span) && mention.role != Role::Claim && mention.name(program) == name);
    let edits =
        [declared].into_iter().chain(uses.map(|mention| mention.span)).map(|span| TextEdit::replace(span, &fresh));
    (format!("Make it a new variable: rename it to {} in its group", shortened(&fresh)), edits.collect())
}
