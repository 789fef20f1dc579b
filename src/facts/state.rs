//! What holds at one point, and around one block.

use serde_json::Value;

use super::Element;
use crate::syntax::Terms;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// The index in text order.
    pub block: usize,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Entry,
    Exit,
    /// The true or the false edge of a test.
    Edge(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub struct BlockFacts {
    pub entry: State,
    pub exit: State,
    /// The states on the true and the false edge. Only for tests, and only in a value analysis.
    pub branches: Option<[State; 2]>,
}

/// The facts of a block for one call string.
#[derive(Clone, Debug, PartialEq)]
pub struct ContextFacts {
    /// The call blocks, the latest last.
    pub calls: Vec<usize>,
    pub facts: BlockFacts,
}

/// The elements are in an order that depends on the text alone.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Set(Vec<Element>),
    /// One [`Element::Value`] for each variable of which something is known.
    Values(Vec<Element>),
    Unreachable,
}

impl Side {
    pub fn name(self) -> &'static str {
        match self {
            Side::Entry => "entry",
            Side::Exit => "exit",
            Side::Edge(true) => "true",
            Side::Edge(false) => "false",
        }
    }
}

impl Point {
    pub fn entry(block: usize) -> Point {
        Point { block, side: Side::Entry }
    }

    pub fn exit(block: usize) -> Point {
        Point { block, side: Side::Exit }
    }
}

impl BlockFacts {
    /// The edges of a test, if they say more than its exit.
    pub fn refined_branches(&self) -> Option<[State; 2]> {
        self.branches.as_ref().filter(|branches| branches.iter().any(|branch| *branch != self.exit)).cloned()
    }

    /// `None` for an edge of a block that has none.
    pub fn at(self, side: Side) -> Option<State> {
        match side {
            Side::Entry => Some(self.entry),
            Side::Exit => Some(self.exit),
            Side::Edge(outcome) => self.branches.map(|[if_true, if_false]| if outcome { if_true } else { if_false }),
        }
    }
}

impl State {
    pub fn elements(&self) -> &[Element] {
        match self {
            State::Set(elements) | State::Values(elements) => elements,
            State::Unreachable => &[],
        }
    }

    pub fn retain(&mut self, keep: impl FnMut(&Element) -> bool) {
        if let State::Set(elements) | State::Values(elements) = self {
            elements.retain(keep);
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
                let mut text = "{".to_owned();
                for (index, element) in elements.iter().enumerate() {
                    text += if index == 0 { "" } else { ", " };
                    if index == most {
                        text += &format!("… {} more", elements.len() - most);
                        break;
                    }
                    element.write(&mut text, terms);
                }
                text + "}"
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
