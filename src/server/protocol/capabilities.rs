//! What the editor can do.

use serde_json::Value;

use super::positions::Encoding;

/// The editor's capabilities. The default is an editor that has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capabilities {
    pub encoding: Encoding,
    pub markdown_hovers: bool,
    /// It renders Markdown as a page. A terminal would show the addresses.
    pub follows_links: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub action_literals: bool,
    pub resolves_actions: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub prepares_rename: bool,
    pub nested_symbols: bool,
    pub parameter_offsets: bool,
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
        let action_literals = at("/textDocument/codeAction/codeActionLiteralSupport").is_object();
        let mut hover_formats = at("/textDocument/hover/contentFormat").as_array().into_iter().flatten();
        let preferred_hover_format = hover_formats.find(|format| *format == "markdown" || *format == "plaintext");
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            markdown_hovers: preferred_hover_format.is_some_and(|format| format == "markdown"),
            follows_links: at("/general/markdown/parser").is_string(),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1.into()),
            action_literals,
            resolves_actions: action_literals
                && has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            folding_limit: at("/textDocument/foldingRange/rangeLimit").as_u64().map(|n| n as usize),
            shows_progress: has("/window/workDoneProgress"),
            answers_configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
        }
    }
}
