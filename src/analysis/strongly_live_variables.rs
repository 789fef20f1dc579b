//! Strongly live variables: live variables, where a read by an assignment to a dead variable does not count.
//!
//! ```text
//! SLVexit(l)  = ∪ { SLVentry(l') | (l,l') ∈ flow }, and also the boundary at a final block
//! SLVentry(l) = (SLVexit(l) \ {x}) ∪ FV(a)   for [x := a]l, if x ∈ SLVexit(l)
//!             = SLVexit(l)                   for [x := a]l, if not
//! ```
//!
//! Other blocks do what they do to live variables. What a block generates depends on the set that reaches it, so there
//! are no kill and gen sets.

use super::LiveVariables;
use crate::dataflow::Direction;
use crate::facts::{Element, State, Tables};
use crate::framework::{Definition, Descriptor, FactSet, KillGen, Modality, Names, SetTransfer, Shape, Wording};
use crate::settings::Choice;
use crate::syntax::{Action, Block, Def, TermId, Terms, Variable};

struct StronglyLiveVariables {
    live: LiveVariables,
    variables: Vec<Element>,
}

pub fn descriptor() -> Descriptor {
    let define = |tables: &Tables| {
        let live = LiveVariables(tables.options.live_at_exit.clone());
        Definition::transfer(StronglyLiveVariables { variables: live.universe(tables), live })
    };
    Descriptor {
        wording: Wording { generated: "needed", killed: "assigned", holding: "live", ..Wording::NEUTRAL },
        choices: &[Choice::LiveAtExit],
        ..Descriptor::sets(Names::new("SLV", "Strongly live variables"), Direction::Backward, Shape::Variable, define)
    }
}

impl SetTransfer for StronglyLiveVariables {
    fn modality(&self) -> Modality {
        Modality::May
    }

    fn transfer(&self, block: &Block, terms: &Terms, live: &mut FactSet) {
        let mut needed = if block.is_broken() { self.variables.clone() } else { Vec::new() };
        let (moves, others) = data_flow(block, terms);
        for (_, sources) in moves.iter().filter(|(target, _)| live.contains(&Element::Variable(*target))) {
            needed.extend(sources.iter().copied().map(Element::Variable));
        }
        needed.extend(others.into_iter().map(Element::Variable));
        let in_transit = moves.iter().map(|(target, _)| *target).filter(|target| target.is_in_transit());
        for overwritten in block.defs().filter(|def| def.is_strong).map(|def| def.variable).chain(in_transit) {
            live.remove(&Element::Variable(overwritten));
        }
        needed.iter().for_each(|variable| live.insert(variable));
    }

    fn formula(&self, block: usize, incoming: &str, tables: &Tables) -> String {
        let (terms, generated) = (tables.program.terms(), self.live.generate(block, tables));
        let set = |variables| State::Set(tables.sorted(variables)).text(terms);
        let block = tables.block(block);
        let killed: Vec<_> =
            block.defs().filter(|def| def.is_strong).map(|def| Element::Variable(def.variable)).collect();
        let as_live = match (killed.is_empty(), generated.is_empty()) {
            (true, true) => return incoming.to_owned(),
            (true, false) => format!("{incoming} ∪ {}", set(generated)),
            (false, true) => return format!("{incoming} \\ {}", set(killed)),
            (false, false) => format!("({incoming} \\ {}) ∪ {}", set(killed), set(generated)),
        };
        match &data_flow(block, terms).0[..] {
            [] => as_live,
            [(target, _), ..] if target.is_in_transit() => {
                format!("{as_live}, as far as what they are passed to is live")
            }
            [(target, _), ..] => format!("if {} ∈ {incoming} then {as_live} else {incoming}", terms.name(*target)),
        }
    }

    fn facts_at_boundary(&self, tables: &Tables) -> Vec<Element> {
        self.live.facts_at_boundary(tables)
    }

    fn universe(&self, _: &Tables) -> Vec<Element> {
        self.variables.clone()
    }
}

/// Each variable that a block gives a value, with those that it reads for that. And those that it reads in any case.
fn data_flow(block: &Block, terms: &Terms) -> (Vec<(Variable, Vec<Variable>)>, Vec<Variable>) {
    let used = || block.uses(terms).map(|(variable, _)| variable).collect::<Vec<_>>();
    let used_by = |term: TermId| used().into_iter().filter(|variable| terms.mentions(term, *variable)).collect();
    match block.action {
        Action::Assign(variable) | Action::AssignElement(variable) | Action::ReturnToCaller(Some(variable)) => {
            (vec![(variable, used())], Vec::new())
        }
        Action::Call | Action::ProcedureExit => {
            let sent = block.expressions(terms).enumerate();
            (sent.map(|(position, sent)| (Variable::in_transit(position), used_by(sent.term))).collect(), Vec::new())
        }
        Action::ProcedureEntry | Action::AfterCall(_) => {
            // All that it reads itself is the index in `A[i] := f(a)`.
            let sources = |position, def: Def| {
                [vec![Variable::in_transit(position)], if def.is_strong { vec![] } else { used() }].concat()
            };
            let received = block.defs().enumerate().map(|(position, def)| (def.variable, sources(position, def)));
            (received.collect(), Vec::from_iter(block.writes().then(|| Variable::in_transit(block.defs().count()))))
        }
        Action::Read(_) | Action::ReadElement(_) | Action::Write | Action::WriteText | Action::WriteSeveral => {
            (Vec::new(), used())
        }
        Action::Test | Action::Branch | Action::Assert | Action::Assume | Action::Return => (Vec::new(), used()),
        Action::Skip | Action::Goto | Action::Break | Action::Continue | Action::Halt => Default::default(),
        Action::ReturnToCaller(None) | Action::Broken => Default::default(),
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("slv", "x := 1; x := x-1; x := 2"), "∅ | ∅ | ∅");
        assert_eq!(entries("slv", "while ? do (x := x+1; y := y+1); write y"), "{y} | {y} | {y} | {y}");
        assert_eq!(entries("slv", "y := a; z := b; write z"), "{b} | {b} | {z}");
    }
}
