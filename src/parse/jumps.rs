//! Finds where each `goto` leads. A target can stand anywhere, so this is one pass over the items, which a program
//! without jumps and targets is spared.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Syntax;
use super::item::Item;
use super::token::{digits_of_label_name, label_value, without_ligatures};
use crate::syntax::{Action, Feature, Kind, Label, Node, Offset, Problem, Stmt};
use crate::text::{Span, shortened};

#[derive(Clone, Default)]
pub struct Jumps {
    /// In text order.
    pub gotos: Vec<Goto>,
    /// Each `L:`, in text order.
    pub targets: Vec<Target>,
    pub problems: Vec<Problem>,
    /// Some jump leads nowhere, or to more than one place.
    pub are_unclear: bool,
}

#[derive(Clone, Copy)]
pub struct Goto {
    pub item: u32,
    /// The `L` of `goto L`.
    pub span: Span,
    pub target: Option<Target>,
}

/// A name before an item, or the written label of its block.
#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub item: u32,
    /// The name, or the digits.
    pub span: Span,
    pub is_named: bool,
}

impl Jumps {
    pub fn resolve(syntax: &Syntax) -> Jumps {
        let mut resolver = Resolver {
            syntax,
            jumps: Jumps::default(),
            named: FxHashMap::default(),
            labelled: FxHashMap::default(),
            excused: FxHashSet::default(),
        };
        for (item, index) in syntax.items().iter().zip(0..) {
            resolver.note_targets(item, index);
        }
        for (item, index) in syntax.items().iter().zip(0..) {
            if let Some(block) = item.block.as_ref().filter(|block| block.action.is_goto()) {
                resolver.resolve(index, block.target.offset_by(item.span.start));
            }
        }
        // A missing bracket may be why a `break` seems to be outside its loop.
        if !syntax.root().summary.has_structure_errors {
            resolver.outside_loops(syntax.root(), Offset::default());
        }
        resolver.jumps
    }

    pub fn goto_at(&self, item: usize) -> Option<&Goto> {
        self.gotos.binary_search_by_key(&item, |goto| goto.item as usize).ok().map(|index| &self.gotos[index])
    }
}

impl Syntax {
    /// The procedure in which the jumps to an item must stand. A target before a header is outside that procedure.
    pub fn scope_of_target(&self, item: u32) -> Option<usize> {
        let procedures = self.procedures();
        procedures.around(item as usize).filter(|index| procedures.all[*index].items.start != item as usize)
    }
}

/// The label that the `4` or `ℓ4` of a `goto` stands for.
pub fn label_named(target: &str) -> Option<Label> {
    label_value(digits_of_label_name(target).unwrap_or(target))
}

struct Resolver<'a> {
    syntax: &'a Syntax,
    jumps: Jumps,
    /// Each procedure has its own names.
    named: FxHashMap<(Option<usize>, Cow<'a, str>), Target>,
    labelled: FxHashMap<Label, Target>,
    /// Targets whose absence is no news: reported before, or perhaps hidden in a line with an error.
    excused: FxHashSet<&'a str>,
}

impl Resolver<'_> {
    fn note_targets(&mut self, item: &Item, index: u32) {
        let text = self.syntax.text();
        for span in self.syntax.targets_before(item) {
            let (name, target) = (without_ligatures(span.of(text)), Target { item: index, span, is_named: true });
            self.jumps.targets.push(target);
            if *self.named.entry((self.syntax.scope_of_target(index), name)).or_insert(target) != target {
                let name = shortened(span.of(text));
                self.report(span, format!("there already is a target `{name}:`; give this one another name"));
            }
        }
        let Some(block) = &item.block else { return };
        if let Some(label) = block.written_label.filter(|_| block.action != Action::ProcedureEntry) {
            let span = block.label_span.offset_by(item.span.start);
            self.labelled.entry(label).or_insert(Target { item: index, span, is_named: false });
        }
        if block.is_broken() {
            let first = self.syntax.tokens(block.whole.offset_by(item.span.start)).next();
            self.excused.extend(first.map(|token| token.span.of(text)));
        }
    }

    fn resolve(&mut self, item: u32, span: Span) {
        let written = span.of(self.syntax.text());
        let label = label_named(written);
        let scope = self.syntax.scope_of_target(item);
        let labelled = label
            .and_then(|label| self.labelled.get(&label))
            .filter(|target| self.syntax.scope_of_target(target.item) == scope);
        let target = self.named.get(&(scope, without_ligatures(written))).or(labelled).copied();
        self.jumps.gotos.push(Goto { item, span, target });
        self.jumps.are_unclear |= target.is_none() || label.is_some_and(|label| self.syntax.is_repeated(label));
        if target.is_none() && self.excused.insert(written) {
            let name = shortened(written);
            let place = if scope.is_some() { " in this procedure" } else { "" };
            let message = match label {
                Some(label) if self.syntax.label_uses.contains_key(&label) => {
                    format!("a jump cannot lead to label {name}: only calls and returns go into and out of procedures")
                }
                Some(_) => format!("no block has the label {name} written on it, so this jump leads nowhere"),
                None => format!("there is no target `{name}:`{place}, so this jump leads nowhere"),
            };
            self.report(span, message);
        }
    }

    fn outside_loops(&mut self, node: &Node, at: Offset) {
        match node.kind {
            Kind::While { .. } | Kind::Repeat { .. } => return,
            Kind::Sequence { .. }
            | Kind::If { .. }
            | Kind::Group { .. }
            | Kind::Call { .. }
            | Kind::Procedure { .. } => {}
        }
        node.each_part(at, |at, part| match part {
            Stmt::Node(inner) if inner.summary.features.has(Feature::Jump) => self.outside_loops(inner, at),
            Stmt::Block(block) if matches!(block.action, Action::Break | Action::Continue) => {
                let span = block.code.offset_by(self.syntax.items()[at.item as usize].span.start);
                let word = span.of(self.syntax.text());
                self.report(span, format!("this `{word}` is in no `while` or `repeat` loop; `halt` ends the program"));
            }
            _ => {}
        });
    }

    fn report(&mut self, span: Span, message: String) {
        self.jumps.are_unclear = true;
        self.jumps.problems.push(Problem::syntax(span, message));
    }
}
