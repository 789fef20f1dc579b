//! The dominator tree and the dominance frontiers, from the sets of dominators.
//!
//! The dominators of a block form a chain. The *immediate* one is the last before the block itself, and so the one that
//! has the most dominators of its own. The *frontier* of `d` has the blocks at which its dominance ends: `d` dominates
//! a predecessor of each, but does not strictly dominate the block.

use super::Budget;
use crate::facts::{BLOCKS_AT_ONCE, Element, State};
use crate::framework::{Instance, Refusal};
use crate::render::{Cell, Part, Table};

pub fn section(dominators: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let (tables, graph) = (dominators.tables, dominators.tables.program.graph());
    let all_facts = || {
        (0..graph.blocks.len())
            .step_by(BLOCKS_AT_ONCE)
            .flat_map(|start| dominators.facts_in(start..start + BLOCKS_AT_ONCE))
    };
    // A block to which no path leads has every block as a dominator, also itself. It gets no depth.
    let depths: Vec<Option<usize>> = (all_facts().enumerate())
        .map(|(block, facts)| {
            (!facts.entry.elements().contains(&tables.label(block))).then(|| facts.entry.elements().len())
        })
        .collect();
    let immediate: Vec<Option<usize>> = (all_facts().zip(&depths))
        .map(|(facts, depth)| {
            let strict = facts
                .entry
                .elements()
                .iter()
                .filter_map(|label| if let Element::Label(site) = label { Some(site.block) } else { None });
            strict.filter(|dominator| depths[*dominator] < *depth).max_by_key(|dominator| depths[*dominator])
        })
        .collect();

    let mut frontiers = vec![Vec::new(); graph.blocks.len()];
    for edge in graph.edges().iter().filter(|edge| depths[edge.from].is_some() && depths[edge.to].is_some()) {
        let mut runner = Some(edge.from);
        while let Some(block) = runner.filter(|block| depths[*block] >= depths[edge.to]) {
            budget.spend(1)?;
            frontiers[block].push(tables.label(edge.to));
            runner = immediate[block];
        }
    }

    let columns =
        [("label", "label"), ("text", "block"), ("idom", "immediate dominator"), ("frontier", "dominance frontier")];
    let mut table = Table::new("blocks", &columns);
    for (block, frontier) in frontiers.into_iter().enumerate() {
        let [label, text] = Cell::of_block(tables.program, block);
        let immediate =
            immediate[block].map_or_else(Cell::blank, |dominator| Cell::name(graph.blocks[dominator].label));
        table.rows.push(vec![label, text, immediate, budget.cell(State::Set(tables.sorted(frontier)))?]);
    }
    let legend = "The first block has no immediate dominator, nor has one to which no path leads.";
    Ok(vec![Part::Prose(legend.to_owned()), Part::Table(table)])
}
