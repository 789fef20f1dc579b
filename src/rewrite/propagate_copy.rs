//! Replaces `x` by `y` where the copy `x := y` is available.
//!
//! ```text
//! u := y; c := u+z    →  u := y; c := y+z
//! ```

use std::ops::Range;

use super::{Change, Occurrence};
use crate::analysis::AvailableCopies;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::syntax::Variable;

/// Each read of a copy, with the variable that it is a copy of.
pub fn copies_among(program: &Program, blocks: Range<usize>) -> Vec<(Occurrence, Variable)> {
    let mut found = Vec::new();
    Solution::new(program, AvailableCopies).for_each(blocks, |at, block, facts| {
        found.extend(block.nodes.iter().enumerate().filter_map(|(node, read)| {
            let original = facts.entry.get(program.terms().as_variable(read.term)?)?;
            Some((Occurrence { block: at.block as usize, node }, original))
        }));
    });
    found
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let copies = copies_among(program, 0..usize::MAX).into_iter();
    copies.map(|(at, original)| vec![Change::Replace(at, program.terms().name(original).to_owned())]).collect()
}
