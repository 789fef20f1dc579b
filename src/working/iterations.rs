//! Every step to the fixed point with its changes marked, and the solution that they reach.

use super::framework::Framework;
use super::{Budget, Method, Refusal, Steps};
use crate::dataflow::{Order, Strategy};
use crate::facts::describe::Described;
use crate::render::{Cell, Part, Table};
use crate::text::counted;

pub fn section<A: Described>(
    framework: &Framework<A>,
    method: Method,
    budget: &mut Budget,
) -> Result<Vec<Part>, Refusal> {
    let steps = Steps::of(framework, method)?;
    let start = budget.admit(steps.facts_after(0)(0).entry)?;
    let terms = framework.tables.program.terms();
    let introduction = format!("Every entry and exit starts as `{}`. {}", start.text(terms), schedule(&steps, method));
    let mut parts = vec![Part::Prose(introduction)];
    parts.extend(A::NAMES.legend.map(|legend| Part::Prose(legend.to_owned())));
    parts.extend([
        Part::Field("fixpoint", steps.fixpoint.name().into()),
        Part::Field("start", start.json(terms)),
        Part::Table(steps_table(framework, &steps, budget)?),
        Part::Field("passes", steps.pass_of(steps.steps.len()).into()),
        Part::Prose(conclusion(&steps)),
        Part::Table(solution_table(framework, &steps, budget)?),
    ]);
    Ok(parts)
}

fn schedule(steps: &Steps, method: Method) -> String {
    let order = match method.order {
        Order::Text => "text order",
        Order::Rpo => "reverse postorder",
    };
    match steps.strategy {
        Some(Strategy::RoundRobin) => format!("Each pass visits all blocks in {order}."),
        Some(Strategy::Worklist) => format!(
            "The worklist starts with all blocks in {order}. Each step takes the first, \
             and appends the blocks that depend on what it changed."
        ),
        None => "Sets of values are solved in one order, whatever strategy is chosen: \
                 through the text, repeating each loop until its test is stable."
            .to_owned(),
    }
}

fn conclusion(steps: &Steps) -> String {
    let count = counted(steps.steps.len(), "step");
    let ending = match (steps.pass_of(steps.steps.len()), steps.strategy) {
        (Some(passes), _) => format!("{} ({count}); the last changes nothing.", counted(passes, "pass")),
        (None, Some(_)) => format!("The worklist is empty after {count}."),
        (None, None) => return format!("After {count}, this is the solution:"),
    };
    match steps.fixpoint == steps.usual_fixpoint {
        true => format!("{ending} This is the {} solution:", steps.fixpoint.name()),
        false => format!(
            "{ending} This is the {} solution, whereas the analysis wants the {}:",
            steps.fixpoint.name(),
            steps.usual_fixpoint.name()
        ),
    }
}

fn steps_table<A: Described>(framework: &Framework<A>, steps: &Steps, budget: &mut Budget) -> Result<Table, Refusal> {
    let (entry, exit) = (A::NAMES.entry(), A::NAMES.exit());
    let mut columns = vec![("step", "step"), ("label", "label"), ("entry", &entry), ("exit", &exit)];
    match steps.strategy {
        Some(Strategy::RoundRobin) => columns.insert(0, ("pass", "pass")),
        Some(Strategy::Worklist) => columns.push(("worklist", "worklist")),
        None => {}
    }
    let mut table = Table::new("steps", &columns).marking("changed");
    let mut worklist = steps.worklist_after(0);
    for (number, step) in (1..).zip(&steps.steps) {
        let facts = steps.result(number);
        let mut row = Vec::from_iter(steps.pass_of(number).map(Cell::count));
        row.extend([
            Cell::count(number),
            Cell::name(framework.label(step.block)),
            budget.cell(facts.entry)?.marked_if(step.changed.entry),
            budget.cell(facts.exit)?.marked_if(step.changed.exit),
        ]);
        if let Some(worklist) = &mut worklist {
            worklist.pop_front();
            worklist.extend(&step.queued);
            budget.spend(worklist.len())?;
            row.push(Cell::names(worklist.iter().map(|block| framework.label(*block))));
        }
        table.rows.push(row);
    }
    Ok(table)
}

fn solution_table<A: Described>(
    framework: &Framework<A>,
    steps: &Steps,
    budget: &mut Budget,
) -> Result<Table, Refusal> {
    let solution = steps.facts_after(steps.steps.len());
    let [entry, exit, if_true, if_false] =
        ["entry", "exit", "true", "false"].map(|side| format!("{}{side}", A::NAMES.symbol));
    let mut columns = vec![("label", "label"), ("text", "block"), ("entry", &entry), ("exit", &exit)];
    let mut tests = (0..framework.block_count()).filter(|block| framework.flow.graph.is_test(*block)).map(&solution);
    if tests.any(|facts| facts.refined_branches().is_some()) {
        columns.extend([("true", if_true.as_str()), ("false", &if_false)]);
    }
    let mut table = Table::new("solution", &columns);
    for block in 0..framework.block_count() {
        let (facts, mut row) = (solution(block), Vec::from(framework.tables.block_cells(block)));
        let states = [facts.entry, facts.exit].into_iter().chain(facts.branches.into_iter().flatten());
        for state in states.take(columns.len() - row.len()) {
            row.push(budget.cell(state)?);
        }
        row.resize_with(columns.len(), Cell::blank);
        table.rows.push(row);
    }
    Ok(table)
}
