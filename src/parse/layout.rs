//! Builds the tree from paired items: the rules for where a body ends, as numbered in docs/language.md.

use std::rc::Rc;

use super::item::{BodyStart, Bracket, Item, ItemKind, MAX_NESTING, TooDeep};
use super::reuse::Reusable;
use super::sequence::balanced;
use crate::syntax::{Action, Body, BodyEnd, Bound, Guess, Kind, Node, Stmt};

pub fn build(items: &[Item], reusable: Reusable) -> Result<Node, TooDeep> {
    let mut layout = Layout { items, next: 0, reusable, statement_depth: 0, group_depth: 0 };
    Ok(Node::root(layout.sequence(Bound::None)?))
}

struct Layout<'a> {
    items: &'a [Item],
    next: usize,
    reusable: Reusable,
    statement_depth: u16,
    group_depth: u16,
}

impl<'a> Layout<'a> {
    fn sequence(&mut self, bound: Bound) -> Result<Stmt, TooDeep> {
        let mut parts = Vec::new();
        while self.statement_within(bound).is_some() {
            parts.push(match self.reuse(bound, true) {
                Some(node) => node,
                None => self.new_statement(bound)?,
            });
        }
        Ok(balanced(parts, bound))
    }

    fn statement(&mut self, bound: Bound) -> Result<Stmt, TooDeep> {
        self.reuse(bound, false).map_or_else(|| self.new_statement(bound), Ok)
    }

    /// The next item, if it starts a statement that a sequence with this bound would take.
    fn statement_within(&self, bound: Bound) -> Option<&'a Item> {
        self.items.get(self.next).filter(|item| {
            let ends_by_indent =
                matches!(bound, Bound::Indent(indent) if item.shape.starts_line && item.shape.column <= indent);
            !(ends_by_indent || item.shape.kind.is_terminator() && item.pairing.paired)
        })
    }

    fn reuse(&mut self, bound: Bound, may_be_several: bool) -> Option<Stmt> {
        let node = self.reusable.take(self.next, |node| {
            node.bound == bound
                && (may_be_several || !matches!(node.kind, Kind::Sequence { .. }))
                && self.statement_depth + node.summary.statement_depth <= MAX_NESTING
                && self.group_depth + node.summary.group_depth <= MAX_NESTING
        })?;
        self.next += node.summary.length.item as usize;
        Some(Stmt::Node(node))
    }

    fn new_statement(&mut self, bound: Bound) -> Result<Stmt, TooDeep> {
        let item = self.take();
        let kind = match (item.shape.kind, &item.block) {
            (ItemKind::Simple, Some(block)) => match item.after_call() {
                Some(after) => Kind::Call { call: Stmt::Block(block.clone()), after: Stmt::Block(after.clone()) },
                None => return Ok(Stmt::Block(block.clone())),
            },
            (ItemKind::Procedure(start), _) => self.procedure(item, start, bound)?,
            (ItemKind::Close(_), Some(test)) => {
                Kind::Repeat { body: Stmt::Empty, test: Stmt::Block(test.clone()), opened: false }
            }
            (_, Some(test)) => {
                self.statement_depth = self.one_deeper(self.statement_depth)?;
                let is_if = item.shape.kind == ItemKind::If || item.pairing.has_else;
                let (test, closed) = (test.clone(), item.pairing.paired);
                let kind = if is_if {
                    let (then, otherwise) = self.branches(item, bound)?;
                    Kind::If { test, then, otherwise, closed }
                } else {
                    Kind::While { test, body: self.last_body(item, item, bound)?, closed }
                };
                self.statement_depth -= 1;
                kind
            }
            (ItemKind::NamedProgram, _) if !item.pairing.paired => return Ok(Stmt::Declaration(Rc::default())),
            (ItemKind::Open(_) | ItemKind::Begin | ItemKind::NamedProgram, _) => self.group(item)?,
            (ItemKind::Declaration, _) => return Ok(Stmt::Declaration(item.declaration.clone().unwrap_or_default())),
            (ItemKind::Target, _) => return Ok(Stmt::Target),
            _ => return Ok(Stmt::Stray),
        };
        self.next += usize::from(item.pairing.paired);
        Ok(Stmt::Node(Rc::new(Node::new(kind, bound))))
    }

    fn procedure(&mut self, header: &Item, start: BodyStart, bound: Bound) -> Result<Kind, TooDeep> {
        self.statement_depth = self.one_deeper(self.statement_depth)?;
        let is_broken = header.block.as_ref().is_some_and(|entry| entry.is_broken());
        let indented = Bound::Indent(header.shape.indent);
        let (body, ending) = match start {
            _ if header.pairing.paired => (self.sequence(Bound::None)?, BodyEnd::Delimited),
            BodyStart::Brace | BodyStart::Group if self.statement_within(Bound::None).is_some() => {
                (self.statement(bound)?, BodyEnd::Single)
            }
            BodyStart::Flat if !is_broken => (self.sequence(indented)?, BodyEnd::Missing),
            _ => (self.sequence(indented)?, BodyEnd::Indented),
        };
        self.statement_depth -= 1;
        let as_part = |block: Option<Rc<_>>| block.map_or(Stmt::Empty, Stmt::Block);
        let exit = header.header().and_then(|header| header.exit.clone());
        Ok(Kind::Procedure { entry: as_part(header.block.clone()), body, exit: as_part(exit), ending })
    }

    fn group(&mut self, opener: &Item) -> Result<Kind, TooDeep> {
        self.group_depth = self.one_deeper(self.group_depth)?;
        let closed = opener.pairing.paired;
        let inside = self.sequence(if closed { Bound::None } else { Bound::Indent(opener.shape.indent) })?;
        self.group_depth -= 1;
        // The only closer with a block is `until b`.
        Ok(match self.items.get(self.next).filter(|_| closed).and_then(|closer| closer.block.clone()) {
            Some(test) => Kind::Repeat { body: inside, test: Stmt::Block(test), opened: true },
            None => Kind::Group { inside, closed },
        })
    }

    fn branches(&mut self, head: &Item, bound: Bound) -> Result<(Body, Option<Body>), TooDeep> {
        if !head.pairing.has_else {
            return Ok((self.last_body(head, head, bound)?, None));
        }
        // Rule 2.
        let then = Body { stmt: self.sequence(Bound::None)?, ending: BodyEnd::Delimited, guess: None };
        let keyword = self.take();
        Ok((then, Some(self.last_body(head, keyword, bound)?)))
    }

    /// The body with which a statement ends. `keyword` is the item that ends in `then`, `do` or `else`.
    fn last_body(&mut self, head: &Item, keyword: &Item, bound: Bound) -> Result<Body, TooDeep> {
        let is_broken = head.block.as_ref().is_some_and(|test| test.problem.is_some());
        let (stmt, ending, guess) = self.body_by_rules(head, keyword, bound)?;
        // A head with an error has said enough.
        let ending = if is_broken && ending == BodyEnd::Missing { BodyEnd::Single } else { ending };
        Ok(Body { stmt, ending, guess: guess.filter(|_| !is_broken) })
    }

    fn body_by_rules(
        &mut self,
        head: &Item,
        keyword: &Item,
        bound: Bound,
    ) -> Result<(Stmt, BodyEnd, Option<Guess>), TooDeep> {
        // Rule 1.
        if head.pairing.paired {
            return Ok((
                self.sequence(Bound::None)?,
                BodyEnd::Delimited,
                head.pairing.guessed.then_some(Guess::ClosingWord),
            ));
        }
        let missing = Ok((Stmt::Empty, BodyEnd::Missing, None));
        let Some(first) = self.statement_within(Bound::None).filter(|_| !keyword.shape.has_semicolon) else {
            return missing;
        };
        let (first, indented) = (first.shape, Bound::Indent(keyword.shape.indent));
        let is_parenthesized = first.kind == ItemKind::Open(Bracket::Paren);
        // Rule 3.
        if matches!(first.kind, ItemKind::Open(Bracket::Brace) | ItemKind::Begin)
            || is_parenthesized && !first.starts_line
        {
            return Ok((self.statement(bound)?, BodyEnd::Single, None));
        }
        // Rule 4.
        if !first.starts_line {
            let stmt = self.statement(bound)?;
            let guess = self.statement_within(indented).filter(|_| !leaves(&stmt)).map(|_| Guess::NextStatement);
            return Ok((stmt, BodyEnd::Single, guess));
        }
        // Rule 5.
        if first.column > keyword.shape.indent {
            // In `(if b then`, the `if` is the margin of a body that is indented from it.
            let follows_other_code = !keyword.shape.starts_line && !keyword.shape.keyword_starts_line;
            let own_margin = Some(head.shape.column).filter(|column| follows_other_code && first.column > *column);
            return self.indented_body(keyword.shape.indent.max(own_margin.unwrap_or(0)), first.column);
        }
        // Rule 6.
        if self.statement_within(bound).is_none() {
            missing
        } else if is_parenthesized {
            Ok((self.statement(bound)?, BodyEnd::Single, None))
        } else if keyword.shape.kind == ItemKind::While {
            let stmt = self.sequence(bound)?;
            let is_several = matches!(&stmt, Stmt::Node(node) if matches!(node.kind, Kind::Sequence { .. }));
            Ok((stmt, BodyEnd::Rest, is_several.then_some(Guess::NotIndented)))
        } else {
            let stmt = self.statement(bound)?;
            Ok((stmt, BodyEnd::Single, self.statement_within(bound).map(|_| Guess::NotIndented)))
        }
    }

    /// A single column may be a stray space, or come from a label that grew from `9:` to `10:`.
    fn indented_body(&mut self, margin: u32, first_column: u32) -> Result<(Stmt, BodyEnd, Option<Guess>), TooDeep> {
        let clearly_inside = self.sequence(Bound::Indent((margin + 1).min(first_column - 1)))?;
        if self.statement_within(Bound::Indent(margin)).is_none() {
            return Ok((clearly_inside, BodyEnd::Indented, None));
        }
        let parts = Box::new([clearly_inside, self.sequence(Bound::Indent(margin))?]);
        let whole = Node::new(Kind::Sequence { rank: u8::MAX, parts }, Bound::Mixed);
        Ok((Stmt::Node(Rc::new(whole)), BodyEnd::Indented, Some(Guess::BarelyIndented)))
    }

    fn one_deeper(&self, depth: u16) -> Result<u16, TooDeep> {
        if depth < MAX_NESTING { Ok(depth + 1) } else { Err(TooDeep(self.next - 1)) }
    }

    fn take(&mut self) -> &'a Item {
        self.next += 1;
        &self.items[self.next - 1]
    }
}

/// Nobody means a body to go on after a jump.
fn leaves(stmt: &Stmt) -> bool {
    use Action::*;
    matches!(stmt, Stmt::Block(block) if matches!(block.action, Goto | Break | Continue | Halt))
}
