//! The working: how the table of an analysis comes about. One file for each section.
//!
//! Sections are written against a [`Framework`], so each serves every analysis.

mod basic_blocks;
mod equations;
mod framework;
mod iterations;
mod kill_gen;
mod mop;
mod picture;
mod steps;

use std::fmt;

use serde::Deserialize;

pub use picture::{StepRequest, draw_step};
pub use steps::Steps;

use self::framework::Framework;
use crate::dataflow::{Order, Strategy};
use crate::facts::describe::{Described, with_analysis};
use crate::facts::{Element, State, Tables, without_repeats};
use crate::render::{Cell, Format, Part, render};
use crate::settings::AnalysisName;

/// The working of one section holds at most about this many symbols.
const MOST_SYMBOLS: usize = 1_000_000;

#[derive(Clone, Debug, Deserialize)]
pub struct ExplainRequest {
    pub analysis: AnalysisName,
    /// With none: kill and gen, the equations and the iterations.
    #[serde(default)]
    pub show: Vec<Section>,
    #[serde(flatten)]
    pub method: Method,
    #[serde(default)]
    pub format: Format,
    /// The reader's number of columns, if it is known.
    pub width: Option<u16>,
}

/// How to iterate.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Method {
    pub strategy: Strategy,
    pub order: Order,
    /// With none: the one that the tables show.
    pub fixpoint: Option<Fixpoint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Section {
    /// What each block kills and generates, or its transfer function
    KillGen,
    /// The system of equations for this program
    Equations,
    /// Every step to the fixed point
    Iterations,
    /// Maximal basic blocks, with their composed kill and gen sets
    BasicBlocks,
    /// The meet over all paths beside the fixed point
    Mop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Fixpoint {
    /// Start from the empty set; for cp, from unreachable
    Least,
    /// Start from the set of all facts; for cp, from nothing known
    Greatest,
}

/// Why some working cannot be shown, in words for a student.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

/// A section that cannot be shown says why in its place. It is an error only if none can.
pub fn explain(tables: &Tables, request: &ExplainRequest) -> Result<String, Refusal> {
    let parts = with_analysis!(request.analysis, tables.options, |analysis| {
        sections(&Framework::new(tables, analysis)?, request)
    })?;
    Ok(render(&parts, request.format, request.width, tables.program.terms()))
}

fn sections<A: Described>(framework: &Framework<A>, request: &ExplainRequest) -> Result<Vec<Part>, Refusal> {
    let wanted = match request.show[..] {
        [] => vec![Section::KillGen, Section::Equations, Section::Iterations],
        _ => without_repeats(&request.show),
    };
    let mut parts = vec![Part::Field("analysis", A::NAMES.key.into())];
    let mut refused = 0;
    for section in &wanted {
        let budget = &mut Budget { tables: framework.tables, left: MOST_SYMBOLS };
        let (key, title, content) = match section {
            Section::KillGen => ("kill-gen", kill_gen::title(framework), kill_gen::section(framework, budget)),
            Section::Equations => ("equations", "equations", equations::section(framework, budget)),
            Section::Iterations => ("iterations", "iterations", iterations::section(framework, request.method, budget)),
            Section::BasicBlocks => ("basic-blocks", "basic blocks", basic_blocks::section(framework, budget)),
            Section::Mop => ("mop", "meet over all paths", mop::section(framework, budget)),
        };
        parts.push(Part::Heading { key, title: format!("{}: {title}", A::NAMES.title) });
        refused += usize::from(content.is_err());
        match content {
            Ok(content) => parts.extend(content),
            Err(refusal) if refused == wanted.len() => return Err(refusal),
            Err(Refusal(why)) => {
                parts.extend([Part::Prose(format!("Not shown: {why}.")), Part::Field("error", why.into())])
            }
        }
    }
    Ok(parts)
}

impl Fixpoint {
    fn name(self) -> &'static str {
        match self {
            Fixpoint::Least => "least",
            Fixpoint::Greatest => "greatest",
        }
    }
}

/// Stops a section that nobody could read before it fills the memory.
struct Budget<'a> {
    tables: &'a Tables<'a>,
    left: usize,
}

impl Budget<'_> {
    fn spend(&mut self, symbols: usize) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(symbols).ok_or_else(|| Refusal::too_large("has over a million symbols"))?;
        Ok(())
    }

    fn admit(&mut self, state: State) -> Result<State, Refusal> {
        let symbols = |element: &Element| match element {
            Element::Expression(term) => self.tables.program.terms().size(*term),
            _ => 2,
        };
        self.spend(1 + state.elements().iter().map(symbols).sum::<usize>())?;
        Ok(state)
    }

    fn cell(&mut self, state: State) -> Result<Cell, Refusal> {
        self.admit(state).map(Cell::state)
    }

    fn text(&mut self, state: State) -> Result<String, Refusal> {
        Ok(self.admit(state)?.text(self.tables.program.terms()))
    }
}

impl Refusal {
    fn too_large(what_the_working_does: &str) -> Refusal {
        Refusal(format!(
            "the working for this program {what_the_working_does}, which is too much to show; \
             the tables of `analyze` have no such limit"
        ))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
