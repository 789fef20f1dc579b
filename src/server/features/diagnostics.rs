//! Publishes diagnostics.
//!
//! This runs on every keystroke, so its types borrow their texts.

use ls_types::{DiagnosticSeverity, DiagnosticTag, Range};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::ide::diagnostics::{Code, Diagnostic, diagnostics};
use crate::server::document::{Document, View};
use crate::server::protocol::errors::{Error, ErrorCode, Result};
use crate::server::protocol::outbox::Outbox;
use crate::server::protocol::uri::{Location, Uri};
use crate::settings::Severity;

pub const SOURCE: &str = "while-analyzer";

/// A large file shows only its first diagnostics, which most edits leave as they are.
pub struct Sent {
    diagnostics: Vec<Diagnostic>,
    json: Box<RawValue>,
    /// None of their places lies beyond this offset.
    pub end: u32,
}

#[derive(Serialize)]
struct Published<'a, Entries> {
    uri: &'a Uri,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i32>,
    diagnostics: Entries,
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
    let sent = match view.sent_diagnostics.take().filter(|sent| sent.diagnostics == found) {
        Some(same) => same,
        None => {
            let entries: Vec<_> = found.iter().map(|diagnostic| entry(view, diagnostic)).collect();
            let json = to_raw_value(&entries).expect("every key is a string");
            let related = found.iter().flat_map(|diagnostic| &diagnostic.related).map(|related| related.span.end);
            let end = found.iter().map(|diagnostic| diagnostic.span.end).chain(related).max().unwrap_or(0);
            Sent { diagnostics: found, json, end }
        }
    };
    send(view.outbox, view.uri, Some(view.version), &sent.json);
    *view.sent_diagnostics = Some(sent);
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
    send(&document.outbox, &document.uri, Some(document.version), [entry]);
}

pub fn clear(document: &Document) {
    send(&document.outbox, &document.uri, None, Vec::<Entry>::new());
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

fn send(outbox: &Outbox, uri: &Uri, version: Option<i32>, diagnostics: impl Serialize) {
    outbox.notify("textDocument/publishDiagnostics", Published { uri, version, diagnostics });
}
