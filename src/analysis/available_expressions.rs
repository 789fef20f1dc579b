//! Available expressions: which expressions have been computed on every path, and not changed since?
//!
//! ```text
//! AEentry(l) = ∩ { AEexit(l') | (l',l) ∈ flow }, and ∅ at init
//! AEexit(l)  = (AEentry(l) \ kill(l)) ∪ gen(l)
//! ```
//!
//! `x := a` kills the expressions that contain `x`, and generates those of `a` that do not.

use super::expressions;
use crate::collections::IdSet;
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::facts::{Element, State, Tables};
use crate::framework::{Definition, Descriptor, Kill, KillGen, Modality, Names, Shape, Shown, Wording};
use crate::program::Program;
use crate::settings::{Choice, Tracked};
use crate::syntax::{Block, TermId, Terms, Variable};

#[derive(Clone, Copy, PartialEq)]
pub struct AvailableExpressions(pub Tracked);

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| Definition::incremental(AvailableExpressions(tables.options.tracked()));
    Descriptor {
        wording: Wording { generated: "computed", ..Wording::NEUTRAL },
        choices: &[Choice::Expressions],
        is_in_hover: true,
        ..Descriptor::sets(Names::new("AE", "Available expressions"), Direction::Forward, Shape::Expression, define)
    }
}

impl KillGen for AvailableExpressions {
    fn modality(&self) -> Modality {
        Modality::Must
    }

    fn kill(&self, block: usize, tables: &Tables) -> Kill {
        Kill::if_changed_by(tables.program.block(block))
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        let kill = self.kill(block, tables);
        let mut expressions = tables.evaluated_by(block);
        expressions.retain(|expression| !kill.covers(expression, tables.program.terms()));
        expressions
    }

    fn undone(&self, block: usize, tables: &Tables) -> Vec<Element> {
        tables.evaluated_by(block)
    }

    fn universe(&self, tables: &Tables) -> Vec<Element> {
        tables.all_expressions()
    }
}

// The same once more, in the form that follows a keystroke.

impl Lattice for AvailableExpressions {
    type State = IdSet<TermId>;

    fn bottom(&self, program: &Program) -> Self::State {
        expressions::all(self.0, program)
    }

    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State {
        left.intersection(right)
    }
}

impl Analysis for AvailableExpressions {
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn boundary(&self, _: &Program) -> Self::State {
        IdSet::default()
    }

    fn transfer(&self, block: &Block, terms: &Terms, available: &mut Self::State) {
        expressions::kill(available, block, terms);
        for expression in self.0.evaluated_by(block, terms) {
            if !block.defs().any(|def| terms.mentions(expression, def.variable)) {
                available.insert(expression);
            }
        }
    }

    fn forget(&self, variable: Variable, terms: &Terms, available: &mut Self::State) {
        expressions::forget(available, variable, terms);
    }

    /// A rewrite reuses values only within one procedure. The tables follow calls, by the definition above.
    fn crosses_calls(&self) -> bool {
        false
    }
}

impl Shown for AvailableExpressions {
    fn show(&self, available: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(available))
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("ae", "x := a+b; a := a+1; skip"), "∅ | {a+b} | ∅");
        assert_eq!(entries("ae", "(if a*b > 0 then x := a+b); skip"), "∅ | {a*b} | {a*b}");
        assert_eq!(entries("ae", "x := A[i]+(?+1); A[j] := i+1; skip"), "∅ | {A[i]} | {i+1}");
    }
}
