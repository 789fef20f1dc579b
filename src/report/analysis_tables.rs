//! The entry and exit tables of `analyze` and `while/table`.

use std::io::{self, Write};

use crate::facts::{BLOCKS_AT_ONCE, BlockFacts, Tables};
use crate::framework::Instance;
use crate::render::{Cell, Format, Part, Table, render};
use crate::report::analysis_json;

/// Writes as it goes, since the tables of a large program can be far larger than memory.
pub fn write_tables(
    tables: &Tables,
    analyses: &[Instance],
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
    for analysis in analyses {
        write(Part::Heading { key: "tables", title: analysis.names().title.clone() })?;
        if let Some(legend) = analysis.descriptor().legend() {
            write(Part::Prose(legend.to_owned()))?;
        }
        for start in (0..tables.block_count().max(1)).step_by(BLOCKS_AT_ONCE) {
            write(Part::Table(facts_table(analysis, start)))?;
        }
    }
    Ok(())
}

/// Below its joined facts, a block in a procedure has a row for each calling context.
fn facts_table(analysis: &Instance, first_block: usize) -> Table {
    let (tables, names) = (analysis.tables, analysis.names());
    let columns = [("label", "label"), ("text", "block"), ("entry", &names.entry()), ("exit", &names.exit())];
    let mut table = Table::new("blocks", &columns);
    for (block, facts) in (first_block..).zip(analysis.facts_in(first_block..first_block + BLOCKS_AT_ONCE)) {
        add_rows(&mut table, Cell::of_block(tables.program, block), facts);
        for context in analysis.contexts(block).into_iter().filter(|context| !context.calls.is_empty()) {
            let name = format!("called at {}", tables.call_string(&context.calls));
            add_rows(&mut table, [Cell::blank(), Cell::name(name)], context.facts);
        }
    }
    table
}

/// The edges of a test get rows of their own where they say more than its exit.
fn add_rows(table: &mut Table, [label, text]: [Cell; 2], facts: BlockFacts) {
    let branches = facts.refined_branches();
    table.rows.push(vec![label, text, Cell::state(facts.entry), Cell::state(facts.exit)]);
    for (outcome, state) in ["if true", "if false"].into_iter().zip(branches.into_iter().flatten()) {
        table.rows.push(vec![Cell::blank(), Cell::name(outcome), Cell::blank(), Cell::state(state)]);
    }
}
