//! The flow graph with the facts as they stand after one step of the iterations.

use serde::{Deserialize, Serialize};

use super::step_description::describe;
use super::steps::Steps;
use super::{Method, analysis_to_show};
use crate::facts::Tables;
use crate::framework::Refusal;
use crate::picture::{Coverage, Notes, Picture, Style, draw_with_notes};

#[derive(Clone, Debug, Deserialize)]
pub struct StepRequest {
    pub analysis: String,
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
    let (program, analysis) = (tables.program, analysis_to_show(tables, &request.analysis)?);
    let steps = Steps::new(&analysis, request.method)?;
    let number = request.step.min(steps.all().len());
    let step = number.checked_sub(1).map(|index| &steps.all()[index]);

    let notes_of = |block: usize| {
        let visit = step.filter(|step| steps.system.block(step.node) == block);
        let mut notes = Notes { is_visited: visit.is_some(), ..Notes::default() };
        notes.add_facts(&analysis.names().symbol, &steps.block_after(number, block), program.terms());
        if let Some(visit) = visit {
            notes.above.iter_mut().for_each(|note| note.is_changed = visit.changed.entry);
            notes.below.iter_mut().for_each(|note| note.is_changed = visit.changed.exit);
        }
        notes
    };
    let picture =
        draw_with_notes(program, Style { coverage, ..Style::default() }, |blocks| blocks.map(notes_of).collect());

    let label = |node: usize| tables.block(steps.system.block(node)).label.to_string();
    let summary = StepSummary {
        step: number,
        steps: steps.all().len(),
        description: describe(&steps, number)?,
        visited: step.map(|step| label(step.node)),
        changed: Vec::from_iter(
            step.filter(|step| step.changed.entry || step.changed.exit).map(|step| label(step.node)),
        ),
        worklist: steps
            .worklist_after(number)
            .map(|worklist| worklist.into_iter().map(|node| steps.system.name(node)).collect()),
    };
    Ok((picture, summary))
}
