//! What each block does to the facts: its kill and gen sets, or else its transfer function.

use super::framework::{Framework, KillGen, Kind};
use super::{Budget, Refusal};
use crate::dataflow::Direction;
use crate::facts::describe::Described;
use crate::render::{Cell, Part, Table};
use crate::syntax::{Block, Terms};

pub fn title<A: Described>(framework: &Framework<A>) -> &'static str {
    match framework.kind {
        Kind::Sets(_) => "kill and gen",
        Kind::Values(_) => "transfer functions",
    }
}

pub fn section<A: Described>(framework: &Framework<A>, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let mut table =
        Table::new("blocks", &[&[("label", "label"), ("text", "block")], effect_columns(framework)].concat());
    for block in 0..framework.block_count() {
        let effect = effect_cells(framework, block..block + 1, budget)?;
        table.rows.push(framework.tables.block_cells(block).into_iter().chain(effect).collect());
    }
    Ok(effect_legend(framework).into_iter().chain([Part::Table(table)]).collect())
}

pub fn effect_legend<A: Described>(framework: &Framework<A>) -> Option<Part> {
    let legend = "What a block produces depends on the state σ that reaches it, so there are no kill and gen sets. \
        Each update `[x ↦ a]` evaluates `a` in the state to its left, and gives `x` that value.";
    matches!(framework.kind, Kind::Values(_)).then(|| Part::Prose(legend.to_owned()))
}

pub fn effect_columns<A: Described>(framework: &Framework<A>) -> &'static [(&'static str, &'static str)] {
    match framework.kind {
        Kind::Sets(_) => &[("kill", "kill"), ("gen", "gen")],
        Kind::Values(_) => &[("function", "function")],
    }
}

/// The effect of some blocks that run one after the other.
pub fn effect_cells<A: Described>(
    framework: &Framework<A>,
    blocks: impl Iterator<Item = usize>,
    budget: &mut Budget,
) -> Result<Vec<Cell>, Refusal> {
    let mut blocks: Vec<&Block> = blocks.map(|block| framework.block(block)).collect();
    if A::DIRECTION == Direction::Backward {
        blocks.reverse();
    }
    match &framework.kind {
        Kind::Sets(sets) => {
            let effect = blocks.iter().fold(KillGen::default(), |before, block| before.followed_by(sets.effect(block)));
            Ok(vec![budget.cell(sets.show(&effect.killed))?, budget.cell(sets.show(&effect.generated))?])
        }
        Kind::Values(_) => {
            let updates: String = blocks.iter().map(|block| update(block, framework.tables.program.terms())).collect();
            Ok(vec![Cell::code(format!("σ{updates}"))])
        }
    }
}

/// `[x ↦ a+b]`, or nothing for a block that changes no variable.
pub fn update(block: &Block, terms: &Terms) -> String {
    match (block.assigned(), block.assignment()) {
        (_, Some((variable, value))) => format!("[{} ↦ {}]", terms.name(variable), terms.print(value)),
        (Some(variable), None) => format!("[{} ↦ ?]", terms.name(variable)),
        _ if block.is_broken() => "[every variable ↦ ?]".to_owned(),
        _ => String::new(),
    }
}
