//! Replaces a constant variable or expression by its value.
//!
//! ```text
//! y := 5; z := 1+y    →  y := 5; z := 6
//! ```
//!
//! An expression that may stop the run or takes an input stays, even if its value is known.

use super::effects::is_pure;
use super::{CONSTANTS, Change, Occurrence, environments, flow};
use crate::analysis::Environment;
use crate::arithmetic::Int;
use crate::program::Program;
use crate::syntax::Term;

/// The outermost constants of a block that are not literals already.
pub fn constants_in(program: &Program, block: usize, environment: &Environment) -> Vec<(Occurrence, Int)> {
    let (terms, placed) = (program.terms(), program.block(block));
    let value_of = |node: usize| match placed.nodes[node].term {
        literal if matches!(terms[literal], Term::Number(_)) => None,
        term => CONSTANTS
            .evaluate(term, environment, terms)
            .constant()
            .filter(|_| is_pure(term, environment, terms))
            .cloned(),
    };
    let nodes = placed.outermost(terms, |node| value_of(node).is_some());
    nodes.into_iter().filter_map(|node| Some((Occurrence { block, node }, value_of(node)?))).collect()
}

pub(super) fn everywhere(program: &Program) -> Vec<Vec<Change>> {
    let reachable =
        environments(program).into_iter().enumerate().filter_map(|(block, environment)| Some((block, environment?)));
    let with_code = reachable.filter(|(block, _)| flow::has_own_code(program, *block));
    let constants = with_code.flat_map(|(block, environment)| constants_in(program, block, &environment));
    constants.map(|(at, value)| vec![Change::Replace(at, value.to_string())]).collect()
}
