//! An analysis as a value: its names, how its facts are written, and how to get its definition.

use std::fmt;
use std::rc::Rc;

use super::erased::Table;
use super::erased_values::Values;
use super::{Domain, KillGen, SetTransfer, Shown, ValueAnalysis, Written};
use crate::dataflow::{Direction, TooManyContexts};
use crate::facts::{AnyValue, Element, Tables};
use crate::settings::Choice;
use crate::syntax::Terms;

pub struct Descriptor {
    pub names: Names,
    pub direction: Direction,
    pub notation: Notation,
    pub wording: Wording,
    /// The table options that bear on it.
    pub choices: &'static [Choice],
    /// A block's hover shows it without being asked.
    pub is_in_hover: bool,
    pub define: Box<Define>,
}

type Define = dyn Fn(&Tables) -> Result<Definition, Refusal>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names {
    /// `ae`, as in flags and JSON.
    pub key: String,
    /// `AE`, as in `AEentry(3)`.
    pub symbol: String,
    /// `Available expressions`.
    pub title: String,
}

/// How a claim writes a state.
#[derive(Clone, Copy)]
pub enum Notation {
    Set(Shape),
    Values { read: fn(&Written) -> Option<AnyValue>, examples: &'static str, is_finite: bool },
}

/// What the elements of a set look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Variable,
    Expression,
    Label,
    /// `(x,3)` or `(x,?)`.
    Definition,
    /// `(x,y)`.
    Copy,
    Any,
}

/// The words of a reason: "`x` is *read* at 3", "`x` is *assigned* at 2", "`x` counts as *live* at the end".
#[derive(Clone, Copy)]
pub struct Wording {
    pub generated: &'static str,
    pub killed: &'static str,
    pub holding: &'static str,
    /// What those verbs are said of.
    pub subject: fn(&Element, &Terms) -> String,
}

/// An analysis under certain table options, whatever its type.
pub struct Definition(pub(super) Erased);

pub(super) enum Erased {
    KillGen { definition: Rc<dyn KillGen>, fast: Option<Rc<dyn Table>> },
    Transfer(Rc<dyn SetTransfer>),
    Values(Rc<dyn Values>),
}

/// Why something cannot be shown, in words for a student.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

impl Descriptor {
    pub fn sets(
        names: Names,
        direction: Direction,
        shape: Shape,
        define: impl Fn(&Tables) -> Definition + 'static,
    ) -> Descriptor {
        Descriptor {
            names,
            direction,
            notation: Notation::Set(shape),
            wording: Wording::NEUTRAL,
            choices: &[],
            is_in_hover: false,
            define: Box::new(move |tables| Ok(define(tables))),
        }
    }

    /// `is_finite` says whether the domain lists all its values.
    pub fn values<D: Domain>(names: Names, is_finite: bool, define: fn(&Tables) -> ValueAnalysis<D>) -> Descriptor {
        let read = |written: &Written| D::read(written).map(AnyValue::new);
        let define = move |tables: &Tables| Definition(Erased::Values(Rc::new(define(tables))));
        Descriptor {
            notation: Notation::Values { read, examples: D::EXAMPLES, is_finite },
            choices: &[Choice::Tests],
            ..Descriptor::sets(names, Direction::Forward, Shape::Any, define)
        }
    }

    pub fn is_about_values(&self) -> bool {
        matches!(self.notation, Notation::Values { .. })
    }

    /// What a reader of its tables needs to know.
    pub fn legend(&self) -> Option<&'static str> {
        self.is_about_values().then_some("A variable that is not listed may have any value.")
    }
}

impl Definition {
    pub fn kill_gen(definition: impl KillGen + 'static) -> Definition {
        Definition(Erased::KillGen { definition: Rc::new(definition), fast: None })
    }

    /// For a definition that is also an analysis with a state of its own, which the tree solver can follow through
    /// edits. A test holds the two to the same results.
    pub fn incremental(definition: impl KillGen + Shown) -> Definition {
        let definition = Rc::new(definition);
        Definition(Erased::KillGen { fast: Some(definition.clone()), definition })
    }

    pub fn transfer(definition: impl SetTransfer + 'static) -> Definition {
        Definition(Erased::Transfer(Rc::new(definition)))
    }
}

impl Names {
    pub fn new(symbol: &str, title: &str) -> Names {
        Names { key: symbol.to_lowercase(), symbol: symbol.to_owned(), title: title.to_owned() }
    }

    /// `AEentry`.
    pub fn entry(&self) -> String {
        format!("{}entry", self.symbol)
    }

    /// `AEexit`.
    pub fn exit(&self) -> String {
        format!("{}exit", self.symbol)
    }
}

impl Wording {
    pub const NEUTRAL: Wording =
        Wording { generated: "generated", killed: "killed", holding: "holding", subject: Element::text };
}

impl Refusal {
    pub fn too_large(what_the_working_does: &str) -> Refusal {
        Refusal(format!(
            "the working for this program {what_the_working_does}, which is too much to show; \
             the tables of `analyze` have no such limit"
        ))
    }
}

impl From<TooManyContexts> for Refusal {
    fn from(TooManyContexts(what): TooManyContexts) -> Refusal {
        Refusal(format!("limit: this program has over {what}; a smaller `--context` keeps fewer calls apart"))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
