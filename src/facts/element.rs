//! Facts as plain data, the same for every analysis.
//!
//! An element holds ids, and is printed only when asked, so that a hover can cut a huge set cheaply.

use serde_json::{Value, json};

use crate::analysis::Values;
use crate::arithmetic::Int;
use crate::syntax::{Label, TermId, Terms, Variable};

/// What holds around one block.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockFacts {
    pub entry: State,
    pub exit: State,
    /// The states on the true and the false edge. Only for tests, and only in constant propagation.
    pub branches: Option<[State; 2]>,
}

impl BlockFacts {
    /// The edges of a test, if they say more than its exit.
    pub fn refined_branches(&self) -> Option<[State; 2]> {
        self.branches.as_ref().filter(|branches| branches.iter().any(|branch| *branch != self.exit)).cloned()
    }
}

/// What holds at one point. The elements are in an order that depends on the text alone.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Set(Vec<Element>),
    /// One [`Element::Value`] for each variable of which something is known.
    Values(Vec<Element>),
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    /// `a+b`, as it is first written.
    Expression(TermId),
    /// `x`.
    Variable(Variable),
    /// `(x,3)`, or `(x,?)` without a site.
    Definition(Variable, Option<Site>),
    /// `(x,y)` for `x := y`.
    Copy(Variable, Variable),
    /// `x=5`.
    Value(Variable, Values),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub label: Label,
    /// The index in text order.
    pub block: usize,
}

impl State {
    pub fn elements(&self) -> &[Element] {
        match self {
            State::Set(elements) | State::Values(elements) => elements,
            State::Unreachable => &[],
        }
    }

    /// `{a+b, a*b}`, `∅`, `nothing known` or `unreachable`.
    pub fn text(&self, terms: &Terms) -> String {
        self.text_cut_at(usize::MAX, terms)
    }

    /// Like `text`, but `{a+b, … 7 more}` after `most` elements.
    pub fn text_cut_at(&self, most: usize, terms: &Terms) -> String {
        let elements = self.elements();
        match self {
            State::Unreachable => "unreachable".to_owned(),
            // `∅` would suggest that there are no values, where in fact there may be any.
            State::Values(_) if elements.is_empty() => "nothing known".to_owned(),
            _ if elements.is_empty() => "∅".to_owned(),
            _ => {
                let shown = elements.iter().take(most).map(|element| element.text(terms));
                let rest = (elements.len() > most).then(|| format!("… {} more", elements.len() - most));
                format!("{{{}}}", shown.chain(rest).collect::<Vec<_>>().join(", "))
            }
        }
    }

    pub fn json(&self, terms: &Terms) -> Value {
        match self {
            State::Set(elements) => elements.iter().map(|element| element.json(terms)).collect(),
            State::Values(elements) => {
                let field = |element: &Element| match element {
                    Element::Value(variable, _) => Some((terms.name(*variable), element.json(terms))),
                    _ => None,
                };
                elements.iter().filter_map(field).collect()
            }
            State::Unreachable => Value::Null,
        }
    }
}

impl Element {
    pub fn text(&self, terms: &Terms) -> String {
        match self {
            Element::Expression(term) => terms.print(*term),
            Element::Variable(variable) => terms.name(*variable).to_owned(),
            Element::Definition(variable, site) => format!("({},{})", terms.name(*variable), site_text(*site)),
            Element::Copy(copy, original) => format!("({},{})", terms.name(*copy), terms.name(*original)),
            Element::Value(variable, values) => format!("{}={values}", terms.name(*variable)),
        }
    }

    /// The variables that it is about, perhaps more than once.
    pub fn each_variable(&self, terms: &Terms, visit: &mut impl FnMut(Variable)) {
        match *self {
            Element::Expression(term) => match terms.as_variable(term) {
                Some(variable) => visit(variable),
                None => terms[term].operands().for_each(|part| Element::Expression(part).each_variable(terms, visit)),
            },
            Element::Variable(variable) | Element::Definition(variable, _) | Element::Value(variable, _) => {
                visit(variable)
            }
            Element::Copy(copy, original) => [copy, original].into_iter().for_each(visit),
        }
    }

    fn json(&self, terms: &Terms) -> Value {
        let numbers = |values: &[Int]| values.iter().map(Int::to_string).collect::<Value>();
        match self {
            Element::Expression(_) | Element::Variable(_) => self.text(terms).into(),
            Element::Definition(variable, site) => json!([terms.name(*variable), site_text(*site)]),
            Element::Copy(copy, original) => json!([terms.name(*copy), terms.name(*original)]),
            Element::Value(_, Values::Except(values)) => json!({ "except": numbers(values) }),
            Element::Value(_, values) => json!({ "values": numbers(values.listed().unwrap_or_default()) }),
        }
    }
}

fn site_text(site: Option<Site>) -> String {
    site.map_or_else(|| "?".to_owned(), |site| site.label.to_string())
}
