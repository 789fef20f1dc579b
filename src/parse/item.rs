//! Items: the flat list between tokens and the tree.
//!
//! An item is a simple statement, the head of an `if` or `while`, or a word or bracket that opens or
//! closes something. Each is read on its own, so an edit rereads only the items that it touches.

use std::rc::Rc;

use crate::syntax::{Block, Declaration, Mode};
use crate::text::Span;

pub const MAX_NESTING: u16 = 1000;

#[derive(Clone, Debug)]
pub struct Item {
    /// With a leading `1:` or `L:`, without a following `;`.
    pub span: Span,
    pub shape: Shape,
    pub pairing: Pairing,
    pub block: Option<Rc<Block>>,
    pub declaration: Option<Rc<Declaration>>,
    pub link: Option<Box<Link>>,
    /// It starts with one or more `L:`.
    pub has_targets: bool,
}

/// What has a meaning only once all the procedures of the file are known.
#[derive(Clone, Debug)]
pub enum Link {
    Header(Header),
    /// The second block of a call.
    Call(Rc<Block>),
    /// The name in `int f(int a);`, which declares nothing.
    Prototype(Span),
    /// The digits of `end^8`.
    ExitLabel(Span),
}

/// The item's block is the procedure's entry, and its declaration has the parameters.
#[derive(Clone, Debug)]
pub struct Header {
    pub name: Option<Span>,
    pub modes: Vec<Mode>,
    pub is_c_style: bool,
    pub exit: Option<Rc<Block>>,
}

impl Item {
    pub fn header(&self) -> Option<&Header> {
        match self.link.as_deref()? {
            Link::Header(header) => Some(header),
            _ => None,
        }
    }

    pub fn after_call(&self) -> Option<&Rc<Block>> {
        match self.link.as_deref()? {
            Link::Call(after) => Some(after),
            _ => None,
        }
    }

    pub fn prototype(&self) -> Option<Span> {
        match self.link.as_deref()? {
            Link::Prototype(name) => Some(*name),
            _ => None,
        }
    }

    /// Its block, and the second one of a call.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = &Rc<Block>> {
        self.block.iter().chain(self.after_call())
    }
}

/// All that the structure of the program depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub kind: ItemKind,
    pub starts_line: bool,
    pub has_semicolon: bool,
    /// Its column, after any `1:` or `L:`.
    pub column: u32,
    /// The indentation of the line on which it ends.
    pub indent: u32,
    /// The column of its `then` or `do`, or else its own.
    pub keyword_column: u32,
    pub keyword_starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Simple,
    Declaration,
    /// An `L:` that stands before no statement.
    Target,
    If,
    While,
    /// A line that could not be read but has a body, such as a misspelt `while`.
    UnknownHead,
    /// The header of a procedure.
    Procedure(BodyStart),
    Else,
    Open(Bracket),
    Close(Bracket),
    /// `begin`, or `program` without a name.
    Begin,
    /// `program Name` without parameters, which may or may not have an `end`.
    NamedProgram,
    End,
    EndLoop,
    EndIf,
}

/// How the body of a procedure starts, which says whether an `end` is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyStart {
    /// The `{` of a C-style function, which takes no `end`.
    Brace,
    /// A group, which may be all of it.
    Group,
    /// On a later line and deeper, so that the layout can stand in for a missing `end`.
    Indented,
    /// Anywhere else. It needs its `end`.
    Flat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Paren,
    Brace,
    /// `repeat` and `until b`, which pair as brackets do.
    Repeat,
}

/// What [`pairing`](super::pairing) found out about an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairing {
    /// An opener or head has its closer; a closer or `else` has its opener.
    pub paired: bool,
    pub has_else: bool,
    /// Its closing word could also belong to an outer statement.
    pub guessed: bool,
    /// An opener without a closer, where the error is the wrong bracket that stands in its place.
    pub excused: bool,
}

impl ItemKind {
    pub fn is_head(self) -> bool {
        matches!(self, ItemKind::If | ItemKind::While | ItemKind::UnknownHead | ItemKind::Procedure(_))
    }

    pub fn is_terminator(self) -> bool {
        matches!(self, ItemKind::Else | ItemKind::Close(_) | ItemKind::End | ItemKind::EndLoop | ItemKind::EndIf)
    }

    pub fn is_structural(self) -> bool {
        !matches!(self, ItemKind::Simple | ItemKind::Declaration | ItemKind::Target)
    }
}

/// Sees plainly excessive nesting while items stream past, before memory is spent on it.
#[derive(Default)]
pub struct NestingGauge {
    open_brackets: u16,
    heads_in_a_row: u16,
    begins_in_a_row: u16,
}

impl NestingGauge {
    pub fn exceeded_by(&mut self, shape: &Shape) -> bool {
        match shape.kind {
            ItemKind::Open(_) => self.open_brackets += 1,
            ItemKind::Begin => self.begins_in_a_row += 1,
            kind if kind.is_head() && !shape.has_semicolon => self.heads_in_a_row += 1,
            kind => {
                let closed = u16::from(matches!(kind, ItemKind::Close(_)));
                *self = NestingGauge {
                    open_brackets: self.open_brackets.saturating_sub(closed),
                    ..NestingGauge::default()
                };
            }
        }
        self.open_brackets.max(self.heads_in_a_row).max(self.begins_in_a_row) > MAX_NESTING
    }
}

/// The index of the item at which the nesting becomes too deep.
#[derive(Debug)]
pub struct TooDeep(pub usize);
