//! Text edits, in the best form that the editor takes.

use std::collections::BTreeMap;

use ls_types as lsp;
use serde::Serialize;

use crate::server::document::View;
use crate::server::protocol::uri::Uri;
use crate::text::TextEdit;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum WorkspaceEdit {
    Changes(BTreeMap<Uri, Vec<lsp::TextEdit>>),
    /// With the version, the editor refuses to apply it to a newer text.
    DocumentChanges([DocumentEdit; 1]),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentEdit {
    text_document: Version,
    edits: Vec<lsp::TextEdit>,
}

#[derive(Serialize)]
struct Version {
    uri: Uri,
    version: i32,
}

pub fn text_edits(view: &mut View, edits: Vec<TextEdit>) -> Vec<lsp::TextEdit> {
    edits.into_iter().map(|edit| lsp::TextEdit::new(view.positions.range(edit.span), edit.text)).collect()
}

pub fn workspace_edit(view: &mut View, edits: Vec<TextEdit>) -> WorkspaceEdit {
    let (uri, edits) = (view.uri.clone(), text_edits(view, edits));
    if view.capabilities.versioned_edits {
        WorkspaceEdit::DocumentChanges([DocumentEdit { text_document: Version { uri, version: view.version }, edits }])
    } else {
        WorkspaceEdit::Changes([(uri, edits)].into())
    }
}
