//! Claims: a student's answer in a comment, such as `// AEentry(3) = {a+b}`.

mod answer;
mod check;
mod graph;
mod heading;
mod lookalike;
mod mentions;
mod mistakes;
mod question;
mod read;
mod reasons;
mod resolve;
mod score;
#[cfg(test)]
mod tests;
mod tokens;
mod value;
mod wrong;

pub use check::Checker;
pub use question::{Column, GraphPart, Question};
pub use read::{Vocabulary, claims, claims_among};
pub use score::{Score, Verdict};
pub use wrong::{Telling, wrong_claims};

use crate::facts::AnyValue;
use crate::syntax::{Label, Problem, TermId, Terms};
use crate::text::Span;

/// After an answer in an exercise, it asks why that is wrong.
pub const WHY: &str = "why?";

pub struct Claim {
    /// From `AEentry` to the end of the answer, or of the [`WHY`] after it.
    pub span: Span,
    /// `AEentry(3)`, or as much of it as there is.
    pub heading: Span,
    /// Only a malformed claim can be without one.
    pub question: Option<Question>,
    /// The digits of its label, or else its heading.
    pub label_span: Span,
    pub asks_why: bool,
    /// Nothing follows its `=`. That cannot be read, but is no wrong answer.
    is_left_empty: bool,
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
