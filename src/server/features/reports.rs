//! The tables and the working: `while/analysis`, `while/table` and `while/explain`.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::facts::Tables;
use crate::ide::diagnostics::syntax_diagnostics;
use crate::render::Format;
use crate::report::{analysis_json, write_tables};
use crate::server::document::View;
use crate::server::protocol::capped::Capped;
use crate::server::protocol::errors::{self, Result};
use crate::server::step::Step;
use crate::settings::AnalysisName;
use crate::working::ExplainRequest;

/// Tables grow with the square of a program, and an answer is held in memory.
const MOST_TEXT_BYTES: usize = 16 << 20;
const TOO_LARGE: &str = "these tables are too large to show here; `while-analyzer analyze` prints any size";

#[derive(Deserialize)]
pub struct TableParams {
    analyses: Option<Vec<AnalysisName>>,
    format: Option<Format>,
    width: Option<u16>,
    standalone: Option<bool>,
}

#[derive(Deserialize)]
pub struct ExplainParams {
    #[serde(flatten)]
    request: ExplainRequest,
    standalone: Option<bool>,
}

impl TableParams {
    fn analyses(&self) -> &[AnalysisName] {
        self.analyses.as_deref().unwrap_or(&[AnalysisName::Ae, AnalysisName::Rd, AnalysisName::Cp])
    }
}

pub fn analysis(view: &mut View, params: TableParams) -> Result<Step> {
    let tables = tables(view)?;
    Step::reply(analysis_json(&tables, params.analyses())).map_err(|_| errors::failed(TOO_LARGE))
}

pub fn table(view: &mut View, params: TableParams) -> Result<Value> {
    let (tables, format) = (tables(view)?, params.format.unwrap_or_default());
    let text =
        Capped::collect(MOST_TEXT_BYTES, |out| write_tables(&tables, params.analyses(), format, params.width, out));
    Ok(framed(&text.ok_or_else(|| errors::failed(TOO_LARGE))?, format, params.standalone))
}

pub fn explain(view: &mut View, ExplainParams { request, standalone }: ExplainParams) -> Result<Value> {
    let text = crate::working::explain(&tables(view)?, &request).map_err(errors::failed)?;
    Ok(framed(&text, request.format, standalone))
}

fn framed(text: &str, format: Format, standalone: Option<bool>) -> Value {
    let [start, end] = format.frame(standalone.unwrap_or_default());
    json!({"text": format!("{start}{text}{end}")})
}

/// A program with errors has tables, unless none of it could be read.
pub fn tables<'a>(view: &View<'a>) -> Result<Tables<'a>> {
    if view.program.has_errors()
        && view.program.graph().init().is_none()
        && let Some(error) = syntax_diagnostics(view.program).first()
    {
        return Err(errors::failed(&error.message));
    }
    Ok(Tables::new(view.program, &view.settings.tables))
}
