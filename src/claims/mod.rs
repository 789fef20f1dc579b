//! Claims: a student's answer in a comment, such as `// AEentry(3) = {a+b}`.

mod answer;
mod check;
mod heading;
mod lookalike;
mod mentions;
mod mistakes;
mod read;
mod reasons;
mod resolve;
#[cfg(test)]
mod tests;
mod tokens;
mod value;

use std::rc::Rc;

pub use check::{Checker, wrong_claims};
pub use read::{claims, claims_among};

use crate::facts::{AnyValue, Side};
use crate::framework::Descriptor;
use crate::syntax::{Label, Problem, TermId, Terms};
use crate::text::Span;

pub struct Claim {
    /// From `AEentry` to the end of the answer.
    pub span: Span,
    /// `AEentry(3)`, or as much of it as there is.
    pub heading: Span,
    pub analysis: Rc<Descriptor>,
    pub side: Side,
    /// The label of its block and the span of the digits. Only a malformed claim has none.
    pub label: Option<(Label, Span)>,
    pub answer: Answer,
    pub answer_span: Span,
    /// Every label in it, in text order: its own, and those of pairs such as `(x,1)`.
    pub labels: Vec<(Label, Span)>,
    /// Every name of a variable in it, in text order.
    pub variables: Vec<Span>,
    /// Its own expressions, which need not be the program's.
    terms: Terms,
}

pub enum Answer {
    /// `?`: not answered yet.
    Blank,
    /// An equation with no result, such as `AEexit(2) ∩ AEexit(5)`. It is not checked.
    Formula,
    Malformed(Problem),
    Unreachable,
    Set(Vec<(Claimed, Span)>),
}

/// The text of an [`Element`](crate::facts::Element). Its names and labels need not be the program's.
pub enum Claimed {
    Name(String),
    Expression(TermId),
    Label(Label),
    Unknown,
    Tuple(Vec<Claimed>),
    Value(String, AnyValue),
}
