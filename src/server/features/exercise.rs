//! `while/exercise`, and what an exercise keeps to itself.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::json;

use crate::claims::{Checker, Question, claims};
use crate::exercise::{Ask, Draw, Sheet, USUAL_ANALYSIS, USUAL_BLOCKS, definitions_of, random_program};
use crate::facts::Tables;
use crate::framework::{Descriptor, Refusal};
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};
use crate::server::step::{Job, Step};
use crate::settings::TableOptions;

const HIDDEN: &str = "this file is an exercise, so its answers are hidden. Write `why?` after a wrong answer to see \
    the reason, or take `--exercise` out of the file to see everything";
const FLOW_HIDDEN: &str = "this exercise asks for the flow, so the graph appears once you have that right";

#[derive(Deserialize)]
pub struct ExerciseParams {
    analyses: Option<Vec<String>>,
    seed: Option<u64>,
    blocks: Option<usize>,
    ask: Option<Vec<Ask>>,
}

pub fn without_document(params: ExerciseParams) -> Result<Step> {
    Ok(job(params, TableOptions::default(), String::new()))
}

/// With the document's table options and definitions.
pub fn like_document(view: &mut View, params: ExerciseParams) -> Result<Step> {
    let is_asked = |analysis: &Rc<Descriptor>| params.analyses.iter().flatten().any(|name| *name == analysis.names.key);
    let definitions = definitions_of(&Tables::new(view.program, &view.settings.tables), is_asked);
    Ok(job(params, view.settings.tables.clone(), definitions))
}

fn job(params: ExerciseParams, options: TableOptions, definitions: String) -> Step {
    Step::Job(Job::new("Making an exercise", None, move |_| {
        Step::reply(json!({"text": sheet(params, &options, &definitions).map_err(errors::failed)?}))
    }))
}

fn sheet(params: ExerciseParams, options: &TableOptions, definitions: &str) -> std::result::Result<String, Refusal> {
    let analyses =
        &params.analyses.filter(|names| !names.is_empty()).unwrap_or_else(|| vec![USUAL_ANALYSIS.to_owned()]);
    let (seed, blocks) = (params.seed.unwrap_or_default(), params.blocks.unwrap_or(USUAL_BLOCKS));
    let (program, _) = random_program(&Draw { seed, blocks, analyses, options, definitions })?;
    let tables = Tables::new(&program, options);
    Sheet::asking(&tables, &tables.analyses(analyses)?, &params.ask.unwrap_or_default())?.text(false)
}

pub fn refuse_spoilers(view: &View) -> Result<()> {
    if view.program.is_exercise() { Err(errors::failed(HIDDEN)) } else { Ok(()) }
}

pub fn refuse_while_flow_is_asked(view: &View) -> Result<()> {
    if !view.program.is_exercise() {
        return Ok(());
    }
    let mut about_flow = claims(view.program.syntax());
    about_flow.retain(|claim| matches!(claim.question, Some(Question::Graph(_))));
    let score = Checker::new(view.program, &view.settings.tables).score(&about_flow);
    if score.right == score.total() { Ok(()) } else { Err(errors::failed(FLOW_HIDDEN)) }
}
