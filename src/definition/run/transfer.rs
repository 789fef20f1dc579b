//! A definition with a rule for `f`, which is evaluated whenever a solver visits a block.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::budget::Bounded;
use super::evaluate::{Binding, Evaluator};
use super::formula::{self, Printer};
use super::matching::BlockParts;
use super::monotone::{self, Application, Visit};
use super::values::{STEPS_TO_KEEP, ValueSet};
use crate::definition::rules::{Rules, SetOperator};
use crate::facts::{Element, Tables};
use crate::framework::{FactSet, Modality, Refusal, SetTransfer, Snapshot};
use crate::syntax::{Block, BlockId, Problem, Terms};
use crate::text::Span;

/// The function of each block of one program.
pub struct Functions {
    rules: Rc<Rules>,
    start: ValueSet,
    by_block: Vec<Function>,
    indexes: FxHashMap<BlockId, usize>,
    state: RefCell<State>,
    /// How solving the program went. Later runs, such as those of the working, can fail without changing it.
    verdict: OnceCell<Result<(), Problem>>,
}

enum Function {
    /// For a block that no rule for `f` matches.
    KillGen {
        killed: ValueSet,
        generated: ValueSet,
        span: Span,
    },
    Rule(usize, Binding),
}

struct State {
    evaluator: Evaluator,
    /// The last set that a block gave, in the solver's numbers and in ours. The next one differs little from it.
    last: (Snapshot, ValueSet),
    /// By block, the latest while the program is solved.
    visits: Vec<Option<Visit>>,
    /// All the visits of one solver share a budget.
    is_supervised: bool,
    failure: Option<Problem>,
}

/// As the framework sees it.
pub struct Transfer {
    pub functions: Rc<Functions>,
    pub refuse: Box<Refuse>,
}

type Refuse = dyn Fn(&Problem, &Tables) -> Refusal;

impl Functions {
    pub fn new(rules: Rc<Rules>, start: ValueSet, mut evaluator: Evaluator, tables: &Tables) -> Result<Self, Problem> {
        let mut by_block = Vec::new();
        for block in 0..tables.block_count() {
            let parts = BlockParts::of(block, &mut evaluator.values, tables);
            if let Some((rule, binding)) = parts.first_match(&rules.function) {
                by_block.push(Function::Rule(rule, binding));
                continue;
            }
            let (mut sets, mut span) = ([ValueSet::default(), ValueSet::default()], rules.function[0].set.span);
            for (value, rules) in sets.iter_mut().zip([&rules.kill, &rules.generate]) {
                if let Some((rule, binding)) = parts.first_match(rules) {
                    (*value, span) = (evaluator.fixed(&rules[rule].set, binding)?, rules[rule].set.span);
                }
            }
            let [killed, generated] = sets;
            evaluator.check_facts(&generated, span, Some(block), tables.program.terms())?;
            by_block.push(Function::KillGen { killed, generated, span });
        }
        let indexes =
            tables.program.graph().blocks.iter().enumerate().map(|(index, block)| (block.id, index)).collect();
        let visits = vec![None; by_block.len()];
        let state = State { evaluator, last: Default::default(), visits, is_supervised: false, failure: None };
        Ok(Functions { rules, start, by_block, indexes, state: RefCell::new(state), verdict: OnceCell::new() })
    }

    /// What went wrong when the program was solved.
    pub fn problem(&self) -> Option<&Problem> {
        self.verdict.get()?.as_ref().err()
    }

    fn application(&self, block: usize) -> Option<Application<'_>> {
        let Function::Rule(rule, binding) = self.by_block[block] else { return None };
        Some(Application { set: &self.rules.function[rule].set, binding, block })
    }

    fn carry(&self, block: usize, facts: &mut FactSet, state: &mut State, terms: &Terms) -> Result<(), Problem> {
        let (evaluator, mut incoming) = (&mut state.evaluator, state.last.1.clone());
        let [added, removed] = facts.changes_since(&state.last.0);
        added.iter().filter_map(|fact| evaluator.values.find(fact)).for_each(|fact| incoming.insert(fact));
        removed.iter().filter_map(|fact| evaluator.values.find(fact)).for_each(|fact| incoming.remove(fact));

        let (outgoing, span) = match &self.by_block[block] {
            Function::KillGen { killed, generated, span } => (Ok(incoming.difference(killed).union(generated)), *span),
            Function::Rule(rule, binding) => {
                let set = &self.rules.function[*rule].set;
                (Application { set, binding: *binding, block }.to(&incoming, evaluator), set.span)
            }
        };
        let outgoing = outgoing.map_err(|limit| limit.at(span))?;
        let (gained, lost) = (outgoing.difference(&incoming), incoming.difference(&outgoing));
        if state.is_supervised {
            let parts = |fact: &Element| fact.parts().len();
            let changed: usize = added.iter().chain(&removed).map(parts).sum();
            let is_solving = self.verdict.get().is_none();
            charge(evaluator, changed, [&incoming, &outgoing, &gained, &lost], is_solving).map_err(|it| it.at(span))?;
            evaluator.check_facts(&gained, span, Some(block), terms)?;
            if is_solving {
                let visit = Visit { incoming, outgoing: outgoing.clone() };
                if let (Some(application), Some(earlier)) = (self.application(block), &state.visits[block]) {
                    monotone::compare(&application, earlier, &visit, evaluator, terms)?;
                }
                state.visits[block] = Some(visit);
            }
        }
        gained.for_each(|fact| facts.insert(&evaluator.values.element(fact)));
        lost.for_each(|fact| facts.remove(&evaluator.values.element(fact)));
        state.last = (facts.snapshot(), outgoing);
        Ok(())
    }

    fn supervise(&self, solve: &mut dyn FnMut(), terms: &Terms) -> Result<(), Problem> {
        if let Some(verdict) = self.verdict.get() {
            verdict.clone()?;
            self.state.borrow_mut().failure = None;
        }
        self.state.borrow_mut().evaluator.values.budget.refill();
        self.state.borrow_mut().is_supervised = true;
        solve();
        let state = &mut *self.state.borrow_mut();
        state.is_supervised = false;
        let outcome = state.failure.clone().map_or(Ok(()), Err);
        if self.verdict.get().is_some() {
            return outcome;
        }
        let verdict = outcome.and_then(|()| {
            let applications: Vec<_> = (0..self.by_block.len()).filter_map(|block| self.application(block)).collect();
            monotone::probe(&applications, &state.visits, &mut state.evaluator, terms)
        });
        state.visits = Vec::new();
        self.verdict.get_or_init(|| verdict).clone()
    }
}

/// For what a visit costs the solver, and for carrying the facts that changed between its numbers and ours.
fn charge(evaluator: &mut Evaluator, changed: usize, sets: [&ValueSet; 4], is_solving: bool) -> Bounded<()> {
    let ([incoming, outgoing, gained, lost], mut changed) = (sets, changed);
    let both = evaluator.combine(SetOperator::Union, gained, lost)?;
    both.for_each(|fact| changed += evaluator.values.size(fact));
    let budget = &mut evaluator.values.budget;
    budget.spend(STEPS_TO_KEEP + 2 * (incoming.size_hint() + outgoing.size_hint()) + 6 * changed)?;
    if is_solving { budget.admit(incoming.len().max(outgoing.len())) } else { Ok(()) }
}

impl SetTransfer for Transfer {
    fn modality(&self) -> Modality {
        self.functions.rules.modality
    }

    fn transfer(&self, block: &Block, terms: &Terms, facts: &mut FactSet) {
        let state = &mut *self.functions.state.borrow_mut();
        if !state.is_supervised {
            state.evaluator.values.budget.refill();
        } else if state.failure.is_some() {
            // With blocks that change nothing, the solver soon ends.
            return;
        }
        state.failure = self.functions.carry(self.functions.indexes[&block.id], facts, state, terms).err();
    }

    fn formula(&self, block: usize, incoming: &str, tables: &Tables) -> String {
        let evaluator = &mut self.functions.state.borrow_mut().evaluator;
        evaluator.values.budget.allow_only(formula::STEPS);
        let mut printer = Printer::new(evaluator, incoming, tables);
        match &self.functions.by_block[block] {
            Function::KillGen { killed, generated, .. } => printer.kill_gen(killed, generated),
            Function::Rule(rule, binding) => printer.rule(&self.functions.rules.function[*rule], *binding),
        }
    }

    fn facts_at_boundary(&self, _: &Tables) -> Vec<Element> {
        self.functions.state.borrow().evaluator.values.elements(&self.functions.start)
    }

    fn universe(&self, _: &Tables) -> Vec<Element> {
        let evaluator = &self.functions.state.borrow().evaluator;
        evaluator.facts.as_ref().map(|facts| evaluator.values.elements(facts)).unwrap_or_default()
    }

    fn supervise(&self, solve: &mut dyn FnMut(), tables: &Tables) -> Result<(), Refusal> {
        self.functions.supervise(solve, tables.program.terms()).map_err(|problem| (self.refuse)(&problem, tables))
    }
}
