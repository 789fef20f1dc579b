//! The flow graph: `while/graph` and `while/iterations`.

use ls_types::Position;
use serde::Deserialize;
use serde_json::{Value, json};

use super::exercise::refuse_while_flow_is_asked;
use super::reports::{named, tables, tables_even_of_an_exercise};
use crate::picture::{Coverage, GraphFormat, Picture, Style, draw};
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};
use crate::working::{StepRequest, draw_step};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct GraphParams {
    format: Option<GraphFormat>,
    analysis: Option<String>,
    plain: Option<bool>,
    basic_blocks: Option<bool>,
    standalone: Option<bool>,
    position: Option<Position>,
}

#[derive(Deserialize)]
pub struct IterationsParams {
    #[serde(flatten)]
    step: StepRequest,
    position: Option<Position>,
}

pub fn graph(view: &mut View, params: GraphParams) -> Result<Value> {
    let is_exercise = view.program.is_exercise();
    refuse_while_flow_is_asked(view)?;
    let style = Style {
        format: params.format.unwrap_or_default(),
        coverage: around(view, params.position),
        is_plain: is_exercise || params.plain.unwrap_or_default(),
        has_basic_blocks: params.basic_blocks.unwrap_or_default(),
        is_standalone: params.standalone.unwrap_or_default(),
    };
    let (tables, analysis) = (tables_even_of_an_exercise(view)?, params.analysis.filter(|_| !is_exercise));
    let picture = draw(&tables, &named(&tables, analysis.as_slice())?, style);
    let mut answer = if is_exercise { json!({"exercise": true}) } else { json!({}) };
    add_picture(&mut answer, view, picture);
    Ok(answer)
}

pub fn iterations(view: &mut View, params: IterationsParams) -> Result<Value> {
    let coverage = around(view, params.position);
    let tables = tables(view)?;
    named(&tables, &[&params.step.analysis])?;
    let (picture, summary) = draw_step(&tables, params.step, coverage).map_err(errors::failed)?;
    let mut answer = json!(summary);
    add_picture(&mut answer, view, picture);
    Ok(answer)
}

fn around(view: &View, position: Option<Position>) -> Coverage {
    Coverage::Around(view.positions.offset(position.unwrap_or_default()))
}

fn add_picture(answer: &mut Value, view: &mut View, picture: Picture) {
    let graph = view.program.graph();
    let blocks = picture.blocks.iter().map(|&(index, label)| {
        let block = &graph.blocks[index];
        json!({"label": label.to_string(), "range": view.positions.range(block.whole_span())})
    });
    answer["blocks"] = blocks.collect();
    answer["version"] = view.version.into();
    answer["partial"] = picture.is_partial.into();
    answer["text"] = picture.text.into();
}
