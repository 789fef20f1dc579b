//! Replaces a constant variable or expression by its value.
//!
//! ```text
//! y := 5; z := 1+y    →  y := 5; z := 6
//! ```
//!
//! An expression whose divisor may be zero is never constant, so no error is folded away.

use super::{CONSTANTS, Change, Occurrence, environments};
use crate::analysis::Environment;
use crate::arithmetic::Int;
use crate::program::Program;
use crate::syntax::Term;

/// The outermost constants of a block that are not literals already.
pub fn constants_in(program: &Program, block: usize, environment: &Environment) -> Vec<(Occurrence, Int)> {
    let (terms, placed) = (program.terms(), &program.graph().blocks[block]);
    let value_of = |node: usize| match placed.nodes[node].term {
        literal if matches!(terms[literal], Term::Number(_)) => None,
        term => CONSTANTS.evaluate(term, environment, terms).constant().cloned(),
    };
    let nodes = placed.outermost(terms, |node| value_of(node).is_some());
    nodes.into_iter().filter_map(|node| Some((Occurrence { block, node }, value_of(node)?))).collect()
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let reachable =
        environments(program).into_iter().enumerate().filter_map(|(block, environment)| Some((block, environment?)));
    let constants = reachable.flat_map(|(block, environment)| constants_in(program, block, &environment));
    constants.map(|(at, value)| vec![Change::Replace(at, value.to_string())]).collect()
}
