//! Parity analysis: is each variable even or odd?
//!
//! ```text
//!        ?
//!      /   \
//!    even  odd
//! ```

use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::framework::{Class, Descriptor, Finite, Names, ValueAnalysis};
use crate::settings::Tests;

use Parity::{Even, Odd};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parity {
    Even,
    Odd,
}

pub fn descriptor() -> Descriptor {
    Descriptor::values(Names::new("PARITY", "Parity"), true, |tables| ValueAnalysis {
        domain: Finite::<Parity>::new(false),
        tests_refine: tables.options.tests == Tests::Refine,
    })
}

impl Class for Parity {
    const NAMES: &[(Parity, &[&str])] = &[(Even, &["even", "e"]), (Odd, &["odd", "o"])];
    const EXAMPLES: &str = "`even`, `odd` or `?`";

    fn of(number: &Int) -> Parity {
        if Arithmetic::Remainder.apply(number, &Int::from(2)) == Some(Int::ZERO) { Even } else { Odd }
    }

    fn apply(operator: Arithmetic, left: Parity, right: Parity) -> Vec<Parity> {
        match (operator, left, right) {
            (Arithmetic::Add | Arithmetic::Subtract, ..) => vec![if left == right { Even } else { Odd }],
            (Arithmetic::Multiply, Odd, Odd) => vec![Odd],
            (Arithmetic::Multiply, ..) => vec![Even],
            // A remainder is the dividend less a multiple of the divisor.
            (Arithmetic::Remainder, _, Even) => vec![left],
            (Arithmetic::Remainder, _, Odd) | (Arithmetic::Divide, ..) => vec![Even, Odd],
        }
    }

    fn can_compare(left: Parity, comparison: Comparison, right: Parity) -> bool {
        comparison != Comparison::Equal || left == right
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("parity", "x := 2*n; y := x+1; skip"), "nothing known | {x=even} | {x=even, y=odd}");
        assert_eq!(entries("parity", "if 2*n = 1 then skip else skip"), "nothing known | unreachable | nothing known");
    }
}
