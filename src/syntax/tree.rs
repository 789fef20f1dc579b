//! The tree of statements.
//!
//! It is immutable and holds no offsets, only sizes, so the versions of a document share every
//! subtree that an edit did not touch. A long sequence is a balanced tree of short ones, which keeps
//! the path from the root to an edit short.

use std::rc::Rc;

use super::summary::{ONE_ITEM, Summary};
use super::{Block, Declaration, Label, Memo, Offset};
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

    /// Looks up a result that depends on this subtree alone, if this is a checkpoint that has it.
    pub fn remembered<T: 'static>(&self, compute: impl FnOnce() -> T) -> Rc<T> {
        match &self.memo {
            Some(memo) => memo.get_or_compute(compute),
            None => Rc::new(compute()),
        }
    }
}
