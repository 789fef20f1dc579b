//! The steps to a fixed point as data, for the table of iterations and for stepping on the graph.

use std::collections::VecDeque;

use super::Method;
use super::equations::System;
use crate::dataflow::{Operator, Step, Strategy};
use crate::facts::{AnyValue, BlockFacts, Element, State};
use crate::framework::{Fixpoint, Instance, Kind, Modality, Recorded, Refusal, Schedule};
use crate::syntax::Variable;

/// Steps count from 1. After step 0, every point has the start value.
pub struct Steps<'a> {
    pub system: System<'a>,
    /// `None` if the order of the steps is fixed.
    pub strategy: Option<Strategy>,
    /// The nodes of one pass, or the first worklist.
    pub order: Vec<usize>,
    pub fixpoint: Fixpoint,
    /// The one that the tables show.
    pub usual_fixpoint: Fixpoint,
    recorded: Box<dyn Recorded>,
    /// For each node, the steps that visited it.
    visits: Vec<Vec<usize>>,
}

/// What an operator made of one variable.
pub struct Adjustment {
    pub variable: Variable,
    pub old: AnyValue,
    /// What the equation gave.
    pub new: AnyValue,
    pub result: AnyValue,
}

impl<'a> Steps<'a> {
    pub fn new(analysis: &Instance<'a>, method: Method) -> Result<Steps<'a>, Refusal> {
        let system = System::of(analysis)?;
        let usual_fixpoint =
            if analysis.modality() == Some(Modality::Must) { Fixpoint::Greatest } else { Fixpoint::Least };
        let (fixpoint, order) = (method.fixpoint.unwrap_or(usual_fixpoint), method.order.nodes(&system.equations));
        let strategy = match analysis.kind() {
            Kind::Values(values) if values.ignores_order() => Some(method.strategy),
            Kind::Values(values) if fixpoint == Fixpoint::Greatest => {
                return Err(Refusal(if values.widens() { WIDENED_UPWARDS } else { SETS_UPWARDS }.to_owned()));
            }
            Kind::Values(_) => None,
            Kind::KillGen(_) | Kind::Transfer(_) => Some(method.strategy),
        };
        let recorded = analysis
            .iterate(strategy.map_or(Schedule::Fixed, |strategy| Schedule::Textbook(strategy, &order, fixpoint)))?;
        let mut visits = vec![Vec::new(); order.len()];
        for (number, step) in (1..).zip(recorded.steps()) {
            visits[step.node].push(number);
        }
        Ok(Steps { system, strategy, order, fixpoint, usual_fixpoint, recorded, visits })
    }

    pub fn all(&self) -> &[Step] {
        self.recorded.steps()
    }

    pub fn widens(&self) -> bool {
        matches!(self.system.analysis.kind(), Kind::Values(values) if values.widens())
    }

    /// The facts of a node as they stand after a step.
    pub fn node_after(&self, step: usize, node: usize) -> BlockFacts {
        self.recorded.facts(&[self.last_visit(step, node)], self.system.block(node), self.system.analysis.tables)
    }

    /// The same for a block, joined over its contexts.
    pub fn block_after(&self, step: usize, block: usize) -> BlockFacts {
        let visits: Vec<usize> =
            self.system.equations.nodes_of(block).iter().map(|node| self.last_visit(step, *node)).collect();
        self.recorded.facts(&visits, block, self.system.analysis.tables)
    }

    /// The value of the equation at a step with an operator.
    pub fn operand(&self, step: usize) -> Option<State> {
        self.recorded.operand(step, self.system.block(self.all()[step - 1].node), self.system.analysis.tables)
    }

    /// The variables that a step widened or narrowed.
    pub fn adjustments(&self, step: usize) -> Vec<Adjustment> {
        let (Step { node, operator, .. }, tables) = (&self.all()[step - 1], self.system.analysis.tables);
        let (Some(Operator::Widening | Operator::Narrowing), Some(new), Kind::Values(values)) =
            (operator, self.operand(step), self.system.analysis.kind())
        else {
            return Vec::new();
        };
        let states = [self.node_after(step - 1, *node).entry, new, self.node_after(step, *node).entry];
        let value_in = |state: &State, wanted: Variable| {
            let name = |variable| tables.program.terms().name(variable);
            let found = state.elements().binary_search_by(|element| {
                element.valued().map(|(variable, _)| name(variable)).cmp(&Some(name(wanted)))
            });
            found
                .ok()
                .and_then(|index| state.elements()[index].valued())
                .map_or_else(|| values.unknown(), |(_, value)| value.clone())
        };
        let known = states.iter().flat_map(State::elements).filter_map(Element::valued);
        let mut variables: Vec<Variable> = known.map(|(variable, _)| variable).collect();
        variables.sort_by_key(|variable| tables.program.terms().name(*variable));
        variables.dedup();
        let adjustments = variables.into_iter().map(|variable| {
            let [old, new, result] = states.each_ref().map(|state| value_in(state, variable));
            Adjustment { variable, old, new, result }
        });
        adjustments
            .filter(|adjustment| adjustment.old != adjustment.result && !states.contains(&State::Unreachable))
            .collect()
    }

    /// The pass of a round robin in which a step lies.
    pub fn pass_of(&self, step: usize) -> Option<usize> {
        (self.strategy == Some(Strategy::RoundRobin)).then(|| step.div_ceil(self.order.len()))
    }

    pub fn worklist_after(&self, step: usize) -> Option<VecDeque<usize>> {
        let ever_queued = self.order.iter().chain(self.all()[..step].iter().flat_map(|visit| &visit.queued));
        (self.strategy == Some(Strategy::Worklist)).then(|| ever_queued.skip(step).copied().collect())
    }

    fn last_visit(&self, step: usize, node: usize) -> usize {
        let visits = &self.visits[node];
        visits[..visits.partition_point(|visit| *visit <= step)].last().copied().unwrap_or(0)
    }
}

const SETS_UPWARDS: &str = "sets of values are solved upwards from `unreachable` only; \
    for the greatest fixed point, choose `flat` constants";
const WIDENED_UPWARDS: &str = "an analysis that widens is solved upwards from `unreachable` only";
