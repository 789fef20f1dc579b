//! Constant propagation: which [`Values`] can each variable have?
//!
//! The textbook's flat lattice is [`Precision::Flat`]. By default a variable may have a few values, and tests refine them.

use super::Values;
use crate::arithmetic::{Arithmetic, Comparison, Int};
use crate::facts::Tables;
use crate::framework::{self, Descriptor, Domain, Names, ValueAnalysis, Written};
use crate::settings::{Choice, Precision, TableOptions, Unassigned};

pub type ConstantPropagation = ValueAnalysis<Constants>;
pub type Environment = framework::Environment<Values>;

#[derive(Clone, Copy, PartialEq)]
pub struct Constants {
    /// A set that outgrows this becomes unknown.
    most_values: usize,
    /// Variables start as UNDEF and not as unknown inputs.
    starts_undefined: bool,
}

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| ConstantPropagation::for_tables(tables.options);
    Descriptor {
        choices: &[Choice::Constants],
        is_in_hover: true,
        ..Descriptor::values(Names::new("CP", "Constant propagation"), false, define)
    }
}

impl ConstantPropagation {
    /// What diagnostics, hints and rewrites use, whatever the tables show.
    pub const BRANCH_SENSITIVE: ConstantPropagation =
        ValueAnalysis { domain: Constants { most_values: Values::MOST, starts_undefined: false }, tests_refine: true };

    pub fn for_tables(options: &TableOptions) -> ConstantPropagation {
        let is_flat = options.constants == Precision::Flat;
        let domain = Constants {
            most_values: if is_flat { 1 } else { Values::MOST },
            starts_undefined: is_flat && options.unassigned == Unassigned::Undef,
        };
        ValueAnalysis { domain, tests_refine: options.constants == Precision::Branch }
    }
}

impl Domain for Constants {
    type Value = Values;

    const EXAMPLES: &str = "`5`, `{4, 5}` or `?`";

    fn constant(&self, number: &Int) -> Values {
        Values::Exactly(number.clone())
    }

    fn join(&self, left: &Values, right: &Values) -> Values {
        left.union(right, self.most_values)
    }

    /// As in the textbook, a divisor that may be zero gives unknown.
    fn apply(&self, operator: Arithmetic, left: &Values, right: &Values) -> Option<Values> {
        Some(left.apply(operator, right, self.most_values))
    }

    fn satisfying(&self, values: &Values, comparison: Comparison, other: &Values) -> Option<Values> {
        let refined = values.satisfying(comparison, other)?;
        Some(if self.most_values == 1 && refined.constant().is_none() { values.clone() } else { refined })
    }

    fn read(written: &Written) -> Option<Values> {
        let number = |part: &Written| if let Written::Number(number) = part { Some(number.clone()) } else { None };
        match written {
            Written::Unknown => Some(Values::Unknown),
            Written::Bottom => Some(Values::undefined()),
            Written::Number(number) => Some(Values::Exactly(number.clone())),
            Written::Set(parts) => Some(Values::one_of(parts.iter().map(number).collect::<Option<_>>()?, usize::MAX)),
            // A list that is too long is kept, so that it is not taken for `?`.
            Written::Except(numbers) => Some(Values::Except(numbers[..].into())),
            Written::Word(_) | Written::Range(..) => None,
        }
    }

    fn start(&self) -> Values {
        if self.starts_undefined { Values::undefined() } else { Values::Unknown }
    }

    /// For a deep nest of loops. A variable that grew has two values at least, so the flat lattice loses it too.
    fn widen(&self, _: &Values, grown: &Values) -> Values {
        if self.most_values == 1 { grown.clone() } else { Values::Unknown }
    }

    fn ignores_order(&self) -> bool {
        self.most_values == 1
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(
            entries("cp", "(if p > 0 then x := 2 else x := 3); y := x*x"),
            "nothing known | nothing known | nothing known | {x={2, 3}}"
        );
        assert_eq!(entries("cp", "if x = 5 then skip else skip"), "nothing known | {x=5} | {x=?\\{5}}");
        assert_eq!(entries("cp", "assume x = 1; assert x = 2; skip"), "nothing known | {x=1} | unreachable");
    }
}
