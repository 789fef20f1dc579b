//! Each feature's translation between LSP and the plain data of `ide` and `report`.

pub mod actions;
pub mod diagnostics;
mod edits;
pub mod formatting;
pub mod graph;
pub mod hints;
pub mod hover;
mod optimize;
pub mod reports;
mod run;
pub mod semantic_tokens;
pub mod structure;
pub mod variables;

use serde::Deserialize;
use tower_lsp_server::ls_types::TextDocumentIdentifier;

/// The parameters of a `while/` request: a document, and whatever else the request takes.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct About<P> {
    pub text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    pub params: P,
}

#[derive(Deserialize)]
pub struct Nothing {}
