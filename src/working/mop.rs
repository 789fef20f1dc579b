//! The meet over all paths beside the fixed point, with the differences marked.

use super::Budget;
use crate::dataflow::{Contexts, Direction, Equations, count_paths, loop_head};
use crate::framework::{Instance, Refusal};
use crate::program::Program;
use crate::render::{Cell, Part, Table};
use crate::text::counted;

const MOST_PATHS: u64 = 4096;

pub fn section(analysis: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let program = analysis.tables.program;
    let paths = paths(program)?;
    let over_paths = analysis.over_all_paths()?;

    let columns =
        [("label", "label"), ("text", "block"), ("point", "point"), ("mop", "all paths"), ("fixpoint", "fixed point")];
    let mut table = Table::new("points", &columns).marking("different");
    let mut differences = 0;
    for (block, mop) in over_paths.into_iter().enumerate() {
        let fixed = analysis.facts(block);
        for (point, mop, fixed) in [("entry", mop.entry, fixed.entry), ("exit", mop.exit, fixed.exit)] {
            let differs = mop != fixed;
            differences += usize::from(differs);
            let [label, text] = Cell::of_block(program, block);
            let mop = budget.cell(mop)?.marked_if(differs);
            table.rows.push(vec![label, text, Cell::name(point), mop, budget.cell(fixed)?]);
        }
    }
    let verdict = match differences {
        0 => "equals the fixed point everywhere".to_owned(),
        _ => format!("differs from the fixed point at {}", counted(differences, "point")),
    };
    let summary = format!("The program has {}. The meet over all paths {verdict}.", counted(paths, "path"));
    let mut parts = vec![Part::Prose(summary), Part::Field("paths", paths.into())];
    parts.extend(analysis.descriptor().legend().map(|legend| Part::Prose(legend.to_owned())));
    parts.push(Part::Table(table));
    Ok(parts)
}

fn paths(program: &Program) -> Result<usize, Refusal> {
    let graph = program.graph();
    if !graph.calls.is_empty() {
        return Err(Refusal("the meet over all paths is not shown for a program with calls".to_owned()));
    }
    let forward = Equations::of(program, Direction::Forward, Contexts::last_calls(0))?;
    if let Some(head) = loop_head(&forward) {
        return Err(Refusal(format!(
            "the meet over all paths needs a program without loops: the loop at label {} has infinitely many paths",
            graph.blocks[head].label
        )));
    }
    match count_paths(graph, &forward) {
        paths @ ..=MOST_PATHS => Ok(paths as usize),
        _ => Err(Refusal(format!(
            "the meet over all paths is shown for up to {MOST_PATHS} paths, and this program has more"
        ))),
    }
}
