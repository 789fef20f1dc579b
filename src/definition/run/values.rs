//! Numbers every element that a definition meets in one program, so that each of its sets is a bit vector.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::budget::{Bounded, Budget, DEEPEST_TUPLE, Limit, MOST_PARTS, MOST_TUPLES};
use crate::collections::IdSet;
use crate::facts::{Element, Tables};
use crate::syntax::{Term, TermId};

/// The label of a block has the block's index.
pub type Value = u32;
pub type ValueSet = IdSet<Value>;

/// What it costs to make something that is kept, in steps.
pub const STEPS_TO_KEEP: usize = 16;

pub struct Values {
    pub budget: Budget,
    /// `Var`, `Lab` and `AExp`.
    pub variables: ValueSet,
    pub labels: ValueSet,
    pub expressions: ValueSet,
    entries: Vec<Entry>,
    atoms: FxHashMap<Element, Value>,
    tuples: FxHashMap<Rc<[Value]>, Value>,
    of_term: FxHashMap<TermId, Value>,
    /// `FV(e)` and `AExp(e)`, as far as they have been asked for.
    found_within: FxHashMap<(Wanted, Value), ValueSet>,
    /// For each variable, the values with it in them, among the first `indexed`.
    mentioning: FxHashMap<Value, ValueSet>,
    indexed: usize,
}

enum Entry {
    /// With the operands of an expression.
    Atom(Element, [Option<Value>; 2]),
    Tuple {
        parts: Rc<[Value]>,
        size: u8,
        depth: u8,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wanted {
    Variables,
    Expressions,
}

impl Values {
    pub fn new(tables: &Tables) -> Values {
        let (variables, labels, expressions, entries, atoms, tuples, of_term) = Default::default();
        let (found_within, mentioning, budget) = (Default::default(), Default::default(), Budget::for_program(tables));
        let mut values = Values {
            budget,
            variables,
            labels,
            expressions,
            entries,
            atoms,
            tuples,
            of_term,
            found_within,
            mentioning,
            indexed: tables.block_count(),
        };
        values.labels = (0..tables.block_count()).map(|block| values.atom(tables.label(block))).collect();
        values.variables =
            tables.variables().iter().map(|variable| values.atom(Element::Variable(*variable))).collect();
        let terms = tables.program.terms();
        // Operands come first.
        for term in tables.program.graph().blocks.iter().flat_map(|block| &block.nodes).map(|node| node.term) {
            if values.of_term.contains_key(&term) {
                continue;
            }
            let value =
                values.atom(if terms[term] == Term::Arbitrary { Element::Unknown } else { tables.expression(term) });
            values.of_term.insert(term, value);
            let mut operands = terms[term].operands().map(|operand| values.of_term[&operand]);
            if let Entry::Atom(_, known) = &mut values.entries[value as usize] {
                *known = [operands.next(), operands.next()];
            }
            if tables.options.tracked().key(term, terms).is_some() {
                values.expressions.insert(value);
            }
        }
        values
    }

    /// For anything but a tuple.
    pub fn atom(&mut self, element: Element) -> Value {
        *self.atoms.entry(element).or_insert_with_key(|element| {
            self.entries.push(Entry::Atom(element.clone(), [None; 2]));
            self.entries.len() as Value - 1
        })
    }

    /// `None` if no block has it.
    pub fn of_term(&self, term: TermId) -> Option<Value> {
        self.of_term.get(&term).copied()
    }

    pub fn tuple(&mut self, parts: &[Value]) -> Bounded<Value> {
        self.budget.spend(2 + parts.len())?;
        if let Some(known) = self.tuples.get(parts) {
            return Ok(*known);
        }
        let (mut size, mut depth) = (0, 1);
        for part in parts {
            match self.entries[*part as usize] {
                Entry::Atom(..) => size += 1,
                Entry::Tuple { size: inner, depth: below, .. } => {
                    (size, depth) = (size + inner as usize, depth.max(below + 1))
                }
            }
        }
        if size > MOST_PARTS || depth > DEEPEST_TUPLE {
            return Err(Limit::TupleSize);
        } else if self.tuples.len() >= MOST_TUPLES {
            return Err(Limit::Tuples);
        }
        self.budget.spend(STEPS_TO_KEEP + size)?;
        Ok(self.new_tuple(parts, size as u8, depth))
    }

    /// For the arguments of one `write`, of which the program may have any number.
    pub fn list(&mut self, atoms: &[Value]) -> Value {
        let known = self.tuples.get(atoms).copied();
        known.unwrap_or_else(|| self.new_tuple(atoms, atoms.len().min(MOST_PARTS) as u8, 1))
    }

    fn new_tuple(&mut self, parts: &[Value], size: u8, depth: u8) -> Value {
        let (value, parts) = (self.entries.len() as Value, Rc::<[Value]>::from(parts));
        self.entries.push(Entry::Tuple { parts: parts.clone(), size, depth });
        self.tuples.insert(parts, value);
        value
    }

    /// `None` unless it is a tuple.
    pub fn parts(&self, value: Value) -> Option<&Rc<[Value]>> {
        if let Entry::Tuple { parts, .. } = &self.entries[value as usize] { Some(parts) } else { None }
    }

    /// How many atoms it has.
    pub fn size(&self, value: Value) -> usize {
        if let Entry::Tuple { parts, size, .. } = &self.entries[value as usize] {
            parts.len().max(*size as usize)
        } else {
            1
        }
    }

    pub fn element(&self, value: Value) -> Element {
        match &self.entries[value as usize] {
            Entry::Atom(element, _) => element.clone(),
            Entry::Tuple { parts, .. } => Element::Tuple(parts.iter().map(|part| self.element(*part)).collect()),
        }
    }

    pub fn elements(&self, set: &ValueSet) -> Vec<Element> {
        set.to_vec().into_iter().map(|value| self.element(value)).collect()
    }

    /// The opposite of [`Values::element`].
    pub fn find(&self, element: &Element) -> Option<Value> {
        let Element::Tuple(parts) = element else { return self.atoms.get(element).copied() };
        let parts: Vec<Value> = parts.iter().map(|part| self.find(part)).collect::<Option<_>>()?;
        self.tuples.get(&parts[..]).copied()
    }

    /// `FV(e)` or `AExp(e)`. Those of a tuple are those of its parts.
    pub fn within(&mut self, value: Value, wanted: Wanted) -> Bounded<ValueSet> {
        if let Some(known) = self.found_within.get(&(wanted, value)) {
            return Ok(known.clone());
        }
        let below: Vec<Value> = match &self.entries[value as usize] {
            Entry::Atom(_, operands) => operands.iter().flatten().copied().collect(),
            Entry::Tuple { parts, .. } => parts.to_vec(),
        };
        let mut found = ValueSet::default();
        for part in below {
            found = found.union(&self.within(part, wanted)?);
            self.budget.spend(STEPS_TO_KEEP + 2 * found.size_hint())?;
        }
        if (if wanted == Wanted::Variables { &self.variables } else { &self.expressions }).contains(value) {
            found.insert(value);
        }
        self.found_within.insert((wanted, value), found.clone());
        Ok(found)
    }

    /// Every `e` so far with `variable` in `FV(e)`.
    pub fn mentioning(&mut self, variable: Value) -> Bounded<ValueSet> {
        while self.indexed < self.entries.len() {
            let value = self.indexed as Value;
            let variables = self.within(value, Wanted::Variables)?.to_vec();
            self.budget.spend(2 * variables.len())?;
            variables.into_iter().for_each(|variable| self.mentioning.entry(variable).or_default().insert(value));
            self.indexed += 1;
        }
        Ok(self.mentioning.get(&variable).cloned().unwrap_or_default())
    }
}
