//! `while/run` and `while/inputs`.

use std::collections::BTreeMap;

use ls_types::ProgressToken;
use serde::Deserialize;
use serde_json::Value;

use super::params::Nothing;
use crate::cancel;
use crate::interpreter::{Effect, Execution, RunOptions, inputs_json};
use crate::program::Program;
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};
use crate::server::step::{Job, Step};

/// The output comes at the end, and an endless loop must not fill the memory until then.
const MOST_OUTPUT_LINES: usize = 100_000;
const MOST_OUTPUT_BYTES: usize = 16 << 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RunParams {
    #[serde(default, deserialize_with = "start_values")]
    set: BTreeMap<String, String>,
    default: Option<String>,
    input: Option<String>,
    max_steps: Option<u64>,
    work_done_token: Option<ProgressToken>,
}

pub fn inputs(view: &mut View, _: Nothing) -> Result<Value> {
    runnable(view.program).map(inputs_json)
}

pub fn run(view: &mut View, params: RunParams) -> Result<Step> {
    let (text, token) = (runnable(view.program)?.text().to_owned(), params.work_done_token.clone());
    Ok(Step::Job(Job::new("Running", token, move |_| Step::reply(execute(&Program::new(text), &params)?))))
}

fn runnable(program: &Program) -> Result<&Program> {
    match program.has_errors() {
        true => Err(errors::failed("a program with errors cannot be run; fix them first")),
        false => Ok(program),
    }
}

fn execute(program: &Program, params: &RunParams) -> Result<Value> {
    let start_values = params.set.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    let options = RunOptions { start_values, default: params.default.as_deref(), max_steps: params.max_steps };
    let mut execution = Execution::new(program, options).map_err(errors::failed)?;
    let mut words = params.input.as_deref().unwrap_or_default().split_whitespace();
    let (mut output, mut output_bytes, mut error) = (Vec::new(), 0, None);
    while execution.next_block().is_some() && error.is_none() {
        cancel::check();
        match execution.step(|| words.next().map(str::to_owned)) {
            Ok(Effect::Wrote(_)) if output.len() == MOST_OUTPUT_LINES || output_bytes > MOST_OUTPUT_BYTES => {
                error = Some("the program writes too much to show here; use `while-analyzer run`".into());
            }
            Ok(Effect::Wrote(line)) => {
                output_bytes += line.len();
                output.push(line);
            }
            Ok(_) => {}
            Err(stop) => error = Some(stop.to_string()),
        }
    }
    Ok(execution.to_json(output, error))
}

/// Lua has one kind of table, so Neovim sends an empty object as `[]`.
fn start_values<'de, D: serde::Deserializer<'de>>(json: D) -> std::result::Result<BTreeMap<String, String>, D::Error> {
    match Value::deserialize(json)? {
        Value::Null => Ok(BTreeMap::new()),
        Value::Array(items) if items.is_empty() => Ok(BTreeMap::new()),
        values => serde_json::from_value(values).map_err(serde::de::Error::custom),
    }
}
