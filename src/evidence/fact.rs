//! One element of one analysis, and what a block does to it.

use crate::analysis::{LiveVariables, Tracked};
use crate::dataflow::{Analysis, Direction};
use crate::facts::Element;
use crate::program::Program;
use crate::settings::{AnalysisName, TableOptions};
use crate::syntax::{TermId, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Available(TermId),
    VeryBusy(TermId),
    Copy(Variable, Variable),
    /// The definition in the block with this index, or else `(x,?)`.
    Reaches(Variable, Option<usize>),
    Live(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Passes,
    Generates,
    Kills,
    /// What `a := a+1` does to the availability of `a+1`.
    ComputesAndKills,
}

impl Fact {
    /// `None` for a value of constant propagation.
    pub fn of(analysis: AnalysisName, element: &Element) -> Option<Fact> {
        Some(match *element {
            Element::Expression(term) if analysis == AnalysisName::Vb => Fact::VeryBusy(term),
            Element::Expression(term) => Fact::Available(term),
            Element::Variable(variable) => Fact::Live(variable),
            Element::Definition(variable, site) => Fact::Reaches(variable, site.map(|site| site.block)),
            Element::Copy(copy, original) => Fact::Copy(copy, original),
            Element::Value(..) => return None,
        })
    }

    pub(super) fn direction(self) -> Direction {
        match self {
            Fact::Available(_) | Fact::Copy(..) | Fact::Reaches(..) => Direction::Forward,
            Fact::VeryBusy(_) | Fact::Live(_) => Direction::Backward,
        }
    }

    pub(super) fn needs_every_path(self) -> bool {
        matches!(self, Fact::Available(_) | Fact::VeryBusy(_) | Fact::Copy(..))
    }

    pub(super) fn holds_at_boundary(self, program: &Program, options: &TableOptions) -> bool {
        match self {
            Fact::Reaches(_, site) => site.is_none(),
            Fact::Live(variable) => LiveVariables(options.live_at_exit.clone()).boundary(program).contains(variable),
            Fact::Available(_) | Fact::VeryBusy(_) | Fact::Copy(..) => false,
        }
    }

    pub(super) fn effect(self, program: &Program, tracked: Tracked, index: usize) -> Effect {
        let (block, terms) = (&program.graph().blocks[index], program.terms());
        let assigns = |variable| block.assigned() == Some(variable);
        let (generates, kills) = match self {
            Fact::Available(term) | Fact::VeryBusy(term) => {
                let key = tracked.key(term, terms);
                let changes = block.assigned().is_some_and(|variable| terms.mentions(term, variable));
                (tracked.evaluated_by(block, terms).any(|each| Some(each) == key), changes || block.is_broken())
            }
            Fact::Copy(copy, original) => (
                copy != original && block.assignment() == Some((copy, terms.term_of(original))),
                assigns(copy) || assigns(original) || block.is_broken(),
            ),
            Fact::Reaches(variable, site) => {
                (site == Some(index) && (assigns(variable) || block.is_broken()), assigns(variable))
            }
            Fact::Live(variable) => {
                (block.is_broken() || block.uses(terms).any(|(read, _)| read == variable), block.overwrites(variable))
            }
        };
        match (generates, kills) {
            (true, true) if matches!(self, Fact::Available(_)) => Effect::ComputesAndKills,
            (true, _) => Effect::Generates,
            (false, true) => Effect::Kills,
            (false, false) => Effect::Passes,
        }
    }
}
