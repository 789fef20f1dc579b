//! Marks answers against an exercise, which is solved once.
//!
//! Of an answer only the claims count. Its program, options and definitions are the student's to spoil.

use rustc_hash::FxHashMap;

use super::fingerprint::Fingerprint;
use super::sheet::questions_of;
use crate::claims::{Checker, Score, Verdict, Vocabulary, claims_among};
use crate::facts::State;
use crate::program::Program;
use crate::settings::TableOptions;

pub struct Marker<'a> {
    checker: Checker<'a>,
    vocabulary: Vocabulary,
    fingerprint: Fingerprint,
    /// In the order of the exercise.
    pub questions: Vec<Asked>,
    index_by_name: FxHashMap<String, usize>,
}

pub struct Asked {
    /// `AEentry(3)`.
    pub name: String,
    right: State,
    /// How all the answers so far did on it.
    pub score: Score,
}

pub struct Marked {
    pub score: Score,
    /// How its blocks or flow differ from the exercise's.
    pub change: Option<String>,
}

impl<'a> Marker<'a> {
    /// The error says which claim of the exercise has no right answer.
    pub fn new(exercise: &'a Program, options: &'a TableOptions) -> Result<Marker<'a>, String> {
        let checker = Checker::new(exercise, options);
        let mut questions = Vec::new();
        for question in questions_of(exercise, options) {
            let right = checker.right_answer(&question).map_err(|why| format!("`{question}` has no answer: {why}"))?;
            questions.push(Asked { name: question.to_string(), right, score: Score::default() });
        }
        Ok(Marker {
            checker,
            vocabulary: Vocabulary::of(exercise.syntax(), options),
            fingerprint: Fingerprint::of(exercise),
            index_by_name: questions.iter().enumerate().map(|(index, asked)| (asked.name.clone(), index)).collect(),
            questions,
        })
    }

    pub fn mark(&mut self, answer: &Program) -> Marked {
        let mut verdicts = vec![Verdict::Blank; self.questions.len()];
        for claim in claims_among(answer.syntax(), &self.vocabulary) {
            let index = claim.question.as_ref().and_then(|question| self.index_by_name.get(&question.to_string()));
            if let Some(&index) = index {
                verdicts[index] =
                    self.checker.verdict_against(&claim, &self.questions[index].right).max(verdicts[index]);
            }
        }
        for (asked, verdict) in self.questions.iter_mut().zip(&verdicts) {
            asked.score.add(*verdict);
        }
        Marked { score: verdicts.into_iter().collect(), change: self.fingerprint.difference(answer) }
    }
}
