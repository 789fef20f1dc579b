//! Replaces `x` by `y` where the copy `x := y` is available.
//!
//! ```text
//! u := y; c := u+z    →  u := y; c := y+z
//! ```

use std::ops::Range;

use super::flow::{self, Rewritable};
use super::{Change, Occurrence};
use crate::analysis::AvailableCopies;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::syntax::Variable;

/// Each read of a copy, with the variable that it is a copy of. That one may be hidden by a local, and then is left out.
pub fn copies_among(program: &Program, blocks: Range<usize>) -> Vec<(Occurrence, Variable)> {
    let mut found = Vec::new();
    Solution::new(program, AvailableCopies).for_each(blocks, |at, block, facts| {
        for (node, read) in block.nodes.iter().enumerate() {
            if let Some(copy) = program.terms().as_variable(read.term)
                && let Some(original) = facts.entry.get(copy)
                && flow::can_name(program, original, at.block as usize)
            {
                found.push((Occurrence { block: at.block as usize, node }, original));
            }
        }
    });
    found
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let rewritable = Rewritable::new(program);
    let copies = copies_among(program, 0..usize::MAX).into_iter().filter(|(at, _)| rewritable.contains(at.block));
    copies.map(|(at, original)| vec![Change::Replace(at, program.terms().name(original).to_owned())]).collect()
}
