//! What evaluating an expression may do besides giving a value: stop the run, or take an input.

use super::{CONSTANTS, Occurrence};
use crate::analysis::Environment;
use crate::program::Program;
use crate::syntax::{Action, ExprNode, Term, TermId, Terms};

/// It cannot fail and takes no input, so it need not be evaluated.
pub fn is_pure(term: TermId, environment: &Environment, terms: &Terms) -> bool {
    terms.is_repeatable(term) && !CONSTANTS.may_fail(term, environment, terms)
}

/// What the text alone cannot rule out.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Effects {
    divides_by_zero: bool,
    leaves_bounds: bool,
    takes_input: bool,
}

impl Effects {
    pub fn of(program: &Program, nodes: &[ExprNode]) -> Effects {
        let (terms, mut effects) = (program.terms(), Effects::default());
        for term in nodes.iter().map(|node| &terms[node.term]) {
            let may_be_zero = |divisor: TermId| !matches!(&terms[divisor], Term::Number(number) if !number.is_zero());
            let has_size =
                |array: TermId| terms.as_variable(array).and_then(|array| program.array_size(array)).is_some();
            effects.divides_by_zero |= term.divisor().is_some_and(may_be_zero);
            effects.leaves_bounds |= matches!(term, Term::Element(array, _) if has_size(*array));
            effects.takes_input |= *term == Term::Arbitrary;
        }
        effects
    }

    pub fn of_occurrence(program: &Program, at: Occurrence) -> Effects {
        Effects::of(program, &program.block(at.block).nodes[at.nodes(program)])
    }

    /// Those of all that its block does first. `A[i] := a` checks `i` before it evaluates `a`.
    pub fn before(program: &Program, at: Occurrence) -> Effects {
        let block = &program.graph().blocks[at.block];
        let mut effects = Effects::of(program, &block.nodes[..*at.nodes(program).start()]);
        if let Action::AssignElement(array) = block.action
            && block.index(program.terms()).is_some_and(|index| index.span.end <= block.nodes[at.node].span.start)
        {
            effects.leaves_bounds |= program.array_size(array).is_some();
        }
        effects
    }

    /// Whether a run is the same in either order. One division by zero is as good as another.
    pub fn commute_with(self, other: Effects) -> bool {
        let only_divides = |effects: Effects| !effects.leaves_bounds && !effects.takes_input;
        self == Effects::default() || other == Effects::default() || only_divides(self) && only_divides(other)
    }
}
