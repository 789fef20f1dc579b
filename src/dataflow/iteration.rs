//! Every step that a solver takes, kept so that it can be shown.

use rustc_hash::FxHashMap;

use super::{Analysis, Facts, Operator, Problem, graph_solver, tree_solver};
use crate::cancel;

const MOST_STEPS: usize = 100_000;

/// One visit of a node, which computes both of its states anew.
pub struct Step {
    pub node: usize,
    pub changed: Facts<bool>,
    /// How the old state of a loop's head and the value of its equation gave the new one.
    pub operator: Option<Operator>,
    /// The nodes that it added to the end of the worklist.
    pub queued: Vec<usize>,
}

pub struct Iteration<State> {
    pub steps: Vec<Step>,
    /// For each step, the facts that it gave its node.
    pub results: Vec<Facts<State>>,
    /// By the index of a step with an operator: the value of its equation.
    pub operands: FxHashMap<usize, State>,
}

/// The steps that the real solver takes, for an analysis whose result depends on their order.
pub fn follow_solver<A: Analysis>(problem: &Problem<A>) -> Option<Iteration<A::State>> {
    let (program, analysis) = (problem.program, problem.analysis);
    let mut recorder = Recorder::new(problem, problem.bottom());
    let mut fits = true;
    let mut observe = |node, operator, incoming: &A::State| {
        fits = fits && recorder.follow(node, operator, incoming).is_some();
    };
    if tree_solver::can_solve(program, analysis) {
        let blocks = program.graph().blocks.iter().enumerate();
        let nodes: FxHashMap<_, _> =
            blocks.map(|(index, block)| (block.id, problem.equations.nodes_of(index)[0])).collect();
        tree_solver::trace(program, analysis, |block, incoming| observe(nodes[&block.id], None, incoming));
    } else {
        graph_solver::solve(problem, Some(&mut observe), None);
    }
    fits.then_some(recorder.iteration)
}

pub(super) struct Recorder<'a, A: Analysis> {
    problem: &'a Problem<'a, A>,
    current: Vec<Facts<A::State>>,
    pub iteration: Iteration<A::State>,
}

impl<'a, A: Analysis> Recorder<'a, A> {
    pub fn new(problem: &'a Problem<'a, A>, start: &A::State) -> Self {
        let current = vec![Facts { entry: start.clone(), exit: start.clone() }; problem.equations.nodes.len()];
        let iteration = Iteration { steps: Vec::new(), results: Vec::new(), operands: FxHashMap::default() };
        Recorder { problem, current, iteration }
    }

    /// Evaluates both equations of a node, from the newest states of the others. `None` after too many steps.
    pub fn evaluate(&mut self, node: usize) -> Option<&mut Step> {
        self.record(node, None, self.value_of_equation(node))
    }

    fn follow(&mut self, node: usize, operator: Option<Operator>, incoming: &A::State) -> Option<&mut Step> {
        let (analysis, value) = (self.problem.analysis, self.value_of_equation(node));
        let old = self.current[node].incoming(analysis.direction());
        let operator = match operator {
            None if value == *incoming => None,
            None if analysis.is_below(incoming, &analysis.join(old, &value)) => Some(Operator::Join),
            None => Some(Operator::Widening),
            Some(_) => operator,
        };
        if operator.is_some() {
            self.iteration.operands.insert(self.iteration.steps.len(), value);
        }
        self.record(node, operator, incoming.clone())
    }

    fn value_of_equation(&self, node: usize) -> A::State {
        self.problem.incoming(node, None, |from| Some(self.current[from].outgoing(self.problem.equations.direction)))
    }

    fn record(&mut self, node: usize, operator: Option<Operator>, incoming: A::State) -> Option<&mut Step> {
        cancel::check();
        if self.iteration.steps.len() == MOST_STEPS {
            return None;
        }
        let facts = self.problem.facts(node, incoming);
        let old = std::mem::replace(&mut self.current[node], facts.clone());
        let changed = Facts { entry: facts.entry != old.entry, exit: facts.exit != old.exit };
        self.iteration.results.push(facts);
        self.iteration.steps.push(Step { node, changed, operator, queued: Vec::new() });
        self.iteration.steps.last_mut()
    }
}
