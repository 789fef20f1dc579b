//! Reaching definitions: which assignments may have given each variable its value?
//!
//! ```text
//! RDentry(l) = ∪ { RDexit(l') | (l',l) ∈ flow }, and also every (x,?) at init
//! RDexit(l)  = (RDentry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `[x := a]l` and `[read x]l` kill every (x,_) and generate (x,l). So the pairs are kept by variable.

use crate::collections::{Id, IdMap, IdSet, Unmatched};
use crate::dataflow::{Analysis, Direction};
use crate::program::Program;
use crate::syntax::{Block, BlockId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct ReachingDefinitions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// The `?` of the tables: no assignment yet.
    Initial,
    At(BlockId),
}

impl Analysis for ReachingDefinitions {
    type State = IdMap<Variable, IdSet<Definition>>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self, program: &Program) -> Self::State {
        let initial = IdSet::from_iter([Definition::Initial]);
        program.mentions().all.to_vec().into_iter().map(|variable| (variable, initial.clone())).collect()
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.merge(right, Unmatched::Keep, |left, right| Some(left.union(right)))
    }

    fn transfer(&self, block: &Block, _: &Terms, reaching: &mut Self::State) {
        let here = || IdSet::from_iter([Definition::At(block.id)]);
        if let Some(variable) = block.assigned() {
            reaching.insert(variable, here());
        } else if block.is_broken() {
            *reaching =
                reaching.entries().into_iter().map(|(variable, earlier)| (variable, earlier.union(&here()))).collect();
        }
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
