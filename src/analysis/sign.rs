//! Sign analysis: can each variable be negative, zero or positive?
//!
//! ```text
//!          {-,0,+}                     with `--signs flat`:       ?
//!        /    |    \                                           /  |  \
//!    {-,0}  {-,+}  {0,+}                                     {-} {0} {+}
//!      |  ×       ×  |
//!     {-}    {0}    {+}
//! ```

use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::facts::Tables;
use crate::framework::{Class, Descriptor, Finite, Names, ValueAnalysis};
use crate::settings::{Choice, SignLattice, Tests};

use Sign::{Negative, Positive, Zero};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Negative = -1,
    Zero = 0,
    Positive = 1,
}

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| ValueAnalysis {
        domain: Finite::<Sign>::new(tables.options.signs == SignLattice::Flat),
        tests_refine: tables.options.tests == Tests::Refine,
    };
    Descriptor {
        choices: &[Choice::Tests, Choice::Signs],
        ..Descriptor::values(Names::new("SIGN", "Signs"), true, define)
    }
}

impl Class for Sign {
    const NAMES: &[(Sign, &[&str])] = &[
        (Negative, &["-", "neg", "negative", "minus"]),
        (Zero, &["0", "zero", "z"]),
        (Positive, &["+", "pos", "positive", "plus"]),
    ];
    const EXAMPLES: &str = "`+`, `{0,+}` or `?`";
    const IN_BRACES: bool = true;

    fn of(number: &Int) -> Sign {
        match number.cmp(&Int::ZERO) {
            std::cmp::Ordering::Less => Negative,
            std::cmp::Ordering::Equal => Zero,
            std::cmp::Ordering::Greater => Positive,
        }
    }

    fn apply(operator: Arithmetic, left: Sign, right: Sign) -> Vec<Sign> {
        let product = Sign::of(&Int::from(left as i64 * right as i64));
        match (operator, left, right) {
            (Arithmetic::Add, Zero, sign) | (Arithmetic::Add, sign, Zero) => vec![sign],
            (Arithmetic::Add, ..) if left == right => vec![left],
            (Arithmetic::Add, ..) => vec![Negative, Zero, Positive],
            (Arithmetic::Subtract, ..) => Sign::apply(Arithmetic::Add, left, Sign::of(&Int::from(-(right as i64)))),
            (Arithmetic::Multiply, ..) => vec![product],
            (Arithmetic::Divide | Arithmetic::Remainder, _, Zero) => vec![],
            // 1/2 is 0, and so is 2%2.
            (Arithmetic::Divide, ..) => vec![Zero, product],
            (Arithmetic::Remainder, ..) => vec![Zero, left],
        }
    }

    /// Two numbers of one sign can compare in any way. Otherwise their signs decide.
    fn can_compare(left: Sign, comparison: Comparison, right: Sign) -> bool {
        left == right && left != Zero || comparison.holds(&Int::from(left as i64), &Int::from(right as i64))
    }

    fn named_set(word: &str) -> Vec<Sign> {
        match word {
            "nonneg" | "nonnegative" | "0+" => vec![Zero, Positive],
            "nonpos" | "nonpositive" | "0-" => vec![Negative, Zero],
            "nonzero" | "nz" | "±" => vec![Negative, Positive],
            _ => vec![],
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(
            entries("sign", "x := 7; y := x/x; z := -x*x; skip"),
            "nothing known | {x={+}} | {x={+}, y={0,+}} | {x={+}, y={0,+}, z={-}}"
        );
        assert_eq!(entries("sign", "if x > 0 then skip else skip"), "nothing known | {x={+}} | {x={-,0}}");
        assert_eq!(entries("sign", "x := y/0; skip"), "nothing known | unreachable");
    }
}
