//! Writes the function of one block for the working: its rule, with all that does not depend on `S` worked out.
//!
//! ```text
//! f([x := a]l) = if FV(a) ∩ S != {} then S ∪ {x} else S \ {x}     at [y := b+c]
//!                if {b, c} ∩ S ≠ ∅ then S ∪ {y} else S \ {y}
//! ```

use super::evaluate::{Binding, Evaluator};
use super::values::{Value, ValueSet};
use crate::definition::rules::{
    Condition, ElementPattern, Item, MOST_NAMES, Qualifier, Rule, Set, SetKind, SetOperator,
};
use crate::facts::{State, Tables};

/// What takes longer to work out stays as it is written.
pub const STEPS: usize = 100_000;
/// So does a larger set.
const MOST_LISTED: usize = 50;

pub struct Printer<'a> {
    evaluator: &'a mut Evaluator,
    incoming: &'a str,
    tables: &'a Tables<'a>,
    /// What to write for each slot.
    names: Vec<String>,
}

impl<'a> Printer<'a> {
    pub fn new(evaluator: &'a mut Evaluator, incoming: &'a str, tables: &'a Tables<'a>) -> Printer<'a> {
        Printer { evaluator, incoming, tables, names: vec![String::new(); MOST_NAMES] }
    }

    pub fn kill_gen(&self, killed: &ValueSet, generated: &ValueSet) -> String {
        match (self.incoming, killed.is_empty(), generated.is_empty()) {
            (incoming, true, true) => incoming.to_owned(),
            (incoming, true, false) => format!("{incoming} ∪ {}", self.listed(generated)),
            (incoming, false, true) => format!("{incoming} \\ {}", self.listed(killed)),
            (incoming, false, false) => format!("({incoming} \\ {}) ∪ {}", self.listed(killed), self.listed(generated)),
        }
    }

    pub fn rule(&mut self, rule: &Rule, binding: Binding) -> String {
        self.evaluator.enter(binding, &ValueSet::default());
        for (slot, value) in binding.into_iter().enumerate() {
            self.names[slot] = self.value(value);
        }
        self.set(&rule.set, None)
    }

    fn value(&self, value: Value) -> String {
        self.evaluator.values.element(value).text(self.tables.program.terms())
    }

    fn listed(&self, set: &ValueSet) -> String {
        let elements = self.tables.sorted(self.evaluator.values.elements(set));
        State::Set(elements).text_cut_at(MOST_LISTED, self.tables.program.terms())
    }

    /// `beside` is the operator of which it is an operand.
    fn set(&mut self, set: &Set, beside: Option<SetOperator>) -> String {
        if set.uses.is_fixed_by_block()
            && !matches!(set.kind, SetKind::Variables | SetKind::Labels | SetKind::Expressions | SetKind::Facts)
            && let Ok(value) = self.evaluator.set(set)
            && value.len() <= MOST_LISTED
        {
            return self.listed(&value);
        }
        let in_parentheses = |text: String, is_needed: bool| if is_needed { format!("({text})") } else { text };
        match &set.kind {
            SetKind::Incoming => self.incoming.to_owned(),
            SetKind::Variables => "Var".to_owned(),
            SetKind::Labels => "Lab".to_owned(),
            SetKind::Expressions => "AExp".to_owned(),
            SetKind::Facts => "facts".to_owned(),
            SetKind::FreeVariables(item) => format!("FV({})", self.item(item)),
            SetKind::Subexpressions(item) => format!("AExp({})", self.item(item)),
            SetKind::Listed(items) => format!("{{{}}}", self.items(items, ", ")),
            SetKind::Combined(operator, operands) => {
                let (sign, is_associative) = match operator {
                    SetOperator::Union => ("∪", true),
                    SetOperator::Intersection => ("∩", true),
                    SetOperator::Difference => ("\\", false),
                };
                let [left, right] = operands.each_ref().map(|operand| self.set(operand, Some(*operator)));
                let is_needed = beside.is_some_and(|outer| outer != *operator || !is_associative);
                in_parentheses(format!("{left} {sign} {right}"), is_needed)
            }
            SetKind::If(condition, branches) => {
                if !set.uses.member
                    && !uses_incoming(condition)
                    && let Ok(holds) = self.evaluator.holds(condition)
                {
                    return self.set(&branches[usize::from(!holds)], beside);
                }
                let condition = self.condition(condition, false);
                let [then, otherwise] = branches.each_ref().map(|branch| self.set(branch, None));
                in_parentheses(format!("if {condition} then {then} else {otherwise}"), beside.is_some())
            }
            SetKind::Comprehension(head, qualifiers) => {
                let mut parts: Vec<String> = qualifiers.iter().map(|qualifier| self.qualifier(qualifier)).collect();
                let has_whole = matches!(qualifiers[0], Qualifier::Each { whole: Some(_), .. });
                let head = if has_whole { parts.remove(0) } else { self.item(head) };
                format!("{{{head} | {}}}", parts.join(", "))
            }
        }
    }

    fn qualifier(&mut self, qualifier: &Qualifier) -> String {
        match qualifier {
            Qualifier::Only(condition) => self.condition(condition, false),
            Qualifier::Each { pattern, set, .. } => {
                let set = self.compared(set);
                format!("{} ∈ {set}", self.pattern(pattern))
            }
        }
    }

    fn pattern(&mut self, pattern: &ElementPattern) -> String {
        match pattern {
            ElementPattern::Any => "_".to_owned(),
            ElementPattern::Equal(item) => self.item(item),
            ElementPattern::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.pattern(part)).collect::<Vec<_>>().join(","))
            }
            // It must not look like a variable of the program.
            ElementPattern::Bind(slot, name) => {
                let mut name = name.clone();
                while self.tables.program.find_variable(&name).is_some() {
                    name.push('\'');
                }
                self.names[*slot].clone_from(&name);
                name
            }
        }
    }

    fn item(&self, item: &Item) -> String {
        match item {
            Item::Name(slot) => self.names[*slot].clone(),
            Item::Literal(index) => self.value(self.evaluator.literals()[*index]),
            Item::Tuple(parts) => format!("({})", self.items(parts, ",")),
        }
    }

    fn items(&self, items: &[Item], separator: &str) -> String {
        items.iter().map(|item| self.item(item)).collect::<Vec<_>>().join(separator)
    }

    /// One side of a comparison, where only an `if` needs parentheses.
    fn compared(&mut self, set: &Set) -> String {
        self.set(set, matches!(set.kind, SetKind::If(..)).then_some(SetOperator::Difference))
    }

    fn condition(&mut self, condition: &Condition, is_negated: bool) -> String {
        let (left, signs, right) = match condition {
            Condition::Truth(truth) => return (*truth != is_negated).to_string(),
            Condition::Not(operand) => return self.condition(operand, !is_negated),
            Condition::In(item, set) => (self.item(item), ["∈", "∉"], self.compared(set)),
            Condition::SomeIn(pattern, set) => (self.pattern(pattern), ["∈", "∉"], self.compared(set)),
            Condition::Subset(small, large) => (self.compared(small), ["⊆", "⊈"], self.compared(large)),
            Condition::EqualSets(left, right) => (self.compared(left), ["=", "≠"], self.compared(right)),
            Condition::EqualItems(left, right) => (self.item(left), ["=", "≠"], self.item(right)),
            Condition::And(operands) | Condition::Or(operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.condition(operand, is_negated));
                let word = if matches!(condition, Condition::And(_)) != is_negated { "∧" } else { "∨" };
                return format!("({left} {word} {right})");
            }
        };
        format!("{left} {} {right}", signs[usize::from(is_negated)])
    }
}

fn uses_incoming(condition: &Condition) -> bool {
    match condition {
        Condition::Truth(_) | Condition::EqualItems(..) => false,
        Condition::In(_, set) | Condition::SomeIn(_, set) => set.uses.incoming,
        Condition::Subset(left, right) | Condition::EqualSets(left, right) => left.uses.incoming || right.uses.incoming,
        Condition::Not(operand) => uses_incoming(operand),
        Condition::And(operands) | Condition::Or(operands) => operands.iter().any(uses_incoming),
    }
}
