//! The parameters of `didOpen` and `didChange`.

use ls_types::{Position, Range};
use serde::Deserialize;

use crate::server::document::Change;
use crate::server::protocol::uri::Uri;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Opened {
    text_document: WholeText,
}

#[derive(Deserialize)]
struct WholeText {
    uri: Uri,
    version: i32,
    text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Changed {
    text_document: Version,
    content_changes: Vec<ContentChange>,
}

#[derive(Deserialize)]
struct Version {
    uri: Uri,
    version: i32,
}

#[derive(Deserialize)]
struct ContentChange {
    range: Option<WideRange>,
    text: String,
}

#[derive(Deserialize)]
struct WideRange {
    start: WidePosition,
    end: WidePosition,
}

/// Some editors write "the end of the line" as the largest number they have. An edit must not be lost for that.
#[derive(Deserialize)]
struct WidePosition {
    line: f64,
    character: f64,
}

impl Opened {
    pub fn into_parts(self) -> (Uri, i32, Change) {
        let WholeText { uri, version, text } = self.text_document;
        (uri, version, Change::Whole(text))
    }
}

impl Changed {
    pub fn into_parts(self) -> (Uri, i32, Vec<Change>) {
        let clamped = |at: WidePosition| Position::new(at.line as u32, at.character as u32);
        let changes = self.content_changes.into_iter().map(|change| match change.range {
            Some(range) => Change::Part(Range::new(clamped(range.start), clamped(range.end)), change.text),
            None => Change::Whole(change.text),
        });
        (self.text_document.uri, self.text_document.version, changes.collect())
    }
}
