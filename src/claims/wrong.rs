//! Says which claims of a text are wrong, and why. In an exercise it says why only where the student asks.

use super::mistakes::{Mistake, are_only_imprecise};
use super::reasons::Reasons;
use super::{Answer, Checker, Claim, Question, Verdict, Vocabulary, WHY, claims_among};
use crate::cancel;
use crate::evidence::Narrator;
use crate::facts::{State, Tables};
use crate::program::Program;
use crate::settings::{Choice, TableOptions};
use crate::text::Span;

/// A larger program is not solved again under other options, since that would hold up a keystroke.
const MOST_BLOCKS_FOR_OTHER_OPTIONS: usize = 2_000;
/// A claim's other mistakes are only counted.
const MOST_EXPLAINED: usize = 3;

pub struct WrongClaim {
    pub span: Span,
    pub message: String,
    /// The blocks that the reasons hinge on, and what each does.
    pub related: Vec<(Span, String)>,
}

/// How much is said of a wrong claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Telling {
    /// Not even which element is wrong.
    Verdict,
    /// No message, since finding the reasons takes a search.
    Place,
    Reasons,
}

/// The first `most` wrong claims, and the number of all. With syntax errors the tables are guesses, so then only
/// malformed claims count. The same goes for an analysis whose definition has a mistake.
pub fn wrong_claims(program: &Program, options: &TableOptions, most: usize) -> (Vec<WrongClaim>, usize) {
    let vocabulary = Vocabulary::of(program.syntax(), options);
    let (tables, mut checker) = (Tables::new(program, options), None);
    let (mut wrong, mut count) = (Vec::new(), 0);
    for claim in claims_among(program.syntax(), &vocabulary) {
        cancel::check();
        let telling = match () {
            () if vocabulary.is_exercise && !claim.asks_why => Telling::Verdict,
            () if wrong.len() < most => Telling::Reasons,
            () => Telling::Place,
        };
        let verdict = match &claim.answer {
            Answer::Malformed(problem) => {
                let span = if problem.span.is_empty() { claim.span } else { problem.span };
                Some(WrongClaim::plain(span, format!("this claim cannot be read: {}", problem.message)))
            }
            Answer::Formula => None,
            _ if program.has_errors() || claim.analysis().is_some_and(|it| tables.is_faulty(it)) => None,
            _ => checker.get_or_insert_with(|| Checker::new(program, options)).check(&claim, telling),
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

impl Checker<'_> {
    /// For a claim in the program's own text.
    pub fn check(&self, claim: &Claim, telling: Telling) -> Option<WrongClaim> {
        let question = claim.question.as_ref()?;
        let right = match self.right_answer(question) {
            Ok(right) => right,
            Err(message) => return Some(WrongClaim::plain(claim.label_span, message)),
        };
        let mistakes = self.mistakes(claim, &right)?;
        let span = match mistakes[..] {
            [Mistake::TooMany(_, span) | Mistake::Foreign(_, span)] => span,
            _ => claim.answer_span,
        };
        Some(match telling {
            Telling::Verdict => WrongClaim::plain(
                claim.answer_span,
                format!("`{question}` is wrong; for the reason, write `{WHY}` after your answer"),
            ),
            Telling::Place => WrongClaim::plain(span, String::new()),
            Telling::Reasons => {
                let (message, related) = self.reasons(claim, question, &right, &mistakes);
                WrongClaim { span, message, related }
            }
        })
    }

    fn reasons(
        &self,
        claim: &Claim,
        question: &Question,
        right: &State,
        mistakes: &[Mistake],
    ) -> (String, Vec<(Span, String)>) {
        let program = self.tables.program;
        let narrator = Narrator { program, label: &|block| program.placed(block).label.to_string() };
        let mut reasons = Reasons { checker: self, question, narrator, related: Vec::new() };
        let mut clauses: Vec<String> =
            mistakes.iter().take(MOST_EXPLAINED).map(|mistake| reasons.explain(mistake)).collect();
        clauses
            .extend((mistakes.len() > MOST_EXPLAINED).then(|| format!("and {} more", mistakes.len() - MOST_EXPLAINED)));
        match (&claim.answer, right) {
            (Answer::Unreachable, _) => clauses.push("the analysis does reach this point".to_owned()),
            (_, State::Unreachable) => clauses.extend(reasons.unreachable()),
            _ => {}
        }
        let is_safe =
            *right == State::Unreachable || !mistakes.is_empty() && are_only_imprecise(mistakes, right.elements());
        clauses.extend(is_safe.then(|| "the claim is safe, but less precise than the analysis".to_owned()));
        clauses.extend(self.other_options(claim, question).map(|flags| match flags {
            "" => "it is right without `--commutative` and `--conditions`".to_owned(),
            _ => format!("it is right with `{flags}`"),
        }));
        reasons.related.dedup();
        (clauses.join("; "), reasons.related)
    }

    /// The flags under which a wrong claim is right: courses differ, and the student's may not use our defaults.
    fn other_options(&self, claim: &Claim, question: &Question) -> Option<&'static str> {
        let (program, analysis) = (self.tables.program, question.analysis()?);
        if self.tables.block_count() > MOST_BLOCKS_FOR_OTHER_OPTIONS {
            return None;
        }
        let choices = analysis.choices.iter().copied().chain(program.has_procedures().then_some(Choice::Context));
        let mut alternatives = choices.flat_map(|choice| self.tables.options.alternatives(choice));
        let fitting = alternatives.find(|(_, options)| Checker::new(program, options).verdict(claim) == Verdict::Right);
        fitting.map(|(flags, _)| flags)
    }
}
