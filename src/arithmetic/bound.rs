//! The integers with -∞ and ∞: the ends of an interval.

use std::fmt;

use super::{Arithmetic, Int, MAX_CONSTANT_BITS};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Lowest,
    At(Int),
    Highest,
}

impl Bound {
    pub fn of(number: i64) -> Bound {
        Bound::At(number.into())
    }

    pub fn finite(&self) -> Option<&Int> {
        match self {
            Bound::At(number) => Some(number),
            Bound::Lowest | Bound::Highest => None,
        }
    }

    pub fn negated(&self) -> Bound {
        match self {
            Bound::Lowest => Bound::Highest,
            Bound::At(number) => Bound::At(number.negated()),
            Bound::Highest => Bound::Lowest,
        }
    }

    /// Two lower bounds are added, or two upper ones, so -∞ never meets ∞.
    pub fn plus(&self, other: &Bound) -> Bound {
        self.exactly(Arithmetic::Add, other)
            .unwrap_or_else(|| if self.finite().is_none() { self } else { other }.clone())
    }

    /// ∞ stands for large numbers, so 0 times it is 0.
    pub fn times(&self, other: &Bound) -> Bound {
        self.exactly(Arithmetic::Multiply, other).unwrap_or_else(|| {
            match (self.cmp(&Bound::of(0)), other.cmp(&Bound::of(0))) {
                (left, right) if left.is_eq() || right.is_eq() => Bound::of(0),
                (left, right) if left == right => Bound::Highest,
                _ => Bound::Lowest,
            }
        })
    }

    /// For a divisor that is not 0.
    pub fn over(&self, divisor: &Bound) -> Bound {
        let exactly = self.exactly(Arithmetic::Divide, divisor);
        exactly.unwrap_or_else(|| if divisor.finite().is_some() { self.times(divisor) } else { Bound::of(0) })
    }

    /// The nearest bound below it that is not too long.
    pub fn rounded_down(self) -> Bound {
        match self.finite().filter(|number| number.bits() > MAX_CONSTANT_BITS) {
            Some(number) if number.is_negative() => Bound::Lowest,
            Some(_) => Bound::At(Int::greatest_constant()),
            None => self,
        }
    }

    fn exactly(&self, operator: Arithmetic, other: &Bound) -> Option<Bound> {
        operator.apply(self.finite()?, other.finite()?).map(Bound::At)
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Lowest => formatter.write_str("-∞"),
            Bound::At(number) => number.fmt(formatter),
            Bound::Highest => formatter.write_str("∞"),
        }
    }
}
