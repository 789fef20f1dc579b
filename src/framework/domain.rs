//! The kind of analysis that knows something about the value of each variable.

use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::dataflow::Widening;
use crate::facts::AbstractValue;

/// A lattice of abstract values, and While's operators on them. `None` is `⊥`: no number at all.
///
/// Each operation must be *sound*: its result covers whatever numbers within its operands can give. And it must be
/// monotone. [`ValueAnalysis`](super::ValueAnalysis) then makes an analysis of it.
pub trait Domain: Clone + PartialEq + 'static {
    type Value: AbstractValue;

    /// How a claim can write a value, for messages.
    const EXAMPLES: &str;

    fn constant(&self, number: &Int) -> Self::Value;

    fn join(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// A zero divisor stops the run, so it adds no value.
    fn apply(&self, operator: Arithmetic, left: &Self::Value, right: &Self::Value) -> Option<Self::Value>;

    fn negate(&self, value: &Self::Value) -> Option<Self::Value> {
        self.apply(Arithmetic::Subtract, &self.constant(&Int::ZERO), value)
    }

    /// The part of `value` that compares in this way with some number of `other`.
    fn satisfying(&self, value: &Self::Value, comparison: Comparison, other: &Self::Value) -> Option<Self::Value>;

    /// What a claim means by a value; `None` if it is none of this domain.
    fn read(written: &Written) -> Option<Self::Value>;

    /// What a variable holds before it is assigned.
    fn start(&self) -> Self::Value {
        Self::Value::unknown()
    }

    /// Nothing if there are infinitely many.
    fn all_values(&self) -> Vec<Self::Value> {
        Vec::new()
    }

    /// For a lattice of infinite height.
    fn widening(&self) -> Option<Widening> {
        None
    }

    /// Only asked if the two differ.
    fn widen(&self, _old: &Self::Value, grown: &Self::Value) -> Self::Value {
        grown.clone()
    }

    fn narrow(&self, _old: &Self::Value, new: &Self::Value) -> Self::Value {
        new.clone()
    }

    /// Whether every order of evaluation gives the same solution.
    fn ignores_order(&self) -> bool {
        self.widening().is_none()
    }
}

/// A value as a claim writes it, whatever its domain.
#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    /// `?`, `⊤`, `T`, `top` or `NAC`.
    Unknown,
    /// `⊥` or `UNDEF`.
    Bottom,
    Number(Int),
    /// `+` or `even`, in lower case.
    Word(String),
    /// `{0,+}`.
    Set(Vec<Written>),
    /// `?\{4, 5}` or `≠ 5`.
    Except(Vec<Int>),
    /// `[1,∞]`, with `None` for an infinite bound.
    Range(Option<Int>, Option<Int>),
}
