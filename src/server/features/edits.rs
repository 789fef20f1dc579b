//! Text edits, in the best form that the editor takes.

use tower_lsp_server::ls_types::{
    self as lsp, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, WorkspaceEdit,
};

use crate::server::document::View;
use crate::text::TextEdit;

pub fn text_edits(view: &mut View, edits: Vec<TextEdit>) -> Vec<lsp::TextEdit> {
    edits.into_iter().map(|edit| lsp::TextEdit::new(view.positions.range(edit.span), edit.text)).collect()
}

/// With the version, the editor refuses to apply it to a newer text.
pub fn workspace_edit(view: &mut View, edits: Vec<TextEdit>) -> WorkspaceEdit {
    let (uri, edits) = (view.uri.clone(), text_edits(view, edits));
    if !view.capabilities.versioned_edits {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, view.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..Default::default() }
}
