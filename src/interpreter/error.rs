//! Why a block could not be run.

use std::fmt;

use crate::arithmetic::Int;
use crate::text::{counted, shortened};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunError {
    DivisionByZero,
    /// The same on the right of an `and` or `or` whose left side settles the result. C would not get there.
    GuardedDivisionByZero,
    /// A variable was read that has neither been assigned nor given a start value.
    NoValue(String),
    NoElement {
        array: String,
        index: Int,
    },
    OutOfBounds {
        array: String,
        index: Int,
        size: Int,
        is_guarded: bool,
    },
    AssertionFailed,
    AssumptionFailed,
    /// With what wanted it: `read` or `?`.
    EndOfInput(&'static str),
    NotAnInteger(&'static str, String),
    NumberTooLarge,
    TooManyValues,
    TooManyCalls,
    /// The procedure of this name reached its `end`, and a value was wanted.
    NoResult(String),
    BrokenStatement,
}

const BOTH_SIDES: &str = "unlike in C, both sides of `and` and `or` are always evaluated";

impl RunError {
    pub(super) fn guarded(self) -> RunError {
        match self {
            RunError::DivisionByZero => RunError::GuardedDivisionByZero,
            RunError::OutOfBounds { array, index, size, .. } => {
                RunError::OutOfBounds { array, index, size, is_guarded: true }
            }
            other => other,
        }
    }

    /// What a student may not expect, and would help to hear.
    pub fn explanation(&self) -> Option<&'static str> {
        match self {
            RunError::GuardedDivisionByZero | RunError::OutOfBounds { is_guarded: true, .. } => Some(BOTH_SIDES),
            RunError::TooManyCalls => Some("does the recursion ever end?"),
            _ => None,
        }
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = |array: &str, index: &Int| format!("`{array}[{}]`", shortened(&index.to_string()));
        formatter.write_str(&match self {
            RunError::DivisionByZero | RunError::GuardedDivisionByZero => "division by zero".into(),
            RunError::NoValue(name) => format!("`{name}` is read before it has a value"),
            RunError::NoElement { array, index } => format!("{} is read before it has a value", element(array, index)),
            RunError::OutOfBounds { array, index, size, .. } => format!(
                "there is no {}: `{array}` has {}, counted from 0",
                element(array, index),
                counted(size, "element")
            ),
            RunError::AssertionFailed => "the assertion does not hold".into(),
            RunError::AssumptionFailed => "the assumption does not hold".into(),
            RunError::EndOfInput(reader) => format!("`{reader}` found no more input"),
            RunError::NotAnInteger(reader, word) => {
                format!("`{reader}` expected an integer, but found `{}`", shortened(word))
            }
            RunError::NumberTooLarge => "a number grew beyond the limit of five million digits".into(),
            RunError::TooManyValues => "the arrays and calls hold more than the limit of five million values".into(),
            RunError::TooManyCalls => "calls are nested deeper than the limit of 100,000".into(),
            RunError::NoResult(name) => format!("`{name}` has ended without returning a value"),
            RunError::BrokenStatement => "this statement has a syntax error".into(),
        })
    }
}
