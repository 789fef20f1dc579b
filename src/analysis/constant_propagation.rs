//! Constant propagation: which values can each variable have?
//!
//! ```text
//! CPentry(l) = ⊔ { the state on the edge (l',l) | (l',l) ∈ flow }, and nothing known at init
//! CPexit(l)  = CPentry(l)[x ↦ the values of a]   for [x := a]l
//! ```
//!
//! With [`Precision::Branch`], the two edges of a test carry what each outcome implies, and an edge
//! that cannot be taken carries nothing.

use super::Values;
use crate::arithmetic::{Comparison, Connective, Int};
use crate::collections::{IdMap, Unmatched};
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Action, Block, Operator, Term, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct ConstantPropagation {
    pub precision: Precision,
    /// Variables start as UNDEF and not as unknown inputs. Only with [`Precision::Flat`].
    pub starts_undefined: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Precision {
    /// Sets of values, refined by tests.
    #[default]
    Branch,
    /// Sets of values, along every edge.
    Sets,
    /// Constant or unknown, along every edge.
    Flat,
}

/// Lists only the variables of which something is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Environment(IdMap<Variable, Values>);

impl Analysis for ConstantPropagation {
    /// `None` where no run can be.
    type State = Option<Environment>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, program: &Program) -> Self::State {
        let mut start = Environment::default();
        if self.starts_undefined {
            program.mentions().all.for_each(|variable| start.set(variable, Values::undefined()));
        }
        Some(start)
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        let (Some(left), Some(right)) = (left, right) else { return left.clone().or_else(|| right.clone()) };
        let union = |left: &Values, right: &Values| known(left.union(right, self.most_values()));
        Some(Environment(left.0.merge(&right.0, Unmatched::Drop, union)))
    }

    fn transfer(&self, block: &Block, terms: &Terms, state: &mut Self::State) {
        let Some(environment) = state else { return };
        if let Some((variable, value)) = block.assignment() {
            environment.set(variable, self.evaluate(value, environment, terms));
        } else if let Action::Read(variable) = block.action {
            environment.set(variable, Values::Unknown);
        } else if block.is_broken() {
            *environment = Environment::default();
        }
    }

    fn assume(&self, test: &Block, outcome: bool, terms: &Terms, state: &mut Self::State) {
        if let (Precision::Branch, Some(condition)) = (self.precision, test.expression()) {
            *state = state.take().and_then(|environment| self.refine(environment, condition, outcome, terms));
        }
    }

    /// A variable that grew has two values at least, so the flat lattice gives up on it too.
    fn widen(&self, before: &Self::State, grown: Self::State) -> Self::State {
        match (before, grown) {
            (Some(before), Some(grown)) if self.precision != Precision::Flat => {
                Some(Environment(before.0.merge(&grown.0, Unmatched::Drop, |_, _| None)))
            }
            (_, grown) => grown,
        }
    }
}

impl ConstantPropagation {
    /// What diagnostics, hints and rewrites use, whatever the tables show.
    pub const BRANCH_SENSITIVE: ConstantPropagation =
        ConstantPropagation { precision: Precision::Branch, starts_undefined: false };

    /// The values of an arithmetic expression.
    pub fn evaluate(&self, term: TermId, environment: &Environment, terms: &Terms) -> Values {
        match terms[term] {
            Term::Number(ref number) => Values::Exactly(number.clone()),
            Term::Variable(variable) => environment.get(variable),
            Term::Negate(operand) => self.evaluate(operand, environment, terms).negated(),
            Term::Binary(Operator::Arithmetic(operator), left, right) => {
                match self.evaluate(left, environment, terms) {
                    Values::Unknown => Values::Unknown,
                    left => left.apply(operator, &self.evaluate(right, environment, terms), self.most_values()),
                }
            }
            Term::Arbitrary | Term::Element(..) => Values::Unknown,
            Term::Truth(_) | Term::Not(_) | Term::Binary(..) => Values::Unknown,
        }
    }

    /// The way a test always goes, if it does.
    pub fn certain_outcome(&self, condition: TermId, environment: &Environment, terms: &Terms) -> Option<bool> {
        [true, false].into_iter().find(|outcome| self.refine(environment.clone(), condition, !outcome, terms).is_none())
    }

    /// Whether evaluating a term can stop the run with a zero divisor.
    pub fn may_fail(&self, term: TermId, environment: &Environment, terms: &Terms) -> bool {
        terms[term].divisor().is_some_and(|divisor| self.evaluate(divisor, environment, terms).may_be(&Int::ZERO))
            || terms[term].operands().any(|operand| self.may_fail(operand, environment, terms))
    }

    /// What is known once a condition has had this outcome; `None` if it cannot have it.
    fn refine(&self, environment: Environment, condition: TermId, outcome: bool, terms: &Terms) -> Option<Environment> {
        match terms[condition] {
            Term::Truth(truth) => (truth == outcome).then_some(environment),
            Term::Not(operand) => self.refine(environment, operand, !outcome, terms),
            Term::Binary(Operator::Comparison(comparison), left, right) => self.refine_comparison(
                environment,
                left,
                if outcome { comparison } else { comparison.negated() },
                right,
                terms,
            ),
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
        mut environment: Environment,
        left: TermId,
        comparison: Comparison,
        right: TermId,
        terms: &Terms,
    ) -> Option<Environment> {
        let [left_values, right_values] = [left, right].map(|side| self.evaluate(side, &environment, terms));
        let sides = [
            (left, left_values.satisfying(comparison, &right_values)?),
            (right, right_values.satisfying(comparison.mirrored(), &left_values)?),
        ];
        for (side, values) in sides {
            if let Some(variable) = terms.as_variable(side) {
                environment.set(variable, values);
            }
        }
        Some(environment)
    }

    fn most_values(&self) -> usize {
        if self.precision == Precision::Flat { 1 } else { Values::MOST }
    }
}

impl Environment {
    pub fn get(&self, variable: Variable) -> Values {
        self.0.get(variable).cloned().unwrap_or(Values::Unknown)
    }

    pub fn set(&mut self, variable: Variable, values: Values) {
        self.0.set(variable, known(values));
    }

    /// The variables of which something is known, ordered by name.
    pub fn known(&self, terms: &Terms) -> Vec<(Variable, &Values)> {
        let mut entries = self.0.entries();
        entries.sort_by_key(|(variable, _)| terms.name(*variable));
        entries
    }
}

fn known(values: Values) -> Option<Values> {
    (values != Values::Unknown).then_some(values)
}
