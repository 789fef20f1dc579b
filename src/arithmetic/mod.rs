//! While's integers and operators. The interpreter and constant folding both use this one copy.

mod bound;

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use std::str::FromStr;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

pub use bound::Bound;

/// The analyses treat a longer number as unknown, and the parser refuses a longer literal.
pub const MAX_CONSTANT_BITS: usize = 4096;

/// An unbounded integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a number that fits `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Rc<IBig>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
}

impl Arithmetic {
    /// `None` for a zero divisor. `/` and `%` truncate toward zero.
    pub fn apply(self, left: &Int, right: &Int) -> Option<Int> {
        if self.divides() && right.is_zero() {
            return None;
        }
        if let (Repr::Small(left), Repr::Small(right)) = (&left.0, &right.0)
            && let Some(result) = self.apply_small(*left, *right)
        {
            return Some(result.into());
        }
        let (left, right) = (left.to_big(), right.to_big());
        Some(Int::from_big(match self {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
            Arithmetic::Remainder => left % right,
        }))
    }

    pub fn divides(self) -> bool {
        matches!(self, Arithmetic::Divide | Arithmetic::Remainder)
    }

    pub fn commutes(self) -> bool {
        matches!(self, Arithmetic::Add | Arithmetic::Multiply)
    }

    fn apply_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            Arithmetic::Divide => left.checked_div(right),
            Arithmetic::Remainder => left.checked_rem(right),
        }
    }
}

impl Comparison {
    pub fn holds(self, left: &Int, right: &Int) -> bool {
        let order = left.cmp(right);
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }

    /// The comparison that holds exactly when this one does not.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
        }
    }

    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Equal | Comparison::NotEqual => self,
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        }
    }
}

impl Connective {
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Connective::And => left && right,
            Connective::Or => left || right,
        }
    }
}

impl Int {
    pub const ZERO: Int = Int(Repr::Small(0));

    pub fn wide(number: i128) -> Int {
        Int::from_big(number.into())
    }

    /// The greatest that the analyses keep.
    fn greatest_constant() -> Int {
        Int::from_big((IBig::ONE << MAX_CONSTANT_BITS) - IBig::ONE)
    }

    pub fn is_zero(&self) -> bool {
        *self == Int::ZERO
    }

    pub fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    pub fn negated(&self) -> Int {
        match self.0 {
            Repr::Small(small) if small != i64::MIN => (-small).into(),
            _ => Int::from_big(-self.to_big()),
        }
    }

    /// The length of its magnitude.
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(small) => (u64::BITS - i64::unsigned_abs(*small).leading_zeros()) as usize,
            Repr::Big(big) => IBig::clone(big).unsigned_abs().bit_len(),
        }
    }

    fn from_big(big: IBig) -> Int {
        Int(i64::try_from(&big).map_or_else(|_| Repr::Big(Rc::new(big)), Repr::Small))
    }

    fn to_big(&self) -> IBig {
        match &self.0 {
            Repr::Small(small) => IBig::from(*small),
            Repr::Big(big) => IBig::clone(big),
        }
    }
}

impl From<i64> for Int {
    fn from(small: i64) -> Int {
        Int(Repr::Small(small))
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(left), Repr::Small(right)) => left.cmp(right),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct NotAnInteger;

impl FromStr for Int {
    type Err = NotAnInteger;

    /// Decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Int, NotAnInteger> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NotAnInteger);
        }
        text.parse().map(Int::from_big).map_err(|_| NotAnInteger)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(formatter),
            Repr::Big(big) => big.fmt(formatter),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Arithmetic::*;
    use super::*;

    fn apply(left: &str, operator: Arithmetic, right: &str) -> Option<String> {
        operator.apply(&left.parse().unwrap(), &right.parse().unwrap()).map(|result| result.to_string())
    }

    #[test]
    fn division_truncates_toward_zero_at_every_size() {
        assert_eq!(apply("-7", Divide, "2").unwrap(), "-3");
        assert_eq!(apply("-7", Remainder, "2").unwrap(), "-1");
        assert_eq!(apply("7", Remainder, "-2").unwrap(), "1");
        assert_eq!(apply("-100000000000000000007", Divide, "10").unwrap(), "-10000000000000000000");
        assert_eq!(apply("-100000000000000000007", Remainder, "10").unwrap(), "-7");
        assert_eq!(apply("1", Divide, "0"), None);
        assert_eq!(apply("100000000000000000000", Remainder, "0"), None);
    }

    #[test]
    fn nothing_overflows() {
        let least = i64::MIN.to_string();
        assert_eq!(apply(&least, Divide, "-1").unwrap(), "9223372036854775808");
        assert_eq!(apply(&least, Remainder, "-1").unwrap(), "0");
        assert_eq!(Int::from(i64::MIN).negated().negated(), Int::from(i64::MIN));
    }

    #[test]
    fn only_decimal_digits_are_a_number() {
        for text in ["", "-", "1_000", "0x10", "1.5", "--1"] {
            assert_eq!(text.parse::<Int>(), Err(NotAnInteger), "{text}");
        }
    }
}
