//! The edges of one block. In a structured program they follow from the statements around it, without the flow graph.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::Program;
use crate::flow::{Edge, Exit, Graph};
use crate::syntax::{Kind, Node, Offset, Stmt};

/// A search that asks more often goes far, and is quicker on the graph.
const MOST_ON_THE_TREE: u32 = 1_000;

impl Program {
    /// The first block that runs.
    pub fn init(&self) -> Option<usize> {
        self.graph_if_needed().map_or((self.block_count() > 0).then_some(0), Graph::init)
    }

    pub fn is_final(&self, block: usize) -> bool {
        match self.graph_if_needed() {
            Some(graph) => graph.is_final(block),
            None => self.ways_on(block).iter().any(|(_, to)| to.is_none()),
        }
    }

    pub fn edges_from(&self, block: usize) -> Cow<'_, [Edge]> {
        if let Some(graph) = self.graph_if_needed() {
            return graph.edges_from(block).into();
        }
        let edge = |(outcome, to): (_, Option<usize>)| Some(Edge { from: block, to: to?, outcome });
        in_order(self.ways_on(block).into_iter().filter_map(edge).collect())
    }

    pub fn edges_to(&self, block: usize) -> Cow<'_, [Edge]> {
        if let Some(graph) = self.graph_if_needed() {
            return graph.edges_to(block).into();
        }
        let (item, mut sources) = (self.placed(block).item as u32, Vec::new());
        for (at, node) in self.path_to(item).into_iter().rev() {
            let (parts, first) = (node.parts(at), at.block as usize);
            match node.kind {
                Kind::While { .. } if first == block => add_exits(parts[0], (block, Some(true)), &mut sources),
                _ if first == block => {}
                Kind::If { .. } | Kind::While { .. } => {
                    let (then_at, then) = parts[0];
                    sources.push((first, Some(item < then_at.item + then.length().item)));
                    break;
                }
                _ => {
                    let ends_here = |(at, part): &(Offset, &Stmt)| {
                        part.length().block > 0 && (at.block + part.length().block) as usize == block
                    };
                    parts.into_iter().filter(ends_here).for_each(|part| add_exits(part, (0, None), &mut sources));
                    break;
                }
            }
        }
        in_order(sources.into_iter().map(|(from, outcome)| Edge { from, to: block, outcome }).collect())
    }

    fn graph_if_needed(&self) -> Option<&Graph> {
        self.edges_asked.update(|count| count.saturating_add(1));
        let needs_graph = !self.is_structured() || self.edges_asked.get() > MOST_ON_THE_TREE;
        if needs_graph { Some(self.graph()) } else { self.graph.get() }
    }

    /// Each outcome of a block with the block that comes next, or `None` at the end of the program.
    fn ways_on(&self, block: usize) -> Vec<(Option<bool>, Option<usize>)> {
        let path = self.path_to(self.placed(block).item as u32);
        let Some((&(at, node), around)) =
            path.split_last().filter(|((at, node), _)| node.kind.test().is_some() && at.block as usize == block)
        else {
            return vec![(None, next_after(&path, block as u32 + 1))];
        };
        let (parts, after) = (node.parts(at), next_after(around, at.block + node.summary.length.block));
        let start =
            |body: usize| parts.get(body).filter(|(_, body)| body.length().block > 0).map(|(at, _)| at.block as usize);
        let if_empty = if matches!(node.kind, Kind::While { .. }) { Some(block) } else { after };
        vec![(Some(true), start(0).or(if_empty)), (Some(false), start(1).or(after))]
    }
}

/// Where the flow goes after a statement inside these nodes, whose blocks come just before the block `end`.
fn next_after(around: &[(Offset, &Node)], mut end: u32) -> Option<usize> {
    for (at, node) in around.iter().rev() {
        let own_end = at.block + node.summary.length.block;
        match node.kind {
            Kind::While { .. } => return Some(at.block as usize),
            Kind::If { .. } => end = own_end,
            _ if end < own_end => return Some(end as usize),
            _ => {}
        }
    }
    None
}

/// The ways out of a statement. One without blocks is left by the way in.
fn add_exits((at, stmt): (Offset, &Stmt), way_in: Exit, exits: &mut Vec<Exit>) {
    let first = at.block as usize;
    match stmt {
        _ if stmt.length().block == 0 => exits.push(way_in),
        Stmt::Node(node) if matches!(node.kind, Kind::While { .. }) => exits.push((first, Some(false))),
        Stmt::Node(node) if matches!(node.kind, Kind::If { .. }) => {
            let mut branches = node.parts(at).into_iter();
            for outcome in [true, false] {
                add_exits(branches.next().unwrap_or((at, &Stmt::Empty)), (first, Some(outcome)), exits);
            }
        }
        Stmt::Node(node) => {
            let last = node.parts(at).into_iter().rfind(|(_, part)| part.length().block > 0);
            last.into_iter().for_each(|last| add_exits(last, way_in, exits));
        }
        _ => exits.push((first, None)),
    }
}

fn in_order(mut edges: Vec<Edge>) -> Cow<'static, [Edge]> {
    edges.sort_by_key(|edge| (edge.from, edge.to, Reverse(edge.outcome)));
    edges.into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::any_text;

    #[test]
    fn the_tree_gives_the_edges_of_the_graph() {
        let odd =
            "while a > 0 do (); if a > 0 then () else (int x; skip; ()); if a > 0 then (if b > 0 then ()); int y;";
        let mut structured = 0;
        for text in (0..200).map(|seed| any_text(seed, 20)).chain([odd.to_owned()]) {
            let program = Program::new(text.clone());
            let graph = Graph::new(program.syntax());
            assert_eq!(program.init(), graph.init(), "{text}");
            for block in 0..program.block_count() {
                assert_eq!(*program.edges_to(block), *graph.edges_to(block), "{text}");
                assert_eq!(*program.edges_from(block), *graph.edges_from(block), "{text}");
                assert_eq!(program.is_final(block), graph.is_final(block), "{text}");
            }
            structured += usize::from(!program.has_built_flat_views());
        }
        assert!(structured > 20, "{structured}");
    }
}
