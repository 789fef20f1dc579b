//! Visits the parts of a node. The tree holds no offsets, so each visit adds up the lengths on its way.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::summary::ONE_ITEM;
use super::{Block, Feature, Kind, Node, Offset, Stmt};

/// What a checkpoint holds directly.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Block(&'a Rc<Block>),
    Checkpoint(&'a Node),
}

impl Node {
    /// Visits its direct parts in text order, with their positions if it starts `at`. A leading test is no part.
    pub fn try_each_part<'a, T>(
        &'a self,
        at: Offset,
        mut visit: impl FnMut(Offset, &'a Stmt) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        match &self.kind {
            Kind::Sequence { parts, .. } => {
                let mut at = at;
                for part in parts {
                    visit(at, part)?;
                    at = at + part.length();
                }
                ControlFlow::Continue(())
            }
            Kind::If { test, then, otherwise, .. } => {
                let at = at.after(test);
                visit(at, &then.stmt)?;
                let at = at + then.stmt.length() + ONE_ITEM;
                otherwise.as_ref().map_or(ControlFlow::Continue(()), |otherwise| visit(at, &otherwise.stmt))
            }
            Kind::While { test, body, .. } => visit(at.after(test), &body.stmt),
            Kind::Repeat { body, test, opened } => {
                let at = if *opened { at + ONE_ITEM } else { at };
                visit(at, body)?;
                visit(at + body.length(), test)
            }
            Kind::Group { inside, .. } => visit(at + ONE_ITEM, inside),
            Kind::Call { call, after } => {
                visit(at, call)?;
                visit(Offset { item: at.item, ..at + call.length() }, after)
            }
            Kind::Procedure { entry, body, exit, .. } => {
                visit(at, entry)?;
                let inside = Offset { item: at.item + 1, ..at + entry.length() };
                visit(inside, body)?;
                visit(Offset { item: at.item + self.summary.length.item - 1, ..inside + body.length() }, exit)
            }
        }
    }

    pub fn each_part<'a>(&'a self, at: Offset, mut visit: impl FnMut(Offset, &'a Stmt)) {
        let _ = self.try_each_part::<()>(at, |at, part| {
            visit(at, part);
            ControlFlow::Continue(())
        });
    }

    pub fn parts(&self, at: Offset) -> Vec<(Offset, &Stmt)> {
        let mut parts = Vec::with_capacity(if let Kind::Sequence { parts, .. } = &self.kind { parts.len() } else { 2 });
        self.each_part(at, |at, part| parts.push((at, part)));
        parts
    }

    /// The direct part that holds an item.
    pub fn part_at(&self, at: Offset, item: u32) -> Option<(Offset, &Stmt)> {
        let found = self.try_each_part(at, |at, part| match (at.item..at.item + part.length().item).contains(&item) {
            true => ControlFlow::Break((at, part)),
            false => ControlFlow::Continue(()),
        });
        found.break_value()
    }

    /// The position of its first block, or its own if it has none.
    pub fn first_block(&self, at: Offset) -> Offset {
        let first = self.try_each_part(at, |at, part| match part {
            _ if self.kind.test().is_some() || part.length().block == 0 => ControlFlow::Continue(()),
            Stmt::Node(node) => ControlFlow::Break(node.first_block(at)),
            _ => ControlFlow::Break(at),
        });
        first.break_value().unwrap_or(at)
    }

    /// Visits its blocks in text order, but a checkpoint inside it only as a whole.
    pub fn each_piece<'a>(&'a self, at: Offset, visit: &mut impl FnMut(Offset, Piece<'a>)) {
        if let Some(test) = self.kind.test() {
            visit(at, Piece::Block(test));
        }
        self.each_part(at, |at, part| match part {
            Stmt::Block(block) => visit(at, Piece::Block(block)),
            Stmt::Node(node) if node.memo.is_some() => visit(at, Piece::Checkpoint(node)),
            Stmt::Node(node) => node.each_piece(at, visit),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => {}
        });
    }

    /// Visits all its blocks in text order.
    pub fn each_block(&self, visit: &mut dyn FnMut(&Block)) {
        self.each_piece(Offset::default(), &mut |_, piece| match piece {
            Piece::Block(block) => visit(block),
            Piece::Checkpoint(node) => node.each_block(visit),
        });
    }

    /// Visits the nodes and leaves that have a feature, in text order. A leading test is visited as a block.
    pub fn each_with(&self, feature: Feature, at: Offset, visit: &mut impl FnMut(Offset, &Stmt)) {
        if let Some(test) = self.kind.test().filter(|test| test.features.has(feature)) {
            visit(at, &Stmt::Block(test.clone()));
        }
        self.each_part(at, |at, part| {
            if part.summary().features.has(feature) {
                visit(at, part);
                if let Stmt::Node(inner) = part {
                    inner.each_with(feature, at, visit);
                }
            }
        });
    }
}
