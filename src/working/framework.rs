//! An analysis applied to one program, in the terms of the textbook.
//!
//! An analysis of sets becomes a [`BitVectors`] instance, with its kill and gen sets written out. The
//! iterations solve that, so they use the very equations that are shown. It can also hold any set of
//! facts, which the analysis's own states need not: no table has both copies (x,y) and (x,z).

use std::marker::PhantomData;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Refusal;
use crate::collections::IdSet;
use crate::dataflow::{Analysis, Directed, Direction};
use crate::facts::describe::{Described, Join, Lattice, ValueLattice};
use crate::facts::{Element, State, Tables};
use crate::program::Program;
use crate::syntax::{Block, BlockId, Label, Terms, Variable};

const MOST_BLOCKS: usize = 10_000;
const MOST_OPERANDS_AND_OPERATORS: usize = 200_000;

pub struct Framework<'a, A: Described> {
    pub tables: &'a Tables<'a>,
    pub analysis: A,
    pub flow: Directed<'a>,
    pub kind: Kind<A>,
}

pub enum Kind<A: Analysis> {
    Sets(BitVectors<A>),
    Values(ValueLattice<A::State>),
}

/// A set of facts, as their indexes in the list of all.
pub type Bits = IdSet<u32>;

#[derive(Clone, PartialEq)]
pub struct BitVectors<A> {
    pub join: Join,
    universe: Rc<[Element]>,
    boundary: Bits,
    effects: Rc<FxHashMap<BlockId, KillGen>>,
    direction_of: PhantomData<A>,
}

/// The function that maps `facts` to `(facts \ killed) ∪ generated`.
#[derive(Clone, Default, PartialEq)]
pub struct KillGen {
    pub killed: Bits,
    pub generated: Bits,
}

impl<'a, A: Described> Framework<'a, A> {
    pub fn new(tables: &'a Tables<'a>, analysis: A) -> Result<Self, Refusal> {
        let blocks = &tables.program.graph().blocks;
        if blocks.is_empty() {
            return Err(Refusal("the program has no blocks, so there is no working to show".to_owned()));
        } else if blocks.len() > MOST_BLOCKS {
            return Err(Refusal::too_large("covers over 10,000 blocks"));
        } else if blocks.iter().map(|block| block.nodes.len()).sum::<usize>() > MOST_OPERANDS_AND_OPERATORS {
            return Err(Refusal::too_large("covers over 200,000 operands and operators"));
        }
        let kind = match analysis.lattice(tables) {
            Lattice::Sets { join, universe, empty } => {
                Kind::Sets(BitVectors::new(tables, &analysis, join, universe, empty))
            }
            Lattice::Values(lattice) => Kind::Values(lattice),
        };
        Ok(Framework { tables, analysis, flow: Directed::of::<A>(tables.program), kind })
    }

    pub fn block_count(&self) -> usize {
        self.flow.graph.blocks.len()
    }

    pub fn block(&self, block: usize) -> &'a Block {
        &self.flow.graph.blocks[block]
    }

    pub fn label(&self, block: usize) -> Label {
        self.flow.graph.blocks[block].label
    }
}

impl<A: Described> BitVectors<A> {
    /// A block generates what it makes of the empty set, and kills the facts about the variable that it assigns.
    fn new(tables: &Tables, analysis: &A, join: Join, universe: Vec<Element>, empty: A::State) -> Self {
        let terms = tables.program.terms();
        let indexes: FxHashMap<&Element, u32> = universe.iter().zip(0..).collect();
        let bits = |state: &A::State| A::show(state, tables).elements().iter().map(|fact| indexes[fact]).collect();
        let mut about: FxHashMap<Variable, Bits> = FxHashMap::default();
        for (fact, index) in universe.iter().zip(0..) {
            fact.each_variable(terms, &mut |variable| about.entry(variable).or_default().insert(index));
        }
        let all: Bits = (0..universe.len() as u32).collect();
        let effect = |block: &Block| {
            let mut generated = empty.clone();
            analysis.transfer(block, terms, &mut generated);
            let killed = match block.assigned() {
                Some(variable) => about.get(&variable).cloned().unwrap_or_default(),
                // It may assign anything, but need not: that ends what must hold, and not what may.
                None if block.is_broken() && join == Join::Intersection => all.clone(),
                None => Bits::default(),
            };
            KillGen { killed, generated: bits(&generated) }
        };
        let effects = Rc::new(tables.program.graph().blocks.iter().map(|block| (block.id, effect(block))).collect());
        let boundary = bits(&analysis.boundary(tables.program));
        BitVectors { join, universe: universe.into(), boundary, effects, direction_of: PhantomData }
    }

    pub fn effect(&self, block: &Block) -> &KillGen {
        &self.effects[&block.id]
    }

    pub fn all(&self) -> Bits {
        (0..self.universe.len() as u32).collect()
    }

    pub fn show(&self, bits: &Bits) -> State {
        let mut indexes = bits.to_vec();
        indexes.sort_unstable();
        State::Set(indexes.into_iter().map(|index| self.universe[index as usize].clone()).collect())
    }
}

impl<A: Described> Analysis for BitVectors<A> {
    type State = Bits;

    const DIRECTION: Direction = A::DIRECTION;

    fn boundary(&self, _: &Program) -> Bits {
        self.boundary.clone()
    }

    fn join(&self, left: &Bits, right: &Bits) -> Bits {
        match self.join {
            Join::Union => left.union(right),
            Join::Intersection => left.intersection(right),
        }
    }

    fn transfer(&self, block: &Block, _: &Terms, facts: &mut Bits) {
        *facts = self.effect(block).apply(facts);
    }
}

impl KillGen {
    /// This function, and then `next`.
    pub fn followed_by(&self, next: &KillGen) -> KillGen {
        KillGen { killed: self.killed.union(&next.killed), generated: next.apply(&self.generated) }
    }

    fn apply(&self, facts: &Bits) -> Bits {
        facts.difference(&self.killed).union(&self.generated)
    }
}
