//! After an edit that keeps the flow, only what it reaches is solved again.
//!
//! Nothing leads back into a part of the order. So a part whose blocks and inputs are as before would get its earlier
//! states again. Any other part starts from nothing, as in a fresh analysis.

use std::ops::Range;
use std::rc::Rc;

use super::{GraphSolution, Solver};
use crate::dataflow::Analysis;
use crate::dataflow::order::Slot;
use crate::flow::Graph;

/// The solution of the same equations before some edits.
pub struct Earlier<'a, State> {
    pub graph: &'a Graph,
    pub solution: &'a GraphSolution<State>,
}

impl<A: Analysis> Solver<'_, '_, A> {
    /// There are no procedures, so each node is its block.
    pub(super) fn update_part(&mut self, part: Range<usize>, earlier: &Earlier<A::State>) {
        let (equations, order, old) = (self.problem.equations, self.order, earlier.solution);
        let blocks = &self.problem.program.graph().blocks;
        let is_same_block = |node: usize| Rc::ptr_eq(&blocks[node].block, &earlier.graph.blocks[node].block);
        let nodes = || order.slots[part.clone()].iter().filter_map(Slot::visited);
        let sources = |node| equations.inputs(node).iter().flat_map(|input| input.sources());
        let is_outside = |source: &usize| order.visit_of[*source] < part.start;
        let is_untouched = |node| {
            is_same_block(node)
                && !equations.is_extremal(node)
                && sources(node).filter(is_outside).all(|source| self.is_as_before[source])
        };
        // The boundary and the bottom of the lattice depend on the whole program.
        let is_entered = nodes().take(1).flat_map(sources).any(|source| is_outside(&source));
        if is_entered && nodes().all(is_untouched) {
            for node in nodes() {
                (self.incoming[node], self.outgoing[node]) =
                    (Some(old.incoming[node].clone()), old.outgoing[node].clone());
                self.is_as_before[node] = true;
            }
            let [first, end] = [part.start, part.end]
                .map(|slot| old.widenings.partition_point(|(head, _)| order.visit_of[*head] < slot));
            self.widenings.extend_from_slice(&old.widenings[first..end]);
        } else {
            self.solve_part(part.clone());
            for node in nodes() {
                self.is_as_before[node] = is_same_block(node) && self.outgoing[node] == old.outgoing[node];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::analysis::{AvailableExpressions, ConstantPropagation, IntervalAnalysis, LiveVariables};
    use crate::dataflow::{Contexts, Equations, Problem, Solution, graph_solver};
    use crate::program::Program;
    use crate::settings::{LiveAtExit, TableOptions, Tracked};
    use crate::testing::generate::{Constructs, text_with};
    use crate::testing::parse;
    use crate::text::Span;
    use crate::work::Work;

    /// Gives the blocks that were evaluated, and those that a fresh solver evaluates.
    fn assert_as_fresh<A: Analysis>(program: &Program, analysis: A) -> [usize; 2] {
        let equations = Equations::of(program, analysis.direction(), Contexts::last_calls(0)).unwrap();
        Work::BlockEvaluated.take();
        let updated = Solution::on_graph(program, analysis.clone(), equations.clone());
        let work = Work::BlockEvaluated.take();
        let fresh = graph_solver::solve(&Problem::new(program, &analysis, &equations), None, None);
        let incoming = (0..program.block_count()).map(|block| updated.incoming(block));
        assert!(incoming.eq(fresh.incoming), "{}", program.text());
        assert!(updated.widenings().eq(fresh.widenings.iter().map(|(node, states)| (*node, states))));
        [work, Work::BlockEvaluated.take()]
    }

    #[test]
    fn an_updated_solution_equals_a_fresh_one_and_takes_less_work() {
        let (mut updating, mut afresh) = (0, 0);
        for seed in 0..40 {
            let (mut random, mut program) =
                (Rng::with_seed(seed), parse(&text_with(seed, 40, Constructs::random(seed))));
            for _ in 0..12 {
                let works = [
                    assert_as_fresh(&program, ConstantPropagation::BRANCH_SENSITIVE),
                    assert_as_fresh(&program, IntervalAnalysis::new(&program, &TableOptions::default())),
                    assert_as_fresh(&program, AvailableExpressions(Tracked::FOR_REWRITES)),
                    assert_as_fresh(&program, LiveVariables(LiveAtExit::Results)),
                ];
                works.iter().for_each(|[work, fresh]| (updating, afresh) = (updating + work, afresh + fresh));
                let blocks = program.graph().blocks.iter();
                let nodes = blocks.flat_map(|block| block.nodes.iter().map(|node| (node.term, block.place(node.span))));
                let leaves = nodes.filter(|(term, _)| program.terms().size(*term) == 1).map(|(_, span)| span);
                let leaf = random.choice(leaves.collect::<Vec<Span>>()).unwrap_or(Span::at(0));
                program.edit(leaf, ["0", "7", "a", "x", "fresh"][random.usize(..5)]);
            }
        }
        assert!(3 * updating < 2 * afresh, "{updating} of {afresh}");
    }
}
