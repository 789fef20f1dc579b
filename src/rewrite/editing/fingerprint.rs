//! The structure of a program, without its groups, declarations and expressions.

use std::mem::{Discriminant, discriminant};

use crate::parse::Syntax;
use crate::program::Program;
use crate::syntax::{Action, Block, Feature, Kind, Label, Node, Offset, Stmt, Terms, Variable};
use crate::text::{TextEdit, apply_edits};

/// A fingerprint is a list of these, in text order. Each body is followed by `EndOfBody`.
#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// A call counts as one block.
    Block(Discriminant<Action>, Option<Label>),
    /// Matches a block of any kind with this label.
    NewBlock(Option<Label>),
    /// `L:`.
    Target(String),
    While,
    Repeat,
    Procedure {
        is_main: bool,
    },
    EndOfBody,
}

impl Mark {
    pub fn of(block: &Block) -> Mark {
        Mark::Block(discriminant(&block.action), block.written_label)
    }

    pub fn targets_of(syntax: &Syntax, item: usize) -> impl Iterator<Item = Mark> {
        syntax.targets_before(&syntax.items()[item]).map(|name| Mark::Target(name.of(syntax.text()).to_owned()))
    }

    pub fn procedure_at(syntax: &Syntax, item: usize) -> Mark {
        let procedures = syntax.procedures();
        Mark::Procedure { is_main: procedures.main.is_some() && procedures.main == procedures.around(item) }
    }

    fn matches(&self, found: &Mark) -> bool {
        self == found || matches!((self, found), (Mark::NewBlock(wanted), Mark::Block(_, label)) if wanted == label)
    }
}

/// Whether the edited text has this fingerprint, with no more guesses than the original and no first error.
pub fn reads_as(program: &Program, edits: &[TextEdit], intended: &[Mark]) -> bool {
    let has_structure = |edited: &Syntax| {
        let mut collector = Collector { syntax: edited, marks: Vec::with_capacity(intended.len()) };
        collector.node(edited.root(), Offset::default());
        (!edited.has_errors() || program.syntax().has_errors())
            && collector.marks.len() == intended.len()
            && intended.iter().zip(&collector.marks).all(|(wanted, found)| wanted.matches(found))
            && guesses(edited.root()) <= guesses(program.root())
    };
    if program.has(Feature::Procedure) || program.has(Feature::Array) && program.has(Feature::Declaration) {
        let edited = Program::new(apply_edits(program.text(), edits));
        has_structure(edited.syntax()) && keeps_declarations(program, &edited)
    } else {
        has_structure(&program.syntax().with_edits(edits, &mut Terms::default()))
    }
}

/// A declaration counts even where no run gets. Without it, a local would be global, or an array would have no size.
fn keeps_declarations(before: &Program, after: &Program) -> bool {
    let (old_procedures, terms) = (before.syntax().procedures(), after.terms());
    after.graph().blocks.iter().enumerate().all(|(index, block)| {
        let new_scope = after.scope_of(index).map(|scope| &after.syntax().procedures().all[scope]);
        let old_scope = new_scope.and_then(|procedure| old_procedures.named(&procedure.name));
        let means_the_same = |new: Variable| {
            before.find_in_scope(terms.name(new), old_scope).is_none_or(|old| {
                let is_still_local = terms.owner(new).is_some()
                    || after.syntax().procedures().all.len() == 1 && {
                        // The locals of a procedure that is all of the file are plain variables.
                        after.main_procedure().is_some_and(|main| main.locals.contains(&new))
                    };
                (before.terms().owner(old).is_none() || is_still_local)
                    && before.array_size(old) == after.array_size(new)
            })
        };
        let defined = block.defs().map(|def| def.variable);
        block.uses(terms).map(|(variable, _)| variable).chain(defined).all(means_the_same)
    })
}

struct Collector<'a> {
    syntax: &'a Syntax,
    marks: Vec<Mark>,
}

impl Collector<'_> {
    fn statement(&mut self, stmt: &Stmt, at: Offset) {
        match stmt {
            Stmt::Empty => {}
            Stmt::Node(node) => self.node(node, at),
            Stmt::Block(block) => {
                self.targets(at);
                self.marks.push(Mark::of(block));
            }
            Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => self.targets(at),
        }
    }

    fn node(&mut self, node: &Node, at: Offset) {
        match &node.kind {
            Kind::Sequence { .. } => node.each_part(at, |at, part| self.statement(part, at)),
            Kind::Group { .. } => {
                self.targets(at);
                node.each_part(at, |at, inside| self.statement(inside, at));
            }
            Kind::If { test, otherwise, .. } => {
                self.targets(at);
                self.marks.push(Mark::of(test));
                node.each_part(at, |at, branch| self.body(branch, at));
                // So that a missing `else` and an empty one are alike.
                self.marks.extend(otherwise.is_none().then_some(Mark::EndOfBody));
            }
            Kind::While { test, .. } => {
                self.targets(at);
                self.marks.extend([Mark::While, Mark::of(test)]);
                node.each_part(at, |at, body| self.body(body, at));
            }
            Kind::Repeat { opened: true, .. } => {
                let [(body_at, body), (test_at, test)] = node.parts(at)[..] else { return };
                self.targets(at);
                self.marks.push(Mark::Repeat);
                self.body(body, body_at);
                self.statement(test, test_at);
            }
            Kind::Repeat { opened: false, test: block, .. } | Kind::Call { call: block, .. } => {
                self.statement(block, at)
            }
            Kind::Procedure { .. } => {
                let (body_at, body) = node.parts(at)[1];
                self.targets(at);
                self.marks.push(Mark::procedure_at(self.syntax, at.item as usize));
                self.body(body, body_at);
            }
        }
    }

    fn body(&mut self, body: &Stmt, at: Offset) {
        self.statement(body, at);
        self.marks.push(Mark::EndOfBody);
    }

    fn targets(&mut self, at: Offset) {
        self.marks.extend(Mark::targets_of(self.syntax, at.item as usize));
    }
}

fn guesses(node: &Node) -> usize {
    let mut count = node.kind.bodies().filter(|body| body.guess.is_some()).count();
    node.each_part(Offset::default(), |_, part| {
        if let Stmt::Node(inner) = part
            && inner.summary.has_guesses
        {
            count += guesses(inner);
        }
    });
    count
}
