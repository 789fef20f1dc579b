//! What each block does to the facts: its kill and gen sets, or else its transfer function.

use super::Budget;
use crate::dataflow::Direction;
use crate::facts::Tables;
use crate::framework::{Instance, KillGenSets, Kind, Refusal, Shown, ValueKind};
use crate::render::{Cell, Part, Table};
use crate::syntax::Action;

pub fn title(analysis: &Instance) -> &'static str {
    match analysis.kind() {
        Kind::KillGen(_) => "kill and gen",
        Kind::Transfer(_) | Kind::Values(_) => "transfer functions",
    }
}

pub fn section(analysis: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let mut table =
        Table::new("blocks", &[&[("label", "label"), ("text", "block")], effect_columns(analysis)].concat());
    for block in 0..analysis.tables.block_count() {
        let effect = effect_cells(analysis, &[block], budget)?;
        table.rows.push(Cell::of_block(analysis.tables.program, block).into_iter().chain(effect).collect());
    }
    Ok(effect_legend(analysis).into_iter().chain([Part::Table(table)]).collect())
}

pub fn effect_legend(analysis: &Instance) -> Option<Part> {
    let legend = match analysis.kind() {
        Kind::KillGen(_) => return None,
        Kind::Transfer(_) => {
            "What a block produces depends on the set S that reaches it, so there are no kill and gen sets."
        }
        Kind::Values(_) => {
            "What a block produces depends on the state σ that reaches it, so there are no kill and gen sets. \
             Each update `[x ↦ a]` evaluates `a` in the state to its left, and gives `x` that value."
        }
    };
    Some(Part::Prose(legend.to_owned()))
}

pub fn effect_columns(analysis: &Instance) -> &'static [(&'static str, &'static str)] {
    match analysis.kind() {
        Kind::KillGen(_) => &[("kill", "kill"), ("gen", "gen")],
        Kind::Transfer(_) | Kind::Values(_) => &[("function", "function")],
    }
}

/// The effect of some blocks that run one after the other.
pub fn effect_cells(analysis: &Instance, blocks: &[usize], budget: &mut Budget) -> Result<Vec<Cell>, Refusal> {
    let (tables, mut blocks) = (analysis.tables, blocks.to_vec());
    if analysis.direction() == Direction::Backward {
        blocks.reverse();
    }
    match analysis.kind() {
        Kind::KillGen(problem) => {
            let functions = blocks.iter().filter_map(|block| problem.kill_gen_sets(tables.block(*block)));
            let KillGenSets { killed, generated } =
                functions.fold(KillGenSets::default(), |before, next| before.followed_by(next));
            [killed, generated]
                .iter()
                .map(|set| budget.cell(tables.in_scope(problem.show(set, tables), blocks[0])))
                .collect()
        }
        Kind::Transfer(definition) => {
            let mut formulas: Vec<_> = blocks.iter().map(|block| definition.formula(*block, "S", tables)).collect();
            formulas.retain(|formula| formula != "S");
            Ok(vec![Cell::code(if formulas.is_empty() { "S".to_owned() } else { formulas.join("; then ") })])
        }
        Kind::Values(values) => {
            let updates: String = blocks.iter().map(|block| update(values, *block, tables)).collect();
            Ok(vec![Cell::code(format!("σ{updates}"))])
        }
    }
}

/// The function of a block, applied to a state with this name. Empty kill and gen sets are left out.
pub fn formula(analysis: &Instance, block: usize, incoming: &str, budget: &mut Budget) -> Result<String, Refusal> {
    let tables = analysis.tables;
    let problem = match analysis.kind() {
        Kind::KillGen(problem) => problem,
        Kind::Transfer(definition) => return Ok(definition.formula(block, incoming, tables)),
        Kind::Values(values) => return Ok(format!("{incoming}{}", update(values, block, tables))),
    };
    let KillGenSets { killed, generated } = problem.kill_gen_sets(tables.block(block)).cloned().unwrap_or_default();
    let [killed, generated] = [killed, generated].map(|set| {
        Some(tables.in_scope(problem.show(&set, tables), block))
            .filter(|set| !set.elements().is_empty())
            .map(|set| budget.text(set))
    });
    Ok(match (killed.transpose()?, generated.transpose()?) {
        (Some(killed), Some(generated)) => format!("({incoming} \\ {killed}) ∪ {generated}"),
        (Some(killed), None) => format!("{incoming} \\ {killed}"),
        (None, Some(generated)) => format!("{incoming} ∪ {generated}"),
        (None, None) => incoming.to_owned(),
    })
}

/// `[x ↦ a+b]`, or nothing for a block that changes no value.
fn update(values: ValueKind, index: usize, tables: &Tables) -> String {
    let (block, terms) = (tables.block(index), tables.program.terms());
    let call = tables.program.graph().call_at(index).filter(|call| call.after == index);
    match (block.assignment(), block.action, block.condition(), call) {
        (Some((variable, value)), ..) => format!("[{} ↦ {}]", terms.name(variable), terms.print(value)),
        (_, Action::Read(variable), ..) => format!("[{} ↦ ?]", terms.name(variable)),
        (_, Action::Broken, ..) => "[every variable ↦ ?]".to_owned(),
        (_, _, Some(condition), _) if values.learns_from(block) => format!("[where {}]", terms.print(condition)),
        (.., Some(call)) => passing(call.exit, index, "the callee's ", tables),
        _ => String::new(),
    }
}

/// `[z ↦ x+1]` for each value that one block passes to another.
pub fn passing(sender: usize, receiver: usize, whose: &str, tables: &Tables) -> String {
    let terms = tables.program.terms();
    let pairs =
        tables.block(receiver).defs().zip(tables.block(sender).expressions(terms)).filter(|(def, _)| def.is_strong);
    pairs.map(|(def, sent)| format!("[{} ↦ {whose}{}]", terms.name(def.variable), terms.print(sent.term))).collect()
}
