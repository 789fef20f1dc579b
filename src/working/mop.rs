//! The meet over all paths beside the fixed point, with the differences marked.

use super::framework::Framework;
use super::{Budget, Refusal};
use crate::dataflow::{Solution, count_paths, meet_over_all_paths};
use crate::facts::describe::Described;
use crate::render::{Cell, Part, Table};
use crate::text::counted;

const MOST_PATHS: u64 = 4096;
const MOST_STEPS: usize = 2_000_000;

pub fn section<A: Described>(framework: &Framework<A>, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let (tables, program) = (framework.tables, framework.tables.program);
    let paths = paths(framework)?;
    let over_paths = meet_over_all_paths(program, &framework.analysis, MOST_STEPS)
        .ok_or_else(|| Refusal::too_large("takes over two million steps along its paths"))?;
    let fixed_point = Solution::new(program, framework.analysis.clone()).all_facts();

    let columns =
        [("label", "label"), ("text", "block"), ("point", "point"), ("mop", "all paths"), ("fixpoint", "fixed point")];
    let mut table = Table::new("points", &columns).marking("different");
    let mut differences = 0;
    for (block, (mop, fixed)) in over_paths.iter().zip(&fixed_point).enumerate() {
        for (point, states) in [("entry", [&mop.entry, &fixed.entry]), ("exit", [&mop.exit, &fixed.exit])] {
            let [mop, fixed] = states.map(|state| A::show(state, tables));
            let differs = mop != fixed;
            differences += usize::from(differs);
            let [label, text] = tables.block_cells(block);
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
    parts.extend(A::NAMES.legend.map(|legend| Part::Prose(legend.to_owned())));
    parts.push(Part::Table(table));
    Ok(parts)
}

fn paths<A: Described>(framework: &Framework<A>) -> Result<usize, Refusal> {
    let graph = framework.flow.graph;
    if let Some(back) = graph.edges().iter().find(|edge| edge.to <= edge.from) {
        return Err(Refusal(format!(
            "the meet over all paths needs a program without loops: the loop at label {} has infinitely many paths",
            framework.label(back.to)
        )));
    }
    match count_paths(graph) {
        paths @ ..=MOST_PATHS => Ok(paths as usize),
        _ => Err(Refusal(format!(
            "the meet over all paths is shown for up to {MOST_PATHS} paths, and this program has more"
        ))),
    }
}
