//! Kill, gen and the solution for each maximal basic block.

use super::framework::Framework;
use super::kill_gen::{effect_cells, effect_columns, effect_legend};
use super::{Budget, Refusal};
use crate::dataflow::Solution;
use crate::facts::describe::Described;
use crate::flow::basic_blocks;
use crate::render::{Cell, Part, Table};

pub fn section<A: Described>(framework: &Framework<A>, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let graph = framework.flow.graph;
    let runs = basic_blocks(graph);
    let name = |block: usize| format!("B{}", runs.partition_point(|run| run[0] <= block));
    let facts = Solution::new(framework.tables.program, framework.analysis.clone()).all_facts();

    let columns = [("name", "block"), ("labels", "labels"), ("successors", "successors")];
    let mut effects = Table::new("blocks", &[&columns, effect_columns(framework)].concat());
    let mut solution =
        Table::new("solution", &[("name", "block"), ("entry", &A::NAMES.entry()), ("exit", &A::NAMES.exit())]);
    for run in &runs {
        let (first, last) = (run[0], run[run.len() - 1]);
        let mut successors: Vec<_> = graph.edges_from(last).iter().map(|edge| name(edge.to)).collect();
        successors.dedup();
        let labels = run.iter().map(|block| framework.label(*block));
        let mut row = vec![Cell::name(name(first)), Cell::names(labels), Cell::names(successors)];
        row.extend(effect_cells(framework, run.iter().copied(), budget)?);
        effects.rows.push(row);
        let [entry, exit] = [&facts[first].entry, &facts[last].exit].map(|state| A::show(state, framework.tables));
        solution.rows.push(vec![Cell::name(name(first)), budget.cell(entry)?, budget.cell(exit)?]);
    }
    Ok(effect_legend(framework).into_iter().chain([Part::Table(effects), Part::Table(solution)]).collect())
}
