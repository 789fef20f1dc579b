//! What the editor can do, and what the server offers it.

use serde_json::Value;
use tower_lsp_server::ls_types::*;

use super::positions::Encoding;

/// The editor's capabilities. The default is an editor that has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capabilities {
    pub encoding: Encoding,
    pub markdown_hovers: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub resolves_actions: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub prepares_rename: bool,
    pub snippets: bool,
    pub nested_symbols: bool,
    pub folding_limit: Option<usize>,
    pub shows_progress: bool,
    pub answers_configuration: bool,
    pub registers_configuration: bool,
    pub refreshes_hints: bool,
}

impl Capabilities {
    /// Reads the plain JSON, so that a value of the wrong type costs only that capability.
    pub fn new(offered: &Value) -> Self {
        let at = |path: &str| offered.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| at(path) == true;
        let lists = |path: &str, item: Value| at(path).as_array().is_some_and(|all| all.contains(&item));
        let utf8 = lists("/general/positionEncodings", "utf-8".into());
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            markdown_hovers: lists("/textDocument/hover/contentFormat", "markdown".into()),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1.into()),
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            resolves_actions: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            folding_limit: at("/textDocument/foldingRange/rangeLimit").as_u64().map(|n| n as usize),
            shows_progress: has("/window/workDoneProgress"),
            answers_configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }

    pub fn of_the_server(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            ..Default::default()
        }
    }
}
