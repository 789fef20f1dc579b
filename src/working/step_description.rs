//! One step in words: a line for what happens, and then its equations with their values put in.
//!
//! ```text
//! Pass 2. AEentry(3) and AEexit(3) change.
//! AEentry(3) = AEexit(2) ∩ AEexit(5) = {a+b, a*b} ∩ {a+b} = {a+b}; it was {a+b, a*b}
//! AEexit(3) = AEentry(3) ∪ {a+b} = {a+b} ∪ {a+b} = {a+b}; it was {a+b, a*b}
//! ```

use super::steps::{Adjustment, Steps};
use super::{Budget, MOST_SYMBOLS, kill_gen};
use crate::dataflow::{Step, Strategy};
use crate::facts::{Side, State};
use crate::framework::Refusal;
use crate::text::listed;

/// Longer sets are cut with a count. The table of iterations has them in full.
const MOST_ELEMENTS: usize = 12;
const MOST_CHARACTERS: usize = 600;

pub fn describe(steps: &Steps, number: usize) -> Result<String, Refusal> {
    let Some(step) = number.checked_sub(1).map(|index| &steps.all()[index]) else {
        let order = if steps.strategy.is_none() { " This analysis is solved in one fixed order." } else { "" };
        return Ok(format!("The start values, on the way to the {} solution.{order}", steps.fixpoint.name()));
    };
    let mut lines = vec![summary(steps, number, step)];
    lines.extend(equations(steps, number, step)?);
    if let Some(operator) = step.operator {
        let terms = steps.system.analysis.tables.program.terms();
        for Adjustment { variable, old, new, result } in steps.adjustments(number).into_iter().take(MOST_ELEMENTS) {
            lines.push(format!(
                "{} of {}: {old} {} {new} = {result}",
                operator.name(),
                terms.name(variable),
                operator.symbol()
            ));
        }
    }
    Ok(lines.join("\n"))
}

fn summary(steps: &Steps, number: usize, step: &Step) -> String {
    let system = &steps.system;
    let [entry, exit] = [Side::Entry, Side::Exit].map(|side| system.point(step.node, side));
    let mut text = steps.pass_of(number).map(|pass| format!("Pass {pass}. ")).unwrap_or_default();
    text += &match (step.changed.entry, step.changed.exit) {
        (true, true) => format!("{entry} and {exit} change."),
        (true, false) => format!("{entry} changes."),
        (false, true) => format!("{exit} changes."),
        (false, false) => format!("Nothing changes at {}.", system.name(step.node)),
    };
    if !step.queued.is_empty() {
        let queued: Vec<_> = step.queued.iter().map(|node| system.name(*node)).collect();
        text += &format!(" The worklist gets {}.", listed(&queued));
    }
    if number == steps.all().len() {
        text += match steps.strategy {
            _ if system.analysis.tables.program.has_errors() => {
                " That is the last step, but the program has errors, so the facts rest on a guess."
            }
            Some(Strategy::RoundRobin) => " A whole pass has changed nothing: this is the solution.",
            Some(Strategy::Worklist) => " The worklist is empty: this is the solution.",
            None => " This is the solution.",
        };
    }
    text
}

fn equations(steps: &Steps, number: usize, step: &Step) -> Result<[String; 2], Refusal> {
    let (system, node) = (&steps.system, step.node);
    let (analysis, [incoming, outgoing]) = (&system.analysis, system.sides());
    let budget = &mut Budget { tables: analysis.tables, left: MOST_SYMBOLS };
    let text = |state: Option<State>| match state {
        Some(State::Values(known)) if known.is_empty() => "⊤".to_owned(),
        Some(State::Unreachable) | None => "⊥".to_owned(),
        Some(state) => state.text_cut_at(MOST_ELEMENTS, analysis.tables.program.terms()),
    };
    let value = |step: usize, node: usize, side: Side| text(steps.node_after(step, node).at(side));
    let line = |side: Side, mut forms: Vec<String>| {
        forms.retain(|form| form.chars().count() <= MOST_CHARACTERS);
        forms.insert(0, system.point(node, side));
        forms.push(value(number, node, side));
        forms.dedup();
        let has_changed = if side == Side::Entry { step.changed.entry } else { step.changed.exit };
        forms.join(" = ")
            + &if has_changed {
                format!("; it was {}", value(number - 1, node, side))
            } else {
                ", as before".to_owned()
            }
    };

    let mut joins = vec![
        system.join(node, budget, &mut |from, side| system.point(from, side))?,
        system.join(node, budget, &mut |from, side| value(number - 1, from, side))?,
    ];
    if let Some(operator) = step.operator {
        let old = value(number - 1, node, incoming);
        joins = vec![
            format!("its old value {} ({})", operator.symbol(), joins[0]),
            format!("{old} {} ({})", operator.symbol(), joins[1]),
            format!("{old} {} {}", operator.symbol(), text(steps.operand(number))),
        ];
    }
    let transfers = vec![
        kill_gen::formula(analysis, system.block(node), &system.point(node, incoming), budget)?,
        kill_gen::formula(analysis, system.block(node), &value(number, node, incoming), budget)?,
    ];
    Ok([line(incoming, joins), line(outgoing, transfers)])
}
