//! Finishes a loop that takes many rounds, by evaluating in each only what the round before has changed.
//!
//! ```text
//! while b do (v0 := v1; v1 := v2; v2 := v3; read v3)
//! ```
//!
//! loses one constant in each round, so a plain solver is quadratic in its length. Here each block is a *cell* whose
//! state has only the block's own variables. It takes each from the cell that last changed it, as in SSA form: where
//! paths meet, and at the head, a variable gets a cell that joins them. The rounds are the very ones of a plain solver,
//! so the result is the same even where value sets are not monotone. That is why the body must hold no other loop.

mod cells;
#[cfg(test)]
mod tests;

use self::cells::{Cells, Point, variables_of};
use super::order::Slot;
use super::{Analysis, Input, Problem};
use crate::syntax::{Kind, Node, Stmt, Terms};

/// A counter's set of values has overflowed by then.
const PLAIN_ROUNDS: u32 = 12;

/// Whether to try after this many rounds. Ever more rarely, since it may not be possible.
pub(super) fn is_due(rounds: u32) -> bool {
    rounds.is_multiple_of(PLAIN_ROUNDS) && (rounds / PLAIN_ROUNDS).is_power_of_two()
}

/// The stable head of a `while` with no loop inside, given an earlier one. `None` if the plain solver has to go on.
pub(super) fn on_tree<A: Analysis>(analysis: &A, terms: &Terms, node: &Node, head: &A::State) -> Option<A::State> {
    let Kind::While { test, body, .. } = &node.kind else { return None };
    let mut variables = Vec::new();
    node.each_block(&mut |block| variables.extend(variables_of(block, terms)));
    let (mut cells, start) = Cells::new(analysis, terms, head, variables, node.summary.length.block as usize)?;
    let tested = cells.block(test, start)?;
    let entered = cells.edge(test, Some(true), tested)?;
    let returning = statement(&mut cells, &body.stmt, entered)?;
    cells.finish(&[returning], head)
}

/// The same for a loop of the graph, given its slots. It must be entered at its head alone, and make no call.
pub(super) fn on_graph<A: Analysis>(problem: &Problem<A>, slots: &[Slot], head: &A::State) -> Option<A::State> {
    let (terms, equations) = (problem.program.terms(), problem.equations);
    let nodes: Vec<usize> = slots.iter().map(Slot::visited).collect::<Option<_>>()?;
    let variables = nodes.iter().flat_map(|node| variables_of(problem.block(*node), terms)).collect();
    let (mut cells, start) = Cells::new(problem.analysis, terms, head, variables, nodes.len())?;
    let visit_of = &equations.weak_topological_order().visit_of;
    let place = |node: usize| visit_of[node].checked_sub(visit_of[nodes[0]]).filter(|place| *place < nodes.len());
    let brought = |exits: &[Point], input: &Input| {
        let Input::Edge { from, outcome } = *input else { return None };
        Some((from, outcome, exits.get(place(from)?)?.clone()))
    };

    let mut exits = vec![cells.block(problem.block(nodes[0]), start)?];
    for &node in &nodes[1..] {
        let mut entry = None;
        for input in equations.inputs(node) {
            let (from, outcome, exit) = brought(&exits, input)?;
            let point = cells.edge(problem.block(from), outcome, exit)?;
            entry = Some(if let Some(earlier) = entry { cells.join(earlier, point)? } else { point });
        }
        exits.push(cells.block(problem.block(node), entry?)?);
    }
    let mut returning = Vec::new();
    for input in equations.inputs(nodes[0]).iter().filter(|input| input.sources().any(|from| place(from).is_some())) {
        let (from, outcome, exit) = brought(&exits, input)?;
        returning.push(cells.edge(problem.block(from), outcome, exit)?);
    }
    cells.finish(&returning, head)
}

fn statement<'a, A: Analysis>(cells: &mut Cells<'a, A>, stmt: &'a Stmt, point: Point) -> Option<Point> {
    let node = match stmt {
        Stmt::Block(block) => return cells.block(block, point),
        Stmt::Node(node) => node,
        Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => return Some(point),
    };
    match &node.kind {
        Kind::Group { inside, .. } => statement(cells, inside, point),
        Kind::Sequence { parts, .. } => parts.iter().try_fold(point, |point, part| statement(cells, part, point)),
        Kind::If { test, then, otherwise, .. } => {
            let tested = cells.block(test, point)?;
            let if_true = cells.edge(test, Some(true), tested.clone())?;
            let after_then = statement(cells, &then.stmt, if_true)?;
            let if_false = cells.edge(test, Some(false), tested)?;
            let after_else = statement(cells, Stmt::or_empty(otherwise), if_false)?;
            cells.join(after_then, after_else)
        }
        Kind::While { .. } | Kind::Repeat { .. } | Kind::Call { .. } | Kind::Procedure { .. } => None,
    }
}
