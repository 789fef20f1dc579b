//! Every distinct expression of a program, stored once, so that equal trees have equal ids.
//!
//! Ids depend on the order of past edits. Nothing that users see may be ordered by them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::BlockId;
use crate::arithmetic::{Arithmetic, Comparison, Connective, Int};
use crate::collections::{Id, define_id};

define_id!(Variable);
define_id!(TermId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Number(Int),
    Truth(bool),
    Variable(Variable),
    /// `?`: a new unknown number or truth value at each evaluation.
    Arbitrary,
    /// `A[i]`. The first operand is the term of the variable `A`, so an array is read as any variable is.
    Element(TermId, TermId),
    Negate(TermId),
    Not(TermId),
    Binary(Operator, TermId, TermId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Connective(Connective),
}

impl Variable {
    /// Holds the argument or the result in this position while it passes between a call and its procedure. It has no name.
    pub fn in_transit(position: usize) -> Variable {
        Variable::from_number(u32::MAX - position as u32)
    }

    pub fn is_in_transit(self) -> bool {
        self.number() > u32::MAX / 2
    }
}

impl Term {
    pub fn operands(&self) -> impl Iterator<Item = TermId> + use<> {
        let operands = match *self {
            Term::Number(_) | Term::Truth(_) | Term::Variable(_) | Term::Arbitrary => [None, None],
            Term::Negate(operand) | Term::Not(operand) => [Some(operand), None],
            Term::Binary(_, left, right) | Term::Element(left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }

    /// A non-trivial arithmetic expression, in the textbook's words.
    pub fn is_computation(&self) -> bool {
        matches!(self, Term::Negate(_) | Term::Element(..) | Term::Binary(Operator::Arithmetic(_), ..))
    }

    /// A comparison, or a combination of truth values.
    pub fn is_condition(&self) -> bool {
        matches!(self, Term::Not(_) | Term::Binary(Operator::Comparison(_) | Operator::Connective(_), ..))
    }

    pub fn divisor(&self) -> Option<TermId> {
        match *self {
            Term::Binary(Operator::Arithmetic(operator), _, divisor) if operator.divides() => Some(divisor),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    /// For each 64 terms and each variable modulo 64, one bit for each of those terms that has such a variable.
    mentioning: Vec<[u64; 64]>,
    users: Vec<Vec<TermId>>,
    ids: FxHashMap<Term, TermId>,
    variables: Vec<(Rc<str>, TermId)>,
    /// For each local variable, the index of its procedure.
    owners: FxHashMap<Variable, usize>,
    variables_by_name: FxHashMap<Rc<str>, Variable>,
    blocks_made: u32,
}

struct Entry {
    term: Term,
    commuted: TermId,
    size: u32,
    is_repeatable: bool,
    /// One bit for each variable in it, modulo 64.
    variable_bits: u64,
}

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.entry(id).term
    }
}

impl Terms {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.variables[variable.number() as usize].0
    }

    /// The index of the procedure whose local it is.
    pub fn owner(&self, variable: Variable) -> Option<usize> {
        self.owners.get(&variable).copied()
    }

    /// Finds a global. May also know one that edits have since removed from the text.
    pub fn find_variable(&self, name: &str) -> Option<Variable> {
        self.variables_by_name.get(name).copied()
    }

    /// May also know a term that edits have since removed from the text.
    pub fn find(&self, term: &Term) -> Option<TermId> {
        self.ids.get(term).copied()
    }

    pub fn term_of(&self, variable: Variable) -> TermId {
        self.variables[variable.number() as usize].1
    }

    pub fn as_variable(&self, id: TermId) -> Option<Variable> {
        match self[id] {
            Term::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// One id for all terms that differ only in the order of the operands of `+` and `*`.
    pub fn commuted(&self, id: TermId) -> TermId {
        self.entry(id).commuted
    }

    /// The number of nodes in its tree.
    pub fn size(&self, id: TermId) -> usize {
        self.entry(id).size as usize
    }

    /// Whether evaluating it twice in one state gives one value: it has no `?`.
    pub fn is_repeatable(&self, id: TermId) -> bool {
        self.entry(id).is_repeatable
    }

    /// The terms that have this one as a direct operand.
    pub fn users(&self, id: TermId) -> &[TermId] {
        &self.users[id.number() as usize]
    }

    #[inline]
    pub fn mentions(&self, id: TermId, variable: Variable) -> bool {
        let bits_are_exact = self.variables.len() <= u64::BITS as usize;
        self.may_mention(id.number() / u64::BITS, variable) & (1 << (id.number() % u64::BITS)) != 0
            && (bits_are_exact || self.search(id, variable))
    }

    /// Which terms of one word of an [`IdSet`](crate::collections::IdSet) may have a variable.
    pub fn may_mention(&self, word: u32, variable: Variable) -> u64 {
        self.mentioning[word as usize][(variable.number() % u64::BITS) as usize]
    }

    pub fn intern_variable(&mut self, name: &str) -> Variable {
        if let Some(known) = self.find_variable(name) {
            return known;
        }
        let variable = self.new_variable(name);
        self.variables_by_name.insert(self.variables[variable.number() as usize].0.clone(), variable);
        variable
    }

    /// It differs from every other variable, whatever its name.
    pub fn new_local(&mut self, name: &str, procedure: usize) -> Variable {
        let variable = self.new_variable(name);
        self.owners.insert(variable, procedure);
        variable
    }

    fn new_variable(&mut self, name: &str) -> Variable {
        let variable = Variable::from_number(self.variables.len() as u32);
        let term = self.intern(Term::Variable(variable));
        self.variables.push((name.into(), term));
        variable
    }

    pub fn intern(&mut self, term: Term) -> TermId {
        if let Some(known) = self.ids.get(&term) {
            return *known;
        }
        let id = TermId::from_number(self.entries.len() as u32);
        let (mut size, mut variable_bits) = (1, if let Term::Variable(variable) = term { bit_of(variable) } else { 0 });
        for operand in term.operands().map(|operand| operand.number() as usize) {
            self.users[operand].push(id);
            size += self.entries[operand].size;
            variable_bits |= self.entries[operand].variable_bits;
        }
        let is_repeatable = term != Term::Arbitrary && term.operands().all(|operand| self.is_repeatable(operand));
        self.entries.push(Entry { term: term.clone(), commuted: id, size, is_repeatable, variable_bits });
        self.note_variables(id, variable_bits);
        self.users.push(Vec::new());
        let sorted = self.with_sorted_operands(&term);
        let is_sorted = sorted == term;
        self.ids.insert(term, id);
        if !is_sorted {
            self.entries[id.number() as usize].commuted = self.intern(sorted);
        }
        id
    }

    pub fn new_block_id(&mut self) -> BlockId {
        self.blocks_made += 1;
        BlockId::from_number(self.blocks_made)
    }

    pub fn with_sorted_operands(&self, term: &Term) -> Term {
        match *term {
            Term::Number(_) | Term::Truth(_) | Term::Variable(_) | Term::Arbitrary => term.clone(),
            Term::Element(array, index) => Term::Element(array, self.commuted(index)),
            Term::Negate(operand) => Term::Negate(self.commuted(operand)),
            Term::Not(operand) => Term::Not(self.commuted(operand)),
            Term::Binary(operator, left, right) => match (operator, self.commuted(left), self.commuted(right)) {
                (Operator::Arithmetic(arithmetic), left, right) if arithmetic.commutes() && right < left => {
                    Term::Binary(operator, right, left)
                }
                (_, left, right) => Term::Binary(operator, left, right),
            },
        }
    }

    fn note_variables(&mut self, id: TermId, mut variable_bits: u64) {
        let word = (id.number() / u64::BITS) as usize;
        self.mentioning.resize(word + 1, [0; 64]);
        while variable_bits != 0 {
            self.mentioning[word][variable_bits.trailing_zeros() as usize] |= 1 << (id.number() % u64::BITS);
            variable_bits &= variable_bits - 1;
        }
    }

    fn search(&self, id: TermId, variable: Variable) -> bool {
        self[id] == Term::Variable(variable) || self[id].operands().any(|operand| self.mentions(operand, variable))
    }

    fn entry(&self, id: TermId) -> &Entry {
        &self.entries[id.number() as usize]
    }
}

fn bit_of(variable: Variable) -> u64 {
    1 << (variable.number() % u64::BITS)
}
