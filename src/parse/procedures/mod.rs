//! Gives names their scope, and connects calls with their procedures.
//!
//! The reader takes every name for a global, since an item does not know where it stands. Once the tree shows which
//! items each procedure has, this pass `declare`s its locals, and `bind`s those items to them. Then the tree is built
//! again. A program with procedures goes through all of that on each edit.

mod bind;
mod declare;
mod scope;

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Syntax;
use super::item::{Item, Link};
use super::token::without_ligatures;
use crate::syntax::{Action, Block, Feature, Features, Kind, Node, Offset, Problem, Procedure, Stmt, Terms};
use crate::text::{Span, shortened};

#[derive(Clone, Default)]
pub struct Procedures {
    /// In text order.
    pub all: Vec<Rc<Procedure>>,
    /// The one that is the program, for want of a main statement.
    pub main: Option<usize>,
    pub problems: Vec<Problem>,
    by_name: FxHashMap<String, usize>,
}

impl Procedures {
    pub fn named(&self, name: &str) -> Option<usize> {
        self.by_name.get(&*without_ligatures(name)).copied()
    }

    /// The one whose header, body or `end` an item is part of.
    pub fn around(&self, item: usize) -> Option<usize> {
        let index = self.all.partition_point(|procedure| procedure.items.start <= item).checked_sub(1)?;
        self.all[index].items.contains(&item).then_some(index)
    }
}

/// Changes the items, so that the tree is out of date.
pub fn resolve(syntax: &mut Syntax, terms: &mut Terms) -> Procedures {
    let mut extents = Vec::new();
    find_extents(&syntax.root, Offset::default(), true, &mut extents);
    let mut resolver = Resolver {
        // A missing bracket may be why a procedure seems to be misplaced.
        has_structure_errors: syntax.root.summary.has_structure_errors,
        text: &syntax.text,
        items: &mut syntax.items,
        terms,
        procedures: Procedures::default(),
        unreadable: FxHashSet::default(),
    };
    resolver.declare(extents);
    resolver.bind();
    resolver.procedures
}

/// The items of a procedure, and whether it stands at the top level.
type Extent = (Range<usize>, bool);

fn find_extents(node: &Node, at: Offset, is_top_level: bool, found: &mut Vec<Extent>) {
    let parts_are_top_level = match node.kind {
        Kind::Procedure { .. } => {
            found.push((at.item as usize..(at.item + node.summary.length.item) as usize, is_top_level));
            false
        }
        Kind::Sequence { .. } | Kind::Group { .. } => is_top_level,
        Kind::If { .. } | Kind::While { .. } | Kind::Repeat { .. } | Kind::Call { .. } => false,
    };
    node.each_part(at, |at, part| match part {
        Stmt::Node(inner) if inner.summary.features.has(Feature::Procedure) => {
            find_extents(inner, at, parts_are_top_level, found);
        }
        _ => {}
    });
}

struct Resolver<'a> {
    text: &'a str,
    items: &'a mut [Item],
    terms: &'a mut Terms,
    has_structure_errors: bool,
    procedures: Procedures,
    /// The names of the procedures whose header has an error. A call of one is no second error.
    unreadable: FxHashSet<Cow<'a, str>>,
}

impl<'a> Resolver<'a> {
    fn name_at(&self, item: usize, span: Span) -> Cow<'a, str> {
        without_ligatures(span.offset_by(self.items[item].span.start).of(self.text))
    }

    fn quoted(&self, item: usize, span: Span) -> String {
        format!("`{}`", shortened(&self.name_at(item, span)))
    }

    /// Turns a call or a header into a statement that may do anything. The problem's span is one of the item.
    fn give_up(&mut self, item: usize, problem: Option<Problem>) {
        let item = &mut self.items[item];
        item.link.take_if(|link| matches!(**link, Link::Call(_)));
        let Some(block) = item.block.as_mut().map(Rc::make_mut) else { return };
        let mut features = Features::default();
        features.add(Feature::BrokenJump);
        let problem = problem.map(Box::new).or(block.problem.take());
        *block = Block {
            action: Action::Broken,
            nodes: Box::default(),
            receivers: Box::default(),
            features,
            problem,
            ..*block
        };
    }
}
