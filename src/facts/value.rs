//! What a value analysis knows about one number.

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::arithmetic::Int;

/// It stands for a set of integers. Equal sets must be equal values.
pub trait AbstractValue: Clone + PartialEq + Debug + Display + 'static {
    /// `⊤`: any number.
    fn unknown() -> Self;

    /// Whether it covers every number that `other` does.
    fn includes(&self, other: &Self) -> bool;

    fn contains(&self, number: &Int) -> bool;

    fn json(&self) -> serde_json::Value;

    /// It is as precise as a value of its kind can be, so no two paths can have disagreed about it.
    fn is_atom(&self) -> bool;

    /// It stands for no number at all, as UNDEF does.
    fn is_empty(&self) -> bool {
        false
    }

    /// It only rules out a few numbers.
    fn is_exclusion(&self) -> bool {
        false
    }
}

/// A value of any domain.
#[derive(Clone, Debug)]
pub struct AnyValue {
    value: Rc<dyn Erased>,
}

trait Erased: Any + Debug + Display {
    fn equals(&self, other: &AnyValue) -> bool;
    fn includes(&self, other: &AnyValue) -> bool;
    fn contains(&self, number: &Int) -> bool;
    fn json(&self) -> serde_json::Value;
    fn is_unknown(&self) -> bool;
    fn is_atom(&self) -> bool;
    fn is_empty(&self) -> bool;
    fn is_exclusion(&self) -> bool;
}

impl<V: AbstractValue> Erased for V {
    fn equals(&self, other: &AnyValue) -> bool {
        other.downcast() == Some(self)
    }

    fn includes(&self, other: &AnyValue) -> bool {
        other.downcast().is_some_and(|other| AbstractValue::includes(self, other))
    }

    fn contains(&self, number: &Int) -> bool {
        AbstractValue::contains(self, number)
    }

    fn json(&self) -> serde_json::Value {
        AbstractValue::json(self)
    }

    fn is_unknown(&self) -> bool {
        *self == V::unknown()
    }

    fn is_atom(&self) -> bool {
        AbstractValue::is_atom(self)
    }

    fn is_empty(&self) -> bool {
        AbstractValue::is_empty(self)
    }

    fn is_exclusion(&self) -> bool {
        AbstractValue::is_exclusion(self)
    }
}

impl AnyValue {
    pub fn new(value: impl AbstractValue) -> AnyValue {
        AnyValue { value: Rc::new(value) }
    }

    pub fn downcast<V: AbstractValue>(&self) -> Option<&V> {
        (&*self.value as &dyn Any).downcast_ref()
    }

    pub fn includes(&self, other: &AnyValue) -> bool {
        self.value.includes(other)
    }

    pub fn contains(&self, number: &Int) -> bool {
        self.value.contains(number)
    }

    pub fn json(&self) -> serde_json::Value {
        self.value.json()
    }

    pub fn is_unknown(&self) -> bool {
        self.value.is_unknown()
    }

    pub fn is_atom(&self) -> bool {
        self.value.is_atom()
    }

    pub fn is_empty(&self) -> bool {
        self.value.is_empty()
    }

    pub fn is_exclusion(&self) -> bool {
        self.value.is_exclusion()
    }
}

impl PartialEq for AnyValue {
    fn eq(&self, other: &AnyValue) -> bool {
        self.value.equals(other)
    }
}

impl Eq for AnyValue {}

impl Hash for AnyValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}

impl Display for AnyValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.value, formatter)
    }
}
