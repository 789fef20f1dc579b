//! Finite domains. Each splits the integers into a few classes, and a value is a set of them.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::{Domain, Written};
use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::facts::AbstractValue;

/// What is exact for single classes is the best possible for sets of them too.
pub trait Class: Copy + PartialEq + Debug + 'static {
    /// Each class with its name, and then the other names that a claim may give it.
    const NAMES: &[(Self, &[&str])];
    /// How a claim can write a value, for messages.
    const EXAMPLES: &str;
    /// A value is written as a set even if it has one class.
    const IN_BRACES: bool = false;

    fn of(number: &Int) -> Self;

    /// The classes that the result can have.
    fn apply(operator: Arithmetic, left: Self, right: Self) -> Vec<Self>;

    /// Whether some numbers of these classes compare in this way.
    fn can_compare(left: Self, comparison: Comparison, right: Self) -> bool;

    /// Words for several classes, such as `nonneg`.
    fn named_set(_word: &str) -> Vec<Self> {
        Vec::new()
    }
}

/// Never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Classes<C> {
    bits: u8,
    class: PhantomData<C>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Finite<C> {
    /// A value with several classes is unknown.
    is_flat: bool,
    class: PhantomData<C>,
}

impl<C: Class> Finite<C> {
    pub fn new(is_flat: bool) -> Self {
        Finite { is_flat, class: PhantomData }
    }

    fn covering(&self, value: Classes<C>) -> Classes<C> {
        if self.is_flat && !value.is_atom() { Classes::unknown() } else { value }
    }
}

impl<C: Class> Domain for Finite<C> {
    type Value = Classes<C>;

    const EXAMPLES: &str = C::EXAMPLES;

    fn constant(&self, number: &Int) -> Classes<C> {
        Classes::only(C::of(number))
    }

    fn join(&self, left: &Classes<C>, right: &Classes<C>) -> Classes<C> {
        self.covering(left.union(*right))
    }

    fn apply(&self, operator: Arithmetic, left: &Classes<C>, right: &Classes<C>) -> Option<Classes<C>> {
        let pairs = left.classes().flat_map(|left| right.classes().map(move |right| (left, right)));
        Some(self.covering(Classes::new(pairs.flat_map(|(left, right)| C::apply(operator, left, right)))?))
    }

    fn satisfying(&self, value: &Classes<C>, comparison: Comparison, other: &Classes<C>) -> Option<Classes<C>> {
        let can_hold = |left: &C| other.classes().any(|right| C::can_compare(*left, comparison, right));
        Some(self.covering(Classes::new(value.classes().filter(can_hold))?))
    }

    fn read(written: &Written) -> Option<Classes<C>> {
        let named = |word: &str| {
            let class = C::NAMES.iter().find(|(_, names)| names.contains(&word));
            class.map(|(class, _)| Classes::only(*class)).or_else(|| Classes::new(C::named_set(word)))
        };
        match written {
            Written::Unknown => Some(Classes::unknown()),
            Written::Word(word) => named(word),
            Written::Number(number) => named(&number.to_string()),
            Written::Except(numbers) if numbers[..] == [Int::ZERO] => named("nonzero"),
            Written::Set(parts) => parts.iter().map(Self::read).reduce(|left, right| Some(left?.union(right?)))?,
            Written::Bottom | Written::Except(_) | Written::Range(..) => None,
        }
    }

    /// From the smallest to the largest.
    fn all_values(&self) -> Vec<Classes<C>> {
        let mut all: Vec<_> = (1..=Classes::<C>::unknown().bits).map(Classes::from_bits).collect();
        all.retain(|value| self.covering(*value) == *value);
        all.sort_by_key(|value| value.bits.count_ones());
        all
    }
}

impl<C: Class> Classes<C> {
    fn new(classes: impl IntoIterator<Item = C>) -> Option<Self> {
        classes.into_iter().map(Self::only).reduce(Self::union)
    }

    fn only(class: C) -> Self {
        Self::from_bits(1 << C::NAMES.iter().take_while(|(other, _)| *other != class).count())
    }

    fn union(self, other: Self) -> Self {
        Self::from_bits(self.bits | other.bits)
    }

    fn from_bits(bits: u8) -> Self {
        Classes { bits, class: PhantomData }
    }

    fn classes(self) -> impl Iterator<Item = C> {
        self.entries().map(|(class, _)| *class)
    }

    fn names(self) -> Vec<&'static str> {
        self.entries().map(|(_, names)| names[0]).collect()
    }

    fn entries(self) -> impl Iterator<Item = &'static (C, &'static [&'static str])> {
        C::NAMES.iter().enumerate().filter(move |(index, _)| self.bits & 1 << index != 0).map(|(_, entry)| entry)
    }
}

impl<C: Class> AbstractValue for Classes<C> {
    fn unknown() -> Self {
        Self::from_bits((1 << C::NAMES.len()) - 1)
    }

    fn includes(&self, other: &Self) -> bool {
        self.union(*other) == *self
    }

    fn contains(&self, number: &Int) -> bool {
        self.includes(&Self::only(C::of(number)))
    }

    fn json(&self) -> serde_json::Value {
        self.names().into()
    }

    fn is_atom(&self) -> bool {
        self.bits.count_ones() == 1
    }
}

/// `?`, `even` or `{0,+}`.
impl<C: Class> fmt::Display for Classes<C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.names()[..] {
            _ if *self == Self::unknown() => formatter.write_str("?"),
            [only] if !C::IN_BRACES => formatter.write_str(only),
            ref names => write!(formatter, "{{{}}}", names.join(",")),
        }
    }
}
