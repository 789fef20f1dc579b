//! The entry and exit tables of `analyze` and `while/table`.

use std::io::{self, Write};

use crate::facts::{BLOCKS_AT_ONCE, BlockFacts, Names, Tables, without_repeats};
use crate::render::{Cell, Format, Part, Table, render};
use crate::report::analysis_json;
use crate::settings::AnalysisName;

/// Writes as it goes, since the tables of a large program can be far larger than memory.
pub fn write_tables(
    tables: &Tables,
    analyses: &[AnalysisName],
    format: Format,
    width: Option<u16>,
    out: &mut dyn Write,
) -> io::Result<()> {
    if format == Format::Json {
        serde_json::to_writer(&mut *out, &analysis_json(tables, analyses))?;
        return writeln!(out);
    }
    let mut separator = "";
    let mut write = |part: Part| {
        let text = render(&[part], format, width, tables.program.terms());
        write!(out, "{}{text}", std::mem::replace(&mut separator, "\n"))
    };
    for name in without_repeats(analyses) {
        let names = name.names();
        write(Part::Heading { key: names.key, title: names.title.to_owned() })?;
        if let Some(legend) = names.legend {
            write(Part::Prose(legend.to_owned()))?;
        }
        for start in (0..tables.program.graph().blocks.len().max(1)).step_by(BLOCKS_AT_ONCE) {
            let facts = tables.facts_in(name, start..start + BLOCKS_AT_ONCE);
            write(Part::Table(facts_table(tables, names, start, facts)))?;
        }
    }
    Ok(())
}

/// The edges of a test get rows of their own where they say more than its exit.
fn facts_table(tables: &Tables, names: Names, first_block: usize, facts: Vec<BlockFacts>) -> Table {
    let columns = [("label", "label"), ("text", "block"), ("entry", &names.entry()), ("exit", &names.exit())];
    let mut table = Table::new("blocks", &columns);
    for (block, facts) in (first_block..).zip(facts) {
        let branches = facts.refined_branches();
        let BlockFacts { entry, exit, .. } = facts;
        let [label, text] = tables.block_cells(block);
        table.rows.push(vec![label, text, Cell::state(entry), Cell::state(exit)]);
        for (outcome, state) in ["if true", "if false"].into_iter().zip(branches.into_iter().flatten()) {
            table.rows.push(vec![Cell::blank(), Cell::name(outcome), Cell::blank(), Cell::state(state)]);
        }
    }
    table
}
