//! Decides where each item goes: how deep, and whether on a line of its own.
//!
//! Every body is indented below its keyword, and every closing word and `else` is aligned with its
//! statement. The rules for where a body ends read such a layout without a guess.

use crate::flow::{Outline, StatementKind};
use crate::parse::{Bracket, Item, ItemKind};
use crate::program::Program;

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub depth: usize,
    /// It goes on the line of the item before it, as in `do (`, `) else` and `else if`.
    pub joins: bool,
}

/// One for each item. `can_join` says whether nothing, such as a comment, keeps an item from the one before.
pub fn places(program: &Program, can_join: impl Fn(usize) -> bool) -> Vec<Place> {
    let items = program.items();
    let mut planner =
        Planner { outline: program.outline(), items, can_join, places: vec![Place::default(); items.len()] };
    planner.sequence(0, 0);
    planner.places
}

struct Planner<'a, F> {
    outline: &'a Outline,
    items: &'a [Item],
    can_join: F,
    places: Vec<Place>,
}

impl<F: Fn(usize) -> bool> Planner<'_, F> {
    fn sequence(&mut self, body: usize, depth: usize) {
        for statement in &self.outline.bodies[body].statements {
            self.statement(*statement, depth, false);
        }
    }

    fn statement(&mut self, index: usize, depth: usize, joins: bool) {
        let statement = &self.outline.statements[index];
        self.place(statement.items.start, depth, joins);
        let mut follows_group = false;
        for (nth, &body) in statement.bodies.iter().enumerate() {
            let is_else = nth > 0;
            if is_else {
                self.place(self.outline.bodies[body].items.start - 1, depth, follows_group);
            }
            let only = self.only_statement(body).filter(|_| statement.kind != StatementKind::Group);
            follows_group = only.is_some_and(|(_, first)| {
                matches!(first.shape.kind, ItemKind::Open(Bracket::Paren | Bracket::Brace) | ItemKind::Begin)
            });
            match only {
                Some((group, _)) if follows_group => self.statement(group, depth, true),
                // A closing word of the outer `if` would line up with the inner one too.
                Some((inner, first)) if is_else && !statement.closed && self.continues_chain(inner, first) => {
                    self.statement(inner, depth, true);
                }
                _ => self.sequence(body, depth + 1),
            }
        }
        if statement.closed {
            self.place(statement.items.end - 1, depth, false);
        }
    }

    /// An `else if` that the author wrote on one line.
    fn continues_chain(&self, statement: usize, first: &Item) -> bool {
        let item = self.outline.statements[statement].items.start;
        first.shape.kind == ItemKind::If && !first.shape.starts_line && (self.can_join)(item)
    }

    fn place(&mut self, item: usize, depth: usize, joins: bool) {
        self.places[item] = Place { depth, joins: joins && (self.can_join)(item) };
    }
}

impl<'a, F> Planner<'a, F> {
    /// With its first item.
    fn only_statement(&self, body: usize) -> Option<(usize, &'a Item)> {
        let body = &self.outline.bodies[body];
        let [only] = body.statements[..] else { return None };
        Some((only, &self.items[body.items.start]))
    }
}
