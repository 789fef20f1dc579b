//! Compares claims with the tables, and says what is wrong and why.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::resolve;
use super::{Answer, Claim, Claimed, claims};
use crate::analysis::Values;
use crate::cancel;
use crate::evidence::{Constants, Fact, Narrator, Point, Side, Source, code, evidence};
use crate::facts::{Element, State, Tables};
use crate::program::Program;
use crate::settings::TableOptions;
use crate::syntax::{Label, Variable};
use crate::text::Span;

/// A claim's other mistakes are only counted.
const MOST_EXPLAINED: usize = 3;

pub struct WrongClaim {
    pub span: Span,
    pub message: String,
    /// The blocks that the reasons hinge on, and what each does.
    pub related: Vec<(Span, String)>,
}

/// The first `most` wrong claims, and the number of all. With syntax errors the tables are guesses, so then only
/// malformed claims count.
pub fn wrong_claims(program: &Program, options: &TableOptions, most: usize) -> (Vec<WrongClaim>, usize) {
    let mut checker = None;
    let (mut wrong, mut count) = (Vec::new(), 0);
    for claim in claims(program.syntax()) {
        cancel::check();
        let verdict = match &claim.answer {
            Answer::Malformed(problem) => {
                let span = if problem.span.is_empty() { claim.span } else { problem.span };
                Some(WrongClaim::plain(span, format!("this claim cannot be read: {}", problem.message)))
            }
            Answer::Formula => None,
            _ if program.has_errors() => None,
            _ => checker.get_or_insert_with(|| Checker::new(program, options)).check(&claim, wrong.len() < most),
        };
        count += usize::from(verdict.is_some());
        wrong.extend(verdict.filter(|_| count <= most));
    }
    (wrong, count)
}

impl WrongClaim {
    fn plain(span: Span, message: String) -> WrongClaim {
        WrongClaim { span, message, related: Vec::new() }
    }
}

pub struct Checker<'a> {
    tables: Tables<'a>,
    blocks: FxHashMap<Label, usize>,
    constants: Option<Constants<'a>>,
}

enum Mistake {
    Missing(Element),
    TooMany(Element, Span),
    /// It is in no table of this program, for this reason.
    Foreign(String, Span),
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, options: &'a TableOptions) -> Checker<'a> {
        let blocks = program.graph().blocks.iter().enumerate().map(|(index, block)| (block.label, index)).collect();
        Checker { tables: Tables::new(program, options), blocks, constants: None }
    }

    /// What the table has at the claim's point, or why there is no such point.
    pub fn right_answer(&self, claim: &Claim) -> Result<(Point, State), String> {
        let (label, _) = claim.label.ok_or("this claim has no label")?;
        let block = *self.blocks.get(&label).ok_or_else(|| format!("no block has the label {label}"))?;
        let facts = self.tables.facts(claim.analysis, block);
        let state = match (claim.side, facts.branches) {
            (Side::Entry, _) => facts.entry,
            (Side::Exit, _) => facts.exit,
            (Side::Edge(outcome), Some([if_true, if_false])) => {
                if outcome {
                    if_true
                } else {
                    if_false
                }
            }
            (Side::Edge(_), None) => {
                return Err(format!("block {label} is no test, so it has only `entry` and `exit`"));
            }
        };
        Ok((Point { block, side: claim.side }, state))
    }

    /// Finding the reasons takes a search, so it is left out for a claim that will only be counted.
    pub fn check(&mut self, claim: &Claim, gives_reasons: bool) -> Option<WrongClaim> {
        let (point, right) = match self.right_answer(claim) {
            Ok(answer) => answer,
            Err(message) => return Some(WrongClaim::plain(claim.label?.1, message)),
        };
        let mut wrong = WrongClaim::plain(claim.answer_span, String::new());
        let program = self.tables.program;
        let narrator = Narrator { program, label: &|block| program.graph().blocks[block].label.to_string() };
        let reasons = match (&claim.answer, &right) {
            (Answer::Blank | Answer::Formula | Answer::Malformed(_), _) | (Answer::Unreachable, State::Unreachable) => {
                return None;
            }
            (Answer::Unreachable, _) => vec!["the analysis does reach this point".to_owned()],
            (Answer::Set(_), State::Unreachable) => {
                let outcomes = self.constants().impossible_outcomes(point);
                vec![format!("this point is `unreachable`, because {}", narrator.impossible_outcomes(&outcomes))]
            }
            (Answer::Set(claimed), _) => {
                let mistakes = self.mistakes(claim, claimed, right.elements());
                match &mistakes[..] {
                    [] => return None,
                    [Mistake::TooMany(_, span) | Mistake::Foreign(_, span)] => wrong.span = *span,
                    _ => {}
                }
                let explained = mistakes.iter().take(if gives_reasons { MOST_EXPLAINED } else { 0 });
                let mut reasons: Vec<String> = explained
                    .map(|mistake| self.explain(claim, mistake, point, &narrator, &mut wrong.related))
                    .collect();
                reasons.extend(
                    (mistakes.len() > reasons.len()).then(|| format!("and {} more", mistakes.len() - reasons.len())),
                );
                reasons
            }
        };
        wrong.message = reasons.join("; ");
        wrong.related.dedup();
        Some(wrong)
    }

    /// Those that are too many, as written, and then the missing ones in the table's order.
    fn mistakes(&self, claim: &Claim, claimed: &[(Claimed, Span)], right: &[Element]) -> Vec<Mistake> {
        let (program, tracked) = (self.tables.program, self.tables.options.tracked());
        let terms = program.terms();
        let key = |element: &Element| match *element {
            Element::Expression(term) => terms.print(tracked.key(term, terms).unwrap_or(term)),
            _ => element.text(terms),
        };
        let right_keys: FxHashSet<String> = right.iter().map(key).collect();
        let (mut mistakes, mut claimed_keys, mut valued) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        let known: FxHashSet<_> = right.iter().filter_map(valued_variable).collect();
        for (written, span) in claimed {
            let element = match resolve(&self.tables, &self.blocks, claim, written) {
                Ok(element) => element,
                Err(reason) => {
                    mistakes.push(Mistake::Foreign(reason, *span));
                    continue;
                }
            };
            valued.extend(valued_variable(&element));
            // The tables leave out a variable of which nothing is known, but a claim may list it.
            let is_rightly_unknown =
                matches!(&element, Element::Value(variable, Values::Unknown) if !known.contains(variable));
            if claimed_keys.insert(key(&element)) && !right_keys.contains(&key(&element)) && !is_rightly_unknown {
                mistakes.push(Mistake::TooMany(element, *span));
            }
        }
        let is_mentioned = |element: &&Element| {
            claimed_keys.contains(&key(element))
                || valued_variable(element).is_some_and(|variable| valued.contains(&variable))
        };
        mistakes.extend(right.iter().filter(|element| !is_mentioned(element)).cloned().map(Mistake::Missing));
        mistakes
    }

    fn explain(
        &mut self,
        claim: &Claim,
        mistake: &Mistake,
        point: Point,
        narrator: &Narrator,
        related: &mut Vec<(Span, String)>,
    ) -> String {
        let (program, options) = (self.tables.program, self.tables.options);
        let mut relate = |block: usize, what: String| related.push((program.graph().blocks[block].whole_span(), what));
        let written = |span: &Span| code(&span.of(program.text()).split_whitespace().collect::<Vec<_>>().join(" "));
        let (element, shown, mut verdict) = match mistake {
            Mistake::Foreign(reason, span) => return format!("{} does not belong: {reason}", written(span)),
            Mistake::TooMany(element, span) => (element, written(span), "does not belong".to_owned()),
            Mistake::Missing(element) => (element, code(&element.text(program.terms())), "is missing".to_owned()),
        };
        let reason = if let Element::Value(variable, _) = *element {
            if let (Mistake::TooMany(..), Some(environment)) = (mistake, self.constants().at(point)) {
                verdict = format!(
                    "should be {}",
                    code(&Element::Value(variable, environment.get(variable)).text(program.terms()))
                );
            }
            let origins = self.constants().origins(variable, point);
            for origin in origins.iter().filter(|origin| origin.source != Source::Start) {
                relate(
                    origin.path[0],
                    format!("{} is {} after this", narrator.variable(variable), code(&origin.values.to_string())),
                );
            }
            narrator.origins(variable, &origins)
        } else {
            Fact::of(claim.analysis, element).map(|fact| {
                let evidence = evidence(program, options, fact, point);
                let what = if evidence.holds() { "generated" } else { "killed" };
                evidence
                    .deciding_blocks(fact)
                    .iter()
                    .take(MOST_EXPLAINED)
                    .for_each(|block| relate(*block, format!("{shown} is {what} here")));
                narrator.evidence(fact, &evidence)
            })
        };
        // "`a+b` is missing: it is computed…"
        let reason =
            reason.map(|reason| reason.strip_prefix(&shown).map_or(reason.clone(), |rest| format!("it{rest}")));
        format!("{shown} {verdict}{}", reason.map(|reason| format!(": {reason}")).unwrap_or_default())
    }

    fn constants(&mut self) -> &mut Constants<'a> {
        self.constants
            .get_or_insert_with(|| Constants::new(self.tables.program, self.tables.options.constant_propagation()))
    }
}

fn valued_variable(element: &Element) -> Option<Variable> {
    match element {
        Element::Value(variable, _) => Some(*variable),
        _ => None,
    }
}
