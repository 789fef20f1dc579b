//! Maximal basic blocks: runs of blocks that are entered only at the first and left only at the last.

use std::ops::Range;

use super::framework::Framework;
use super::kill_gen::{effect_cells, effect_columns, effect_legend};
use super::{Budget, Refusal};
use crate::dataflow::Solution;
use crate::facts::describe::Described;
use crate::flow::Graph;
use crate::render::{Cell, Part, Table};

pub fn section<A: Described>(framework: &Framework<A>, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let graph = framework.flow.graph;
    let runs = basic_blocks(graph);
    let name = |block: usize| format!("B{}", runs.partition_point(|run| run.start <= block));
    let facts = Solution::new(framework.tables.program, framework.analysis.clone()).all_facts();

    let columns = [("name", "block"), ("labels", "labels"), ("successors", "successors")];
    let mut effects = Table::new("blocks", &[&columns, effect_columns(framework)].concat());
    let mut solution =
        Table::new("solution", &[("name", "block"), ("entry", &A::NAMES.entry()), ("exit", &A::NAMES.exit())]);
    for run in &runs {
        let mut successors: Vec<_> = graph.edges_from(run.end - 1).iter().map(|edge| name(edge.to)).collect();
        successors.dedup();
        let labels = run.clone().map(|block| framework.label(block));
        let mut row = vec![Cell::name(name(run.start)), Cell::names(labels), Cell::names(successors)];
        row.extend(effect_cells(framework, run.clone(), budget)?);
        effects.rows.push(row);
        let [entry, exit] =
            [&facts[run.start].entry, &facts[run.end - 1].exit].map(|state| A::show(state, framework.tables));
        solution.rows.push(vec![Cell::name(name(run.start)), budget.cell(entry)?, budget.cell(exit)?]);
    }
    Ok(effect_legend(framework).into_iter().chain([Part::Table(effects), Part::Table(solution)]).collect())
}

/// In While, the blocks of a basic block are next to each other in the text.
fn basic_blocks(graph: &Graph) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for block in 0..graph.blocks.len() {
        match (runs.last_mut(), graph.edges_to(block)) {
            (Some(run), [only]) if only.outcome.is_none() => run.end += 1,
            _ => runs.push(block..block + 1),
        }
    }
    runs
}
