//! The tables and the working: `while/analysis`, `while/table` and `while/explain`.

use std::io::{self, Write};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;

use crate::facts::Tables;
use crate::ide::diagnostics::syntax_diagnostics;
use crate::render::Format;
use crate::report::{analysis_json, write_tables};
use crate::server::document::View;
use crate::server::errors;
use crate::server::transport::output;
use crate::settings::AnalysisName;
use crate::working::ExplainRequest;

/// Tables grow with the square of a program, and an answer is held in memory.
const MOST_JSON_BYTES: usize = 128 << 20;
const MOST_TEXT_BYTES: usize = 16 << 20;

#[derive(Deserialize)]
pub struct TableParams {
    analyses: Option<Vec<AnalysisName>>,
    format: Option<Format>,
    width: Option<u16>,
}

impl TableParams {
    fn analyses(&self) -> &[AnalysisName] {
        self.analyses.as_deref().unwrap_or(&[AnalysisName::Ae, AnalysisName::Rd, AnalysisName::Cp])
    }
}

pub fn analysis(view: &mut View, params: TableParams) -> Result<Value> {
    let tables = tables(view)?;
    let write = |out: &mut Capped| Ok(serde_json::to_writer(out, &analysis_json(&tables, params.analyses()))?);
    Capped::collect(MOST_JSON_BYTES, write).map(output::verbatim)
}

pub fn table(view: &mut View, params: TableParams) -> Result<Value> {
    let (tables, format) = (tables(view)?, params.format.unwrap_or_default());
    let text =
        Capped::collect(MOST_TEXT_BYTES, |out| write_tables(&tables, params.analyses(), format, params.width, out))?;
    Ok(json!({"text": text}))
}

pub fn explain(view: &mut View, request: ExplainRequest) -> Result<Value> {
    Ok(json!({"text": crate::working::explain(&tables(view)?, &request).map_err(errors::failed)?}))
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

struct Capped {
    bytes: Vec<u8>,
    cap: usize,
}

impl Capped {
    fn collect(cap: usize, write: impl FnOnce(&mut Capped) -> io::Result<()>) -> Result<String> {
        let mut out = Capped { bytes: Vec::new(), cap };
        write(&mut out).map_err(|_| {
            errors::failed("these tables are too large to show here; `while-analyzer analyze` prints any size")
        })?;
        String::from_utf8(out.bytes).map_err(errors::failed)
    }
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.cap {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
