//! The working: how the table of an analysis comes about. One file for each section.
//!
//! Sections are written against an [`Instance`], so each serves every analysis of a kind.

mod basic_blocks;
mod chains;
mod dominators;
mod equations;
mod iterations;
mod kill_gen;
mod mop;
mod operators;
mod step_description;
mod stepper;
mod steps;

use serde::{Deserialize, Serialize};

pub use stepper::{StepRequest, draw_step};
pub use steps::Steps;

use crate::dataflow::{Order, Strategy};
use crate::facts::{Element, State, Tables, without_repeats};
use crate::framework::{Descriptor, Fixpoint, Instance, Notation, Refusal};
use crate::render::{Cell, Format, Part, render};

const MOST_BLOCKS: usize = 10_000;
const MOST_OPERANDS_AND_OPERATORS: usize = 200_000;
/// The working of one section holds at most about this many symbols.
const MOST_SYMBOLS: usize = 1_000_000;

#[derive(Clone, Debug, Deserialize)]
pub struct ExplainRequest {
    pub analysis: String,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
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
    /// Use-definition and definition-use chains, from rd
    Chains,
    /// Immediate dominators and dominance frontiers, from dom
    Dominators,
    /// The operator tables of a finite domain, such as sign
    Operators,
}

impl Section {
    /// Those that a menu offers for an analysis.
    pub fn all_of(analysis: &Descriptor) -> Vec<Section> {
        let is_its_own = |section: &Section| section.analysis() == Some(&analysis.names.key);
        let mut all =
            vec![Section::KillGen, Section::Equations, Section::Iterations, Section::BasicBlocks, Section::Mop];
        all.extend([Section::Chains, Section::Dominators].into_iter().filter(is_its_own));
        all.extend(matches!(analysis.notation, Notation::Values { is_finite: true, .. }).then_some(Section::Operators));
        all
    }

    /// The analysis from which it is drawn, whichever was asked for.
    fn analysis(self) -> Option<&'static str> {
        match self {
            Section::Chains => Some("rd"),
            Section::Dominators => Some("dom"),
            Section::KillGen | Section::Equations | Section::Iterations => None,
            Section::BasicBlocks | Section::Mop | Section::Operators => None,
        }
    }
}

/// A section that cannot be shown says why in its place. It is an error only if none can.
pub fn explain(tables: &Tables, request: &ExplainRequest) -> Result<String, Refusal> {
    let wanted = match request.show[..] {
        [] => vec![Section::KillGen, Section::Equations, Section::Iterations],
        _ => without_repeats(&request.show),
    };
    let asked = analysis_to_show(tables, &request.analysis)?;
    let mut parts = vec![Part::Field("analysis", asked.names().key.as_str().into())];
    let mut refused = 0;
    for section in &wanted {
        let analysis = &section.analysis().map_or_else(|| Ok(asked.clone()), |name| tables.analysis(name))?;
        let budget = &mut Budget { tables, left: MOST_SYMBOLS };
        let (key, title, content) = match section {
            Section::KillGen => ("kill-gen", kill_gen::title(analysis), kill_gen::section(analysis, budget)),
            Section::Equations => ("equations", "equations", equations::section(analysis, budget)),
            Section::Iterations => ("iterations", "iterations", iterations::section(analysis, request.method, budget)),
            Section::BasicBlocks => ("basic-blocks", "basic blocks", basic_blocks::section(analysis, budget)),
            Section::Mop => ("mop", "meet over all paths", mop::section(analysis, budget)),
            Section::Chains => ("chains", "chains", chains::section(analysis, budget)),
            Section::Dominators => ("dominators", "tree and frontiers", dominators::section(analysis, budget)),
            Section::Operators => ("operators", "operators", operators::section(analysis)),
        };
        parts.push(Part::Heading { key, title: format!("{}: {title}", analysis.names().title) });
        refused += usize::from(content.is_err());
        match content {
            Ok(content) => parts.extend(content),
            Err(refusal) if refused == wanted.len() => return Err(refusal),
            Err(Refusal(why)) => {
                parts.extend([Part::Prose(format!("Not shown: {why}.")), Part::Field("error", why.into())])
            }
        }
    }
    Ok(render(&parts, request.format, request.width, tables.program.terms()))
}

fn analysis_to_show<'a>(tables: &'a Tables, name: &str) -> Result<Instance<'a>, Refusal> {
    let blocks = &tables.program.graph().blocks;
    if blocks.is_empty() {
        Err(Refusal("the program has no blocks, so there is no working to show".to_owned()))
    } else if blocks.len() > MOST_BLOCKS {
        Err(Refusal::too_large("covers over 10,000 blocks"))
    } else if blocks.iter().map(|block| block.nodes.len()).sum::<usize>() > MOST_OPERANDS_AND_OPERATORS {
        Err(Refusal::too_large("covers over 200,000 operands and operators"))
    } else {
        tables.analysis(name)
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
