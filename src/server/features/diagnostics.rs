//! Publishes diagnostics.
//!
//! This runs on every keystroke, so its types borrow their texts.

use ls_types::{DiagnosticSeverity, DiagnosticTag, Range};
use serde::Serialize;

use crate::ide::diagnostics::{Code, Diagnostic, diagnostics};
use crate::server::document::{Document, View};
use crate::server::protocol::errors::{Error, ErrorCode, Result};
use crate::server::protocol::outbox::Outbox;
use crate::server::protocol::uri::{Location, Uri};
use crate::settings::Severity;

pub const SOURCE: &str = "while-analyzer";

#[derive(Serialize)]
struct Published<'a> {
    uri: &'a Uri,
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
    location: Location,
    message: &'a str,
}

pub fn publish(view: &mut View) -> Result<()> {
    let found = diagnostics(view.program, view.settings, Some(view.settings.diagnostics.max));
    let entries: Vec<_> = found.iter().map(|diagnostic| entry(view, diagnostic)).collect();
    send(view.outbox, view.uri, Some(view.version), &entries);
    Ok(())
}

/// Says why a document has no diagnostics, so that it does not look free of problems.
pub fn publish_failure(document: &Document, error: &Error) {
    let entry = Entry {
        range: Range::default(),
        severity: DiagnosticSeverity::ERROR,
        code: (error.code != ErrorCode::InternalError).then_some(Code::Limit.name()),
        source: SOURCE,
        message: &error.message,
        tags: None,
        related_information: Vec::new(),
    };
    send(&document.outbox, &document.uri, Some(document.version), &[entry]);
}

pub fn clear(document: &Document) {
    send(&document.outbox, &document.uri, None, &[]);
}

fn entry<'a>(view: &mut View, diagnostic: &'a Diagnostic) -> Entry<'a> {
    let faded = view.capabilities.diagnostic_tags && diagnostic.code.is_faded();
    let related = if view.capabilities.related_information { &diagnostic.related[..] } else { &[] };
    let related =
        related.iter().map(|related| Related { location: view.location(related.span), message: &related.message });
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

fn send(outbox: &Outbox, uri: &Uri, version: Option<i32>, diagnostics: &[Entry]) {
    outbox.notify("textDocument/publishDiagnostics", Published { uri, version, diagnostics });
}
