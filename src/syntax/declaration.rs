//! Declarations, which are no blocks. Spans count from the start of their item.

use super::Variable;
use crate::arithmetic::Int;
use crate::text::Span;

/// `int x, A[3]`. A program's header is one without names, since it opens no scope.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declaration {
    pub names: Vec<Declared>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declared {
    pub variable: Variable,
    pub span: Span,
    pub kind: DeclaredAs,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclaredAs {
    /// `var x` leaves it open.
    Anything,
    Number,
    /// With its size, if it has one.
    Array(Option<Int>),
}
