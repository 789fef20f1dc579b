//! One fact, of any analysis: what tables list, blocks kill and generate, claims name, and reasons are about.
//!
//! It holds ids, and is printed only when asked, so that a hover can cut a huge set cheaply.

use std::fmt::Write;
use std::rc::Rc;

use super::AnyValue;
use crate::syntax::{Label, TermId, Terms, Variable};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    /// `x`.
    Variable(Variable),
    /// `a+b`, as it is first written. [`Tables::expression`](super::Tables::expression) makes one.
    Expression(TermId),
    /// `3`.
    Label(Site),
    /// The `?` of `(x,?)`.
    Unknown,
    Word(Rc<str>),
    /// `(x,3)` or `(x,y)`.
    Tuple(Rc<[Element]>),
    /// `x=5`.
    Value(Variable, AnyValue),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub label: Label,
    /// The index in text order.
    pub block: usize,
}

impl Element {
    pub fn pair(first: Element, second: Element) -> Element {
        Element::Tuple(Rc::new([first, second]))
    }

    /// The parts of a tuple. Anything else is its own only part.
    pub fn parts(&self) -> &[Element] {
        match self {
            Element::Tuple(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The two parts of `x=5`.
    pub fn valued(&self) -> Option<(Variable, &AnyValue)> {
        if let Element::Value(variable, value) = self { Some((*variable, value)) } else { None }
    }

    pub fn text(&self, terms: &Terms) -> String {
        let mut text = String::new();
        self.write(&mut text, terms);
        text
    }

    pub(super) fn write(&self, text: &mut String, terms: &Terms) {
        match self {
            Element::Variable(variable) => *text += terms.name(*variable),
            Element::Expression(term) => *text += &terms.print(*term),
            Element::Label(site) => *text += &site.label.to_string(),
            Element::Unknown => text.push('?'),
            Element::Word(word) => *text += word,
            Element::Tuple(parts) => {
                text.push('(');
                for (index, part) in parts.iter().enumerate() {
                    *text += if index == 0 { "" } else { "," };
                    part.write(text, terms);
                }
                text.push(')');
            }
            Element::Value(variable, value) => {
                *text += terms.name(*variable);
                // Writing to a string cannot fail.
                let _ = write!(text, "={value}");
            }
        }
    }

    /// The variables that it is about, perhaps more than once.
    pub fn each_variable(&self, terms: &Terms, visit: &mut impl FnMut(Variable)) {
        match self {
            Element::Variable(variable) | Element::Value(variable, _) => visit(*variable),
            Element::Expression(term) => match terms.as_variable(*term) {
                Some(variable) => visit(variable),
                None => terms[*term].operands().for_each(|part| Element::Expression(part).each_variable(terms, visit)),
            },
            Element::Tuple(parts) => parts.iter().for_each(|part| part.each_variable(terms, visit)),
            Element::Label(_) | Element::Unknown | Element::Word(_) => {}
        }
    }

    pub fn mentions(&self, wanted: impl Fn(Variable) -> bool, terms: &Terms) -> bool {
        let mut is_found = false;
        self.each_variable(terms, &mut |variable| is_found |= wanted(variable));
        is_found
    }

    pub(super) fn json(&self, terms: &Terms) -> serde_json::Value {
        match self {
            Element::Tuple(parts) => parts.iter().map(|part| part.json(terms)).collect(),
            Element::Value(_, value) => value.json(),
            _ => self.text(terms).into(),
        }
    }
}
