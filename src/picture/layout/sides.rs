//! By which side of its box each edge leaves. This gives a test its shape.
//!
//! | the test | its edges |
//! |---|---|
//! | has two branches that meet again | true to the left, false to the right |
//! | skips something, or leaves a loop | that edge passes on the right, and the other goes on below |
//! | has a branch that breaks off | that branch stands aside, and the other goes on below |
//! | ends a loop, like `until` | back to the left, and the other goes on below |

use super::vertex::{Edge, Role, Side, Vertex};
use crate::picture::node::LinkKind;

/// What lies ahead of a vertex, not counting ways back.
#[derive(Clone, Copy)]
struct Outlook {
    /// The last vertex that it leads to.
    last: usize,
    /// The length of the longest path from it.
    length: usize,
    /// It can get to the bottom of its loop, or outside loops to the end. It need not `break` or `halt`.
    stays: bool,
}

pub fn choose(vertices: &mut [Vertex]) {
    let outlooks = outlooks(vertices);
    for position in 0..vertices.len() {
        // Back edges arrive at the left of a head, and only a basic block has room for more there.
        let is_tall = vertices[position].figure().is_some_and(|figure| figure.side_entry() != figure.side_exit());
        let is_left_free = is_tall || !vertices[position].is_head;
        let mut edges = std::mem::take(&mut vertices[position].edges);
        edges.sort_by_key(|edge| edge.to);
        match &mut edges[..] {
            [near, far] if near.kind != LinkKind::Plain => {
                [near.side, far.side] = sides_of_test([*near, *far], is_left_free, vertices, &outlooks);
            }
            // Only a gap has more than one edge without being a test.
            [_, others @ ..] => others.iter_mut().for_each(|edge| edge.side = Side::Right),
            [] => {}
        }
        vertices[position].edges = edges;
    }
}

/// The edge to the earlier vertex comes first.
fn sides_of_test(edges: [Edge; 2], is_left_free: bool, vertices: &[Vertex], outlooks: &[Outlook]) -> [Side; 2] {
    let is_latch = |vertex: usize| matches!(vertices[vertex].role, Role::Latch { .. });
    let [near, far] = edges;
    if is_left_free && is_latch(near.to) {
        return [Side::Left, Side::Bottom];
    }
    // `if b goto L` may go back from the middle of a loop. A false edge that does so skips the rest of the body.
    if is_left_free && is_latch(far.to) && far.kind == LinkKind::True {
        return [Side::Bottom, Side::Left];
    }
    if !(near.carries_target && far.carries_target) {
        return if far.carries_target { [Side::Right, Side::Bottom] } else { [Side::Bottom, Side::Right] };
    }
    let [first, second] = edges.map(|edge| outlooks[edge.to]);
    if is_left_free && first.stays == second.stays && (first.last == second.last || first.length == second.length) {
        return edges.map(|edge| if edge.kind == LinkKind::True { Side::Left } else { Side::Right });
    }
    // Ways back are on the left and ways out on the right, so a `continue` and a `break` do not cross.
    let aside = |branch: Outlook| if is_left_free && is_latch(branch.last) { Side::Left } else { Side::Right };
    match (first.stays, first.length) >= (second.stays, second.length) {
        true => [Side::Bottom, aside(second)],
        false => [aside(first), Side::Bottom],
    }
}

fn outlooks(vertices: &[Vertex]) -> Vec<Outlook> {
    let mut outlooks = vec![Outlook { last: 0, length: 0, stays: false }; vertices.len()];
    for (position, vertex) in vertices.iter().enumerate().rev() {
        // An inner loop is taken to end.
        let stays = vertex.is_head || matches!(vertex.role, Role::Latch { .. } | Role::End);
        let mut own = Outlook { last: position, length: 0, stays };
        for edge in &vertex.edges {
            let next = outlooks[edge.to];
            own.last = own.last.max(next.last);
            own.length = own.length.max(next.length + 1);
            own.stays |= next.stays && edge.leaves.is_none();
        }
        outlooks[position] = own;
    }
    outlooks
}
