//! What a claim is about: `AEentry(3)`, `AEkill(3)` or `flow`.

use std::fmt;
use std::rc::Rc;

use crate::facts::Side;
use crate::framework::{Descriptor, Notation, Shape};
use crate::syntax::Label;

/// It is shown in its usual spelling, by which two claims about the same thing can be matched.
#[derive(Clone)]
pub enum Question {
    Cell(Rc<Descriptor>, Column, Label),
    Graph(GraphPart),
}

/// Of the tables of one analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Facts(Side),
    Kill,
    Gen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphPart {
    Init,
    Final,
    Flow,
}

impl Question {
    pub fn label(&self) -> Option<Label> {
        match self {
            Question::Cell(.., label) => Some(*label),
            Question::Graph(_) => None,
        }
    }

    pub fn analysis(&self) -> Option<&Rc<Descriptor>> {
        match self {
            Question::Cell(analysis, ..) => Some(analysis),
            Question::Graph(_) => None,
        }
    }

    pub(super) fn notation(&self) -> Notation {
        self.analysis().map_or(Notation::Set(Shape::Label), |analysis| analysis.notation)
    }
}

impl Column {
    pub const ENTRY: Column = Column::Facts(Side::Entry);
    pub const EXIT: Column = Column::Facts(Side::Exit);

    pub fn name(self) -> &'static str {
        match self {
            Column::Facts(side) => side.name(),
            Column::Kill => "kill",
            Column::Gen => "gen",
        }
    }
}

impl GraphPart {
    pub const ALL: [GraphPart; 3] = [GraphPart::Init, GraphPart::Final, GraphPart::Flow];

    pub fn name(self) -> &'static str {
        match self {
            GraphPart::Init => "init",
            GraphPart::Final => "final",
            GraphPart::Flow => "flow",
        }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Question::Cell(analysis, column, label) => {
                write!(formatter, "{}{}({label})", analysis.names.symbol, column.name())
            }
            Question::Graph(part) => formatter.write_str(part.name()),
        }
    }
}
