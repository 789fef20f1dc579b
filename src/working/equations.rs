//! The system of equations for one program, such as `AEentry(3) = AEexit(2) ∩ AEexit(5)`.

use super::framework::{Framework, Kind};
use super::kill_gen::update;
use super::{Budget, Refusal};
use crate::dataflow::{Analysis, Direction};
use crate::facts::describe::{Described, Join};
use crate::render::Part;

pub fn section<A: Described>(framework: &Framework<A>, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let (mut joins, mut transfers, mut branches) = (Vec::new(), Vec::new(), Vec::new());
    let [incoming, outgoing] = sides::<A>();
    for block in 0..framework.block_count() {
        joins.push([point(framework, incoming, block), join(framework, block, budget)?]);
        transfers.push([point(framework, outgoing, block), transfer(framework, block, budget)?]);
        if refines(framework) && framework.flow.graph.is_test(block) {
            branches.extend([true, false].map(|outcome| branch(framework, block, outcome)));
        }
    }
    let equations = match A::DIRECTION {
        Direction::Forward => [joins, transfers, branches],
        Direction::Backward => [transfers, joins, branches],
    };
    let legend = matches!(framework.kind, Kind::Values(_)).then(|| {
        Part::Prose("In the state ⊤ nothing is known, and ⊔ joins two states variable by variable.".to_owned())
    });
    Ok(legend.into_iter().chain([Part::Equations(equations.concat())]).collect())
}

/// The side of a block on which facts arrive, and the side on which they leave.
fn sides<A: Analysis>() -> [&'static str; 2] {
    match A::DIRECTION {
        Direction::Forward => ["entry", "exit"],
        Direction::Backward => ["exit", "entry"],
    }
}

fn point<A: Described>(framework: &Framework<A>, side: &str, block: usize) -> String {
    format!("{}{side}({})", A::NAMES.symbol, framework.label(block))
}

fn refines<A: Described>(framework: &Framework<A>) -> bool {
    matches!(&framework.kind, Kind::Values(lattice) if lattice.tests_refine)
}

fn join<A: Described>(framework: &Framework<A>, block: usize, budget: &mut Budget) -> Result<String, Refusal> {
    let mut operands = Vec::new();
    if framework.flow.is_extremal(block) {
        let boundary = A::show(&framework.analysis.boundary(framework.tables.program), framework.tables);
        let is_top = matches!(framework.kind, Kind::Values(_)) && boundary.elements().is_empty();
        operands.push(if is_top { "⊤".to_owned() } else { budget.text(boundary)? });
    }
    operands.extend(framework.flow.edges_into(block).into_iter().map(|edge| match edge.outcome {
        Some(outcome) if refines(framework) => point(framework, &outcome.to_string(), edge.from),
        _ => point(framework, sides::<A>()[1], edge.from),
    }));
    operands.dedup();
    Ok(operands.join(match &framework.kind {
        Kind::Sets(sets) if sets.join == Join::Union => " ∪ ",
        Kind::Sets(_) => " ∩ ",
        Kind::Values(_) => " ⊔ ",
    }))
}

/// Empty kill and gen sets are left out.
fn transfer<A: Described>(framework: &Framework<A>, block: usize, budget: &mut Budget) -> Result<String, Refusal> {
    let incoming = point(framework, sides::<A>()[0], block);
    let Kind::Sets(sets) = &framework.kind else {
        return Ok(incoming + &update(framework.block(block), framework.tables.program.terms()));
    };
    let effect = sets.effect(framework.block(block));
    let [killed, generated] = [&effect.killed, &effect.generated]
        .map(|bits| Some(sets.show(bits)).filter(|set| !set.elements().is_empty()).map(|set| budget.text(set)));
    Ok(match (killed.transpose()?, generated.transpose()?) {
        (Some(killed), Some(generated)) => format!("({incoming} \\ {killed}) ∪ {generated}"),
        (Some(killed), None) => format!("{incoming} \\ {killed}"),
        (None, Some(generated)) => format!("{incoming} ∪ {generated}"),
        (None, None) => incoming,
    })
}

fn branch<A: Described>(framework: &Framework<A>, test: usize, outcome: bool) -> [String; 2] {
    let condition = framework.block(test).expression().map(|term| framework.tables.program.terms().print(term));
    let refinement = condition.map(|condition| format!(" where {condition} is {outcome}")).unwrap_or_default();
    [point(framework, &outcome.to_string(), test), point(framework, "exit", test) + &refinement]
}
