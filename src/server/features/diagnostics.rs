//! Publishes diagnostics.
//!
//! This runs on every keystroke, so its types borrow their texts.

use ls_types::{DiagnosticSeverity, DiagnosticTag, Range};
use serde::Serialize;

use crate::ide::diagnostics::{Code, Diagnostic, diagnostics};
use crate::server::document::{Document, Sent, View};
use crate::server::protocol::errors::{Error, ErrorCode, Result};
use crate::server::protocol::outbox::Outbox;
use crate::server::protocol::uri::{Location, Uri};
use crate::settings::Severity;

pub const SOURCE: &str = "while-analyzer";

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
    let Sent { entries, unchanged_until } = std::mem::take(view.sent_diagnostics);
    let mut earlier = entries.into_iter();
    let with_json = |diagnostic: Diagnostic| {
        let mut places = diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span]);
        let has_not_moved = places.all(|place| place.end < unchanged_until);
        earlier.next().filter(|(earlier, _)| has_not_moved && *earlier == diagnostic).unwrap_or_else(|| {
            let json = encode(&entry(view, &diagnostic));
            (diagnostic, json)
        })
    };
    let entries: Vec<_> = found.into_iter().map(with_json).collect();
    send(view.outbox, view.uri, Some(view.version), &Vec::from_iter(entries.iter().map(|(_, json)| json.as_str())));
    *view.sent_diagnostics = Sent { entries, unchanged_until: u32::MAX };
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
    send(&document.outbox, &document.uri, Some(document.version), &[&encode(&entry)]);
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

fn encode(value: &impl Serialize) -> String {
    let mut json = Vec::with_capacity(512);
    serde_json::to_writer(&mut json, value).expect("every key is a string");
    String::from_utf8(json).expect("JSON is UTF-8")
}

/// Put together by hand, since the library would parse the entries again to embed them.
fn send(outbox: &Outbox, uri: &Uri, version: Option<i32>, entries: &[&str]) {
    let version = version.map(|version| format!(r#""version":{version},"#)).unwrap_or_default();
    let start = r#"{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{"uri":"#;
    outbox.send([start, &encode(uri), ",", &version, r#""diagnostics":["#, &entries.join(","), "]}}"].concat());
}
