//! Available copies: for which (x,y) has `x := y` run on every path, with neither assigned since?
//!
//! ```text
//! entry(l) = ∩ { exit(l') | (l',l) ∈ flow }, and ∅ at init
//! exit(l)  = (entry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! Assigning `x` kills the pairs with `x` on either side. `x := x` generates nothing.

use super::equalities::{Assigned, Equalities};
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::framework::{Definition, Descriptor, Kill, KillGen, Modality, Names, Shape, Shown, Wording};
use crate::program::Program;
use crate::syntax::{Block, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct AvailableCopies;

pub fn descriptor() -> Descriptor {
    let names = Names::new("COPIES", "Available copies");
    let subject = |copy: &Element, terms: &Terms| {
        copy.parts().iter().map(|variable| variable.text(terms)).collect::<Vec<_>>().join(" := ")
    };
    Descriptor {
        wording: Wording { generated: "run", subject, ..Wording::NEUTRAL },
        is_in_hover: true,
        ..Descriptor::sets(names, Direction::Forward, Shape::Copy, |_| Definition::incremental(AvailableCopies))
    }
}

impl KillGen for AvailableCopies {
    fn modality(&self) -> Modality {
        Modality::Must
    }

    fn kill(&self, block: usize, tables: &Tables) -> Kill {
        Kill::if_changed_by(tables.program.block(block))
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        Vec::from_iter(copy_made_by(tables.program.block(block), tables.program.terms()).map(pair))
    }
}

fn copy_made_by(block: &Block, terms: &Terms) -> Option<(Variable, Variable)> {
    let (copy, value) = block.assignment()?;
    Some((copy, terms.as_variable(value).filter(|original| *original != copy)?))
}

fn pair((copy, original): (Variable, Variable)) -> Element {
    Element::pair(Element::Variable(copy), Element::Variable(original))
}

// The same once more, in the form that follows a keystroke.

impl Lattice for AvailableCopies {
    type State = Equalities<Variable>;

    fn bottom(&self, program: &Program) -> Self::State {
        let mut all = Equalities::default();
        for block in &program.graph().blocks {
            if let Some((variable, value)) = copy_made_by(block, program.terms()) {
                all.generate(variable, value, block, program.terms());
            }
        }
        all
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }
}

impl Analysis for AvailableCopies {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, _: &Program) -> Self::State {
        Equalities::default()
    }

    fn transfer(&self, block: &Block, terms: &Terms, copies: &mut Self::State) {
        copies.kill(block, terms);
        if let Some((variable, value)) = copy_made_by(block, terms) {
            copies.generate(variable, value, block, terms);
        }
    }

    fn forget(&self, variable: Variable, terms: &Terms, copies: &mut Self::State) {
        copies.forget(variable, terms);
    }

    /// A rewrite reuses values only within one procedure. The tables follow calls, by the definition above.
    fn crosses_calls(&self) -> bool {
        false
    }
}

impl Shown for AvailableCopies {
    fn show(&self, copies: &Self::State, tables: &Tables) -> State {
        let mut pairs = Vec::new();
        copies.for_each(|copy, original| pairs.push(pair((copy, original))));
        State::Set(tables.sorted(pairs))
    }
}

impl Assigned for Variable {
    fn mentions(self, variable: Variable, _: &Terms) -> bool {
        self == variable
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("copies", "x := y; z := x; y := 1; skip"), "∅ | {(x,y)} | {(x,y), (z,x)} | {(z,x)}");
        assert_eq!(entries("copies", "x := y; x := z; halt; skip"), "∅ | {(x,y)} | {(x,z)} | {(x,y), (x,z)}");
    }
}
