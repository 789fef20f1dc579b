//! A variable's value and why it is not constant, its reaching definitions, and why it is live.

use super::Page;
use crate::analysis::Values;
use crate::evidence::{Fact, Point, code, evidence};
use crate::ide::mentions::{Mention, Role};
use crate::ide::navigation::reaching_definitions;
use crate::syntax::Variable;
use crate::text::listed;

/// Up to this many definitions are shown with their code.
const MOST_QUOTED: usize = 3;

impl Page<'_> {
    pub(super) fn variable(&mut self, mention: &Mention) -> Option<String> {
        let variable = self.program.find_variable(&mention.name(self.program))?;
        let is_assigned = mention.role == Role::Write && !self.program.graph().blocks[self.index].is_broken();
        let mut points = self.values(variable, is_assigned);
        points.extend([self.definitions(variable, is_assigned), self.liveness(variable)]);
        Some(self.list("Variable", &self.narrator.variable(variable), points))
    }

    fn values(&mut self, variable: Variable, is_assigned: bool) -> Vec<String> {
        let point = if is_assigned { Point::exit(self.index) } else { Point::entry(self.index) };
        let Some(environment) = self.constants.at(point) else {
            let outcomes = self.constants.impossible_outcomes(point);
            return vec![format!(
                "No value: this never runs, because {}",
                self.narrator.impossible_outcomes(&outcomes)
            )];
        };
        let values = environment.get(variable);
        let mut points = vec![format!("{}: {}", if is_assigned { "New value" } else { "Value" }, in_words(&values))];
        if !is_assigned && values.constant().is_none() {
            let why = self.narrator.origins(variable, &self.constants.origins(variable, point));
            points.extend(why.map(|why| format!("Not constant: {why}")));
        }
        points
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

    fn liveness(&self, variable: Variable) -> String {
        let fact = Fact::Live(variable);
        let why = evidence(self.program, self.tables.options, fact, Point::exit(self.index));
        format!(
            "{} after this block: {}",
            if why.holds() { "Live" } else { "Not live" },
            self.narrator.evidence(fact, &why)
        )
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
