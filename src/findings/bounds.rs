//! What intervals and constants together show about assertions, indexes and divisors.

use super::rules::CONSTANTS;
use super::{Finding, FindingKind};
use crate::analysis::{ConstantPropagation, Environment, Interval, IntervalAnalysis};
use crate::arithmetic::{Bound, Int};
use crate::dataflow::Solution;
use crate::facts::AbstractValue;
use crate::framework;
use crate::program::Program;
use crate::settings::TableOptions;
use crate::syntax::{Action, Block, Feature, Offset, Operator, Term, TermId};

/// Both analyses, under the default options whatever the tables show.
pub struct Bounds<'a> {
    program: &'a Program,
    constants: Solution<'a, ConstantPropagation>,
    intervals: Solution<'a, IntervalAnalysis>,
}

/// What both know at the entry of a block.
struct Known<'a> {
    bounds: &'a Bounds<'a>,
    constants: Environment,
    intervals: framework::Environment<Interval>,
}

pub fn findings(program: &Program, is_wanted: impl Fn(FindingKind) -> bool) -> Vec<(Offset, Finding)> {
    use FindingKind::*;
    let checks_assertions =
        program.has(Feature::Assertion) && (is_wanted(AssertionFails) || is_wanted(AssertionUnproved));
    let checks_indexes = program.has_sized_arrays() && (is_wanted(IndexOutOfBounds) || is_wanted(IndexUnproved));
    let checks_divisors = is_wanted(PossibleDivisionByZero);
    if !checks_assertions && !checks_indexes && !checks_divisors {
        return Vec::new();
    }
    let (mut bounds, mut all) = (None, Vec::new());
    for (index, block) in program.graph().blocks.iter().enumerate() {
        let indexes = if checks_indexes { sized_indexes(block, program) } else { Vec::new() };
        let divisor =
            |node: usize| Some((node, program.terms()[block.nodes[node].term].divisor().filter(|_| checks_divisors)?));
        let divisors: Vec<_> = (0..block.nodes.len()).filter_map(divisor).collect();
        if indexes.is_empty() && divisors.is_empty() && block.action != Action::Assert {
            continue;
        }
        let Some(known) = bounds.get_or_insert_with(|| Bounds::new(program)).at(index) else { continue };
        let mut found = Vec::new();
        for (node, size) in indexes {
            found.extend(known.index(block.nodes[node].term, size).map(|kind| (kind, node)));
        }
        for (node, divisor) in divisors {
            let as_asked_for = |kind| if is_wanted(kind) { kind } else { PossibleDivisionByZero };
            found.extend(known.divisor(divisor).map(|kind| (as_asked_for(kind), node)));
        }
        match known.assertion(block) {
            Some(false) => found.push((AssertionFails, 0)),
            None if block.action == Action::Assert => found.push((AssertionUnproved, 0)),
            _ => {}
        }
        // After a statement with an error nothing is known, so nothing could be proved.
        found.retain(|(kind, _)| !program.has_errors() || matches!(kind, AssertionFails | IndexOutOfBounds));
        all.extend(found.into_iter().map(|(kind, node)| (program.offset_of(index), Finding { kind, node })));
    }
    all
}

/// The node of each index into an array with a declared size, and that size.
pub fn sized_indexes<'a>(block: &Block, program: &'a Program) -> Vec<(usize, &'a Int)> {
    let terms = program.terms();
    let mut found = Vec::new();
    for (node, occurrence) in block.nodes.iter().enumerate() {
        if let Term::Element(array, _) = terms[occurrence.term] {
            found.extend(terms.as_variable(array).and_then(|array| Some((node - 1, program.array_size(array)?))));
        }
    }
    let assigned = block.defs().find(|def| !def.is_strong).and_then(|def| program.array_size(def.variable));
    let index = block.index(terms).and_then(|index| block.nodes.iter().position(|node| *node == index));
    found.extend(index.zip(assigned));
    found
}

impl<'a> Bounds<'a> {
    pub fn new(program: &'a Program) -> Bounds<'a> {
        let intervals = IntervalAnalysis::new(program, &TableOptions::default());
        Bounds { program, constants: Solution::new(program, CONSTANTS), intervals: Solution::new(program, intervals) }
    }

    /// An `assert` that runs get to, and that holds in all of them.
    pub fn proves(&self, block: usize) -> bool {
        self.at(block).is_some_and(|known| known.assertion(&self.program.graph().blocks[block]) == Some(true))
    }

    /// Whether a division in this block stops every run that gets there.
    pub fn always_divides_by_zero(&self, block: usize) -> bool {
        let (nodes, terms) = (&self.program.graph().blocks[block].nodes, self.program.terms());
        let is_zero = |divisor| self.range(block, divisor).is_some_and(|range| range.constant() == Some(&Int::ZERO));
        nodes.iter().filter_map(|node| terms[node.term].divisor()).any(is_zero)
    }

    /// Between which bounds an expression of a block lies, for a message.
    pub fn range(&self, block: usize, term: TermId) -> Option<Interval> {
        self.at(block).map(|known| known.range(term))
    }

    /// `None` if either shows that no run gets there.
    fn at(&self, block: usize) -> Option<Known<'_>> {
        Some(Known {
            bounds: self,
            intervals: self.intervals.incoming(block)?,
            constants: self.constants.incoming(block)?,
        })
    }
}

impl Known<'_> {
    fn assertion(&self, block: &Block) -> Option<bool> {
        let (condition, terms) =
            (block.condition().filter(|_| block.action == Action::Assert)?, self.bounds.program.terms());
        let intervals = &self.bounds.intervals.analysis;
        if intervals.after(block, self.intervals.clone(), terms).is_none() {
            return Some(false);
        }
        self.outcome(condition).or_else(|| intervals.certain_outcome(condition, &self.intervals, terms))
    }

    /// Each side of an `and` may be proved by another analysis.
    fn outcome(&self, condition: TermId) -> Option<bool> {
        let terms = self.bounds.program.terms();
        let by_sides = || match terms[condition] {
            Term::Binary(Operator::Connective(connective), left, right) => {
                Some(connective.apply(self.outcome(left)?, self.outcome(right)?))
            }
            _ => self.bounds.intervals.analysis.certain_outcome(condition, &self.intervals, terms),
        };
        by_sides().or_else(|| CONSTANTS.certain_outcome(condition, &self.constants, terms))
    }

    fn index(&self, index: TermId, size: &Int) -> Option<FindingKind> {
        let (range, size) = (self.range(index), Bound::At(size.clone()));
        let is_within = |value: &Bound| Bound::of(0) <= *value && *value < size;
        let values = CONSTANTS.evaluate(index, &self.constants, self.bounds.program.terms());
        let none_within =
            values.listed().is_some_and(|values| !values.iter().any(|value| is_within(&Bound::At(value.clone()))));
        if none_within || range.high < Bound::of(0) || range.low >= size || size == Bound::of(0) {
            Some(FindingKind::IndexOutOfBounds)
        } else {
            (!is_within(&range.low) || !is_within(&range.high)).then_some(FindingKind::IndexUnproved)
        }
    }

    /// A divisor that constants show to be always 0 has its own finding.
    fn divisor(&self, divisor: TermId) -> Option<FindingKind> {
        let values = CONSTANTS.evaluate(divisor, &self.constants, self.bounds.program.terms());
        let range = self.range(divisor);
        match values.constant().is_none() && values.may_be(&Int::ZERO) && range.contains(&Int::ZERO) {
            true if range.is_atom() => Some(FindingKind::DivisionByZero),
            true => Some(FindingKind::PossibleDivisionByZero),
            false => None,
        }
    }

    fn range(&self, term: TermId) -> Interval {
        let terms = self.bounds.program.terms();
        let range = self.bounds.intervals.analysis.evaluate(term, &self.intervals, terms);
        let values = CONSTANTS.evaluate(term, &self.constants, terms);
        let mut possible = values.listed().unwrap_or_default().iter().filter(|value| range.contains(value));
        let (low, high) = (possible.next(), possible.next_back());
        let exactly = |value: &Int| Bound::At(value.clone());
        low.and_then(|low| Interval::new(exactly(low), exactly(high.unwrap_or(low)))).unwrap_or(range)
    }
}
