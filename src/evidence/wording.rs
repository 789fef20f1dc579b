//! Puts evidence into words, for hovers and for wrong claims. Code stands between backticks.

use super::{Evidence, Obstacle, Origin, Source, Widened};
use crate::dataflow::Direction;
use crate::facts::{AnyValue, Element, block_text};
use crate::framework::{Descriptor, Wording};
use crate::program::Program;
use crate::syntax::Variable;
use crate::text::shortened;

/// A longer path shows only this many blocks at each end, and the one that matters.
const PATH_ENDS: usize = 4;
const MOST_LISTED: usize = 8;

#[derive(Clone, Copy)]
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
    pub fn evidence(&self, analysis: &Descriptor, fact: &Element, evidence: &Evidence) -> String {
        let Wording { generated, killed, holding, subject } = analysis.wording;
        let subject = code(&subject(fact, self.program.terms()));
        let is_forward = analysis.direction == Direction::Forward;
        let boundary = if is_forward { "start" } else { "end" };
        let stretch = |path: &[usize]| match (path, is_forward) {
            ([_, _, ..], true) => self.on(path, None),
            ([_, _, ..], false) => format!("{}, where the program can end", self.on(path, None)),
            (_, true) => " on the path from the start straight to here".to_owned(),
            (_, false) => " on the path from here straight to the end".to_owned(),
        };
        match evidence {
            Evidence::Killed { path, killer } => {
                let when = if is_forward { String::new() } else { format!(", before it is {generated},") };
                let (is, on) = (self.is_at(*killer), self.on(path, Some(*killer)));
                format!("{subject} {is} {killed} at {}{when}{on}", self.block(*killer)).trim_end_matches(',').to_owned()
            }
            Evidence::FromBoundary { path } if generated != killed => {
                format!("{subject} counts as {holding} at the {boundary}, and is not {killed}{}", stretch(path))
            }
            Evidence::Avoided { path } | Evidence::FromBoundary { path } => {
                format!("{subject} is not {generated}{}", stretch(path))
            }
            Evidence::AlwaysGenerated { by, or_untouched } => {
                let unchanged = if is_forward { "and not killed since" } else { "before anything kills it" };
                let labels = self.labels(by, "or");
                match (by.is_empty(), or_untouched) {
                    (true, true) => format!("{subject} counts as {holding} at the {boundary}, and no path kills it"),
                    (true, false) => format!("no path joins this point and the {boundary}, so none refutes {subject}"),
                    (false, true) => format!(
                        "on every path {subject} is {generated} at {labels} or holds at the {boundary}, {unchanged}"
                    ),
                    (false, false) => format!("{subject} is {generated} on every path, at {labels}, {unchanged}"),
                }
            }
            Evidence::Generated { path } => {
                let far_end = evidence.deciding_blocks(analysis.direction)[0];
                let kept = match is_forward && path.len() > 1 {
                    true if generated == killed => " and not again".to_owned(),
                    true => format!(" and not {killed}"),
                    false => String::new(),
                };
                format!(
                    "{subject} {} {generated} at {}{kept}{}",
                    self.is_at(far_end),
                    self.block(far_end),
                    self.on(path, None)
                )
            }
            Evidence::AlwaysKilled { by, or_untouched } => {
                let killed_at = format!("{killed} at {}", self.labels(by, "or"));
                let (on_every_path, or_else) = match (is_forward, by.is_empty()) {
                    (true, true) if !or_untouched => return "no path leads here, so no fact arrives".to_owned(),
                    (true, true) => return format!("{subject} is not {generated} on any path to here"),
                    (false, true) => return format!("{subject} is never {generated} again"),
                    (true, false) if generated == killed => (format!("last {killed_at}"), "not at all".to_owned()),
                    (true, false) => (format!("{killed_at} and not {generated} again"), format!("never {generated}")),
                    (false, false) => {
                        (format!("{killed_at} before it is {generated}"), format!("never {generated} again"))
                    }
                };
                format!(
                    "on every path {subject} is {on_every_path}{}",
                    if *or_untouched { format!(", or {or_else}") } else { String::new() }
                )
            }
        }
    }

    /// A clause such as "`x` gets 2 at 2 (`x := 2`) on 2 → 6, but gets 3 at 4 (`x := 3`) on 4 → 6".
    pub fn origins(&self, variable: Variable, origins: &[Origin]) -> Option<String> {
        let clause = |Origin { source, value, path }: &Origin| {
            let (block, at) = (self.program.block(path[0]), self.block(path[0]));
            let shown = if value.is_unknown() { "an unknown value".into() } else { code(&value.to_string()) };
            let what = match source {
                Source::Start if value.is_unknown() && self.program.init() == Some(path[0]) => {
                    "is an unknown input".to_owned()
                }
                Source::Start => "is not assigned".to_owned(),
                Source::Definition if block.is_broken() => format!("may get any value at {at}"),
                Source::Definition => format!("gets {shown} at {at}"),
                Source::InSomeCall => format!("gets a value, different from call to call, at {at}"),
                Source::Test(outcome) if block.action.is_test() => {
                    format!("is {shown} when the test at {at} is {outcome}")
                }
                Source::Test(_) => format!("is {shown} once {at} is passed"),
            };
            what + &self.on(path, None)
        };
        let clauses: Vec<String> = origins.iter().map(clause).collect();
        (!origins.is_empty()).then(|| format!("{} {}", self.variable(variable), clauses.join(", but ")))
    }

    /// "`x` is widened at 3 from `[0,1]` to `[0,∞]`".
    pub fn widening(&self, Widened { variable, block, from, to, at_last }: &Widened) -> String {
        let value = |value: &AnyValue| code(&value.to_string());
        let narrowed =
            if at_last.includes(to) { String::new() } else { format!(", and narrowed to {}", value(at_last)) };
        format!(
            "{} is widened at {} from {} to {}{narrowed}",
            self.variable(*variable),
            (self.label)(*block),
            value(from),
            value(to)
        )
    }

    /// For a fact that the table decides by a path on which a call returns to another.
    pub fn confused_calls(&self, context: u16) -> String {
        format!("no real path shows this, but with `--context {context}` the analysis cannot tell some calls apart")
    }

    /// "the test at 4 (`y > x`) is never false".
    pub fn obstacles(&self, obstacles: &[Obstacle]) -> String {
        let clause = |obstacle: &Obstacle| match *obstacle {
            Obstacle::Outcome(test, outcome) => format!("the test at {} is never {outcome}", self.block(test)),
            Obstacle::Stop(block) => format!("every run stops at {}", self.block(block)),
            Obstacle::Call(call) => format!("the call at {} never returns", self.block(call)),
        };
        if obstacles.is_empty() { "no path leads here".to_owned() } else { cut(obstacles, clause, "and") }
    }

    /// "4 (`a := a+1`)".
    pub fn block(&self, block: usize) -> String {
        let text = block_text(self.program, &self.program.placed(block));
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
        if self.program.block(block).is_broken() { "may be" } else { "is" }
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
