//! What constant propagation knows about one number.
//!
//! The flat lattice of the textbook is the special case in which a set may have only one value.

use std::fmt;
use std::rc::Rc;

use serde_json::json;

use crate::arithmetic::{Arithmetic, Comparison, Int, MAX_CONSTANT_BITS};
use crate::facts::AbstractValue;

/// Each set has one form: lists are sorted, `OneOf` never has exactly one value, `Except` never none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Values {
    Unknown,
    Exactly(Int),
    /// With no values at all, this is UNDEF.
    OneOf(Rc<[Int]>),
    Except(Rc<[Int]>),
}

impl Values {
    pub const MOST: usize = 8;

    pub fn undefined() -> Values {
        Values::OneOf(Rc::new([]))
    }

    /// A set that outgrows `most` becomes unknown.
    pub fn one_of(mut values: Vec<Int>, most: usize) -> Values {
        values.sort_unstable();
        values.dedup();
        match &values[..] {
            _ if values.len() > most || values.iter().any(|value| value.bits() > MAX_CONSTANT_BITS) => Values::Unknown,
            [only] => Values::Exactly(only.clone()),
            _ => Values::OneOf(values.into()),
        }
    }

    pub fn except(mut values: Vec<Int>) -> Values {
        values.sort_unstable();
        values.dedup();
        if (1..=Values::MOST).contains(&values.len()) { Values::Except(values.into()) } else { Values::Unknown }
    }

    pub fn constant(&self) -> Option<&Int> {
        match self {
            Values::Exactly(value) => Some(value),
            _ => None,
        }
    }

    /// Its values, if there are finitely many.
    pub fn listed(&self) -> Option<&[Int]> {
        match self {
            Values::Exactly(value) => Some(std::slice::from_ref(value)),
            Values::OneOf(values) => Some(values),
            Values::Unknown | Values::Except(_) => None,
        }
    }

    pub fn may_be(&self, value: &Int) -> bool {
        self.listed().map_or_else(|| !self.excluded().contains(value), |values| values.contains(value))
    }

    pub fn union(&self, other: &Values, most: usize) -> Values {
        match (self.listed(), other.listed()) {
            (Some(_), Some(right)) if right.iter().all(|value| self.may_be(value)) => self.clone(),
            (Some(left), Some(_)) if left.iter().all(|value| other.may_be(value)) => other.clone(),
            (Some(left), Some(right)) => Values::one_of([left, right].concat(), most),
            (None, _) => Values::except(self.excluded().iter().filter(|value| !other.may_be(value)).cloned().collect()),
            (Some(_), None) => other.union(self, most),
        }
    }

    /// Applies an operator to every pair of values. A divisor that may be zero gives unknown.
    pub fn apply(&self, operator: Arithmetic, other: &Values, most: usize) -> Values {
        match (self.listed(), other.listed()) {
            (Some([left]), Some([right])) => operator
                .apply(left, right)
                .filter(|result| result.bits() <= MAX_CONSTANT_BITS)
                .map_or(Values::Unknown, Values::Exactly),
            (Some(left), Some(right)) => {
                let results = left.iter().flat_map(|left| right.iter().map(move |right| operator.apply(left, right)));
                results.collect::<Option<_>>().map_or(Values::Unknown, |results| Values::one_of(results, most))
            }
            _ => Values::Unknown,
        }
    }

    /// The values that compare in this way with some value of `other`; `None` if there are none.
    pub fn satisfying(&self, comparison: Comparison, other: &Values) -> Option<Values> {
        let can_hold = |value: &Int| match other.listed() {
            Some(others) => others.iter().any(|other| comparison.holds(value, other)),
            None => comparison != Comparison::Equal || other.may_be(value),
        };
        let remaining: Vec<Int> = match (self.listed(), comparison, other.listed()) {
            (Some(values), ..) if values.iter().all(can_hold) => return Some(self.clone()),
            (Some(values), ..) => values.iter().filter(|value| can_hold(value)).cloned().collect(),
            (None, Comparison::Equal, Some(others)) => {
                others.iter().filter(|value| self.may_be(value)).cloned().collect()
            }
            (None, Comparison::Equal, None) => {
                return Some(Values::except([self.excluded(), other.excluded()].concat()));
            }
            (None, Comparison::NotEqual, Some(only @ [_])) => {
                return Some(Values::except([self.excluded(), only].concat()));
            }
            (None, ..) => return Some(self.clone()),
        };
        (!remaining.is_empty()).then(|| Values::one_of(remaining, Values::MOST))
    }

    fn excluded(&self) -> &[Int] {
        match self {
            Values::Except(values) => values,
            _ => &[],
        }
    }
}

impl AbstractValue for Values {
    fn unknown() -> Values {
        Values::Unknown
    }

    fn includes(&self, other: &Values) -> bool {
        match other.listed() {
            Some(values) => values.iter().all(|value| self.may_be(value)),
            None => self.listed().is_none() && self.excluded().iter().all(|value| !other.may_be(value)),
        }
    }

    fn contains(&self, number: &Int) -> bool {
        self.may_be(number)
    }

    fn json(&self) -> serde_json::Value {
        let numbers = |values: &[Int]| values.iter().map(Int::to_string).collect::<Vec<_>>();
        match self.listed() {
            Some(values) => json!({ "values": numbers(values) }),
            None => json!({ "except": numbers(self.excluded()) }),
        }
    }

    fn is_atom(&self) -> bool {
        self.constant().is_some()
    }

    fn is_empty(&self) -> bool {
        self.listed().is_some_and(<[Int]>::is_empty)
    }

    fn is_exclusion(&self) -> bool {
        matches!(self, Values::Except(_))
    }
}

/// `5`, `{4, 5}`, `?`, `?\{5}` or `UNDEF`.
impl fmt::Display for Values {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |values: &[Int]| values.iter().map(Int::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Values::Unknown => formatter.write_str("?"),
            Values::Exactly(value) => value.fmt(formatter),
            Values::OneOf(values) if values.is_empty() => formatter.write_str("UNDEF"),
            Values::OneOf(values) => write!(formatter, "{{{}}}", list(values)),
            Values::Except(values) => write!(formatter, "?\\{{{}}}", list(values)),
        }
    }
}
