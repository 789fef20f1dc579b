//! Says why each mistake is one.

use super::mistakes::Mistake;
use crate::evidence::{Narrator, Source, code, evidence, nearest_widening, obstacles, origins};
use crate::facts::{Element, Point};
use crate::framework::{Instance, ValueFacts};
use crate::syntax::Variable;
use crate::text::Span;

const MOST_RELATED: usize = 3;

pub struct Reasons<'a> {
    pub analysis: &'a Instance<'a>,
    pub narrator: Narrator<'a>,
    pub point: Point,
    /// The blocks that the reasons hinge on, and what each does.
    pub related: Vec<(Span, String)>,
}

impl Reasons<'_> {
    pub fn unreachable(&self) -> Option<String> {
        let facts = self.analysis.values()?;
        let obstacles = obstacles(self.narrator.program.graph(), self.point, |point| facts.is_reachable(point));
        Some(format!("this point is `unreachable`, because {}", self.narrator.obstacles(&obstacles)))
    }

    pub fn explain(&mut self, mistake: &Mistake) -> String {
        let program = self.narrator.program;
        let written = |span: &Span| code(&span.of(program.text()).split_whitespace().collect::<Vec<_>>().join(" "));
        let (element, shown, holds) = match mistake {
            Mistake::Foreign(reason, span) => return format!("{} does not belong: {reason}", written(span)),
            Mistake::TooMany(element, span) => (element, written(span), false),
            Mistake::Missing(element) => (element, code(&element.text(program.terms())), true),
        };
        let mut verdict = if holds { "is missing" } else { "does not belong" }.to_owned();
        let reason = match (element.valued(), self.analysis.values()) {
            (Some((variable, _)), Some(facts)) => {
                if let Some(right) = facts.value(variable, self.point).filter(|_| !holds) {
                    verdict = format!("should be {}", code(&Element::Value(variable, right).text(program.terms())));
                }
                self.value(variable, &*facts)
            }
            _ => Some(self.fact(element, holds, &shown)),
        };
        // "`a+b` is missing: it is computed…"
        let reason =
            reason.map(|reason| reason.strip_prefix(&shown).map_or(reason.clone(), |rest| format!("it{rest}")));
        format!("{shown} {verdict}{}", reason.map(|reason| format!(": {reason}")).unwrap_or_default())
    }

    fn fact(&mut self, fact: &Element, holds: bool, shown: &str) -> String {
        let evidence = evidence(self.analysis, fact, self.point);
        if evidence.holds() != holds {
            return self.narrator.confused_calls(self.analysis.tables.options.context);
        }
        for block in evidence.deciding_blocks(self.analysis.direction()).iter().take(MOST_RELATED) {
            self.relate(*block, format!("{shown} is {} here", if holds { "generated" } else { "killed" }));
        }
        self.narrator.evidence(self.analysis.descriptor(), fact, &evidence)
    }

    fn value(&mut self, variable: Variable, facts: &dyn ValueFacts) -> Option<String> {
        let program = self.narrator.program;
        let origins = origins(program, facts, variable, self.point);
        for origin in origins.iter().filter(|origin| origin.source != Source::Start) {
            let what =
                format!("{} is {} after this", self.narrator.variable(variable), code(&origin.value.to_string()));
            self.relate(origin.path[0], what);
        }
        let Some(widened) = nearest_widening(program, facts, variable, self.point) else {
            return self.narrator.origins(variable, &origins);
        };
        self.relate(widened.block, format!("{} is widened here", self.narrator.variable(widened.variable)));
        let origins = self.narrator.origins(variable, &origins).map(|origins| origins + ", and ").unwrap_or_default();
        Some(origins + &self.narrator.widening(&widened))
    }

    fn relate(&mut self, block: usize, what: String) {
        self.related.push((self.analysis.tables.block(block).whole_span(), what));
    }
}
