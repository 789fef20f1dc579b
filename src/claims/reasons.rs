//! Says why each mistake is one.

use super::mistakes::Mistake;
use super::{Checker, Column, Question, graph};
use crate::evidence::{Narrator, Source, code, evidence, nearest_widening, obstacles, origins};
use crate::facts::{Element, Point};
use crate::framework::{Effect, Instance, Notation, Shape, ValueFacts};
use crate::syntax::Variable;
use crate::text::Span;

const MOST_RELATED: usize = 3;

pub struct Reasons<'a> {
    pub checker: &'a Checker<'a>,
    pub question: &'a Question,
    pub narrator: Narrator<'a>,
    /// The blocks that the reasons hinge on, and what each does.
    pub related: Vec<(Span, String)>,
}

impl<'a> Reasons<'a> {
    pub fn unreachable(&self) -> Option<String> {
        let (analysis, Column::Facts(side), block) = self.cell()? else { return None };
        let (facts, point) = (analysis.values()?, Point { block, side });
        let obstacles = obstacles(self.narrator.program.graph(), point, |point| facts.is_reachable(point));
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
        let reason = match (self.question, self.cell()) {
            (Question::Graph(part), _) => graph::reason(*part, element, holds, &self.narrator),
            (_, Some((analysis, Column::Facts(side), block))) => match (element.valued(), analysis.values()) {
                (Some((variable, _)), Some(facts)) => {
                    if let Some(right) = facts.value(variable, Point { block, side }).filter(|_| !holds) {
                        verdict = format!("should be {}", code(&Element::Value(variable, right).text(program.terms())));
                    }
                    self.value(variable, &*facts, Point { block, side })
                }
                _ => Some(self.fact(&analysis, element, Point { block, side }, holds, &shown)),
            },
            (_, Some((analysis, Column::Kill, block))) => Some(self.killed(&analysis, element, block, holds)),
            (_, Some((analysis, Column::Gen, block))) => Some(self.generated(&analysis, element, block, holds)),
            (Question::Cell(..), None) => None,
        };
        // "`a+b` is missing: it is computed…"
        let reason =
            reason.map(|reason| reason.strip_prefix(&shown).map_or(reason.clone(), |rest| format!("it{rest}")));
        format!("{shown} {verdict}{}", reason.map(|reason| format!(": {reason}")).unwrap_or_default())
    }

    fn cell(&self) -> Option<(Instance<'a>, Column, usize)> {
        let Question::Cell(analysis, column, _) = self.question else { return None };
        Some((Instance::new(analysis, &self.checker.tables).ok()?, *column, self.checker.block_of(self.question)?))
    }

    fn fact(&mut self, analysis: &Instance, fact: &Element, point: Point, holds: bool, shown: &str) -> String {
        let evidence = evidence(analysis, fact, point);
        if evidence.holds() != holds {
            return self.narrator.confused_calls(analysis.tables.options.context);
        }
        for block in evidence.deciding_blocks(analysis.direction()).iter().take(MOST_RELATED) {
            self.relate(*block, format!("{shown} is {} here", if holds { "generated" } else { "killed" }));
        }
        self.narrator.evidence(analysis.descriptor(), fact, &evidence)
    }

    /// A built-in analysis kills a fact by assigning one of its variables.
    fn killed(&self, analysis: &Instance, fact: &Element, block: usize, holds: bool) -> String {
        let (terms, place) = (self.narrator.program.terms(), self.narrator.block(block));
        let is_built_in = !matches!(analysis.descriptor().notation, Notation::Set(Shape::Any));
        let never_holds = || {
            let generates = |block| analysis.effect(fact, block) == Effect::Generates;
            !analysis.boundary().elements().contains(fact) && !(0..analysis.tables.block_count()).any(generates)
        };
        let mut assigned = analysis.tables.block(block).defs().map(|def| def.variable);
        match assigned.find(|assigned| is_built_in && fact.mentions(|variable| variable == *assigned, terms)) {
            Some(variable) if holds => format!("{} is assigned at {place}", self.narrator.variable(variable)),
            None if is_built_in && !holds && matches!(fact, Element::Variable(_)) => {
                format!("it is not assigned at {place}")
            }
            None if !is_built_in && !holds && matches!(fact, Element::Tuple(_)) && never_holds() => {
                "nothing generates it, and a kill set lists only the facts of the analysis".to_owned()
            }
            None if is_built_in && !holds && fact.mentions(|_| true, terms) => {
                format!("no variable of it is assigned at {place}")
            }
            _ => format!("it is {}killed at {place}", if holds { "" } else { "not " }),
        }
    }

    fn generated(&self, analysis: &Instance, fact: &Element, block: usize, holds: bool) -> String {
        let (wording, place) = (analysis.descriptor().wording, self.narrator.block(block));
        let (subject, generated) = (code(&(wording.subject)(fact, self.narrator.program.terms())), wording.generated);
        match analysis.effect(fact, block) {
            _ if holds => format!("{subject} is {generated} at {place}"),
            Effect::GeneratesAndKills => format!("{subject} is {generated} at {place}, but that block then kills it"),
            _ if matches!(fact, Element::Tuple(_) | Element::Label(_)) => format!("it is not generated at {place}"),
            Effect::Generates | Effect::Kills | Effect::Passes => format!("{subject} is not {generated} at {place}"),
        }
    }

    fn value(&mut self, variable: Variable, facts: &dyn ValueFacts, point: Point) -> Option<String> {
        let program = self.narrator.program;
        let origins = origins(program, facts, variable, point);
        for origin in origins.iter().filter(|origin| origin.source != Source::Start) {
            let what =
                format!("{} is {} after this", self.narrator.variable(variable), code(&origin.value.to_string()));
            self.relate(origin.path[0], what);
        }
        let Some(widened) = nearest_widening(program, facts, variable, point) else {
            return self.narrator.origins(variable, &origins);
        };
        self.relate(widened.block, format!("{} is widened here", self.narrator.variable(widened.variable)));
        let origins = self.narrator.origins(variable, &origins).map(|origins| origins + ", and ").unwrap_or_default();
        Some(origins + &self.narrator.widening(&widened))
    }

    fn relate(&mut self, block: usize, what: String) {
        self.related.push((self.narrator.program.placed(block).whole_span(), what));
    }
}
