//! Sets of expressions, as the incremental forms of available and very busy expressions keep them.
//!
//! A set that has an expression also has its operands. So those with a variable in them are found from the variable up.

use crate::collections::IdSet;
use crate::program::Program;
use crate::settings::Tracked;
use crate::syntax::{Block, TermId, Terms, Variable};

pub fn all(tracked: Tracked, program: &Program) -> IdSet<TermId> {
    program.graph().blocks.iter().flat_map(|block| tracked.evaluated_by(block, program.terms())).collect()
}

/// Removes the expressions whose value a block may change.
pub fn kill(expressions: &mut IdSet<TermId>, block: &Block, terms: &Terms) {
    if block.is_broken() {
        *expressions = IdSet::default();
    }
    for def in block.defs() {
        forget(expressions, def.variable, terms);
    }
}

pub fn forget(expressions: &mut IdSet<TermId>, variable: Variable, terms: &Terms) {
    // Both ways give the same; take the one with less to look at.
    if expressions.size_hint() < terms.users(terms.term_of(variable)).len() {
        let candidates = |word| terms.may_mention(word, variable);
        expressions.retain_among(candidates, |expression| !terms.mentions(expression, variable));
    } else {
        remove_users(expressions, terms.term_of(variable), terms);
    }
}

fn remove_users(expressions: &mut IdSet<TermId>, term: TermId, terms: &Terms) {
    for user in terms.users(term) {
        if expressions.contains(*user) {
            expressions.remove(*user);
            remove_users(expressions, *user, terms);
        }
    }
}
