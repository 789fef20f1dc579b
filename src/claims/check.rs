//! Compares claims with the tables.

use rustc_hash::FxHashMap;

use super::mistakes::{Mistake, mistakes};
use super::resolve::Resolver;
use super::{Answer, Claim, Column, Question, Score, Verdict, graph};
use crate::cancel;
use crate::facts::{Element, State, Tables};
use crate::framework::{Instance, Kind, Shown};
use crate::program::Program;
use crate::settings::TableOptions;

/// The claims need not stand in its program's text.
pub struct Checker<'a> {
    pub tables: Tables<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, options: &'a TableOptions) -> Checker<'a> {
        Checker { tables: Tables::new(program, options) }
    }

    /// What the table has, or why there is no such cell.
    pub fn right_answer(&self, question: &Question) -> Result<State, String> {
        let (analysis, column, label) = match question {
            Question::Graph(part) => return Ok(graph::right_answer(*part, &self.tables)),
            Question::Cell(analysis, column, label) => (analysis, *column, label),
        };
        let block = self.block_of(question).ok_or_else(|| format!("no block has the label {label}"))?;
        let analysis =
            Instance::new(analysis, &self.tables).map_err(|why| format!("this claim cannot be checked: {why}"))?;
        if let Column::Facts(side) = column {
            let state = analysis.facts(block).at(side);
            return state.ok_or_else(|| format!("block {label} is no test, so it has only `entry` and `exit`"));
        }
        let none = || {
            format!(
                "{} has no kill and gen sets, since what a block does depends on what reaches it",
                analysis.names().symbol
            )
        };
        let Kind::KillGen(problem) = analysis.kind() else { return Err(none()) };
        let sets = problem.kill_gen_sets(self.tables.block(block)).ok_or_else(none)?;
        let set = if column == Column::Kill { &sets.killed } else { &sets.generated };
        Ok(self.tables.in_scope(problem.show(set, &self.tables), block))
    }

    /// The same as a claim would write it.
    pub fn right_text(&self, question: &Question) -> Result<String, String> {
        let right = self.right_answer(question)?;
        Ok(match question {
            Question::Graph(part) => graph::answer_text(*part, &right, &self.tables),
            Question::Cell(..) if matches!(right, State::Set(_)) => {
                State::Set(right.elements().iter().map(with_quotes).collect()).text(self.tables.program.terms())
            }
            Question::Cell(..) => right.text(self.tables.program.terms()),
        })
    }

    /// A formula is not yet an answer, and what cannot be read is wrong.
    pub fn verdict(&self, claim: &Claim) -> Verdict {
        match (&claim.answer, &claim.question) {
            _ if claim.is_left_empty => Verdict::Blank,
            (Answer::Blank | Answer::Formula, _) => Verdict::Blank,
            (Answer::Malformed(_), _) | (_, None) => Verdict::Wrong,
            (Answer::Set(_) | Answer::Unreachable, Some(question)) => {
                self.right_answer(question).map_or(Verdict::Wrong, |right| self.verdict_against(claim, &right))
            }
        }
    }

    /// For many claims on one question, whose right answer is found once.
    pub fn verdict_against(&self, claim: &Claim, right: &State) -> Verdict {
        match claim.answer {
            _ if claim.is_left_empty => Verdict::Blank,
            Answer::Blank | Answer::Formula => Verdict::Blank,
            Answer::Set(_) | Answer::Unreachable if self.mistakes(claim, right).is_none() => Verdict::Right,
            Answer::Set(_) | Answer::Unreachable | Answer::Malformed(_) => Verdict::Wrong,
        }
    }

    /// Each question counts once, however many claims answer it.
    pub fn score<'c>(&self, claims: impl IntoIterator<Item = &'c Claim>) -> Score {
        let mut verdicts = FxHashMap::default();
        for claim in claims.into_iter().filter(|claim| !matches!(claim.answer, Answer::Formula)) {
            cancel::check();
            let question = claim.question.as_ref().map(Question::to_string).ok_or(claim.span);
            let verdict = verdicts.entry(question).or_insert(Verdict::Blank);
            *verdict = self.verdict(claim).max(*verdict);
        }
        verdicts.into_values().collect()
    }

    pub(super) fn block_of(&self, question: &Question) -> Option<usize> {
        self.tables.find_label(question.label()?)
    }

    /// `None` unless the claim is wrong. It has no single mistakes if it errs about whether the point is reachable.
    pub(super) fn mistakes(&self, claim: &Claim, right: &State) -> Option<Vec<Mistake>> {
        match (&claim.answer, right) {
            (Answer::Blank | Answer::Formula | Answer::Malformed(_), _) | (Answer::Unreachable, State::Unreachable) => {
                None
            }
            (Answer::Unreachable, _) | (Answer::Set(_), State::Unreachable) => Some(Vec::new()),
            (Answer::Set(claimed), _) => {
                let question = claim.question.as_ref()?;
                let resolver = Resolver {
                    tables: &self.tables,
                    notation: question.notation(),
                    terms: &claim.terms,
                    scope: self.block_of(question).and_then(|block| self.tables.program.scope_of(block)),
                };
                Some(mistakes(&resolver, claimed, right.elements())).filter(|mistakes| !mistakes.is_empty())
            }
        }
    }
}

/// A word that would not be read back as one gets its quotes.
fn with_quotes(element: &Element) -> Element {
    match element {
        Element::Tuple(parts) => Element::Tuple(parts.iter().map(with_quotes).collect()),
        Element::Word(word) if !word.starts_with(char::is_alphabetic) || !word.chars().all(char::is_alphanumeric) => {
            Element::Word(format!("\"{word}\"").into())
        }
        _ => element.clone(),
    }
}
