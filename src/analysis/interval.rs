//! Interval analysis: between which bounds does each variable lie?
//!
//! The lattice has chains that rise for ever, `[0,0] ⊑ [0,1] ⊑ [0,2] ⊑ …`, so loops are widened:
//!
//! ```text
//! [a,b] ∇ [c,d] = [if c < a then the next threshold down else a, if d > b then the next threshold up else b]
//! [a,b] Δ [c,d] = [max(a,c), min(b,d)]
//! ```
//!
//! Past the last threshold comes infinity.

use std::fmt;
use std::rc::Rc;

use serde_json::json;

use crate::arithmetic::{Arithmetic, Bound, Comparison, Int};
use crate::dataflow::Widening;
use crate::facts::{AbstractValue, Tables};
use crate::framework::{Descriptor, Domain, Names, ValueAnalysis, Written};
use crate::program::Program;
use crate::settings::{Choice, TableOptions, Tests, Thresholds};
use crate::syntax::Term;

pub type IntervalAnalysis = ValueAnalysis<Intervals>;

/// Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    pub low: Bound,
    pub high: Bound,
}

#[derive(Clone, PartialEq)]
pub struct Intervals {
    /// In order, from -∞ to ∞.
    thresholds: Rc<[Bound]>,
    widening: Widening,
}

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| IntervalAnalysis::new(tables.program, tables.options);
    Descriptor {
        choices: &[Choice::Tests, Choice::Widening],
        ..Descriptor::values(Names::new("INTERVAL", "Intervals"), false, define)
    }
}

impl IntervalAnalysis {
    pub fn new(program: &Program, options: &TableOptions) -> IntervalAnalysis {
        let mut thresholds = vec![Bound::Lowest, Bound::Highest];
        match &options.thresholds {
            Thresholds::None => {}
            Thresholds::Listed(numbers) => {
                thresholds.extend(numbers.iter().map(|number| Bound::At(Int::wide(*number))))
            }
            Thresholds::Constants => {
                for node in program.graph().blocks.iter().flat_map(|block| &block.nodes) {
                    if let Term::Number(number) = &program.terms()[node.term] {
                        thresholds.push(Bound::At(number.clone()));
                    }
                }
            }
        }
        thresholds.sort_unstable();
        let widening = Widening { delay: options.widening_delay.into(), narrowing_passes: options.narrowing.into() };
        ValueAnalysis {
            domain: Intervals { thresholds: thresholds.into(), widening },
            tests_refine: options.tests == Tests::Refine,
        }
    }
}

impl Domain for Intervals {
    type Value = Interval;

    const EXAMPLES: &str = "`[0,9]`, `[1,∞]` or `?`";

    fn constant(&self, number: &Int) -> Interval {
        Interval { low: Bound::At(number.clone()), high: Bound::At(number.clone()) }
    }

    fn join(&self, left: &Interval, right: &Interval) -> Interval {
        Interval { low: (&left.low).min(&right.low).clone(), high: (&left.high).max(&right.high).clone() }
    }

    fn apply(&self, operator: Arithmetic, left: &Interval, right: &Interval) -> Option<Interval> {
        let around_corners = |right: &Interval, combine: fn(&Bound, &Bound) -> Bound| {
            let corners = [&left.low, &left.high].map(|left| [combine(left, &right.low), combine(left, &right.high)]);
            Interval::new(corners.as_flattened().iter().min()?.clone(), corners.as_flattened().iter().max()?.clone())
        };
        let divisors = || {
            let parts = [Comparison::Less, Comparison::Greater]
                .map(|side| self.satisfying(right, side, &self.constant(&Int::ZERO)));
            parts.into_iter().flatten()
        };
        match operator {
            Arithmetic::Add => Interval::new(left.low.plus(&right.low), left.high.plus(&right.high)),
            Arithmetic::Subtract => {
                Interval::new(left.low.plus(&right.high.negated()), left.high.plus(&right.low.negated()))
            }
            Arithmetic::Multiply => around_corners(right, Bound::times),
            Arithmetic::Divide => divisors()
                .filter_map(|part| around_corners(&part, Bound::over))
                .reduce(|left, right| self.join(&left, &right)),
            Arithmetic::Remainder => match (left.constant(), right.constant()) {
                (Some(left), Some(right)) => Some(self.constant(&operator.apply(left, right)?)),
                // It has the sign of the dividend, and is no farther from 0 than that, and nearer than the divisor.
                _ => {
                    let most = divisors().map(|part| part.high.max(part.low.negated())).max()?.plus(&Bound::of(-1));
                    let within = |bound: &Bound| bound.clone().clamp(most.negated(), most.clone());
                    Interval::new(within(&left.low).min(Bound::of(0)), within(&left.high).max(Bound::of(0)))
                }
            },
        }
    }

    fn satisfying(&self, value: &Interval, comparison: Comparison, other: &Interval) -> Option<Interval> {
        let (low, high) = match comparison {
            Comparison::Equal => (other.low.clone(), other.high.clone()),
            Comparison::Less => (Bound::Lowest, other.high.plus(&Bound::of(-1))),
            Comparison::LessOrEqual => (Bound::Lowest, other.high.clone()),
            Comparison::Greater => (other.low.plus(&Bound::of(1)), Bound::Highest),
            Comparison::GreaterOrEqual => (other.low.clone(), Bound::Highest),
            Comparison::NotEqual => {
                let trimmed = |bound: &Bound, step| {
                    bound.plus(&Bound::of(if other.low == *bound && other.is_atom() { step } else { 0 }))
                };
                (trimmed(&value.low, 1), trimmed(&value.high, -1))
            }
        };
        Interval::new(low.max(value.low.clone()), high.min(value.high.clone()))
    }

    fn read(written: &Written) -> Option<Interval> {
        match written {
            Written::Unknown => Some(Interval::unknown()),
            Written::Number(number) => Interval::new(Bound::At(number.clone()), Bound::At(number.clone())),
            Written::Range(low, high) => Interval::new(
                low.clone().map_or(Bound::Lowest, Bound::At),
                high.clone().map_or(Bound::Highest, Bound::At),
            ),
            Written::Bottom | Written::Word(_) | Written::Set(_) | Written::Except(_) => None,
        }
    }

    fn widening(&self) -> Option<Widening> {
        Some(self.widening)
    }

    fn widen(&self, old: &Interval, grown: &Interval) -> Interval {
        let down = &self.thresholds[self.thresholds.partition_point(|threshold| *threshold <= grown.low) - 1];
        let up = &self.thresholds[self.thresholds.partition_point(|threshold| *threshold < grown.high)];
        Interval {
            low: if grown.low < old.low { down } else { &old.low }.clone(),
            high: if grown.high > old.high { up } else { &old.high }.clone(),
        }
    }

    fn narrow(&self, old: &Interval, new: &Interval) -> Interval {
        self.satisfying(old, Comparison::Equal, new).unwrap_or_else(|| new.clone())
    }
}

impl Interval {
    /// `None` if it is empty. A bound that is too long moves outward, so that squaring again and again stays cheap.
    pub fn new(low: Bound, high: Bound) -> Option<Interval> {
        (low <= high).then(|| Interval { low: low.rounded_down(), high: high.negated().rounded_down().negated() })
    }

    pub fn constant(&self) -> Option<&Int> {
        self.low.finite().filter(|_| self.low == self.high)
    }
}

impl AbstractValue for Interval {
    fn unknown() -> Interval {
        Interval { low: Bound::Lowest, high: Bound::Highest }
    }

    fn includes(&self, other: &Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    fn contains(&self, number: &Int) -> bool {
        (&self.low..=&self.high).contains(&&Bound::At(number.clone()))
    }

    fn json(&self) -> serde_json::Value {
        json!([&self.low, &self.high].map(|bound| bound.finite().map(Int::to_string)))
    }

    fn is_atom(&self) -> bool {
        self.constant().is_some()
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{},{}]", self.low, self.high)
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(
            entries("interval", "x := 1; while x <= 100 do x := x+1 od; skip"),
            "nothing known | {x=[1,101]} | {x=[1,100]} | {x=[101,101]}"
        );
        assert_eq!(
            entries("interval", "assume x >= 0; y := x%10; skip"),
            "nothing known | {x=[0,∞]} | {x=[0,∞], y=[0,9]}"
        );
    }
}
