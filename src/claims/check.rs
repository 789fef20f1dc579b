//! Compares claims with the tables, and says what is wrong and why.

use rustc_hash::FxHashMap;

use super::mistakes::{Mistake, are_only_imprecise, mistakes};
use super::reasons::Reasons;
use super::resolve::Resolver;
use super::{Answer, Claim, claims_among};
use crate::cancel;
use crate::evidence::Narrator;
use crate::facts::{Point, State, Tables};
use crate::framework::Instance;
use crate::program::Program;
use crate::registry::Registry;
use crate::settings::{Choice, TableOptions};
use crate::syntax::Label;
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

/// The first `most` wrong claims, and the number of all. With syntax errors the tables are guesses, so then only
/// malformed claims count.
pub fn wrong_claims(program: &Program, options: &TableOptions, most: usize) -> (Vec<WrongClaim>, usize) {
    let mut checker = None;
    let (mut wrong, mut count) = (Vec::new(), 0);
    for claim in claims_among(program.syntax(), &Registry::of(program.syntax(), options)) {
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
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, options: &'a TableOptions) -> Checker<'a> {
        let blocks = program.graph().blocks.iter().enumerate().map(|(index, block)| (block.label, index)).collect();
        Checker { tables: Tables::new(program, options), blocks }
    }

    /// What the table has at the claim's point, or why there is no such point.
    pub fn right_answer(&self, claim: &Claim) -> Result<(Point, State), String> {
        self.look_up(claim, &self.tables)
    }

    /// Finding the reasons takes a search, so it is left out for a claim that will only be counted.
    pub fn check(&self, claim: &Claim, gives_reasons: bool) -> Option<WrongClaim> {
        let (point, right) = match self.right_answer(claim) {
            Ok(answer) => answer,
            Err(message) => return Some(WrongClaim::plain(claim.label?.1, message)),
        };
        let mistakes = self.compare(claim, point, &right, &self.tables)?;
        let span = match mistakes[..] {
            [Mistake::TooMany(_, span) | Mistake::Foreign(_, span)] => span,
            _ => claim.answer_span,
        };
        if !gives_reasons {
            return Some(WrongClaim::plain(span, String::new()));
        }
        let (program, analysis) = (self.tables.program, Instance::new(&claim.analysis, &self.tables).ok()?);
        let narrator = Narrator { program, label: &|block| program.graph().blocks[block].label.to_string() };
        let mut reasons = Reasons { analysis: &analysis, narrator, point, related: Vec::new() };
        let mut clauses: Vec<String> =
            mistakes.iter().take(MOST_EXPLAINED).map(|mistake| reasons.explain(mistake)).collect();
        clauses
            .extend((mistakes.len() > MOST_EXPLAINED).then(|| format!("and {} more", mistakes.len() - MOST_EXPLAINED)));
        match (&claim.answer, &right) {
            (Answer::Unreachable, _) => clauses.push("the analysis does reach this point".to_owned()),
            (_, State::Unreachable) => clauses.extend(reasons.unreachable()),
            _ => {}
        }
        let is_safe =
            right == State::Unreachable || !mistakes.is_empty() && are_only_imprecise(&mistakes, right.elements());
        clauses.extend(is_safe.then(|| "the claim is safe, but less precise than the analysis".to_owned()));
        clauses.extend(self.other_options(claim).map(|flags| match flags {
            "" => "it is right without `--commutative` and `--conditions`".to_owned(),
            _ => format!("it is right with `{flags}`"),
        }));
        reasons.related.dedup();
        Some(WrongClaim { span, message: clauses.join("; "), related: reasons.related })
    }

    fn look_up(&self, claim: &Claim, tables: &Tables) -> Result<(Point, State), String> {
        let (label, _) = claim.label.ok_or("this claim has no label")?;
        let block = *self.blocks.get(&label).ok_or_else(|| format!("no block has the label {label}"))?;
        let analysis =
            Instance::new(&claim.analysis, tables).map_err(|why| format!("this claim cannot be checked: {why}"))?;
        let state = analysis.facts(block).at(claim.side);
        let state = state.ok_or_else(|| format!("block {label} is no test, so it has only `entry` and `exit`"))?;
        Ok((Point { block, side: claim.side }, state))
    }

    /// `None` unless the claim is wrong. It has no single mistakes if it errs about whether the point is reachable.
    fn compare(&self, claim: &Claim, point: Point, right: &State, tables: &Tables) -> Option<Vec<Mistake>> {
        match (&claim.answer, right) {
            (Answer::Blank | Answer::Formula | Answer::Malformed(_), _) | (Answer::Unreachable, State::Unreachable) => {
                None
            }
            (Answer::Unreachable, _) | (Answer::Set(_), State::Unreachable) => Some(Vec::new()),
            (Answer::Set(claimed), _) => {
                let resolver =
                    Resolver { tables, blocks: &self.blocks, claim, scope: tables.program.scope_of(point.block) };
                Some(mistakes(&resolver, claimed, right.elements())).filter(|mistakes| !mistakes.is_empty())
            }
        }
    }

    /// The flags under which a wrong claim is right: courses differ, and the student's may not use our defaults.
    fn other_options(&self, claim: &Claim) -> Option<&'static str> {
        let program = self.tables.program;
        if self.tables.block_count() > MOST_BLOCKS_FOR_OTHER_OPTIONS {
            return None;
        }
        let choices = claim.analysis.choices.iter().copied().chain(program.has_procedures().then_some(Choice::Context));
        for (flags, options) in choices.flat_map(|choice| self.tables.options.alternatives(choice)) {
            let tables = Tables::new(program, &options);
            if self
                .look_up(claim, &tables)
                .is_ok_and(|(point, right)| self.compare(claim, point, &right, &tables).is_none())
            {
                return Some(flags);
            }
        }
        None
    }
}
