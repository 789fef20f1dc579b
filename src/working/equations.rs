//! The system of equations for one program, such as `AEentry(3) = AEexit(2) ∩ AEexit(5)`.

use std::rc::Rc;

use super::{Budget, kill_gen};
use crate::dataflow::{Direction, Equations, Input, Order};
use crate::facts::{Side, State};
use crate::framework::{Instance, Kind, Modality, Refusal};
use crate::render::{Cell, Part, Table};

const CALLS: &str = "A point in a procedure has an equation for each calling context, whose last calls stand in brackets. \
    `enter` leaves the caller's local variables behind, once the arguments are evaluated. `leave` takes the facts about global variables from its first \
    operand, the procedure, and those about the caller's local ones from its second.";

pub fn section(analysis: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let system = System::of(analysis)?;
    let [incoming, outgoing] = system.sides();
    let (mut joins, mut transfers, mut branches) = (Vec::new(), Vec::new(), Vec::new());
    for node in Order::Text.nodes(&system.equations) {
        budget.spend(1)?;
        let (block, arriving) = (system.block(node), system.point(node, incoming));
        joins.push([arriving.clone(), system.join(node, budget, &mut |from, side| system.point(from, side))?]);
        transfers.push([system.point(node, outgoing), kill_gen::formula(analysis, block, &arriving, budget)?]);
        if system.tests_refine() && analysis.tables.program.graph().is_test(block) {
            branches.extend([true, false].map(|outcome| system.branch(node, outcome)));
        }
    }
    let equations = match analysis.direction() {
        Direction::Forward => [joins, transfers, branches],
        Direction::Backward => [transfers, joins, branches],
    };
    let legend = "In the state ⊤ nothing is known, and ⊔ joins two states variable by variable.";
    let mut parts = Vec::from_iter(analysis.descriptor().is_about_values().then(|| Part::Prose(legend.to_owned())));
    parts.extend(inter_flow(analysis).into_iter().flatten());
    parts.push(Part::Equations(equations.concat()));
    Ok(parts)
}

fn inter_flow(analysis: &Instance) -> Option<[Part; 2]> {
    let mut table = Table::new(
        "inter_flow",
        &[("call", "inter-flow: call"), ("entry", "is"), ("exit", "end"), ("return", "return")],
    );
    for call in &analysis.tables.program.graph().calls {
        let blocks = [call.call, call.entry, call.exit, call.after];
        table.rows.push(blocks.map(|block| Cell::name(analysis.tables.block(block).label)).into());
    }
    (!table.rows.is_empty()).then(|| [Part::Table(table), Part::Prose(CALLS.to_owned())])
}

/// Writes the equations of an analysis.
pub struct System<'a> {
    pub analysis: Instance<'a>,
    pub equations: Rc<Equations>,
}

impl<'a> System<'a> {
    pub fn of(analysis: &Instance<'a>) -> Result<System<'a>, Refusal> {
        Ok(System { analysis: analysis.clone(), equations: analysis.equations()? })
    }

    pub fn block(&self, node: usize) -> usize {
        self.equations.nodes[node].block
    }

    /// The side on which facts arrive, and the side on which they leave.
    pub fn sides(&self) -> [Side; 2] {
        if self.analysis.direction() == Direction::Forward {
            [Side::Entry, Side::Exit]
        } else {
            [Side::Exit, Side::Entry]
        }
    }

    /// `3`, or in a calling context `3[9,4]`.
    pub fn name(&self, node: usize) -> String {
        format!("{}{}", self.analysis.tables.block(self.block(node)).label, self.context(node))
    }

    /// `AEentry(3)`, or in a calling context `AEentry(3)[9,4]`.
    pub fn point(&self, node: usize, side: Side) -> String {
        let label = self.analysis.tables.block(self.block(node)).label;
        format!("{}{}({label}){}", self.analysis.names().symbol, side.name(), self.context(node))
    }

    /// The right side of a node's first equation. `operand` writes a point of another node, by its name or its value.
    pub(super) fn join(
        &self,
        node: usize,
        budget: &mut Budget,
        operand: &mut dyn FnMut(usize, Side) -> String,
    ) -> Result<String, Refusal> {
        let (tables, [_, outgoing]) = (self.analysis.tables, self.sides());
        let mut inputs = self.equations.inputs(node).to_vec();
        inputs.dedup_by(|later, earlier| !self.tests_refine() && later.sources().eq(earlier.sources()));
        let mut operands = Vec::new();
        for input in inputs {
            operands.push(match input {
                Input::Boundary => self.constant(self.analysis.boundary(), node, budget)?,
                Input::Edge { from, outcome: Some(outcome) } if self.tests_refine() => {
                    operand(from, Side::Edge(outcome))
                }
                Input::Edge { from, .. } => operand(from, outgoing),
                Input::Enter { from, .. } if self.analysis.descriptor().is_about_values() => {
                    let arguments = kill_gen::passing(self.block(from), self.block(node), "", tables);
                    format!("enter({}){arguments}", operand(from, outgoing))
                }
                Input::Enter { from, .. } => format!("enter({})", operand(from, outgoing)),
                Input::Leave { from, caller, .. } => {
                    format!(
                        "leave({}, {})",
                        from.map_or_else(|| "⊥".to_owned(), |from| operand(from, outgoing)),
                        operand(caller, outgoing)
                    )
                }
            });
        }
        if operands.is_empty() {
            return self.constant(self.analysis.bottom(), node, budget);
        }
        Ok(operands.join(match self.analysis.modality() {
            Some(Modality::May) => " ∪ ",
            Some(Modality::Must) => " ∩ ",
            None => " ⊔ ",
        }))
    }

    fn constant(&self, state: State, node: usize, budget: &mut Budget) -> Result<String, Refusal> {
        match self.analysis.tables.in_scope(state, self.block(node)) {
            State::Unreachable => Ok("⊥".to_owned()),
            State::Values(known) if known.is_empty() => Ok("⊤".to_owned()),
            state => budget.text(state),
        }
    }

    fn branch(&self, test: usize, outcome: bool) -> [String; 2] {
        let tables = self.analysis.tables;
        let condition = tables.block(self.block(test)).condition().map(|term| tables.program.terms().print(term));
        let refinement = condition.map(|condition| format!(" where {condition} is {outcome}")).unwrap_or_default();
        [self.point(test, Side::Edge(outcome)), self.point(test, Side::Exit) + &refinement]
    }

    fn tests_refine(&self) -> bool {
        matches!(self.analysis.kind(), Kind::Values(values) if values.tests_refine())
    }

    fn context(&self, node: usize) -> String {
        let calls = self.equations.call_string(node).filter(|calls| !calls.is_empty());
        calls.map(|calls| self.analysis.tables.call_string(calls)).unwrap_or_default()
    }
}
