//! Applies [`Rules`] to one program. Without a rule for `f` they give an analysis of `kill_gen` sets, and else a general
//! `transfer` function.

mod budget;
mod evaluate;
mod formula;
mod kill_gen;
mod matching;
mod monotone;
mod transfer;
mod values;

use std::rc::Rc;

pub use kill_gen::KillGenTable;
pub use transfer::{Functions, Transfer};

use self::evaluate::{Binding, Evaluator};
use self::values::ValueSet;
use super::rules::{Rules, Set, SetOperator};
use crate::facts::Tables;
use crate::syntax::{Problem, Terms};
use crate::text::{Span, shortened};

#[derive(Clone)]
pub enum Applied {
    KillGen(Rc<KillGenTable>),
    General(Rc<Functions>),
}

pub fn apply(rules: &Rc<Rules>, tables: &Tables) -> Result<Applied, Problem> {
    let (mut evaluator, terms) = (Evaluator::new(rules, tables)?, tables.program.terms());
    if let Some(facts) = &rules.facts {
        let all = evaluator.fixed(facts, Binding::default())?;
        evaluator.charge_for_listing(&all, facts.span)?;
        evaluator.facts = Some(all);
    }
    let mut start = ValueSet::default();
    if let Some(set) = &rules.start {
        start = evaluator.fixed(set, Binding::default())?;
        evaluator.check_facts(&start, set.span, None, terms)?;
        evaluator.values.budget.admit(start.len()).map_err(|limit| limit.at(set.span))?;
        evaluator.charge_for_listing(&start, set.span)?;
    }
    Ok(match rules.function.is_empty() {
        true => Applied::KillGen(Rc::new(KillGenTable::new(rules, start, evaluator, tables)?)),
        false => Applied::General(Rc::new(Functions::new(rules.clone(), start, evaluator, tables)?)),
    })
}

/// What it costs the framework to sort, number and index one part of a fact, in steps.
const STEPS_TO_LIST: usize = 20;

impl Evaluator {
    /// For a set without `S`.
    fn fixed(&mut self, set: &Set, binding: Binding) -> Result<ValueSet, Problem> {
        self.enter(binding, &ValueSet::default());
        self.set(set).map_err(|limit| limit.at(set.span))
    }

    /// For facts that are handed to the framework.
    fn charge_for_listing(&mut self, facts: &ValueSet, span: Span) -> Result<(), Problem> {
        let mut size = 0;
        facts.for_each(|fact| size += self.values.size(fact));
        self.values.budget.spend(STEPS_TO_LIST * size).map_err(|limit| limit.at(span))
    }

    /// Refuses a fact outside `facts`.
    fn check_facts(&mut self, set: &ValueSet, span: Span, block: Option<usize>, terms: &Terms) -> Result<(), Problem> {
        let Some(facts) = self.facts.clone() else { return Ok(()) };
        let outside = self.combine(SetOperator::Difference, set, &facts).map_err(|limit| limit.at(span))?;
        let Some(first) = outside.to_vec().into_iter().min() else { return Ok(()) };
        let place = block.map(|block| format!("at block {}, ", self.label(block, terms))).unwrap_or_default();
        let fact = shortened(&self.values.element(first).text(terms));
        Err(Problem::syntax(span, format!("{place}this gives `{fact}`, which is not in `facts`")))
    }

    fn label(&self, block: usize, terms: &Terms) -> String {
        self.values.element(block as values::Value).text(terms)
    }
}
