//! Maximal basic blocks, with their composed effects and their facts.

use super::Budget;
use super::kill_gen::{effect_cells, effect_columns, effect_legend};
use crate::flow::basic_blocks;
use crate::framework::{Instance, Refusal};
use crate::render::{Cell, Part, Table};

pub fn section(analysis: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let (graph, names) = (analysis.tables.program.graph(), analysis.names());
    let basic_blocks = basic_blocks(graph);
    let mut numbers = vec![0; graph.blocks.len()];
    for (number, blocks) in (1..).zip(&basic_blocks) {
        blocks.iter().for_each(|block| numbers[*block] = number);
    }
    let name = |block: usize| format!("B{}", numbers[block]);

    let columns = [("name", "block"), ("labels", "labels"), ("successors", "successors")];
    let mut effects = Table::new("blocks", &[&columns, effect_columns(analysis)].concat());
    let mut solution = Table::new("solution", &[("name", "block"), ("entry", &names.entry()), ("exit", &names.exit())]);
    for blocks in &basic_blocks {
        let (first, last) = (blocks[0], blocks[blocks.len() - 1]);
        let mut successors: Vec<_> = graph.edges_from(last).iter().map(|edge| name(edge.to)).collect();
        successors.dedup();
        let labels = blocks.iter().map(|block| graph.blocks[*block].label);
        let mut row = vec![Cell::name(name(first)), Cell::names(labels), Cell::names(successors)];
        row.extend(effect_cells(analysis, blocks, budget)?);
        effects.rows.push(row);
        let [entry, exit] = [analysis.facts(first).entry, analysis.facts(last).exit];
        solution.rows.push(vec![Cell::name(name(first)), budget.cell(entry)?, budget.cell(exit)?]);
    }
    Ok(effect_legend(analysis).into_iter().chain([Part::Table(effects), Part::Table(solution)]).collect())
}
