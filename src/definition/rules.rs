//! A definition that has been read and checked. It belongs to no program yet.

use std::rc::Rc;

use crate::arithmetic::Int;
use crate::framework::Modality;
use crate::syntax::Label;
use crate::text::Span;

/// The place of a name among those that are bound. The names of the rule's pattern come first.
pub type Slot = usize;
/// So that a set of names fits into a word.
pub const MOST_NAMES: usize = 64;
/// As in `[A[i] := a]l`.
pub const MOST_PATTERN_NAMES: usize = 4;

pub struct Rules {
    pub modality: Modality,
    pub start: Option<Set>,
    pub facts: Option<Set>,
    pub kill: Vec<Rule>,
    pub generate: Vec<Rule>,
    pub function: Vec<Rule>,
    pub literals: Vec<Literal>,
}

pub struct Rule {
    pub pattern: BlockPattern,
    /// How many names the pattern binds, with the label, which is always the last.
    pub names: usize,
    pub set: Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockPattern {
    Assign,
    AssignElement,
    Read,
    ReadElement,
    Write,
    Skip,
    Assert,
    Assume,
    /// A test, `assert` or `assume`.
    Condition,
    Any,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Variable,
    Array,
    Index,
    Expression,
    Condition,
    Label,
    /// It ranges over a set.
    Member,
}

/// An element that is written out. What it is depends on the program.
pub enum Literal {
    Unknown,
    Word(Rc<str>),
    Label(Label, Span),
    /// The `0` of `a = 0`.
    Number(Int),
}

pub struct Set {
    pub kind: SetKind,
    /// No two sets of a definition have the same.
    pub span: Span,
    pub uses: Uses,
}

/// All that a value depends on, besides the program.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// One bit for each slot.
    pub names: u64,
    pub incoming: bool,
    /// A name of a comprehension around it, whose value changes while the rule is evaluated.
    pub member: bool,
}

pub enum SetKind {
    /// `S`.
    Incoming,
    Variables,
    Labels,
    Expressions,
    Facts,
    FreeVariables(Item),
    Subexpressions(Item),
    Listed(Vec<Item>),
    Combined(SetOperator, Box<[Set; 2]>),
    If(Box<Condition>, Box<[Set; 2]>),
    Comprehension(Item, Vec<Qualifier>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    Intersection,
    Difference,
}

/// What stands for one element.
#[derive(PartialEq)]
pub enum Item {
    Name(Slot),
    /// An index into [`Rules::literals`].
    Literal(usize),
    Tuple(Vec<Item>),
}

pub enum Qualifier {
    /// `p in E`. In `{p in E | …}`, the whole element gets a slot too.
    Each {
        pattern: ElementPattern,
        whole: Option<Slot>,
        set: Set,
    },
    Only(Condition),
}

pub enum ElementPattern {
    /// `_`.
    Any,
    Bind(Slot, String),
    Equal(Item),
    Tuple(Vec<ElementPattern>),
}

pub enum Condition {
    Truth(bool),
    In(Item, Set),
    /// `(x, _) in S`.
    SomeIn(ElementPattern, Set),
    Subset(Set, Set),
    EqualSets(Set, Set),
    EqualItems(Item, Item),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

impl Uses {
    /// It is known once a block has matched the rule's pattern.
    pub fn is_fixed_by_block(self) -> bool {
        !self.incoming && !self.member
    }
}
