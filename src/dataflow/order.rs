//! The orders in which a solver can visit the nodes. Nothing here recurses, since a path can be as long as the program.

use super::{Direction, Equations};
use crate::cancel;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// From the first block of the text to the last
    #[default]
    Text,
    /// Reverse postorder, in the direction of the analysis
    Rpo,
}

impl Order {
    pub fn nodes(self, equations: &Equations) -> Vec<usize> {
        match self {
            Order::Text => {
                let mut nodes: Vec<usize> = (0..equations.nodes.len()).collect();
                nodes.sort_by_key(|node| equations.nodes[*node].block);
                nodes
            }
            Order::Rpo => DepthFirstSearch::of(equations).postorder.into_iter().rev().collect(),
        }
    }
}

/// Bourdoncle's order, in which each loop is a stretch that starts with its *head*: `1 (2 3 (4 5) 6) 7`.
///
/// Every edge leads to the right, or back to the head of a loop around it. So each cycle passes a head, also in
/// irreducible flow, and it is enough to widen there. On a structured program this is the order of the text.
pub struct WeakTopologicalOrder {
    pub slots: Vec<Slot>,
    /// For each node, the index of its [`Slot::Visit`].
    pub visit_of: Vec<usize>,
    /// For each head, the index of its [`Slot::Repeat`].
    pub repeat_of: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
pub enum Slot {
    Visit(usize),
    /// The `)` of a loop. `height` counts the levels of loops that it holds, itself included.
    Repeat {
        head: usize,
        height: u16,
    },
}

impl Slot {
    pub fn visited(&self) -> Option<usize> {
        if let Slot::Visit(node) = *self { Some(node) } else { None }
    }
}

impl WeakTopologicalOrder {
    pub fn new(equations: &Equations) -> WeakTopologicalOrder {
        let search = DepthFirstSearch::of(equations);
        let (count, heads) = (equations.nodes.len(), search.innermost_heads());
        // In postorder, so that a stack gives them back in reverse postorder. The last list is for the top level.
        let mut members = vec![Vec::new(); count + 1];
        let mut heights = vec![0_u16; count + 1];
        for &node in &search.postorder {
            let around = heads[node].unwrap_or(count);
            members[around].push(Slot::Visit(node));
            heights[node] = heights[node].saturating_add(u16::from(!search.back_edges[node].is_empty()));
            heights[around] = heights[around].max(heights[node]);
        }
        let mut order =
            WeakTopologicalOrder { slots: Vec::new(), visit_of: vec![0; count], repeat_of: vec![None; count] };
        let mut pending = std::mem::take(&mut members[count]);
        while let Some(slot) = pending.pop() {
            match slot {
                Slot::Visit(node) => {
                    order.visit_of[node] = order.slots.len();
                    if heights[node] > 0 {
                        pending.push(Slot::Repeat { head: node, height: heights[node] });
                        pending.append(&mut members[node]);
                    }
                }
                Slot::Repeat { head, .. } => order.repeat_of[head] = Some(order.slots.len()),
            }
            order.slots.push(slot);
        }
        order
    }
}

/// Of the many searches, the one whose reverse postorder is nearest to the text.
struct DepthFirstSearch {
    preorder: Vec<usize>,
    postorder: Vec<usize>,
    /// For each node, the nodes below it in the search tree that lead back to it.
    back_edges: Vec<Vec<usize>>,
    /// The other edges, each with the lowest node that is above both of its ends.
    other_edges: Vec<(usize, [usize; 2])>,
}

impl DepthFirstSearch {
    fn of(equations: &Equations) -> DepthFirstSearch {
        let count = equations.nodes.len();
        // What is searched last comes first in reverse postorder.
        let is_forward = equations.direction == Direction::Forward;
        let nth = |nodes: &[usize], index: usize| {
            let index = if is_forward { nodes.len().checked_sub(index + 1)? } else { index };
            nodes.get(index).copied()
        };
        let mut search = DepthFirstSearch {
            preorder: Vec::with_capacity(count),
            postorder: Vec::with_capacity(count),
            back_edges: vec![Vec::new(); count],
            other_edges: Vec::with_capacity(count),
        };
        let (mut number, mut is_open) = (vec![None; count], vec![false; count]);
        let extremal = (0..count).filter(|node| equations.is_extremal(*node));
        for root in extremal.chain(0..count) {
            // Each open node, and how many of its dependents have been searched.
            let mut stack: Vec<(usize, usize)> = Vec::new();
            let mut found = number[root].is_none().then_some(root);
            loop {
                if let Some(node) = found.take() {
                    (number[node], is_open[node]) = (Some(search.preorder.len()), true);
                    search.preorder.push(node);
                    stack.push((node, 0));
                }
                let Some((node, searched)) = stack.last_mut() else { break };
                let (node, next) = (*node, nth(equations.dependents(*node), *searched));
                *searched += 1;
                match next {
                    None => {
                        is_open[node] = false;
                        search.postorder.push(node);
                        stack.pop();
                    }
                    Some(next) if is_open[next] => search.back_edges[next].push(node),
                    Some(next) if number[next].is_none() => {
                        search.other_edges.push((node, [node, next]));
                        found = Some(next);
                    }
                    Some(next) => {
                        let above = stack.partition_point(|(open, _)| number[*open] < number[next]).checked_sub(1);
                        search.other_edges.extend(above.map(|above| (stack[above].0, [node, next])));
                    }
                }
            }
        }
        search.other_edges.sort_by_key(|(above, _)| number[*above]);
        search
    }

    /// For each node, the head of the innermost loop around it. Tarjan's method: from the inside out, a loop is what
    /// reaches one of its back edges, and is then merged into its head. An edge counts once both ends are below the head.
    fn innermost_heads(&self) -> Vec<Option<usize>> {
        let count = self.preorder.len();
        let mut heads = vec![None; count];
        let mut merged_into: Vec<usize> = (0..count).collect();
        let mut predecessors = vec![Vec::new(); count];
        let mut edges = self.other_edges.iter().rev().peekable();
        for &head in self.preorder.iter().rev() {
            while let Some((_, [from, to])) = edges.next_if(|(above, _)| *above == head) {
                predecessors[representative(&mut merged_into, *to)].push(*from);
            }
            let mut pending = self.back_edges[head].clone();
            while let Some(node) = pending.pop() {
                let node = representative(&mut merged_into, node);
                if node != head {
                    cancel::check();
                    (heads[node], merged_into[node]) = (Some(head), head);
                    pending.append(&mut predecessors[node]);
                }
            }
        }
        heads
    }
}

/// The `find` of union-find, which halves the path that it walks.
fn representative(merged_into: &mut [usize], mut node: usize) -> usize {
    while merged_into[node] != node {
        merged_into[node] = merged_into[merged_into[node]];
        node = merged_into[node];
    }
    node
}
