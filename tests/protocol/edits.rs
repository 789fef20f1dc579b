//! Applies the server's edits as an editor would, to ASCII text with LF.

use serde_json::Value;

use crate::client::URI;

pub fn apply_workspace_edit(text: &str, edit: &Value) -> String {
    match edit.get("changes") {
        Some(changes) => apply(text, &changes[URI]),
        None => apply(text, &edit["documentChanges"][0]["edits"]),
    }
}

pub fn apply(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut result = String::new();
    let mut copied = 0;
    for edit in edits.as_array().unwrap() {
        result += &text[copied..offset(&edit["range"]["start"])];
        result += edit["newText"].as_str().unwrap();
        copied = offset(&edit["range"]["end"]);
    }
    result + &text[copied..]
}
