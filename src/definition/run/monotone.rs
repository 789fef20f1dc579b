//! Looks for two sets that show a rule not to be monotone: `A ⊆ B`, but not `f(A) ⊆ f(B)`.
//!
//! While every function is monotone, the sets that a solver gives one block only rise, or only fall. So comparing each
//! visit with the one before finds every rule that would spoil the solution. Afterwards some more sets are tried, for
//! a rule that only gets away with it in this program.

use rustc_hash::FxHashMap;

use super::budget::Bounded;
use super::evaluate::{Binding, Evaluator};
use super::values::{Value, ValueSet, Wanted};
use crate::definition::rules::Set;
use crate::facts::State;
use crate::syntax::{Problem, Terms};
use crate::text::shortened;

/// It is spent on every keystroke.
const STEPS_TO_PROBE: usize = 400_000;
const MOST_SHOWN: usize = 8;

/// A rule for `f` at one block.
pub struct Application<'a> {
    pub set: &'a Set,
    pub binding: Binding,
    pub block: usize,
}

#[derive(Clone)]
pub struct Visit {
    pub incoming: ValueSet,
    pub outgoing: ValueSet,
}

impl Application<'_> {
    pub fn to(&self, incoming: &ValueSet, evaluator: &mut Evaluator) -> Bounded<ValueSet> {
        evaluator.enter(self.binding, incoming);
        evaluator.set(self.set)
    }

    fn visit(&self, incoming: ValueSet, evaluator: &mut Evaluator) -> Bounded<Visit> {
        Ok(Visit { outgoing: self.to(&incoming, evaluator)?, incoming })
    }
}

pub fn compare(
    rule: &Application,
    a: &Visit,
    b: &Visit,
    evaluator: &mut Evaluator,
    terms: &Terms,
) -> Result<(), Problem> {
    for [small, large] in [[a, b], [b, a]] {
        if is_witness(small, large, evaluator).map_err(|limit| limit.at(rule.set.span))? {
            return Err(problem(rule, [small.clone(), large.clone()], evaluator, terms));
        }
    }
    Ok(())
}

/// Adds or removes one fact at a time, starting from no facts, from those of the solution, and from all.
pub fn probe(
    rules: &[Application],
    visits: &[Option<Visit>],
    evaluator: &mut Evaluator,
    terms: &Terms,
) -> Result<(), Problem> {
    let seen =
        visits.iter().flatten().fold(ValueSet::default(), |seen, it| seen.union(&it.incoming).union(&it.outgoing));
    // Each rule has its turn before any has a second.
    let mut turns = FxHashMap::default();
    let mut order = Vec::new();
    for rule in rules.iter().filter(|rule| rule.set.uses.incoming) {
        order.push((*turns.entry(rule.set.span).and_modify(|turn| *turn += 1).or_insert(0), rule));
    }
    order.sort_by_key(|(turn, _)| *turn);
    evaluator.values.budget.allow_only(STEPS_TO_PROBE);
    for (_, rule) in order {
        let solved = visits[rule.block].as_ref().map(|visit| visit.incoming.clone()).unwrap_or_default();
        match search(rule, solved, &seen, evaluator) {
            Ok(Some(witness)) => return Err(problem(rule, witness, evaluator, terms)),
            Ok(None) => {}
            Err(_) => break,
        }
    }
    Ok(())
}

fn search(
    rule: &Application,
    solved: ValueSet,
    seen: &ValueSet,
    evaluator: &mut Evaluator,
) -> Bounded<Option<[Visit; 2]>> {
    let mut named: ValueSet = evaluator.literals().iter().copied().collect();
    for value in rule.binding {
        named = named.union(&evaluator.values.within(value, Wanted::Variables)?);
    }
    let all = evaluator.facts.clone().unwrap_or_else(|| seen.union(&named).union(&evaluator.values.variables));
    // A rule is most likely to ask about the facts that its block names.
    let mut facts = all.to_vec();
    facts.sort_by_key(|fact| (!named.contains(*fact), *fact));
    evaluator.values.budget.spend(facts.len() + evaluator.literals().len())?;
    let mut bases = Vec::new();
    for base in [ValueSet::default(), solved, all] {
        bases.push(rule.visit(base, evaluator)?);
    }
    for fact in facts {
        for base in &bases {
            let (mut other, has_it) = (base.incoming.clone(), base.incoming.contains(fact));
            if has_it {
                other.remove(fact)
            } else {
                other.insert(fact)
            }
            let other = rule.visit(other, evaluator)?;
            let [small, large] = if has_it { [other, base.clone()] } else { [base.clone(), other] };
            if is_witness(&small, &large, evaluator)? {
                return Ok(Some([small, large]));
            }
        }
    }
    Ok(None)
}

fn is_witness(small: &Visit, large: &Visit, evaluator: &mut Evaluator) -> Bounded<bool> {
    Ok(!evaluator.is_subset(&small.outgoing, &large.outgoing)?
        && evaluator.is_subset(&small.incoming, &large.incoming)?)
}

/// Leaves out each fact that the two sets do not need.
fn shrink(rule: &Application, witness: &mut [Visit; 2], evaluator: &mut Evaluator) -> Bounded<()> {
    let mut facts = witness[1].incoming.to_vec();
    facts.sort_unstable();
    for fact in facts.into_iter().rev() {
        let [mut small, mut large] = witness.clone().map(|visit| visit.incoming);
        small.remove(fact);
        large.remove(fact);
        let smaller = [rule.visit(small, evaluator)?, rule.visit(large, evaluator)?];
        if is_witness(&smaller[0], &smaller[1], evaluator)? {
            *witness = smaller;
        }
    }
    Ok(())
}

fn problem(rule: &Application, mut witness: [Visit; 2], evaluator: &mut Evaluator, terms: &Terms) -> Problem {
    evaluator.values.budget.allow_only(STEPS_TO_PROBE);
    // Past the budget, the sets stay as they are by then.
    let _ = shrink(rule, &mut witness, evaluator);
    let [small, large] = &witness;
    let in_order = |set: &ValueSet| -> Vec<Value> {
        let mut facts = set.to_vec();
        facts.sort_unstable();
        facts
    };
    let text = |set: &ValueSet| {
        State::Set(in_order(set).into_iter().map(|fact| evaluator.values.element(fact)).collect())
            .text_cut_at(MOST_SHOWN, terms)
    };
    let lost = evaluator.values.element(in_order(&small.outgoing.difference(&large.outgoing))[0]);
    let message = format!(
        "this rule is not monotone: at block {}, `S = {}` gives `{}`, but the larger `S = {}` gives `{}`, without `{}`; \
         more facts in must never mean fewer out",
        evaluator.label(rule.block, terms),
        text(&small.incoming),
        text(&small.outgoing),
        text(&large.incoming),
        text(&large.outgoing),
        shortened(&lost.text(terms)),
    );
    Problem::syntax(rule.set.span, message)
}
