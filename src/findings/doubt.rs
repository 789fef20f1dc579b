//! How much of a program can be trusted while an error leaves its flow unclear.

use std::ops::ControlFlow;

use crate::program::Program;
use crate::syntax::{BodyEnd, Kind, Node, Offset, Stmt};

/// The first block whose entry may depend on what the author meant; `None` if the structure is sound.
pub fn first_block_in_doubt(program: &Program) -> Option<u32> {
    let root = program.root();
    // What a stray closer lacks could be a `while` anywhere before it, and a jump could go anywhere.
    let is_everywhere = || !program.is_structured() || program.has_unresolved_flow() || reaches_anywhere(root);
    (root.summary.has_structure_errors || program.has_unresolved_flow())
        .then(|| if is_everywhere() { 0 } else { start_of_doubt(root, Offset::default()) })
}

fn start_of_doubt(node: &Node, at: Offset) -> u32 {
    let is_at_fault = matches!(node.kind, Kind::Group { closed: false, .. })
        || node.kind.bodies().any(|body| body.ending == BodyEnd::Missing);
    // Round a loop, the doubt reaches all of it.
    if is_at_fault || matches!(node.kind, Kind::While { .. }) {
        return at.block;
    }
    let inner = node.try_each_part(at, |at, part| match part {
        Stmt::Node(inner) if inner.summary.has_structure_errors => ControlFlow::Break(start_of_doubt(inner, at)),
        _ => ControlFlow::Continue(()),
    });
    inner.break_value().unwrap_or(at.block)
}

fn reaches_anywhere(node: &Node) -> bool {
    node.parts(Offset::default()).into_iter().any(|(_, part)| match part {
        Stmt::Node(inner) => inner.summary.has_structure_errors && reaches_anywhere(inner),
        Stmt::Block(block) => block.may_jump(),
        _ => matches!(part, Stmt::Stray),
    })
}
