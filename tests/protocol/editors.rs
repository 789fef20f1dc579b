//! Client capabilities to test with.

use std::path::Path;

use serde_json::{Value, json};

/// An editor that can do nothing beyond the minimum.
pub fn plain() -> Value {
    json!({})
}

/// An editor that wants each action's edit at once, with its version.
pub fn eager() -> Value {
    json!({
        "workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}},
        "textDocument": {
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            },
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
        },
    })
}

/// An editor that asks for an action's edit when the user picks it.
pub fn resolving() -> Value {
    let mut capabilities = eager();
    let actions = &mut capabilities["textDocument"]["codeAction"];
    actions["dataSupport"] = json!(true);
    actions["resolveSupport"] = json!({"properties": ["edit"]});
    capabilities
}

/// The editors above, and each recorded `initialize` of a real one in the folder of recordings,
/// if that is present.
pub fn all() -> Vec<Value> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/clients");
    let recorded = std::fs::read_dir(folder).into_iter().flatten().map(|entry| {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        serde_json::from_str::<Value>(&text).unwrap()["capabilities"].take()
    });
    [plain(), eager(), resolving()].into_iter().chain(recorded).collect()
}
