//! Very busy expressions: which expressions will be computed on every path, before they change?
//!
//! ```text
//! VBexit(l)  = ∩ { VBentry(l') | (l,l') ∈ flow }, and ∅ at a final block
//! VBentry(l) = (VBexit(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills the expressions that contain `x`, and generates all those of `a`.

use super::expressions;
use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::framework::{Definition, Descriptor, Kill, KillGen, Modality, Names, Shape, Shown, Wording};
use crate::program::Program;
use crate::settings::{Choice, Tracked};
use crate::syntax::{Block, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct VeryBusyExpressions(pub Tracked);

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| Definition::incremental(VeryBusyExpressions(tables.options.tracked()));
    Descriptor {
        wording: Wording { generated: "computed", ..Wording::NEUTRAL },
        choices: &[Choice::Expressions],
        is_in_hover: true,
        ..Descriptor::sets(Names::new("VB", "Very busy expressions"), Direction::Backward, Shape::Expression, define)
    }
}

impl KillGen for VeryBusyExpressions {
    fn modality(&self) -> Modality {
        Modality::Must
    }

    fn kill(&self, block: usize, tables: &Tables) -> Kill {
        Kill::if_changed_by(tables.program.block(block))
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        tables.evaluated_by(block)
    }
}

// The same once more, in the form that follows a keystroke.

impl Lattice for VeryBusyExpressions {
    type State = IdSet<TermId>;

    fn bottom(&self, program: &Program) -> Self::State {
        expressions::all(self.0, program)
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }
}

impl Analysis for VeryBusyExpressions {
    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn boundary(&self, _: &Program) -> Self::State {
        IdSet::default()
    }

    fn transfer(&self, block: &Block, terms: &Terms, busy: &mut Self::State) {
        expressions::kill(busy, block, terms);
        self.0.evaluated_by(block, terms).for_each(|expression| busy.insert(expression));
    }

    fn forget(&self, variable: Variable, terms: &Terms, busy: &mut Self::State) {
        expressions::forget(busy, variable, terms);
    }

    /// A rewrite reuses values only within one procedure. The tables follow calls, by the definition above.
    fn crosses_calls(&self) -> bool {
        false
    }
}

impl Shown for VeryBusyExpressions {
    fn show(&self, busy: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(busy))
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("vb", "a := a+1; x := a+b"), "{a+1} | {a+b}");
        assert_eq!(entries("vb", "if p > 0 then x := a-b else y := a-b+1"), "{a-b} | {a-b} | {a-b, a-b+1}");
    }
}
