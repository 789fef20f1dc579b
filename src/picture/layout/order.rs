//! Orders the vertices so that every edge leads onwards, as near to text order as can be.
//!
//! A depth-first search finds the edges that close a cycle. In reducible flow these are exactly the back edges. Each is
//! turned into an edge to the *latch* of its loop, which comes after the loop's last vertex.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::vertex::{Role, Vertex};

/// In the result, a vertex is named by its new position.
pub fn ordered(mut vertices: Vec<Vertex>) -> Vec<Vertex> {
    // Until the latches have their positions, vertex `count + head` stands for the latch of `head`.
    let count = vertices.len();
    let mut back_edges_to = vec![0; count];
    for (from, index) in back_edges(&vertices) {
        let edge = &mut vertices[from].edges[index];
        back_edges_to[edge.to] += 1;
        edge.to += count;
    }

    let mut order = Vec::new();
    let mut open_loops = Vec::new();
    for vertex in topological_order(&vertices) {
        order.push(vertex);
        if back_edges_to[vertex] > 0 {
            vertices[vertex].is_head = true;
            open_loops.push(vertex);
        }
        for head in vertices[vertex].edges.iter().filter_map(|edge| edge.to.checked_sub(count)) {
            back_edges_to[head] -= 1;
        }
        // A loop that overlaps a later one stays open until that one closes, so that loops nest.
        while let Some(head) = open_loops.pop_if(|head| back_edges_to[*head] == 0) {
            order.push(count + head);
        }
    }

    let mut position = vec![0; 2 * count];
    for (index, vertex) in order.iter().enumerate() {
        position[*vertex] = index;
    }
    let mut unordered: Vec<_> = vertices.into_iter().map(Some).collect();
    let mut ordered = Vec::new();
    for vertex in order {
        ordered.extend(match vertex.checked_sub(count) {
            Some(head) => Some(Vertex::new(Role::Latch { head: position[head] })),
            None => unordered[vertex].take(),
        });
    }
    for edge in ordered.iter_mut().flat_map(|vertex| &mut vertex.edges) {
        edge.to = position[edge.to];
    }
    classify_edges(&mut ordered);
    ordered
}

/// Each as its source and its index there. The search follows the text where it has a choice.
fn back_edges(vertices: &[Vertex]) -> Vec<(usize, usize)> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        OnPath,
        Done,
    }
    let edges_to_follow = |from: usize| {
        let edges = &vertices[from].edges;
        let mut indexes = Vec::from_iter(0..edges.len());
        indexes.sort_by_key(|index| (edges[*index].to <= from, edges[*index].to));
        indexes.into_iter()
    };
    // Unreachable blocks need searches of their own, best from one that nothing leads to.
    let targets: FxHashSet<_> = vertices.iter().flat_map(|vertex| &vertex.edges).map(|edge| edge.to).collect();
    let sources = (0..vertices.len()).filter(|vertex| !targets.contains(vertex));

    let (mut visits, mut found) = (vec![Visit::NotYet; vertices.len()], Vec::new());
    for root in sources.chain(0..vertices.len()) {
        let mut path = Vec::from_iter((visits[root] == Visit::NotYet).then(|| (root, edges_to_follow(root))));
        while let Some((from, pending)) = path.last_mut() {
            visits[*from] = Visit::OnPath;
            let Some(index) = pending.next() else {
                visits[*from] = Visit::Done;
                path.pop();
                continue;
            };
            let to = vertices[*from].edges[index].to;
            match visits[to] {
                Visit::NotYet => path.push((to, edges_to_follow(to))),
                Visit::OnPath => found.push((*from, index)),
                Visit::Done => {}
            }
        }
    }
    found
}

/// Of the vertices whose predecessors are all done, the first in the text is next. Edges to latches do not count.
fn topological_order(vertices: &[Vertex]) -> Vec<usize> {
    let count = vertices.len();
    let successors = |from: usize| vertices[from].edges.iter().map(|edge| edge.to).filter(move |to| *to < count);
    let mut waiting_for = vec![0; count];
    for to in (0..count).flat_map(successors) {
        waiting_for[to] += 1;
    }
    let mut ready: BinaryHeap<_> = (0..count).filter(|vertex| waiting_for[*vertex] == 0).map(Reverse).collect();
    let mut order = Vec::new();
    while let Some(Reverse(vertex)) = ready.pop() {
        order.push(vertex);
        for to in successors(vertex) {
            waiting_for[to] -= 1;
            if waiting_for[to] == 0 {
                ready.push(Reverse(to));
            }
        }
    }
    order
}

fn classify_edges(vertices: &mut [Vertex]) {
    // For each vertex, the edges to it from unconnected vertices and from connected ones.
    let mut in_degrees = vec![[0; 2]; vertices.len()];
    for (position, vertex) in vertices.iter_mut().enumerate() {
        vertex.is_connected = position == 0 || in_degrees[position][1] > 0;
        for edge in &vertex.edges {
            in_degrees[edge.to][usize::from(vertex.is_connected)] += 1;
        }
    }
    let heads: Vec<_> = vertices.iter().map(Vertex::head).collect();
    // The latches of the loops around the vertex, from the outside in.
    let mut around: Vec<usize> = Vec::new();
    for (position, vertex) in vertices.iter_mut().enumerate().rev() {
        for edge in &mut vertex.edges {
            edge.leaves = around.get(around.partition_point(|latch| *latch >= edge.to)).copied();
            let is_only_way = matches!((vertex.is_connected, in_degrees[edge.to]), (true, [_, 1]) | (false, [1, 0]));
            edge.carries_target = is_only_way && heads[edge.to].is_none() && edge.leaves.is_none();
        }
        around.pop_if(|latch| heads[*latch] == Some(position));
        around.extend(heads[position].map(|_| position));
    }
}
