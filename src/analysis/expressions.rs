//! Sets of expressions, as available and very busy expressions use them.

use crate::collections::IdSet;
use crate::syntax::{Action, Block, TermId, Terms};

/// Which expressions an analysis is about, and when two are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tracked {
    /// `a+b` and `b+a`, and `a*b` and `b*a`, are one expression.
    pub commutative: bool,
    /// Comparisons and boolean expressions count too.
    pub conditions: bool,
}

impl Tracked {
    /// What diagnostics and rewrites use, whatever the tables show.
    pub const FOR_REWRITES: Tracked = Tracked { commutative: true, conditions: false };

    /// The id under which a term is in the sets, if it is tracked. With `commutative` that id may
    /// print in an order that the program never uses.
    pub fn key(self, term: TermId, terms: &Terms) -> Option<TermId> {
        let is_tracked = terms[term].is_computation() || self.conditions && terms[term].is_condition();
        is_tracked.then(|| if self.commutative { terms.commuted(term) } else { term })
    }

    /// AExp(B): the expressions that a block evaluates.
    pub fn evaluated_by<'a>(self, block: &'a Block, terms: &'a Terms) -> impl Iterator<Item = TermId> + 'a {
        block.nodes.iter().filter_map(move |node| self.key(node.term, terms))
    }
}

/// Removes the expressions whose value a block may change.
pub fn kill(expressions: &mut IdSet<TermId>, block: &Block, terms: &Terms) {
    if block.action == Action::Broken {
        *expressions = IdSet::default();
    }
    let Some(variable) = block.assigned() else { return };
    // Both ways give the same; take the one with less to look at.
    if expressions.size_hint() < terms.users(terms.term_of(variable)).len() {
        expressions.retain(|expression| !terms.mentions(expression, variable));
    } else {
        remove_users(expressions, terms.term_of(variable), terms);
    }
}

/// A set that has an expression also has its operands, so this finds all that contain `term`.
fn remove_users(expressions: &mut IdSet<TermId>, term: TermId, terms: &Terms) {
    for user in terms.users(term) {
        if expressions.contains(*user) {
            expressions.remove(*user);
            remove_users(expressions, *user, terms);
        }
    }
}
