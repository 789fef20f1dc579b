//! The two kinds of analysis whose states are sets of facts. Blocks are named by their index in text order.

use std::rc::Rc;

use super::{FactSet, Refusal};
use crate::facts::{Element, Tables};
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    /// A fact holds if it does on some path: join by ∪, and take the least solution.
    May,
    /// A fact holds if it does on every path: join by ∩, and take the greatest solution.
    Must,
}

/// `outgoing = (incoming \ kill) ∪ gen`. Such a function is always monotone, and distributes over the join.
pub trait KillGen {
    fn modality(&self) -> Modality;

    fn kill(&self, block: usize, tables: &Tables) -> Kill;

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element>;

    fn facts_at_boundary(&self, _tables: &Tables) -> Vec<Element> {
        Vec::new()
    }

    /// Facts that belong to the set of all, besides those at the boundary and those that some block generates.
    fn universe(&self, _tables: &Tables) -> Vec<Element> {
        Vec::new()
    }

    /// What a block brings about and at once kills, as `a := a+1` does with `a+1`. It only makes reasons clearer.
    fn undone(&self, _block: usize, _tables: &Tables) -> Vec<Element> {
        Vec::new()
    }
}

pub enum Kill {
    /// Every fact that mentions one of these.
    About(Vec<Variable>),
    /// A list that several blocks share is looked up once.
    Facts(Rc<[Element]>),
    Everything,
}

/// `outgoing = f(incoming)`, for any monotone `f`. It is made for one program.
pub trait SetTransfer {
    fn modality(&self) -> Modality;

    fn transfer(&self, block: &Block, terms: &Terms, facts: &mut FactSet);

    /// The function as the working shows it, applied to a set with this name.
    fn formula(&self, block: usize, incoming: &str, tables: &Tables) -> String;

    fn facts_at_boundary(&self, tables: &Tables) -> Vec<Element>;

    /// The set of all facts. That of a may analysis also takes in whatever `transfer` comes up with.
    fn universe(&self, tables: &Tables) -> Vec<Element>;

    /// Runs a solver, and says whether something went wrong in a `transfer`, which makes the results worthless. The
    /// first solver that it is given is that of the tables.
    fn supervise(&self, solve: &mut dyn FnMut(), _tables: &Tables) -> Result<(), Refusal> {
        solve();
        Ok(())
    }
}

impl Kill {
    pub const NOTHING: Kill = Kill::About(Vec::new());

    /// For facts that end when a variable may change. A broken block may change any.
    pub fn if_changed_by(block: &Block) -> Kill {
        if block.is_broken() { Kill::Everything } else { Kill::About(block.defs().map(|def| def.variable).collect()) }
    }

    /// For facts that end only when all of a variable is sure to be replaced.
    pub fn if_overwritten_by(block: &Block) -> Kill {
        Kill::About(block.defs().filter(|def| def.is_strong).map(|def| def.variable).collect())
    }

    pub fn covers(&self, fact: &Element, terms: &Terms) -> bool {
        match self {
            Kill::About(variables) => fact.mentions(|variable| variables.contains(&variable), terms),
            Kill::Facts(facts) => facts.contains(fact),
            Kill::Everything => true,
        }
    }
}
