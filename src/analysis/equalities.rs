//! Facts of the form "`x` still equals what was assigned to it": the state of available copies and of held values.

use std::ops::Deref;

use crate::collections::{IdMap, IdSet, Unmatched};
use crate::syntax::{Block, Terms, Variable};

/// A variable equals at most one right-hand side, so the facts form a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Equalities<Value: Copy> {
    values: IdMap<Variable, Value>,
    /// At least the variables in those right-hand sides. Assigning any other needs no search of the map.
    operands: IdSet<Variable>,
}

impl<Value: Copy> Default for Equalities<Value> {
    fn default() -> Self {
        Equalities { values: IdMap::default(), operands: IdSet::default() }
    }
}

impl<Value: Copy> Deref for Equalities<Value> {
    type Target = IdMap<Variable, Value>;

    fn deref(&self) -> &Self::Target {
        &self.values
    }
}

impl<Value: Copy + PartialEq> Equalities<Value> {
    pub fn intersection(&self, other: &Self) -> Self {
        Equalities {
            values: self.values.merge(&other.values, Unmatched::Drop, |_, _| None),
            operands: self.operands.intersection(&other.operands),
        }
    }

    /// Removes those with the variable that a block assigns on either side.
    pub fn kill(&mut self, block: &Block, mentions: impl Fn(Value, Variable) -> bool) {
        if block.is_broken() {
            *self = Equalities::default();
        }
        let Some(assigned) = block.assigned() else { return };
        self.values.remove(assigned);
        if self.operands.contains(assigned) {
            self.operands.remove(assigned);
            self.values.retain(|_, value| !mentions(*value, assigned));
        }
    }

    /// `value` stands for the right-hand side of `block`, which assigns `variable`.
    pub fn generate(&mut self, variable: Variable, value: Value, block: &Block, terms: &Terms) {
        self.values.insert(variable, value);
        block.uses(terms).for_each(|(operand, _)| self.operands.insert(operand));
    }
}
