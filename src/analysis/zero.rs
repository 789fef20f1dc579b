//! Zero analysis: is each variable zero, or is it not?
//!
//! ```text
//!         ?
//!       /   \
//!    zero  nonzero
//! ```

use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::framework::{Class, Descriptor, Finite, Names, ValueAnalysis};
use crate::settings::Tests;

use Zeroness::{NonZero, Zero};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Zeroness {
    Zero,
    NonZero,
}

pub fn descriptor() -> Descriptor {
    Descriptor::values(Names::new("ZERO", "Zero analysis"), true, |tables| ValueAnalysis {
        domain: Finite::<Zeroness>::new(false),
        tests_refine: tables.options.tests == Tests::Refine,
    })
}

impl Class for Zeroness {
    const NAMES: &[(Zeroness, &[&str])] =
        &[(Zero, &["zero", "z", "0"]), (NonZero, &["nonzero", "nz", "n", "non-zero", "notzero"])];
    const EXAMPLES: &str = "`zero`, `nonzero` or `?`";

    fn of(number: &Int) -> Zeroness {
        if number.is_zero() { Zero } else { NonZero }
    }

    fn apply(operator: Arithmetic, left: Zeroness, right: Zeroness) -> Vec<Zeroness> {
        match (operator, left, right) {
            (Arithmetic::Divide | Arithmetic::Remainder, _, Zero) => vec![],
            (Arithmetic::Add | Arithmetic::Subtract, Zero, other)
            | (Arithmetic::Add | Arithmetic::Subtract, other, Zero) => vec![other],
            (_, Zero, _) | (_, _, Zero) => vec![Zero],
            (Arithmetic::Multiply, NonZero, NonZero) => vec![NonZero],
            // 1-1, 1/2 and 2%2 are 0.
            (_, NonZero, NonZero) => vec![Zero, NonZero],
        }
    }

    fn can_compare(left: Zeroness, comparison: Comparison, right: Zeroness) -> bool {
        match (left, right) {
            (Zero, Zero) => comparison.holds(&Int::ZERO, &Int::ZERO),
            (Zero, NonZero) | (NonZero, Zero) => comparison != Comparison::Equal,
            (NonZero, NonZero) => true,
        }
    }

    fn named_set(word: &str) -> Vec<Zeroness> {
        if matches!(word, "mz" | "maybezero") { vec![Zero, NonZero] } else { vec![] }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(
            entries("zero", "x := 3; y := 0*z; x := x-1; skip"),
            "nothing known | {x=nonzero} | {x=nonzero, y=zero} | {y=zero}"
        );
        assert_eq!(entries("zero", "if x != 0 then skip else skip"), "nothing known | {x=nonzero} | {x=zero}");
    }
}
