//! Lifts a [`Domain`] of values to an analysis, whose state gives each variable a value.
//!
//! ```text
//! entry(l) = ⊔ { the state on the edge (l',l) | (l',l) ∈ flow }, and nothing known at init
//! exit(l)  = entry(l)[x ↦ the value of a]   for [x := a]l
//! ```
//!
//! If tests refine, the two edges of a test carry what each outcome implies, and an edge that cannot be taken carries
//! nothing. Nothing is ever known of an array.

use super::Domain;
use crate::arithmetic::{Comparison, Connective, Int};
use crate::collections::{IdMap, Unmatched};
use crate::dataflow::{Analysis, Direction, Lattice, Widening};
use crate::facts::AbstractValue;
use crate::program::Program;
use crate::syntax::{Action, Block, Operator, Term, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct ValueAnalysis<D> {
    pub domain: D,
    pub tests_refine: bool,
}

/// Lists only the variables of which something is known.
#[derive(Clone, Debug, PartialEq)]
pub struct Environment<V: AbstractValue>(IdMap<Variable, V>);

type Known<D> = Environment<<D as Domain>::Value>;

impl<D: Domain> Lattice for ValueAnalysis<D> {
    /// `None` where no run can be.
    type State = Option<Known<D>>;

    fn bottom(&self, _: &Program) -> Self::State {
        None
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        let (Some(left), Some(right)) = (left, right) else { return left.clone().or_else(|| right.clone()) };
        Some(left.combined(right, Unmatched::Drop, |left, right| self.domain.join(left, right)))
    }

    fn widen(&self, old: &Self::State, grown: Self::State) -> Self::State {
        let (Some(old), Some(grown)) = (old, &grown) else { return grown };
        Some(old.combined(grown, Unmatched::Drop, |old, grown| self.domain.widen(old, grown)))
    }

    fn narrow(&self, old: &Self::State, new: Self::State) -> Self::State {
        Some(old.as_ref()?.combined(&new?, Unmatched::Keep, |old, new| self.domain.narrow(old, new)))
    }
}

impl<D: Domain> Analysis for ValueAnalysis<D> {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, program: &Program) -> Self::State {
        let (mut environment, start) = (Environment::default(), self.domain.start());
        if start != D::Value::unknown() {
            let numbers = program.mentions().all.to_vec().into_iter().filter(|variable| !program.is_array(*variable));
            numbers.for_each(|variable| environment.set(variable, start.clone()));
        }
        Some(environment)
    }

    fn transfer(&self, block: &Block, terms: &Terms, state: &mut Self::State) {
        *state = state.take().and_then(|environment| self.after(block, environment, terms));
    }

    fn assume(&self, test: &Block, outcome: bool, terms: &Terms, state: &mut Self::State) {
        if let Some(condition) = test.condition().filter(|_| self.tests_refine) {
            *state = state.take().and_then(|environment| self.refine(environment, condition, outcome, terms));
        }
    }

    fn forget(&self, variable: Variable, _: &Terms, state: &mut Self::State) {
        if let Some(environment) = state {
            environment.0.remove(variable);
        }
    }

    fn restore(&self, variable: Variable, from: &Self::State, state: &mut Self::State) {
        if let (Some(from), Some(environment)) = (from, state) {
            environment.set(variable, from.get(variable));
        }
    }

    fn bind(&self, entry: &Block, _: &Terms, state: &mut Self::State) {
        if let Some(environment) = state {
            environment.receive(entry);
        }
    }

    fn is_unreachable(&self, state: &Self::State) -> bool {
        state.is_none()
    }

    fn nothing_known(&self) -> Option<Self::State> {
        Some(Some(Environment::default()))
    }

    fn widening(&self) -> Option<Widening> {
        self.domain.widening()
    }
}

impl<D: Domain> ValueAnalysis<D> {
    /// The value of an arithmetic expression, as far as the run goes on.
    pub fn evaluate(&self, term: TermId, environment: &Known<D>, terms: &Terms) -> D::Value {
        self.value(term, environment, terms).unwrap_or_else(D::Value::unknown)
    }

    /// The way a test always goes, if it does. One that always stops the run goes neither way.
    pub fn certain_outcome(&self, condition: TermId, environment: &Known<D>, terms: &Terms) -> Option<bool> {
        let is_possible = |outcome| self.refine(environment.clone(), condition, outcome, terms).is_some();
        let can_hold = is_possible(true);
        (can_hold != is_possible(false)).then_some(can_hold)
    }

    /// Whether evaluating a term can stop the run, with a zero divisor or an index that is out of bounds.
    pub fn may_fail(&self, term: TermId, environment: &Known<D>, terms: &Terms) -> bool {
        matches!(terms[term], Term::Element(..))
            || terms[term]
                .divisor()
                .is_some_and(|divisor| self.evaluate(divisor, environment, terms).contains(&Int::ZERO))
            || terms[term].operands().any(|operand| self.may_fail(operand, environment, terms))
    }

    /// Whether what follows a block knows that its condition holds.
    pub fn learns_from(&self, block: &Block) -> bool {
        block.action == Action::Assume && !self.domain.start().is_empty()
            || block.action == Action::Assert && self.tests_refine
    }

    /// `None` if no run gets past the block.
    pub fn after(&self, block: &Block, mut environment: Known<D>, terms: &Terms) -> Option<Known<D>> {
        if let Some((variable, value)) = block.assignment() {
            environment.set(variable, self.value(value, &environment, terms)?);
            return Some(environment);
        }
        if block.nodes.iter().any(|node| terms[node.term].divisor().is_some()) {
            for expression in block.expressions(terms) {
                self.value(expression.term, &environment, terms)?;
            }
        }
        match block.action {
            Action::Read(variable) => environment.set(variable, D::Value::unknown()),
            Action::Assert | Action::Assume if self.learns_from(block) => {
                return self.refine(environment, block.condition()?, true, terms);
            }
            Action::Call | Action::ProcedureExit => {
                for (position, expression) in block.expressions(terms).enumerate() {
                    environment
                        .set(Variable::in_transit(position), self.evaluate(expression.term, &environment, terms));
                }
            }
            Action::AfterCall(_) => environment.receive(block),
            Action::Broken => environment = Environment::default(),
            Action::Assign(_) | Action::AssignElement(_) | Action::ReadElement(_) => {}
            Action::ProcedureEntry | Action::ReturnToCaller(_) => {}
            Action::Write | Action::WriteText | Action::WriteSeveral | Action::Skip => {}
            Action::Test | Action::Branch | Action::Assert | Action::Assume => {}
            Action::Goto | Action::Break | Action::Continue | Action::Halt | Action::Return => {}
        }
        Some(environment)
    }

    /// `None` if evaluating it always stops the run.
    fn value(&self, term: TermId, environment: &Known<D>, terms: &Terms) -> Option<D::Value> {
        let value = |operand| self.value(operand, environment, terms);
        match terms[term] {
            Term::Number(ref number) => Some(self.domain.constant(number)),
            Term::Variable(variable) => Some(environment.get(variable)),
            Term::Negate(operand) => self.domain.negate(&value(operand)?),
            Term::Binary(Operator::Arithmetic(operator), left, right) => {
                self.domain.apply(operator, &value(left)?, &value(right)?)
            }
            Term::Arbitrary | Term::Element(..) | Term::Truth(_) | Term::Not(_) | Term::Binary(..) => {
                terms[term].operands().all(|operand| value(operand).is_some()).then(D::Value::unknown)
            }
        }
    }

    /// What is known once a condition has had this outcome; `None` if it cannot have it.
    fn refine(&self, environment: Known<D>, condition: TermId, outcome: bool, terms: &Terms) -> Option<Known<D>> {
        match terms[condition] {
            Term::Truth(truth) => (truth == outcome).then_some(environment),
            Term::Not(operand) => self.refine(environment, operand, !outcome, terms),
            Term::Binary(Operator::Comparison(comparison), left, right) => {
                let comparison = if outcome { comparison } else { comparison.negated() };
                self.refine_comparison(environment, left, comparison, right, terms)
            }
            // A true `and` and a false `or` say something of both sides.
            Term::Binary(Operator::Connective(connective), left, right)
                if (connective == Connective::And) == outcome =>
            {
                self.refine(self.refine(environment, left, outcome, terms)?, right, outcome, terms)
            }
            Term::Binary(Operator::Connective(_), left, right) => self.join(
                &self.refine(environment.clone(), left, outcome, terms),
                &self.refine(environment, right, outcome, terms),
            ),
            _ => Some(environment),
        }
    }

    fn refine_comparison(
        &self,
        mut environment: Known<D>,
        left: TermId,
        comparison: Comparison,
        right: TermId,
        terms: &Terms,
    ) -> Option<Known<D>> {
        let (left_value, right_value) =
            (self.value(left, &environment, terms)?, self.value(right, &environment, terms)?);
        let sides = [
            (left, self.domain.satisfying(&left_value, comparison, &right_value)?),
            (right, self.domain.satisfying(&right_value, comparison.mirrored(), &left_value)?),
        ];
        for (side, value) in sides {
            if let Some(variable) = terms.as_variable(side) {
                environment.set(variable, value);
            }
        }
        Some(environment)
    }
}

impl<V: AbstractValue> Default for Environment<V> {
    fn default() -> Self {
        Environment(IdMap::default())
    }
}

impl<V: AbstractValue> Environment<V> {
    pub fn get(&self, variable: Variable) -> V {
        self.0.get(variable).cloned().unwrap_or_else(V::unknown)
    }

    pub fn set(&mut self, variable: Variable, value: V) {
        self.0.set(variable, Some(value).filter(|value| *value != V::unknown()));
    }

    /// The variables of which something is known, ordered by name.
    pub fn known(&self, terms: &Terms) -> Vec<(Variable, &V)> {
        let mut entries = self.0.entries();
        entries.retain(|(variable, _)| !variable.is_in_transit());
        entries.sort_by_key(|(variable, _)| terms.name(*variable));
        entries
    }

    /// Moves the values that are in transit to the variables that a block defines. A result may go unused.
    fn receive(&mut self, block: &Block) {
        let mut count = 0;
        for def in block.defs() {
            if def.is_strong {
                self.set(def.variable, self.get(Variable::in_transit(count)));
            }
            count += 1;
        }
        (0..=count).for_each(|position| self.0.remove(Variable::in_transit(position)));
    }

    fn combined(&self, other: &Self, unmatched: Unmatched, combine: impl Fn(&V, &V) -> V) -> Self {
        let known = |left: &V, right: &V| Some(combine(left, right)).filter(|value| *value != V::unknown());
        Environment(self.0.merge(&other.0, unmatched, known))
    }
}
