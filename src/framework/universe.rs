//! Numbers the facts of one analysis of one program, so that a set of them is a bit vector.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::collections::IdSet;
use crate::facts::{Element, Tables};
use crate::syntax::{Terms, Variable};

pub type Bits = IdSet<u32>;

#[derive(Default)]
pub struct Universe {
    facts: RefCell<Facts>,
    /// This many were known from the start. Their numbers are in the order of the tables.
    sorted: usize,
}

#[derive(Default)]
struct Facts {
    by_number: Vec<Element>,
    numbers: FxHashMap<Element, u32>,
    about: FxHashMap<Variable, Bits>,
}

/// The set that a [`SetTransfer`](super::SetTransfer) works on.
pub struct FactSet<'a> {
    pub(super) bits: &'a mut Bits,
    pub(super) universe: &'a Universe,
    pub(super) terms: &'a Terms,
}

/// What a [`FactSet`] of the same analysis once had in it. Taking one is free.
#[derive(Default)]
pub struct Snapshot(Bits);

impl Universe {
    pub fn new(facts: Vec<Element>, tables: &Tables) -> Universe {
        let facts = tables.sorted(facts);
        let universe = Universe { sorted: facts.len(), ..Universe::default() };
        universe.bits(&facts, tables.program.terms());
        universe
    }

    /// A fact that is new gets the next number.
    pub fn number(&self, fact: &Element, terms: &Terms) -> u32 {
        self.find(fact).unwrap_or_else(|| {
            let facts = &mut *self.facts.borrow_mut();
            let number = facts.by_number.len() as u32;
            facts.by_number.push(fact.clone());
            facts.numbers.insert(fact.clone(), number);
            fact.each_variable(terms, &mut |variable| facts.about.entry(variable).or_default().insert(number));
            number
        })
    }

    pub fn find(&self, fact: &Element) -> Option<u32> {
        self.facts.borrow().numbers.get(fact).copied()
    }

    pub fn bits(&self, facts: &[Element], terms: &Terms) -> Bits {
        facts.iter().map(|fact| self.number(fact, terms)).collect()
    }

    pub fn about(&self, variable: Variable) -> Bits {
        self.facts.borrow().about.get(&variable).cloned().unwrap_or_default()
    }

    pub fn all(&self) -> Bits {
        (0..self.facts.borrow().by_number.len() as u32).collect()
    }

    /// In the order of the tables.
    pub fn listed(&self, bits: &Bits, tables: &Tables) -> Vec<Element> {
        let mut facts = self.elements(bits);
        if self.facts.borrow().by_number.len() == self.sorted {
            return facts;
        }
        facts.retain(|fact| !fact.mentions(Variable::is_in_transit, tables.program.terms()));
        tables.sorted(facts)
    }

    fn elements(&self, bits: &Bits) -> Vec<Element> {
        let (facts, mut numbers) = (self.facts.borrow(), bits.to_vec());
        numbers.sort_unstable();
        numbers.into_iter().map(|number| facts.by_number[number as usize].clone()).collect()
    }
}

impl FactSet<'_> {
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(self.bits.clone())
    }

    /// The facts that it has gained, and those that it has lost. Since the empty snapshot, it has gained all of them.
    pub fn changes_since(&self, Snapshot(earlier): &Snapshot) -> [Vec<Element>; 2] {
        [self.bits.difference(earlier), earlier.difference(self.bits)].map(|bits| self.universe.elements(&bits))
    }

    pub fn contains(&self, fact: &Element) -> bool {
        self.universe.find(fact).is_some_and(|number| self.bits.contains(number))
    }

    pub fn insert(&mut self, fact: &Element) {
        self.bits.insert(self.universe.number(fact, self.terms));
    }

    pub fn remove(&mut self, fact: &Element) {
        if let Some(number) = self.universe.find(fact) {
            self.bits.remove(number);
        }
    }
}
