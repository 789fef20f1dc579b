//! Every step to the fixed point with its changes marked, and the solution that they reach.

use super::steps::{Adjustment, Steps};
use super::{Budget, Method};
use crate::dataflow::{Order, Strategy};
use crate::framework::{Instance, Refusal};
use crate::render::{Cell, Part, Table};
use crate::text::counted;

pub fn section(analysis: &Instance, method: Method, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let steps = Steps::new(analysis, method)?;
    let start = budget.admit(steps.block_after(0, 0).entry)?;
    let terms = analysis.tables.program.terms();
    let introduction = format!("Every entry and exit starts as `{}`. {}", start.text(terms), schedule(&steps, method));
    let mut parts = vec![Part::Prose(introduction)];
    parts.extend(analysis.descriptor().legend().map(|legend| Part::Prose(legend.to_owned())));
    parts.extend([
        Part::Field("fixpoint", steps.fixpoint.name().into()),
        Part::Field("start", start.json(terms)),
        Part::Table(steps_table(&steps, budget)?),
    ]);
    let adjustments = adjustments_table(&steps, budget)?;
    if !adjustments.rows.is_empty() {
        let legend =
            "At the head of a loop, an operator combines the old value with the new one that the equation gives:";
        parts.extend([Part::Prose(legend.to_owned()), Part::Table(adjustments)]);
    }
    parts.extend([
        Part::Field("passes", steps.pass_of(steps.all().len()).into()),
        Part::Prose(conclusion(&steps)),
        Part::Table(solution_table(&steps, budget)?),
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
        None if steps.widens() => "There is one order, whatever strategy is chosen: through the text, repeating and \
             widening each loop until its head is stable. An outermost loop is then narrowed, before the code after it."
            .to_owned(),
        None => "Sets of values are solved in one order, whatever strategy is chosen: \
                 through the text, repeating each loop until its test is stable."
            .to_owned(),
    }
}

fn conclusion(steps: &Steps) -> String {
    let count = counted(steps.all().len(), "step");
    if steps.system.analysis.tables.program.has_errors() {
        return format!("After {count} nothing changes. The program has errors, so these facts rest on a guess:");
    }
    let ending = match (steps.pass_of(steps.all().len()), steps.strategy) {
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

fn steps_table(steps: &Steps, budget: &mut Budget) -> Result<Table, Refusal> {
    let (system, names) = (&steps.system, steps.system.analysis.names());
    let (entry, exit) = (names.entry(), names.exit());
    let mut columns = vec![("step", "step"), ("label", "label"), ("entry", &entry), ("exit", &exit)];
    match steps.strategy {
        Some(Strategy::RoundRobin) => columns.insert(0, ("pass", "pass")),
        Some(Strategy::Worklist) => columns.push(("worklist", "worklist")),
        None => columns.extend(steps.widens().then_some(("operator", "by"))),
    }
    let mut table = Table::new("steps", &columns).marking("changed");
    let mut worklist = steps.worklist_after(0);
    for (number, step) in (1..).zip(steps.all()) {
        let facts = steps.node_after(number, step.node);
        let mut row = Vec::from_iter(steps.pass_of(number).map(Cell::count));
        row.extend([
            Cell::count(number),
            Cell::name(system.name(step.node)),
            budget.cell(facts.entry)?.marked_if(step.changed.entry),
            budget.cell(facts.exit)?.marked_if(step.changed.exit),
        ]);
        if let Some(worklist) = &mut worklist {
            worklist.pop_front();
            worklist.extend(&step.queued);
            budget.spend(worklist.len())?;
            row.push(Cell::names(worklist.iter().map(|node| system.name(*node))));
        } else if steps.widens() {
            row.push(step.operator.map_or_else(Cell::blank, |operator| Cell::name(operator.name())));
        }
        table.rows.push(row);
    }
    Ok(table)
}

/// Each widening and narrowing, variable by variable.
fn adjustments_table(steps: &Steps, budget: &mut Budget) -> Result<Table, Refusal> {
    let columns = ["step", "label", "variable", "old", "operator", "new", "result"].map(|name| (name, name));
    let mut table = Table::new("operators", &columns);
    for (number, step) in (1..).zip(steps.all()) {
        let Some(operator) = step.operator else { continue };
        for Adjustment { variable, old, new, result } in steps.adjustments(number) {
            budget.spend(columns.len())?;
            table.rows.push(vec![
                Cell::count(number),
                Cell::name(steps.system.name(step.node)),
                Cell::code(steps.system.analysis.tables.program.terms().name(variable).to_owned()),
                Cell::code(old.to_string()),
                Cell::code(operator.symbol().to_owned()),
                Cell::code(new.to_string()),
                Cell::code(result.to_string()),
            ]);
        }
    }
    Ok(table)
}

fn solution_table(steps: &Steps, budget: &mut Budget) -> Result<Table, Refusal> {
    let (analysis, solution) = (&steps.system.analysis, |block| steps.block_after(steps.all().len(), block));
    let (program, blocks) = (analysis.tables.program, 0..analysis.tables.block_count());
    let [entry, exit, if_true, if_false] =
        ["entry", "exit", "true", "false"].map(|side| format!("{}{side}", analysis.names().symbol));
    let mut columns = vec![("label", "label"), ("text", "block"), ("entry", &entry), ("exit", &exit)];
    let mut tests = blocks.clone().filter(|block| program.graph().is_test(*block)).map(solution);
    if tests.any(|facts| facts.refined_branches().is_some()) {
        columns.extend([("true", if_true.as_str()), ("false", &if_false)]);
    }
    let mut table = Table::new("solution", &columns);
    for block in blocks {
        let (facts, mut row) = (solution(block), Vec::from(Cell::of_block(program, block)));
        let states = [facts.entry, facts.exit].into_iter().chain(facts.branches.into_iter().flatten());
        for state in states.take(columns.len() - row.len()) {
            row.push(budget.cell(state)?);
        }
        row.resize_with(columns.len(), Cell::blank);
        table.rows.push(row);
    }
    Ok(table)
}
