//! Puts evidence into words, for hovers and for wrong claims. Code stands between backticks.

use super::{Evidence, Fact, Origin, Source};
use crate::analysis::Values;
use crate::dataflow::Direction;
use crate::facts::block_text;
use crate::program::Program;
use crate::syntax::Variable;
use crate::text::shortened;

/// A longer path shows only this many blocks at each end, and the one that matters.
const PATH_ENDS: usize = 4;
const MOST_LISTED: usize = 8;

pub struct Narrator<'a> {
    pub program: &'a Program,
    /// Writes the label of the block with this index, which a hover may make a link.
    pub label: &'a dyn Fn(usize) -> String,
}

pub fn code(text: &str) -> String {
    format!("`{}`", shortened(text).replace('`', "'"))
}

impl Narrator<'_> {
    /// A clause such as "`a*b` is killed at 4 (`a := a+1`) on 2 → 3 → 4 → 5 → 3".
    pub fn evidence(&self, fact: Fact, evidence: &Evidence) -> String {
        let (subject, generated) = self.subject(fact);
        let is_forward = fact.direction() == Direction::Forward;
        match evidence {
            Evidence::Killed { path, killer } => {
                let when = if is_forward { "" } else { ", before it is computed," };
                format!(
                    "{subject} {} killed at {}{when}{}",
                    self.is_at(*killer),
                    self.block(*killer),
                    self.on(path, Some(*killer))
                )
            }
            Evidence::Avoided { path } | Evidence::FromBoundary { path } => {
                let stretch = match (&path[..], is_forward) {
                    ([_, _, ..], true) => self.on(path, None),
                    ([_, _, ..], false) => format!("{}, where the program can end", self.on(path, None)),
                    (_, true) => " on the path from the start straight to here".to_owned(),
                    (_, false) => " on the path from here straight to the end".to_owned(),
                };
                match fact {
                    Fact::Live(_) => format!("{subject} counts as live at the end, and is not assigned{stretch}"),
                    _ => format!("{subject} is not {generated}{stretch}"),
                }
            }
            Evidence::AlwaysGenerated { by } => {
                let unchanged = if is_forward { "and not killed since" } else { "before anything kills it" };
                format!("{subject} is {generated} on every path, at {}, {unchanged}", self.labels(by, "or"))
            }
            Evidence::Generated { path } => {
                let far_end = evidence.deciding_blocks(fact)[0];
                let may = self.is_at(far_end);
                let kept = if is_forward && path.len() > 1 { " and not again" } else { "" };
                format!("{subject} {may} {generated} at {}{kept}{}", self.block(far_end), self.on(path, None))
            }
            Evidence::AlwaysKilled { by, or_untouched } => {
                let killers = self.labels(by, "or");
                match (is_forward, by.is_empty(), or_untouched) {
                    (true, true, _) => format!("{subject} is not assigned on any path to here"),
                    (true, false, true) => {
                        format!("on every path {subject} is last assigned at {killers}, or not at all")
                    }
                    (true, false, false) => format!("on every path {subject} is last assigned at {killers}"),
                    (false, true, _) => format!("{subject} is never read again"),
                    (false, false, true) => format!(
                        "on every path {subject} is assigned at {killers} before it is read, or never read again"
                    ),
                    (false, false, false) => {
                        format!("on every path {subject} is assigned at {killers} before it is read")
                    }
                }
            }
        }
    }

    /// A clause such as "`x` gets 2 at 2 (`x := 2`) on 2 → 6, but gets 3 at 4 (`x := 3`) on 4 → 6".
    pub fn origins(&self, variable: Variable, origins: &[Origin]) -> Option<String> {
        let clause = |Origin { source, values, path }: &Origin| {
            let value = if *values == Values::Unknown { "an unknown value".into() } else { code(&values.to_string()) };
            let what = match source {
                Source::Start if *values == Values::Unknown => "is an unknown input".to_owned(),
                Source::Start => "is not assigned".to_owned(),
                Source::Definition if self.program.graph().blocks[path[0]].is_broken() => {
                    format!("may get any value at {}", self.block(path[0]))
                }
                Source::Definition => format!("gets {value} at {}", self.block(path[0])),
                Source::Test(outcome) => format!("is {value} when the test at {} is {outcome}", self.block(path[0])),
            };
            what + &self.on(path, None)
        };
        let clauses: Vec<String> = origins.iter().map(clause).collect();
        (!origins.is_empty()).then(|| format!("{} {}", self.variable(variable), clauses.join(", but ")))
    }

    /// "the test at 4 (`y > x`) is never false".
    pub fn impossible_outcomes(&self, outcomes: &[(usize, bool)]) -> String {
        let clause = |(test, outcome): &(usize, bool)| format!("the test at {} is never {outcome}", self.block(*test));
        cut(outcomes, clause, "and")
    }

    /// "4 (`a := a+1`)".
    pub fn block(&self, block: usize) -> String {
        let text = block_text(self.program, &self.program.graph().blocks[block]);
        format!("{} ({})", (self.label)(block), if text.is_empty() { "unfinished".into() } else { code(&text) })
    }

    /// "1, 3 or 5". A long list is cut with a count.
    pub fn labels(&self, blocks: &[usize], conjunction: &str) -> String {
        cut(blocks, |block| (self.label)(*block), conjunction)
    }

    pub fn variable(&self, variable: Variable) -> String {
        code(self.program.terms().name(variable))
    }

    /// Of a block with an error, nothing is certain.
    fn is_at(&self, block: usize) -> &'static str {
        if self.program.graph().blocks[block].is_broken() { "may be" } else { "is" }
    }

    /// What a fact is about, and the word for generating it.
    fn subject(&self, fact: Fact) -> (String, &'static str) {
        let terms = self.program.terms();
        match fact {
            Fact::Available(term) | Fact::VeryBusy(term) => (code(&terms.print(term)), "computed"),
            Fact::Copy(copy, original) => (code(&format!("{} := {}", terms.name(copy), terms.name(original))), "run"),
            Fact::Reaches(variable, _) => (self.variable(variable), "assigned"),
            Fact::Live(variable) => (self.variable(variable), "read"),
        }
    }

    /// " on 1 → 2 → 3", or nothing for a path that goes nowhere.
    fn on(&self, path: &[usize], kept: Option<usize>) -> String {
        if path.len() < 2 {
            return String::new();
        }
        let kept = path.iter().position(|block| Some(*block) == kept);
        let is_shown = |index: usize| {
            path.len() <= 3 * PATH_ENDS || index < PATH_ENDS || index >= path.len() - PATH_ENDS || Some(index) == kept
        };
        let steps = (0..path.len()).filter_map(|index| match is_shown(index) {
            true => Some((self.label)(path[index])),
            false => is_shown(index - 1).then(|| "…".to_owned()),
        });
        format!(" on {}", steps.collect::<Vec<_>>().join(" → "))
    }
}

fn cut<T>(all: &[T], describe: impl Fn(&T) -> String, conjunction: &str) -> String {
    let mut words: Vec<String> = all.iter().take(MOST_LISTED).map(describe).collect();
    words.extend((all.len() > MOST_LISTED).then(|| format!("{} more", all.len() - MOST_LISTED)));
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => words.concat(),
    }
}
