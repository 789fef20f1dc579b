//! A variable's value and why it is not constant, its reaching definitions, and why it is live.

use super::Page;
use crate::analysis::Values;
use crate::evidence::{code, evidence, nearest_widening, obstacles, origins};
use crate::facts::{Element, Point};
use crate::ide::mentions::{Mention, Role};
use crate::ide::navigation::reaching_definitions;
use crate::syntax::Variable;
use crate::text::listed;

/// Up to this many definitions are shown with their code.
const MOST_QUOTED: usize = 3;
/// Intervals are solved afresh after each edit, which in a larger program would hold up every hover.
const MOST_BLOCKS_FOR_INTERVALS: usize = 2_000;

impl Page<'_> {
    pub(super) fn variable(&self, mention: &Mention) -> Option<String> {
        let variable = mention.variable(self.program)?;
        let is_assigned = mention.role == Role::Write && !self.program.graph().blocks[self.index].is_broken();
        let mut points = if self.program.is_array(variable) {
            Vec::new()
        } else {
            self.values(variable, is_assigned).unwrap_or_default()
        };
        points.push(self.definitions(variable, is_assigned && !self.program.is_array(variable)));
        points.extend(self.liveness(variable));
        let kind = if self.program.is_array(variable) { "Array" } else { "Variable" };
        Some(self.list(kind, &self.narrator.variable(variable), points))
    }

    fn values(&self, variable: Variable, is_assigned: bool) -> Option<Vec<String>> {
        let point = if is_assigned { Point::exit(self.index) } else { Point::entry(self.index) };
        let constants = self.tables.analysis("cp").ok()?.values()?;
        let Some(value) = constants.value(variable, point) else {
            let obstacles = obstacles(self.program.graph(), point, |point| constants.is_reachable(point));
            return Some(vec![format!("No value: this never runs, because {}", self.narrator.obstacles(&obstacles))]);
        };
        let values: &Values = value.downcast()?;
        let mut points = vec![format!("{}: {}", if is_assigned { "New value" } else { "Value" }, in_words(values))];
        if values.constant().is_none() && self.program.block_count() <= MOST_BLOCKS_FOR_INTERVALS {
            points.extend(self.interval(variable, point, values));
        }
        if !is_assigned && values.constant().is_none() {
            let why = self.narrator.origins(variable, &origins(self.program, &*constants, variable, point));
            points.extend(why.map(|why| format!("Not constant: {why}")));
        }
        Some(points)
    }

    /// Only if it says more than the constants.
    fn interval(&self, variable: Variable, point: Point, constants: &Values) -> Option<String> {
        let intervals = self.tables.analysis("interval").ok()?.values()?;
        let interval = intervals.value(variable, point).filter(|interval| !interval.is_unknown())?;
        if constants.listed().is_some_and(|values| values.iter().all(|value| interval.contains(value))) {
            return None;
        }
        let widened = nearest_widening(self.program, &*intervals, variable, point);
        let why = widened.map(|widened| format!(" ({})", self.narrator.widening(&widened))).unwrap_or_default();
        Some(format!("Interval: {}{why}", code(&interval.to_string())))
    }

    fn definitions(&self, variable: Variable, is_assigned: bool) -> String {
        let (blocks, start_reaches) = reaching_definitions(self.program, variable, self.index);
        let mut sources: Vec<String> = match blocks.len() {
            0..=MOST_QUOTED => blocks.iter().map(|block| self.narrator.block(*block)).collect(),
            _ => vec![self.narrator.labels(&blocks, "and")],
        };
        if start_reaches {
            sources.insert(0, "? (its start value)".to_owned());
        }
        format!("{}: {}", if is_assigned { "Overwrites" } else { "Reaching definitions" }, sources.join(", "))
    }

    fn liveness(&self, variable: Variable) -> Option<String> {
        let (analysis, fact) = (self.tables.analysis("lv").ok()?, Element::Variable(variable));
        let why = evidence(&analysis, &fact, Point::exit(self.index));
        if self.program.has_procedures() && !why.holds() && analysis.facts(self.index).exit.elements().contains(&fact) {
            return Some(format!(
                "Live after this block: {}",
                self.narrator.confused_calls(self.tables.options.context)
            ));
        }
        let verdict = if why.holds() { "Live" } else { "Not live" };
        Some(format!("{verdict} after this block: {}", self.narrator.evidence(analysis.descriptor(), &fact, &why)))
    }
}

pub(super) fn in_words(values: &Values) -> String {
    match values {
        Values::Unknown => "unknown".to_owned(),
        Values::OneOf(possible) if !possible.is_empty() => format!("one of {}", code(&values.to_string())),
        Values::Except(excluded) => {
            let excluded: Vec<String> = excluded.iter().map(|value| code(&value.to_string())).collect();
            format!("anything except {}", listed(&excluded))
        }
        Values::Exactly(_) | Values::OneOf(_) => code(&values.to_string()),
    }
}
