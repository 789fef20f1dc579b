//! Facts of the form "`x` still equals what was assigned to it": the state of available copies and of held values.

use crate::collections::{Id, IdMap, IdSet, Unmatched};
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Debug)]
pub struct Equalities<Value: Id> {
    /// A variable has several right-hand sides only where no path leads.
    values: IdMap<Variable, IdSet<Value>>,
    /// At least the variables in those right-hand sides. Assigning any other needs no search of the map.
    operands: IdSet<Variable>,
}

/// A right-hand side.
pub trait Assigned: Id + PartialEq {
    fn mentions(self, variable: Variable, terms: &Terms) -> bool;
}

impl<Value: Id> Default for Equalities<Value> {
    fn default() -> Self {
        Equalities { values: IdMap::default(), operands: IdSet::default() }
    }
}

impl<Value: Assigned> PartialEq for Equalities<Value> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl<Value: Assigned> Equalities<Value> {
    pub fn get(&self, variable: Variable) -> Option<Value> {
        match self.values.get(variable)?.to_vec()[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    pub fn for_each(&self, mut visit: impl FnMut(Variable, Value)) {
        self.values.for_each(|variable, values| values.for_each(|value| visit(variable, value)));
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let common = |left: &IdSet<Value>, right: &IdSet<Value>| non_empty(left.intersection(right));
        Equalities {
            values: self.values.merge(&other.values, Unmatched::Drop, common),
            operands: self.operands.intersection(&other.operands),
        }
    }

    /// Removes those with a variable that a block defines on either side.
    pub fn kill(&mut self, block: &Block, terms: &Terms) {
        if block.is_broken() {
            *self = Equalities::default();
        }
        block.defs().for_each(|def| self.forget(def.variable, terms));
    }

    /// `value` stands for the right-hand side of `block`, which assigns `variable`.
    pub fn generate(&mut self, variable: Variable, value: Value, block: &Block, terms: &Terms) {
        self.set(variable, value, true);
        block.uses(terms).for_each(|(operand, _)| self.operands.insert(operand));
    }

    pub fn forget(&mut self, forgotten: Variable, terms: &Terms) {
        self.values.remove(forgotten);
        if self.operands.contains(forgotten) {
            self.operands.remove(forgotten);
            for (variable, value) in self.about(forgotten, terms) {
                self.set(variable, value, false);
            }
        }
    }

    fn about(&self, operand: Variable, terms: &Terms) -> Vec<(Variable, Value)> {
        let mut found = Vec::new();
        self.for_each(|variable, value| found.extend(value.mentions(operand, terms).then_some((variable, value))));
        found
    }

    fn set(&mut self, variable: Variable, value: Value, holds: bool) {
        let mut values = self.values.get(variable).cloned().unwrap_or_default();
        if holds {
            values.insert(value)
        } else {
            values.remove(value)
        }
        self.values.set(variable, non_empty(values));
    }
}

fn non_empty<Value: Assigned>(values: IdSet<Value>) -> Option<IdSet<Value>> {
    (values != IdSet::default()).then_some(values)
}
