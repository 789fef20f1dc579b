//! The flow graph as an analysis travels it: along `flow`, or against it.

use super::{Analysis, Direction};
use crate::flow::{Edge, Graph};
use crate::program::Program;

#[derive(Clone, Copy)]
pub struct Directed<'a> {
    pub graph: &'a Graph,
    pub direction: Direction,
}

impl<'a> Directed<'a> {
    pub fn of<A: Analysis>(program: &'a Program) -> Directed<'a> {
        Directed { graph: program.graph(), direction: A::DIRECTION }
    }

    /// Whether the boundary value flows into a block: `init`, or going backward a final block.
    pub fn is_extremal(self, block: usize) -> bool {
        match self.direction {
            Direction::Forward => self.graph.init() == Some(block),
            Direction::Backward => self.graph.exits.binary_search_by_key(&block, |(exit, _)| *exit).is_ok(),
        }
    }

    /// The edges along which facts reach a block, in text order.
    pub fn edges_into(self, block: usize) -> Vec<Edge> {
        match self.direction {
            Direction::Forward => self.graph.edges_to(block).to_vec(),
            Direction::Backward => reversed(self.graph.edges_from(block)),
        }
    }

    /// The edges along which facts leave a block, in text order.
    pub fn edges_out_of(self, block: usize) -> Vec<Edge> {
        match self.direction {
            Direction::Forward => self.graph.edges_from(block).to_vec(),
            Direction::Backward => reversed(self.graph.edges_to(block)),
        }
    }

    /// Every block comes after those that its facts come from, except round a loop.
    ///
    /// Of the many such orders this is the one nearest to the text: going forward it is text order.
    pub fn reverse_postorder(self) -> Vec<usize> {
        let count = self.graph.blocks.len();
        // The block that is searched last comes first in the result.
        let searched_from_the_end = |mut blocks: Vec<usize>| {
            if self.direction == Direction::Backward {
                blocks.reverse();
            }
            blocks
        };
        let roots = searched_from_the_end((0..count).filter(|block| self.is_extremal(*block)).collect());
        let (mut stack, mut seen, mut order) = (vec![(None, roots)], vec![false; count], Vec::new());
        while let Some((block, unsearched)) = stack.last_mut() {
            match unsearched.pop() {
                Some(next) if std::mem::replace(&mut seen[next], true) => {}
                Some(next) => {
                    let targets = self.edges_out_of(next).iter().map(|edge| edge.to).collect();
                    stack.push((Some(next), searched_from_the_end(targets)));
                }
                None => {
                    order.extend(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }
}

/// Carries the state that leaves a block along one of its edges.
pub(super) fn along<A: Analysis>(edge: Edge, analysis: &A, program: &Program, mut state: A::State) -> A::State {
    if let Some(outcome) = edge.outcome {
        analysis.assume(&program.graph().blocks[edge.from], outcome, program.terms(), &mut state);
    }
    state
}

/// Going backward, the outcome of a test says nothing.
fn reversed(edges: &[Edge]) -> Vec<Edge> {
    let mut edges: Vec<_> = edges.iter().map(|edge| Edge { from: edge.to, to: edge.from, outcome: None }).collect();
    edges.dedup();
    edges
}
