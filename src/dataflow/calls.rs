//! How a state enters and leaves a procedure, in the direction of the analysis.
//!
//! A callee cannot see its caller's locals, even if it is the same procedure. So their facts wait at the call, and join
//! the callee's facts about the globals when it is left. The values of arguments and results cross as variables *in
//! transit*, which belong to no scope.

use std::collections::VecDeque;
use std::rc::Rc;

use super::{Analysis, Contexts, Direction, Problem};
use crate::cancel;
use crate::collections::IdSet;
use crate::flow::Call;
use crate::program::Program;
use crate::syntax::{Action, Variable};

/// What a call of one procedure can do, also through the calls that it makes.
#[derive(Clone, Default, PartialEq)]
pub struct CallEffects {
    /// Globals only.
    pub defines: IdSet<Variable>,
    pub uses: IdSet<Variable>,
    pub may_halt: bool,
}

impl<A: Analysis> Problem<'_, A> {
    pub(super) fn enter(&self, call: usize, mut state: A::State) -> A::State {
        let (analysis, terms, graph) = (self.analysis, self.program.terms(), self.program.graph());
        if !analysis.crosses_calls() {
            return self.boundary.clone();
        }
        let call = graph.calls[call];
        let [of_caller, of_callee] = self.locals(call);
        of_caller.iter().chain(of_callee).for_each(|local| analysis.forget(*local, terms, &mut state));
        if self.equations.direction == Direction::Forward {
            let entry = &graph.blocks[call.entry];
            for unassigned in of_callee.iter().filter(|local| !entry.defines(**local)) {
                analysis.restore(*unassigned, &self.boundary, &mut state);
            }
            analysis.bind(entry, terms, &mut state);
        }
        state
    }

    pub(super) fn leave(&self, call: usize, callee: &A::State, caller: &A::State, contexts: Contexts) -> A::State {
        let (analysis, terms, graph) = (self.analysis, self.program.terms(), self.program.graph());
        if let Some(unreachable) = [callee, caller].into_iter().find(|state| analysis.is_unreachable(state)) {
            return unreachable.clone();
        }
        let (call, is_forward) = (graph.calls[call], self.equations.direction == Direction::Forward);
        let effects = &CallEffects::of(self.program)[call.callee];
        let [of_caller, of_callee] = self.locals(call);
        let forget = |variables: &[Variable], mut state| {
            variables.iter().for_each(|variable| analysis.forget(*variable, terms, &mut state));
            state
        };
        let take = |variables: &[Variable], from: &A::State, state| {
            let mut state = forget(variables, state);
            variables.iter().for_each(|variable| analysis.restore(*variable, from, &mut state));
            state
        };
        // Seen from before the call, the program may also end in it.
        let outside =
            if effects.may_halt && !is_forward { analysis.join(caller, &self.boundary) } else { caller.clone() };
        if !analysis.crosses_calls() {
            return forget(&effects.defines.to_vec(), outside);
        }
        let inside = forget(of_callee, callee.clone());
        if contexts.bypasses {
            let touched = if is_forward { effects.defines.clone() } else { effects.defines.union(&effects.uses) };
            let passed = graph.blocks[call.entry].defs().count().max(graph.blocks[call.exit].nodes.len());
            let touched: Vec<_> = touched.to_vec().into_iter().chain((0..passed).map(Variable::in_transit)).collect();
            take(&touched, &inside, outside)
        } else if of_caller.is_empty() {
            inside
        } else {
            take(of_caller, &forget(&effects.defines.to_vec(), outside), inside)
        }
    }

    fn locals(&self, call: Call) -> [&[Variable]; 2] {
        let graph = self.program.graph();
        let of = |procedure: usize| &graph.procedures[procedure].locals[..];
        [graph.procedure_of(call.call).map_or(&[], of), of(call.callee)]
    }
}

impl CallEffects {
    /// For each procedure.
    pub fn of(program: &Program) -> Rc<Vec<CallEffects>> {
        program.memo().get_or_compute(|| {
            let graph = program.graph();
            let count = graph.procedures.len();
            let mut effects: Vec<_> = (0..count).map(|procedure| CallEffects::own(program, procedure)).collect();
            let (mut callers, mut calls_made) = (vec![Vec::new(); count], vec![0_usize; count]);
            for call in &graph.calls {
                if let Some(caller) = graph.procedure_of(call.call).filter(|caller| *caller != call.callee) {
                    callers[call.callee].push(caller);
                    calls_made[caller] += 1;
                }
            }
            // Callees before their callers, as far as recursion allows, so that most are passed on only once.
            let mut order: Vec<usize> = (0..count).filter(|procedure| calls_made[*procedure] == 0).collect();
            for next in 0..count {
                for &caller in order.get(next).map_or(&[][..], |callee| &callers[*callee]) {
                    calls_made[caller] -= 1;
                    order.extend((calls_made[caller] == 0).then_some(caller));
                }
            }
            order.extend((0..count).filter(|procedure| calls_made[*procedure] > 0));
            let (mut worklist, mut is_waiting) = (VecDeque::from(order), vec![true; count]);
            while let Some(callee) = worklist.pop_front() {
                cancel::check();
                is_waiting[callee] = false;
                for &caller in &callers[callee] {
                    let both = effects[caller].and(&effects[callee]);
                    if both != effects[caller] && !is_waiting[caller] {
                        is_waiting[caller] = true;
                        worklist.push_back(caller);
                    }
                    effects[caller] = both;
                }
            }
            effects
        })
    }

    fn own(program: &Program, procedure: usize) -> CallEffects {
        let (graph, terms) = (program.graph(), program.terms());
        let mut effects = CallEffects::default();
        for index in graph.procedures[procedure].blocks.clone() {
            let block = &graph.blocks[index];
            block.defs().for_each(|def| effects.defines.insert(def.variable));
            block.uses(terms).for_each(|(variable, _)| effects.uses.insert(variable));
            effects.may_halt |= graph.is_final(index) && block.action != Action::ProcedureExit;
            if block.is_broken() {
                (effects.defines, effects.uses) = (program.mentions().all.clone(), program.mentions().all.clone());
            }
        }
        effects.defines.retain(|variable| terms.owner(variable).is_none());
        effects.uses.retain(|variable| terms.owner(variable).is_none());
        effects
    }

    fn and(&self, other: &CallEffects) -> CallEffects {
        CallEffects {
            defines: self.defines.union(&other.defines),
            uses: self.uses.union(&other.uses),
            may_halt: self.may_halt || other.may_halt,
        }
    }
}
