//! An analysis of sets applied to one program: bit vectors, with the function of each block worked out.
//!
//! This is what makes a [`KillGen`] or a [`SetTransfer`] an [`Analysis`]. The working iterates it, and so uses the very
//! equations that it shows.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::erased::Iterable;
use super::universe::{Bits, Universe};
use super::{Effect, FactSet, Fixpoint, Kill, KillGen, Modality, SetTransfer, Shown};
use crate::cancel;
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::program::Program;
use crate::syntax::{Block, BlockId, Terms, Variable};

#[derive(Clone)]
pub struct SetProblem {
    pub modality: Modality,
    direction: Direction,
    boundary: Bits,
    universe: Rc<Universe>,
    functions: Functions,
}

#[derive(Clone)]
enum Functions {
    KillGen(Rc<FxHashMap<BlockId, KillGenSets>>),
    General(Rc<dyn SetTransfer>),
}

/// The function that maps `facts` to `(facts \ killed) ∪ generated`.
#[derive(Clone, Default)]
pub struct KillGenSets {
    pub killed: Bits,
    pub generated: Bits,
}

impl SetProblem {
    pub fn of_kill_gen(definition: &dyn KillGen, direction: Direction, tables: &Tables) -> SetProblem {
        let (terms, at_boundary) = (tables.program.terms(), definition.facts_at_boundary(tables));
        let generated: Vec<_> = (0..tables.block_count()).map(|block| definition.generate(block, tables)).collect();
        let universe =
            Universe::new([definition.universe(tables), at_boundary.clone(), generated.concat()].concat(), tables);
        let all = universe.all();
        let (mut functions, mut lists) = (FxHashMap::default(), FxHashMap::default());
        for (block, generated) in generated.iter().enumerate() {
            cancel::check();
            let killed = match definition.kill(block, tables) {
                Kill::About(variables) => variables
                    .into_iter()
                    .fold(Bits::default(), |killed, variable| killed.union(&universe.about(variable))),
                Kill::Facts(facts) => {
                    let bits = || facts.iter().filter_map(|fact| universe.find(fact)).collect::<Bits>();
                    // The list is kept, so that no other gets its address.
                    lists.entry(facts.as_ptr()).or_insert_with(|| (bits(), facts.clone())).0.clone()
                }
                Kill::Everything => all.clone(),
            };
            functions
                .insert(tables.block(block).id, KillGenSets { killed, generated: universe.bits(generated, terms) });
        }
        let (boundary, functions) = (universe.bits(&at_boundary, terms), Functions::KillGen(Rc::new(functions)));
        SetProblem { modality: definition.modality(), direction, boundary, universe: Rc::new(universe), functions }
    }

    pub fn of_transfer(definition: Rc<dyn SetTransfer>, direction: Direction, tables: &Tables) -> SetProblem {
        let at_boundary = definition.facts_at_boundary(tables);
        let universe = Rc::new(Universe::new([definition.universe(tables), at_boundary.clone()].concat(), tables));
        let boundary = universe.bits(&at_boundary, tables.program.terms());
        SetProblem {
            modality: definition.modality(),
            direction,
            boundary,
            universe,
            functions: Functions::General(definition),
        }
    }

    /// `None` for a general transfer function.
    pub fn kill_gen_sets(&self, block: &Block) -> Option<&KillGenSets> {
        match &self.functions {
            Functions::KillGen(functions) => functions.get(&block.id),
            Functions::General(_) => None,
        }
    }

    /// What a block does to one fact while all the others are as in `incoming`.
    pub(super) fn effect(&self, fact: &Element, block: &Block, terms: &Terms, incoming: &Bits) -> Effect {
        let Some(number) = self.universe.find(fact) else { return Effect::Passes };
        let (mut with, mut without) = (incoming.clone(), incoming.clone());
        with.insert(number);
        without.remove(number);
        let [with, without] = [with, without].map(|mut facts| {
            self.transfer(block, terms, &mut facts);
            facts.contains(number)
        });
        match (with, without) {
            (_, true) => Effect::Generates,
            (true, false) => Effect::Passes,
            (false, false) => Effect::Kills,
        }
    }
}

impl Lattice for SetProblem {
    type State = Bits;

    fn bottom(&self, _: &Program) -> Bits {
        if self.modality == Modality::May { Bits::default() } else { self.universe.all() }
    }

    fn join(&self, left: &Bits, right: &Bits) -> Bits {
        if self.modality == Modality::May { left.union(right) } else { left.intersection(right) }
    }
}

impl Analysis for SetProblem {
    fn direction(&self) -> Direction {
        self.direction
    }

    fn boundary(&self, _: &Program) -> Bits {
        self.boundary.clone()
    }

    fn transfer(&self, block: &Block, terms: &Terms, bits: &mut Bits) {
        match &self.functions {
            Functions::KillGen(functions) => *bits = functions[&block.id].apply(bits),
            Functions::General(definition) => {
                definition.transfer(block, terms, &mut FactSet { bits, universe: &self.universe, terms })
            }
        }
    }

    fn forget(&self, variable: Variable, _: &Terms, bits: &mut Bits) {
        *bits = bits.difference(&self.universe.about(variable));
    }

    fn restore(&self, variable: Variable, from: &Bits, bits: &mut Bits) {
        *bits = bits.union(&from.intersection(&self.universe.about(variable)));
    }

    fn is_incremental(&self) -> bool {
        false
    }
}

impl Shown for SetProblem {
    fn show(&self, bits: &Bits, tables: &Tables) -> State {
        State::Set(self.universe.listed(bits, tables))
    }
}

impl Iterable for SetProblem {
    fn extreme(&self, fixpoint: Fixpoint) -> Bits {
        if fixpoint == Fixpoint::Least { Bits::default() } else { self.universe.all() }
    }
}

impl PartialEq for SetProblem {
    fn eq(&self, other: &SetProblem) -> bool {
        Rc::ptr_eq(&self.universe, &other.universe)
    }
}

impl KillGenSets {
    /// This function, and then `next`.
    pub fn followed_by(&self, next: &KillGenSets) -> KillGenSets {
        KillGenSets { killed: self.killed.union(&next.killed), generated: next.apply(&self.generated) }
    }

    fn apply(&self, facts: &Bits) -> Bits {
        facts.difference(&self.killed).union(&self.generated)
    }
}
