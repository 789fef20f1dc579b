//! What a procedure declares. Spans are those of the file.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Variable;
use crate::text::Span;

pub struct Procedure {
    pub name: String,
    pub name_span: Span,
    /// From its header to its `end`.
    pub items: Range<usize>,
    pub parameters: Vec<Parameter>,
    /// What `return a` assigns, if it has such a statement. It is shown as `return`.
    pub result: Option<Variable>,
    /// All that belongs to one call: the parameters, the variables declared in the body, and the result.
    pub locals: Vec<Variable>,
    /// The locals that have a name.
    pub scope: FxHashMap<String, Variable>,
    /// It is written `f(a) { … }`.
    pub is_c_style: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub variable: Variable,
    pub mode: Mode,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `val`: it starts with the value of its argument.
    Value,
    /// `res`: its last value is copied to its argument.
    Result,
}

impl Procedure {
    pub fn parameters_by(&self, mode: Mode) -> impl Iterator<Item = Variable> {
        self.parameters.iter().filter(move |parameter| parameter.mode == mode).map(|parameter| parameter.variable)
    }

    /// What it passes back: the `res` parameters, and then the result.
    pub fn outputs(&self) -> impl Iterator<Item = Variable> {
        self.parameters_by(Mode::Result).chain(self.result)
    }
}
