//! Joins statements, and sequences kept from before an edit, into one balanced sequence.

use std::rc::Rc;

use crate::syntax::{Bound, Kind, Node, Stmt};

const MOST_STATEMENTS: usize = 32;
const MOST_SEQUENCES: usize = 16;

/// The result is a `Sequence` only if it holds two statements or more.
pub fn balanced(mut parts: Vec<Stmt>, bound: Bound) -> Stmt {
    let mut rank = 0;
    while parts.len() > 1 {
        rank += 1;
        let most = if rank == 1 { MOST_STATEMENTS } else { MOST_SEQUENCES };
        let mut joined = Vec::new();
        for run in parts.chunk_by(|left, right| rank_of(left) < rank && rank_of(right) < rank) {
            let even_length = run.len().div_ceil(run.len().div_ceil(most));
            joined.extend(run.chunks(even_length).map(|chunk| match chunk {
                [only] => only.clone(),
                _ => Stmt::Node(Rc::new(Node::new(Kind::Sequence { rank, parts: chunk.into() }, bound))),
            }));
        }
        parts = joined;
    }
    parts.pop().unwrap_or(Stmt::Empty)
}

fn rank_of(stmt: &Stmt) -> u8 {
    match stmt {
        Stmt::Node(node) => match node.kind {
            Kind::Sequence { rank, .. } => rank,
            _ => 0,
        },
        _ => 0,
    }
}
