//! The tables and the working: `while/analyses`, `while/analysis`, `while/table` and `while/explain`.

use std::rc::Rc;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::exercise::refuse_spoilers;
use crate::facts::Tables;
use crate::framework::{Descriptor, Instance, Names};
use crate::ide::diagnostics::syntax_diagnostics;
use crate::registry::{DEFAULT_TABLES, Registry};
use crate::render::Format;
use crate::report::{analysis_json, write_tables};
use crate::server::document::View;
use crate::server::protocol::capped::Capped;
use crate::server::protocol::errors::{self, Error, ErrorCode, Result};
use crate::server::step::Step;
use crate::working::{ExplainRequest, Section};

/// Tables grow with the square of a program, and an answer is held in memory.
const MOST_TEXT_BYTES: usize = 16 << 20;
const TOO_LARGE: &str = "these tables are too large to show here; `while-analyzer analyze` prints any size";

#[derive(Deserialize)]
pub struct TableParams {
    analyses: Option<Vec<String>>,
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
    fn analyses<'a>(&self, tables: &'a Tables) -> Result<Vec<Instance<'a>>> {
        self.analyses.as_deref().map_or_else(|| named(tables, &DEFAULT_TABLES), |names| named(tables, names))
    }
}

/// Those of the document, its own included.
pub fn analyses(view: &mut View, _: IgnoredAny) -> Result<Value> {
    Ok(list(&Registry::of(view.program.syntax(), &view.settings.tables)))
}

pub fn list(registry: &Registry) -> Value {
    let entry = |analysis: &Rc<Descriptor>| {
        let Names { key, symbol, title } = &analysis.names;
        json!({"name": key, "symbol": symbol, "title": title, "direction": analysis.direction, "sections": Section::all_of(analysis)})
    };
    registry.all.iter().map(entry).collect()
}

/// A name that no analysis has is a mistake in the request.
pub fn named<'a>(tables: &'a Tables, names: &[impl AsRef<str>]) -> Result<Vec<Instance<'a>>> {
    for name in names {
        tables
            .registry()
            .find(name.as_ref())
            .map_err(|why| Error { code: ErrorCode::InvalidParams, ..errors::failed(why) })?;
    }
    tables.analyses(names).map_err(errors::failed)
}

pub fn analysis(view: &mut View, params: TableParams) -> Result<Step> {
    let tables = tables(view)?;
    Step::reply(analysis_json(&tables, &params.analyses(&tables)?)).map_err(|_| errors::failed(TOO_LARGE))
}

pub fn table(view: &mut View, params: TableParams) -> Result<Value> {
    let (tables, format) = (tables(view)?, params.format.unwrap_or_default());
    let analyses = params.analyses(&tables)?;
    let text = Capped::collect(MOST_TEXT_BYTES, |out| write_tables(&tables, &analyses, format, params.width, out));
    Ok(framed(&text.ok_or_else(|| errors::failed(TOO_LARGE))?, format, params.standalone))
}

pub fn explain(view: &mut View, ExplainParams { request, standalone }: ExplainParams) -> Result<Value> {
    let tables = tables(view)?;
    named(&tables, &[&request.analysis])?;
    let text = crate::working::explain(&tables, &request).map_err(errors::failed)?;
    Ok(framed(&text, request.format, standalone))
}

fn framed(text: &str, format: Format, standalone: Option<bool>) -> Value {
    let [start, end] = format.frame(standalone.unwrap_or_default());
    json!({"text": format!("{start}{text}{end}")})
}

pub fn tables<'a>(view: &View<'a>) -> Result<Tables<'a>> {
    refuse_spoilers(view)?;
    tables_even_of_an_exercise(view)
}

/// A program with errors has tables, unless none of it could be read.
pub fn tables_even_of_an_exercise<'a>(view: &View<'a>) -> Result<Tables<'a>> {
    if view.program.has_errors()
        && view.program.graph().init().is_none()
        && let Some(error) = syntax_diagnostics(view.program).first()
    {
        return Err(errors::failed(&error.message));
    }
    Ok(Tables::new(view.program, &view.settings.tables))
}
