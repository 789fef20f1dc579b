//! The value of a set, an element or a condition.

use rustc_hash::FxHashMap;

use super::budget::Bounded;
use super::values::{STEPS_TO_KEEP, Value, ValueSet, Values, Wanted};
use crate::definition::rules::{
    Condition, ElementPattern, Item, MOST_NAMES, MOST_PATTERN_NAMES, Qualifier, Rules, Set, SetKind, SetOperator, Slot,
};
use crate::facts::Tables;
use crate::syntax::Problem;
use crate::text::Span;

/// What the names of a pattern stand for at one block.
pub type Binding = [Value; MOST_PATTERN_NAMES];
/// A set, with the values of just those names that it uses.
pub type Key = (Span, Binding);

/// Past this many words, sets are evaluated again instead of being remembered.
const MOST_REMEMBERED: usize = 2_000_000;

pub struct Evaluator {
    pub values: Values,
    pub facts: Option<ValueSet>,
    literals: Vec<Value>,
    names: [Value; MOST_NAMES],
    incoming: ValueSet,
    /// So `{e in AExp | x in FV(e)}` is evaluated once for each variable, not for each block or visit.
    remembered: FxHashMap<Key, ValueSet>,
    remembered_words: usize,
}

impl Evaluator {
    pub fn new(rules: &Rules, tables: &Tables) -> Result<Evaluator, Problem> {
        let mut values = Values::new(tables);
        let literals = super::matching::literals(rules, &mut values, tables)?;
        let (incoming, remembered) = Default::default();
        Ok(Evaluator {
            values,
            facts: None,
            literals,
            names: [0; MOST_NAMES],
            incoming,
            remembered,
            remembered_words: 0,
        })
    }

    pub fn literals(&self) -> &[Value] {
        &self.literals
    }

    /// Says which block and which `S` the next evaluations are about.
    pub fn enter(&mut self, binding: Binding, incoming: &ValueSet) {
        self.names[..MOST_PATTERN_NAMES].copy_from_slice(&binding);
        self.incoming = incoming.clone();
    }

    /// For a set that is fixed by the block.
    pub fn key(&self, set: &Set) -> Key {
        (set.span, std::array::from_fn(|slot| if set.uses.names & 1 << slot != 0 { self.names[slot] } else { 0 }))
    }

    pub fn set(&mut self, set: &Set) -> Bounded<ValueSet> {
        self.values.budget.spend(2)?;
        let takes_work = match &set.kind {
            SetKind::Combined(..) | SetKind::If(..) | SetKind::Comprehension(..) => true,
            SetKind::Listed(items) => items.len() > 2,
            _ => false,
        };
        if !takes_work || !set.uses.is_fixed_by_block() {
            return self.evaluate(set);
        }
        let key = self.key(set);
        if let Some(known) = self.remembered.get(&key) {
            return Ok(known.clone());
        }
        let value = self.evaluate(set)?;
        if self.remembered_words < MOST_REMEMBERED {
            self.remembered_words += STEPS_TO_KEEP + value.size_hint();
            self.remembered.insert(key, value.clone());
        }
        Ok(value)
    }

    fn evaluate(&mut self, set: &Set) -> Bounded<ValueSet> {
        Ok(match &set.kind {
            SetKind::Incoming => self.incoming.clone(),
            SetKind::Variables => self.values.variables.clone(),
            SetKind::Labels => self.values.labels.clone(),
            SetKind::Expressions => self.values.expressions.clone(),
            SetKind::Facts => self.facts.clone().unwrap_or_default(),
            SetKind::FreeVariables(item) => self.within(item, Wanted::Variables)?,
            SetKind::Subexpressions(item) => self.within(item, Wanted::Expressions)?,
            SetKind::Listed(items) => {
                self.values.budget.spend(3 * items.len())?;
                items.iter().map(|item| self.item(item)).collect::<Bounded<_>>()?
            }
            SetKind::Combined(operator, operands) => {
                let (left, right) = (self.set(&operands[0])?, self.set(&operands[1])?);
                self.combine(*operator, &left, &right)?
            }
            SetKind::If(condition, branches) => {
                let branch = if self.holds(condition)? { &branches[0] } else { &branches[1] };
                self.set(branch)?
            }
            SetKind::Comprehension(head, qualifiers) => {
                let mut found = ValueSet::default();
                self.collect(head, qualifiers, &mut found)?;
                found
            }
        })
    }

    pub fn combine(&mut self, operator: SetOperator, left: &ValueSet, right: &ValueSet) -> Bounded<ValueSet> {
        // A merge passes over what only one side has.
        self.values.budget.spend(4 + 2 * left.size_hint().min(right.size_hint()))?;
        Ok(match operator {
            SetOperator::Union => left.union(right),
            SetOperator::Intersection => left.intersection(right),
            SetOperator::Difference => left.difference(right),
        })
    }

    pub fn is_subset(&mut self, small: &ValueSet, large: &ValueSet) -> Bounded<bool> {
        Ok(self.combine(SetOperator::Difference, small, large)?.is_empty())
    }

    fn within(&mut self, item: &Item, wanted: Wanted) -> Bounded<ValueSet> {
        let value = self.item(item)?;
        self.values.within(value, wanted)
    }

    pub fn item(&mut self, item: &Item) -> Bounded<Value> {
        match item {
            Item::Name(slot) => Ok(self.names[*slot]),
            Item::Literal(index) => Ok(self.literals[*index]),
            Item::Tuple(parts) => {
                let parts: Vec<Value> = parts.iter().map(|part| self.item(part)).collect::<Bounded<_>>()?;
                self.values.tuple(&parts)
            }
        }
    }

    pub fn holds(&mut self, condition: &Condition) -> Bounded<bool> {
        self.values.budget.spend(1)?;
        Ok(match condition {
            Condition::Truth(truth) => *truth,
            Condition::In(item, set) => self.set(set)?.contains(self.item(item)?),
            Condition::SomeIn(pattern, set) => {
                for member in self.members(set)? {
                    if self.matches(pattern, member)? {
                        return Ok(true);
                    }
                }
                false
            }
            Condition::Subset(small, large) => {
                let (small, large) = (self.set(small)?, self.set(large)?);
                self.is_subset(&small, &large)?
            }
            Condition::EqualSets(left, right) => {
                let (left, right) = (self.set(left)?, self.set(right)?);
                self.values.budget.spend(left.size_hint().min(right.size_hint()))?;
                left == right
            }
            Condition::EqualItems(left, right) => self.item(left)? == self.item(right)?,
            Condition::Not(operand) => !self.holds(operand)?,
            Condition::And(operands) => self.holds(&operands[0])? && self.holds(&operands[1])?,
            Condition::Or(operands) => self.holds(&operands[0])? || self.holds(&operands[1])?,
        })
    }

    /// Adds the value of `head` for each way to satisfy the qualifiers.
    fn collect(&mut self, head: &Item, mut qualifiers: &[Qualifier], found: &mut ValueSet) -> Bounded<()> {
        while let [Qualifier::Only(condition), rest @ ..] = qualifiers {
            if !self.holds(condition)? {
                return Ok(());
            }
            qualifiers = rest;
        }
        let [Qualifier::Each { pattern, whole, set }, rest @ ..] = qualifiers else {
            found.insert(self.item(head)?);
            return self.values.budget.spend(1);
        };
        let (mut members, mut rest) = (self.set(set)?, rest);
        if let ElementPattern::Bind(slot, _) = pattern {
            if let Some((operator, variable)) = rest.first().and_then(|next| filter_by_variable(next, *slot)) {
                let mentioning = self.values.mentioning(self.names[variable])?;
                (members, rest) = (self.combine(operator, &members, &mentioning)?, &rest[1..]);
            }
            if rest.is_empty() && *head == Item::Name(*slot) {
                *found = self.combine(SetOperator::Union, found, &members)?;
                return Ok(());
            }
        }
        for member in self.listed(&members)? {
            if self.matches(pattern, member)? {
                whole.iter().for_each(|slot| self.names[*slot] = member);
                self.collect(head, rest, found)?;
            }
        }
        Ok(())
    }

    fn members(&mut self, set: &Set) -> Bounded<Vec<Value>> {
        let set = self.set(set)?;
        self.listed(&set)
    }

    fn listed(&mut self, set: &ValueSet) -> Bounded<Vec<Value>> {
        let members = set.to_vec();
        self.values.budget.spend(2 + members.len())?;
        Ok(members)
    }

    /// Binds the pattern's names as it goes.
    fn matches(&mut self, pattern: &ElementPattern, value: Value) -> Bounded<bool> {
        match pattern {
            ElementPattern::Any => {}
            ElementPattern::Bind(slot, _) => self.names[*slot] = value,
            ElementPattern::Equal(item) => return Ok(self.item(item)? == value),
            ElementPattern::Tuple(patterns) => {
                let parts = self.values.parts(value).filter(|parts| parts.len() == patterns.len()).cloned();
                let Some(parts) = parts else { return Ok(false) };
                self.values.budget.spend(parts.len() / 2)?;
                for (pattern, part) in patterns.iter().zip(parts.iter()) {
                    if !self.matches(pattern, *part)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

/// Sees `x in FV(e)` or `x not in FV(e)` for the member `e`, which an index answers for all members at once.
fn filter_by_variable(qualifier: &Qualifier, member: Slot) -> Option<(SetOperator, Slot)> {
    let (operator, condition) = match qualifier {
        Qualifier::Only(Condition::Not(condition)) => (SetOperator::Difference, &**condition),
        Qualifier::Only(condition) => (SetOperator::Intersection, condition),
        Qualifier::Each { .. } => return None,
    };
    let Condition::In(Item::Name(variable), Set { kind: SetKind::FreeVariables(of), .. }) = condition else {
        return None;
    };
    (*of == Item::Name(member) && *variable != member).then_some((operator, *variable))
}
