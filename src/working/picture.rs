//! The flow graph with the facts as they stand after one step of the iterations.

use serde::{Deserialize, Serialize};

use super::{Method, Refusal, Steps};
use crate::dataflow::Strategy;
use crate::facts::{Names, Tables};
use crate::picture::{Coverage, Notes, Picture, Style, draw_with_notes};
use crate::settings::AnalysisName;
use crate::syntax::Label;
use crate::text::listed;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct StepRequest {
    pub analysis: AnalysisName,
    #[serde(flatten)]
    pub method: Method,
    /// 0 for the start values. A number past the last step means the last, since an edit may leave fewer.
    pub step: usize,
}

/// What goes with the picture. Blocks are named by their labels.
#[derive(Debug, Serialize)]
pub struct StepSummary {
    step: usize,
    /// The number of the last step.
    steps: usize,
    description: String,
    visited: Option<String>,
    changed: Vec<String>,
    worklist: Option<Vec<String>>,
}

pub fn draw_step(tables: &Tables, request: StepRequest, coverage: Coverage) -> Result<(Picture, StepSummary), Refusal> {
    let (program, names) = (tables.program, request.analysis.names());
    let steps = Steps::new(tables, request.analysis, request.method)?;
    let number = request.step.min(steps.steps.len());
    let step = number.checked_sub(1).map(|index| &steps.steps[index]);

    let facts_of = steps.facts_after(number);
    let notes_of = |block: usize| {
        let visit = step.filter(|step| step.block == block);
        let mut notes = Notes { is_visited: visit.is_some(), ..Notes::default() };
        notes.add_facts(request.analysis, &facts_of(block), program.terms());
        if let Some(visit) = visit {
            notes.above.iter_mut().for_each(|note| note.is_changed = visit.changed.entry);
            notes.below.iter_mut().for_each(|note| note.is_changed = visit.changed.exit);
        }
        notes
    };
    let picture =
        draw_with_notes(program, Style { coverage, ..Style::default() }, |blocks| blocks.map(notes_of).collect());

    let label = |block: usize| program.graph().blocks[block].label;
    let name = |block: usize| label(block).to_string();
    let summary = StepSummary {
        step: number,
        steps: steps.steps.len(),
        description: describe(&steps, number, names, label),
        visited: step.map(|step| name(step.block)),
        changed: Vec::from_iter(
            step.filter(|step| step.changed.entry || step.changed.exit).map(|step| name(step.block)),
        ),
        worklist: steps.worklist_after(number).map(|worklist| worklist.into_iter().map(name).collect()),
    };
    Ok((picture, summary))
}

fn describe(steps: &Steps, number: usize, names: Names, label: impl Fn(usize) -> Label) -> String {
    let Some(step) = number.checked_sub(1).map(|index| &steps.steps[index]) else {
        let order = if steps.strategy.is_none() { " Sets of values are solved in one fixed order." } else { "" };
        return format!("The start values, on the way to the {} solution.{order}", steps.fixpoint.name());
    };
    let visited = label(step.block);
    let mut text = steps.pass_of(number).map(|pass| format!("Pass {pass}. ")).unwrap_or_default();
    text += &match (step.changed.entry, step.changed.exit) {
        (true, true) => format!("{}({visited}) and {}({visited}) change.", names.entry(), names.exit()),
        (true, false) => format!("{}({visited}) changes.", names.entry()),
        (false, true) => format!("{}({visited}) changes.", names.exit()),
        (false, false) => format!("Nothing changes at {visited}."),
    };
    if !step.queued.is_empty() {
        let queued: Vec<_> = step.queued.iter().map(|block| label(*block)).collect();
        text += &format!(" The worklist gets {}.", listed(&queued));
    }
    if number == steps.steps.len() {
        text += match steps.strategy {
            Some(Strategy::RoundRobin) => " A whole pass has changed nothing: this is the solution.",
            Some(Strategy::Worklist) => " The worklist is empty: this is the solution.",
            None => " This is the solution.",
        };
    }
    text
}
