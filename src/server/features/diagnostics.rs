//! Publishes diagnostics.
//!
//! This runs on every keystroke, so it has wire types of its own, which borrow and are serialized
//! straight to bytes. Those of the library would be copied into a JSON tree first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::notification::{Notification, PublishDiagnostics};
use tower_lsp_server::ls_types::{DiagnosticSeverity, DiagnosticTag, Range, Uri};

use crate::ide::diagnostics::{Code, Diagnostic, diagnostics};
use crate::server::document::View;
use crate::server::errors;
use crate::server::transport::{as_spelled, output};
use crate::settings::Severity;

pub const SOURCE: &str = "while-analyzer";

#[derive(Serialize)]
struct Published<'a> {
    uri: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i32>,
    diagnostics: &'a [Entry<'a>],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    range: Range,
    severity: DiagnosticSeverity,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<&'a str>,
    source: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[DiagnosticTag; 1]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    location: Location<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct Location<'a> {
    uri: &'a str,
    range: Range,
}

pub fn publish(view: &mut View, outdated: &Arc<AtomicBool>) -> Result<()> {
    let limit = Some(view.settings.diagnostics.max);
    let outdated = outdated.clone();
    let found = crate::cancel::catch(
        move || outdated.load(Ordering::Relaxed),
        || diagnostics(view.program, view.settings, limit),
    )
    .map_err(errors::cancelled)?;
    let uri = as_spelled(view.uri);
    let entries: Vec<_> = found.iter().map(|diagnostic| entry(view, &uri, diagnostic)).collect();
    send(&uri, Some(view.version), &entries);
    Ok(())
}

/// Says why a document has no diagnostics, so that it does not look free of problems.
pub fn publish_failure(uri: &Uri, version: i32, error: &Error) {
    let entry = Entry {
        range: Range::default(),
        severity: DiagnosticSeverity::ERROR,
        code: (error.code != ErrorCode::InternalError).then_some(Code::Limit.name()),
        source: SOURCE,
        message: &error.message,
        tags: None,
        related_information: Vec::new(),
    };
    send(&as_spelled(uri), Some(version), &[entry]);
}

pub fn clear(uri: &Uri) {
    send(&as_spelled(uri), None, &[]);
}

fn entry<'a>(view: &mut View, uri: &'a str, diagnostic: &'a Diagnostic) -> Entry<'a> {
    let related = if view.capabilities.related_information { &diagnostic.related[..] } else { &[] };
    let related = related.iter().map(|related| Related {
        location: Location { uri, range: view.positions.range(related.span) },
        message: &related.message,
    });
    let faded = view.capabilities.diagnostic_tags && diagnostic.code.is_faded();
    Entry {
        // Related places mostly come before the diagnostic, and positions are fastest in rising order.
        related_information: related.collect(),
        range: view.positions.range(diagnostic.span),
        severity: match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint | Severity::Off => DiagnosticSeverity::HINT,
        },
        code: Some(diagnostic.code.name()),
        source: SOURCE,
        message: &diagnostic.message,
        tags: faded.then_some([DiagnosticTag::UNNECESSARY]),
    }
}

fn send(uri: &str, version: Option<i32>, diagnostics: &[Entry]) {
    output::notify(PublishDiagnostics::METHOD, Published { uri, version, diagnostics });
}
