//! The tree of statements.
//!
//! It is immutable and holds no offsets, only sizes, so the versions of a document share every
//! subtree that an edit did not touch. A long sequence is a balanced tree of short ones, which keeps
//! the path from the root to an edit short.

use std::ops::{Add, ControlFlow};
use std::rc::Rc;

use super::{Block, Declaration, DeclaredAs, Feature, Features, Label, Memo};
use crate::work::Work;

/// How much work makes a subtree worth a [`Memo`], in blocks.
const CHECKPOINT_WEIGHT: u32 = 20;
/// Consulting a memo costs about as much as this many blocks.
const LOOKUP_WEIGHT: u32 = 3;

#[derive(Clone)]
pub enum Stmt {
    Empty,
    Block(Rc<Block>),
    /// A declaration or a program header: no block.
    Declaration(Rc<Declaration>),
    /// An `L:` with no statement of its own, as at the end of a body.
    Target,
    /// An `else` or a closing word that belongs to nothing.
    Stray,
    Node(Rc<Node>),
}

pub struct Node {
    pub kind: Kind,
    pub summary: Summary,
    /// What ended the enclosing sequence when this was parsed. It reads the same under the same bound.
    pub bound: Bound,
    /// Only checkpoints have one. The rest of the tree is recomputed from the nearest checkpoint.
    pub memo: Option<Box<Memo>>,
}

pub enum Kind {
    Sequence {
        rank: u8,
        parts: Box<[Stmt]>,
    },
    If {
        test: Rc<Block>,
        then: Body,
        otherwise: Option<Body>,
        closed: bool,
    },
    While {
        test: Rc<Block>,
        body: Body,
        closed: bool,
    },
    /// Its test comes last, so it is a part like the body, and always a block. Without its `repeat` it is an error.
    Repeat {
        body: Stmt,
        test: Stmt,
        opened: bool,
    },
    Group {
        inside: Stmt,
        closed: bool,
    },
    /// Two blocks, which share one item.
    Call {
        call: Stmt,
        after: Stmt,
    },
    /// `entry` and `exit` are blocks, or empty if the body is the main program. `exit` belongs to the last item.
    Procedure {
        entry: Stmt,
        body: Stmt,
        exit: Stmt,
        ending: BodyEnd,
    },
}

pub struct Body {
    pub stmt: Stmt,
    pub ending: BodyEnd,
    pub guess: Option<Guess>,
}

/// What decided where a body ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyEnd {
    /// It runs to a closing word, a closing bracket, an `else` or the end of the file.
    Delimited,
    /// It is one statement, which may be a group.
    Single,
    Indented,
    /// It runs to the end of the enclosing sequence.
    Rest,
    /// There is none, which is an error.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    /// Its closing word could be that of an outer statement.
    ClosingWord,
    /// The next statement is on the same line, or indented as if it were in the body.
    NextStatement,
    /// It is not indented, so nothing shows where it ends.
    NotIndented,
    /// A later statement is only one column deeper than the keyword's line, perhaps by accident.
    BarelyIndented,
}

/// Every sequence ends at a closing word, a closing bracket or an `else`. Some end sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    None,
    /// It also ends at a line that is indented no deeper than this.
    Indent(u32),
    /// Its parts were parsed under different bounds, so only they can be reused.
    Mixed,
}

/// How much comes before a point of the program, or how much a subtree holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offset {
    pub item: u32,
    pub block: u32,
    pub unlabelled: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub length: Offset,
    pub highest_label: Label,
    /// The work of a walk over the subtree that stops at checkpoints.
    weight: u32,
    pub statement_depth: u16,
    pub group_depth: u16,
    pub loop_depth: u16,
    pub writes: bool,
    pub has_errors: bool,
    /// An error leaves the flow unclear.
    pub has_structure_errors: bool,
    pub has_guesses: bool,
    pub features: Features,
}

/// What a checkpoint holds directly.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Block(&'a Rc<Block>),
    Checkpoint(&'a Node),
}

const ONE_ITEM: Offset = Offset { item: 1, block: 0, unlabelled: 0 };

impl Add for Offset {
    type Output = Offset;

    fn add(self, other: Offset) -> Offset {
        Offset {
            item: self.item + other.item,
            block: self.block + other.block,
            unlabelled: self.unlabelled + other.unlabelled,
        }
    }
}

impl Offset {
    fn after(self, block: &Block) -> Offset {
        self + Offset { item: 1, block: 1, unlabelled: block.written_label.is_none().into() }
    }
}

impl Summary {
    fn of_block(block: &Block) -> Summary {
        Summary {
            length: Offset::default().after(block),
            highest_label: block.written_label.unwrap_or(0),
            weight: 1,
            writes: block.writes(),
            features: block.features,
            has_errors: block.problem.is_some(),
            has_structure_errors: block.may_jump(),
            ..Summary::default()
        }
    }

    fn of_declaration(declaration: &Declaration) -> Summary {
        let mut features = Features::default();
        for declared in &declaration.names {
            features.add(Feature::Declaration);
            if matches!(declared.kind, DeclaredAs::Array(_)) {
                features.add(Feature::Array);
            }
        }
        Summary { length: ONE_ITEM, weight: 1, features, ..Summary::default() }
    }

    fn include(&mut self, part: Summary) {
        self.length = self.length + part.length;
        self.highest_label = self.highest_label.max(part.highest_label);
        self.weight += part.weight;
        self.statement_depth = self.statement_depth.max(part.statement_depth);
        self.group_depth = self.group_depth.max(part.group_depth);
        self.loop_depth = self.loop_depth.max(part.loop_depth);
        self.writes |= part.writes;
        self.has_errors |= part.has_errors;
        self.has_structure_errors |= part.has_structure_errors;
        self.has_guesses |= part.has_guesses;
        self.features.add_all(part.features);
    }

    fn include_body(&mut self, body: &Body) {
        self.include(body.stmt.summary());
        self.has_guesses |= body.guess.is_some();
        self.has_structure_errors |= body.ending == BodyEnd::Missing;
    }

    fn of_kind(kind: &Kind) -> Summary {
        let mut summary = kind.test().map_or_else(Summary::default, |test| Summary::of_block(test));
        kind.bodies().for_each(|body| summary.include_body(body));
        match kind {
            Kind::Sequence { parts, .. } => parts.iter().for_each(|part| summary.include(part.summary())),
            Kind::If { otherwise, closed, .. } => {
                summary.length.item += u32::from(otherwise.is_some()) + u32::from(*closed);
                summary.statement_depth += 1;
            }
            Kind::While { closed, .. } => {
                summary.length.item += u32::from(*closed);
                summary.statement_depth += 1;
                summary.loop_depth += 1;
            }
            Kind::Repeat { body, test, opened } => {
                summary.include(body.summary());
                summary.include(test.summary());
                summary.length.item += u32::from(*opened);
                summary.group_depth += u16::from(*opened);
                summary.loop_depth += 1;
                summary.features.add(Feature::Jump);
                summary.has_structure_errors |= !opened;
            }
            Kind::Group { inside, closed } => {
                if matches!(inside, Stmt::Block(only) if only.features.has(Feature::Equation)) {
                    summary.features.add(Feature::LoneEquation);
                }
                summary.include(inside.summary());
                summary.length.item += 1 + u32::from(*closed);
                summary.group_depth += 1;
                summary.has_structure_errors |= !closed;
            }
            Kind::Call { call, after } => {
                summary.include(call.summary());
                summary.include(after.summary());
                summary.length.item = 1;
            }
            Kind::Procedure { entry, body, exit, ending } => {
                [entry, body, exit].into_iter().for_each(|part| summary.include(part.summary()));
                summary.length.item = 1 + body.length().item + u32::from(*ending == BodyEnd::Delimited);
                summary.statement_depth += 1;
                summary.features.add(Feature::Procedure);
                summary.has_structure_errors |= *ending == BodyEnd::Missing;
            }
        }
        summary.has_errors |= summary.has_structure_errors;
        summary
    }
}

impl Stmt {
    /// A missing `else` does what an empty one does.
    pub fn or_empty(body: &Option<Body>) -> &Stmt {
        body.as_ref().map_or(&Stmt::Empty, |body| &body.stmt)
    }

    pub fn summary(&self) -> Summary {
        match self {
            Stmt::Empty => Summary::default(),
            Stmt::Block(block) => Summary::of_block(block),
            Stmt::Declaration(declaration) => Summary::of_declaration(declaration),
            Stmt::Target => Summary { length: ONE_ITEM, ..Summary::default() },
            Stmt::Stray => {
                Summary { length: ONE_ITEM, has_errors: true, has_structure_errors: true, ..Summary::default() }
            }
            Stmt::Node(node) => node.summary,
        }
    }

    pub fn length(&self) -> Offset {
        match self {
            Stmt::Empty => Offset::default(),
            Stmt::Block(block) => Offset::default().after(block),
            Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => ONE_ITEM,
            Stmt::Node(node) => node.summary.length,
        }
    }
}

impl Kind {
    /// The test that it starts with.
    pub fn test(&self) -> Option<&Rc<Block>> {
        match self {
            Kind::If { test, .. } | Kind::While { test, .. } => Some(test),
            Kind::Sequence { .. } | Kind::Repeat { .. } | Kind::Group { .. } => None,
            Kind::Call { .. } | Kind::Procedure { .. } => None,
        }
    }

    /// The bodies that follow its test.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let bodies = match self {
            Kind::If { then, otherwise, .. } => [Some(then), otherwise.as_ref()],
            Kind::While { body, .. } => [Some(body), None],
            Kind::Sequence { .. } | Kind::Repeat { .. } | Kind::Group { .. } => [None, None],
            Kind::Call { .. } | Kind::Procedure { .. } => [None, None],
        };
        bodies.into_iter().flatten()
    }
}

impl Node {
    pub fn new(kind: Kind, bound: Bound) -> Node {
        Work::NodeBuilt.count();
        let mut summary = Summary::of_kind(&kind);
        let is_checkpoint = summary.weight >= CHECKPOINT_WEIGHT;
        if is_checkpoint {
            summary.weight = LOOKUP_WEIGHT;
        }
        Node { kind, summary, bound, memo: is_checkpoint.then(Box::default) }
    }

    /// The root is always a checkpoint.
    pub fn root(program: Stmt) -> Node {
        let sequence = Kind::Sequence { rank: u8::MAX, parts: Box::new([program]) };
        Node { memo: Some(Box::default()), ..Node::new(sequence, Bound::None) }
    }

    /// The label of a block of this root. Those not written follow the highest that is, in text order.
    pub fn label_at(&self, at: Offset, block: &Block) -> Label {
        block.written_label.unwrap_or(self.summary.highest_label + 1 + at.unlabelled)
    }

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

    /// Looks up a result that depends on this subtree alone, if this is a checkpoint that has it.
    pub fn remembered<T: 'static>(&self, compute: impl FnOnce() -> T) -> Rc<T> {
        match &self.memo {
            Some(memo) => memo.get_or_compute(compute),
            None => Rc::new(compute()),
        }
    }
}
