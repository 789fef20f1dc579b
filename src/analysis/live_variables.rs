//! Live variables: which variables may be read before they are next assigned?
//!
//! ```text
//! LVexit(l)  = ∪ { LVentry(l') | (l,l') ∈ flow }, and also the boundary at a final block
//! LVentry(l) = (LVexit(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills `x`, and generates the variables of `a`. `A[i] := a` leaves the rest of `A`, so it kills nothing.

use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::framework::{Definition, Descriptor, Kill, KillGen, Modality, Names, Shape, Shown, Wording};
use crate::program::{Program, Results};
use crate::settings::{Choice, LiveAtExit};
use crate::syntax::{Block, Procedure, Terms, Variable};

#[derive(Clone, PartialEq)]
pub struct LiveVariables(pub LiveAtExit);

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| Definition::incremental(LiveVariables(tables.options.live_at_exit.clone()));
    Descriptor {
        wording: Wording { generated: "read", killed: "assigned", holding: "live", ..Wording::NEUTRAL },
        choices: &[Choice::LiveAtExit],
        is_in_hover: true,
        ..Descriptor::sets(Names::new("LV", "Live variables"), Direction::Backward, Shape::Variable, define)
    }
}

impl KillGen for LiveVariables {
    fn modality(&self) -> Modality {
        Modality::May
    }

    fn kill(&self, block: usize, tables: &Tables) -> Kill {
        Kill::if_overwritten_by(tables.program.block(block))
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        match tables.program.block(block) {
            block if block.is_broken() => self.universe(tables),
            block => block.uses(tables.program.terms()).map(|(variable, _)| Element::Variable(variable)).collect(),
        }
    }

    fn facts_at_boundary(&self, tables: &Tables) -> Vec<Element> {
        self.show(&self.boundary(tables.program), tables).elements().to_vec()
    }

    fn universe(&self, tables: &Tables) -> Vec<Element> {
        tables.variables().iter().copied().map(Element::Variable).collect()
    }
}

// The same once more, in the form that follows a keystroke.

/// "All" is kept symbolic, so that typing a new variable does not change every state.
#[derive(Clone, Debug, PartialEq)]
pub enum LiveSet {
    Only(IdSet<Variable>),
    AllBut(IdSet<Variable>),
}

impl Lattice for LiveVariables {
    type State = LiveSet;

    fn bottom(&self, _: &Program) -> LiveSet {
        LiveSet::Only(IdSet::default())
    }

    fn join(&self, left: &LiveSet, right: &LiveSet) -> LiveSet {
        left.union(right)
    }
}

impl Analysis for LiveVariables {
    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn boundary(&self, program: &Program) -> LiveSet {
        let outputs = || program.main_procedure().into_iter().flat_map(Procedure::outputs);
        match &self.0 {
            LiveAtExit::All => LiveSet::AllBut(IdSet::default()),
            LiveAtExit::Results if program.results() == Results::All => LiveSet::AllBut(IdSet::default()),
            LiveAtExit::None | LiveAtExit::Results => LiveSet::Only(outputs().collect()),
            LiveAtExit::Named(names) => {
                let main = program.syntax().procedures().main;
                LiveSet::Only(
                    names.iter().filter_map(|name| program.find_in_scope(name, main)).chain(outputs()).collect(),
                )
            }
        }
    }

    fn transfer(&self, block: &Block, terms: &Terms, live: &mut LiveSet) {
        if block.is_broken() {
            *live = LiveSet::AllBut(IdSet::default());
        }
        block.defs().filter(|def| def.is_strong).for_each(|def| live.set(def.variable, false));
        block.uses(terms).for_each(|(variable, _)| live.set(variable, true));
    }

    fn forget(&self, variable: Variable, _: &Terms, live: &mut LiveSet) {
        live.set(variable, false);
    }

    fn restore(&self, variable: Variable, from: &LiveSet, live: &mut LiveSet) {
        live.set(variable, from.contains(variable));
    }
}

impl Shown for LiveVariables {
    fn show(&self, live: &LiveSet, tables: &Tables) -> State {
        let variables = match live {
            LiveSet::Only(live) => live.to_vec(),
            LiveSet::AllBut(_) => tables.variables().iter().copied().filter(|each| live.contains(*each)).collect(),
        };
        State::Set(tables.sorted(variables.into_iter().map(Element::Variable).collect()))
    }
}

impl LiveSet {
    pub fn contains(&self, variable: Variable) -> bool {
        match self {
            LiveSet::Only(live) => live.contains(variable),
            LiveSet::AllBut(dead) => !dead.contains(variable),
        }
    }

    pub fn set(&mut self, variable: Variable, is_live: bool) {
        match (self, is_live) {
            (LiveSet::Only(listed), true) | (LiveSet::AllBut(listed), false) => listed.insert(variable),
            (LiveSet::Only(listed), false) | (LiveSet::AllBut(listed), true) => listed.remove(variable),
        }
    }

    pub fn union(&self, other: &LiveSet) -> LiveSet {
        match (self, other) {
            (LiveSet::Only(left), LiveSet::Only(right)) => LiveSet::Only(left.union(right)),
            (LiveSet::AllBut(left), LiveSet::AllBut(right)) => LiveSet::AllBut(left.intersection(right)),
            (LiveSet::Only(live), LiveSet::AllBut(dead)) | (LiveSet::AllBut(dead), LiveSet::Only(live)) => {
                LiveSet::AllBut(dead.difference(live))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("lv", "x := a; x := x+b; write x"), "{a, b} | {b, x} | {x}");
        assert_eq!(entries("lv", "A[i] := 0; write A[0]"), "{A, i} | {A}");
    }
}
