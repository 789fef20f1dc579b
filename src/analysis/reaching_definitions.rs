//! Reaching definitions: which assignments may have given each variable its value?
//!
//! ```text
//! RDentry(l) = ∪ { RDexit(l') | (l',l) ∈ flow }, and also every (x,?) at init
//! RDexit(l)  = (RDentry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `[x := a]l` and `[read x]l` kill every (x,_) and generate (x,l). `[A[i] := a]l` only generates.

use crate::collections::{Id, IdMap, IdSet, Unmatched};
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::framework::{self, Descriptor, Kill, KillGen, Modality, Names, Shape, Shown, Wording};
use crate::program::Program;
use crate::settings::{Choice, DefinitionsAtStart};
use crate::syntax::{Block, BlockId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct ReachingDefinitions(pub DefinitionsAtStart);

pub fn descriptor() -> Descriptor {
    let define =
        |tables: &Tables| framework::Definition::incremental(ReachingDefinitions(tables.options.definitions_at_start));
    let subject = |definition: &Element, terms: &Terms| definition.parts()[0].text(terms);
    Descriptor {
        wording: Wording { generated: "assigned", killed: "assigned", subject, ..Wording::NEUTRAL },
        choices: &[Choice::DefinitionsAtStart],
        is_in_hover: true,
        ..Descriptor::sets(Names::new("RD", "Reaching definitions"), Direction::Forward, Shape::Definition, define)
    }
}

impl KillGen for ReachingDefinitions {
    fn modality(&self) -> Modality {
        Modality::May
    }

    fn kill(&self, block: usize, tables: &Tables) -> Kill {
        Kill::if_overwritten_by(tables.program.block(block))
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        let defined = match tables.program.block(block) {
            block if block.is_broken() => tables.variables().to_vec(),
            block => block.defs().map(|def| def.variable).collect(),
        };
        defined.into_iter().map(|variable| Element::pair(Element::Variable(variable), tables.label(block))).collect()
    }

    fn facts_at_boundary(&self, tables: &Tables) -> Vec<Element> {
        let unassigned = tables.variables().iter().filter(|_| self.0 == DefinitionsAtStart::All);
        unassigned.map(|variable| Element::pair(Element::Variable(*variable), Element::Unknown)).collect()
    }
}

// The same once more, in the form that follows a keystroke. The pairs are kept by variable.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// The `?` of the tables: no assignment yet.
    Initial,
    At(BlockId),
}

impl Lattice for ReachingDefinitions {
    /// Every variable has an entry.
    type State = IdMap<Variable, IdSet<Definition>>;

    fn bottom(&self, program: &Program) -> Self::State {
        ReachingDefinitions(DefinitionsAtStart::None).boundary(program)
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.merge(right, Unmatched::Keep, |left, right| Some(left.union(right)))
    }
}

impl Analysis for ReachingDefinitions {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, program: &Program) -> Self::State {
        let initial = IdSet::from_iter((self.0 == DefinitionsAtStart::All).then_some(Definition::Initial));
        program.mentions().all.to_vec().into_iter().map(|variable| (variable, initial.clone())).collect()
    }

    fn transfer(&self, block: &Block, _: &Terms, reaching: &mut Self::State) {
        let here = || IdSet::from_iter([Definition::At(block.id)]);
        for def in block.defs() {
            let kept = reaching.get(def.variable).filter(|_| !def.is_strong);
            reaching.insert(def.variable, kept.map_or_else(here, |earlier| earlier.union(&here())));
        }
        if block.is_broken() {
            *reaching =
                reaching.entries().into_iter().map(|(variable, earlier)| (variable, earlier.union(&here()))).collect();
        }
    }

    fn forget(&self, variable: Variable, _: &Terms, reaching: &mut Self::State) {
        reaching.set(variable, reaching.get(variable).map(|_| IdSet::default()));
    }

    fn restore(&self, variable: Variable, from: &Self::State, reaching: &mut Self::State) {
        reaching.set(variable, from.get(variable).cloned());
    }
}

impl Shown for ReachingDefinitions {
    fn show(&self, reaching: &Self::State, tables: &Tables) -> State {
        let site = |definition| match definition {
            Definition::Initial => Element::Unknown,
            Definition::At(block) => tables.label(tables.index_of(block)),
        };
        let mut pairs = Vec::new();
        for &variable in tables.variables() {
            let definitions = reaching.get(variable).map(IdSet::to_vec).unwrap_or_default();
            let sites = tables.sorted(definitions.into_iter().map(site).collect());
            pairs.extend(sites.into_iter().map(|site| Element::pair(Element::Variable(variable), site)));
        }
        State::Set(pairs)
    }
}

/// Block ids start at 1.
impl Id for Definition {
    fn from_number(number: u32) -> Definition {
        if number == 0 { Definition::Initial } else { Definition::At(BlockId::from_number(number)) }
    }

    fn number(self) -> u32 {
        match self {
            Definition::Initial => 0,
            Definition::At(block) => block.number(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(
            entries("rd", "read x; (if x > 0 then x := 0); skip"),
            "{(x,?)} | {(x,1)} | {(x,1)} | {(x,1), (x,3)}"
        );
        assert_eq!(entries("rd", "A[0] := 1; A[1] := 2; skip"), "{(A,?)} | {(A,?), (A,1)} | {(A,?), (A,1), (A,2)}");
    }
}
