//! Input past a limit is refused, and input just under it works.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, each, position, range};
use crate::editors;

const MIB: usize = 1 << 20;

#[test]
fn a_file_past_the_size_limit_recovers_when_it_is_shortened() {
    let comment = format!("//{}\n", "x".repeat(16 * MIB - LOOP.len() - 2));
    let mut client = Client::editing(editors::plain(), &(comment + LOOP));
    assert_eq!(each(&client.diagnostics(1), "code"), ["limit"]);
    client.edit(2, range((0, 2), (0, 3)), "");
    assert_eq!(each(&client.diagnostics(2), "code"), ["redundant-expression"]);
}

#[test]
fn an_enormous_file_is_refused_without_being_stored() {
    let mut client = Client::start(editors::plain());
    let head = r#"{"params":{"textDocument":{"languageId":"while","text":""#;
    let tail = format!(r#"","uri":"{URI}","version":1}}}},"method":"textDocument/didOpen"}}"#);
    let length = head.len() + 65 * MIB + tail.len();
    client.send_bytes(format!("Content-Length: {length}\r\n\r\n{head}").as_bytes());
    for _ in 0..65 {
        client.send_bytes(&vec![b'x'; MIB]);
    }
    client.send_bytes(tail.as_bytes());
    assert_eq!(each(&client.diagnostics(1), "code"), ["limit"]);
    #[cfg(target_os = "linux")]
    assert!(client.peak_memory() < 40, "{} MiB", client.peak_memory());

    // What this edit leaves is unknown, so it must not be analysed as if it were the whole text.
    client.edit(2, range((0, 0), (0, 5)), "skip");
    assert_eq!(each(&client.diagnostics(2), "code"), ["limit"]);
    client.change(3, json!([{"text": LOOP}]));
    assert_eq!(each(&client.diagnostics(3), "code"), ["redundant-expression"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_request_for_which_memory_may_not_suffice_is_refused() {
    let mut client = Client::confined_to(1000);
    client.open(URI, &format!("//{}\n{LOOP}", "x".repeat(4 * MIB)));
    assert_eq!(each(&client.diagnostics(1), "code"), ["redundant-expression"]);
    for method in METHODS {
        let error = client.try_ask(method, any_params((1, 1))).unwrap_err();
        assert!(error["message"].as_str().unwrap().contains("too little memory"), "{method}: {error}");
    }
    client.edit(2, range((0, 0), (1, 0)), "");
    assert_eq!(client.list("textDocument/references", any_params((0, 1))).len(), 2);
}

fn nested(depth: usize) -> String {
    format!("{}x := x+1\n{}", "while x < n do (\n".repeat(depth), ")\n".repeat(depth))
}

fn long_sum(operators: usize) -> String {
    format!("x := a{}", "+a".repeat(operators))
}

#[test]
fn deep_nesting_and_long_expressions_are_refused() {
    for text in [nested(50_000), long_sum(50_000), format!("x := {}", "(".repeat(50_000))] {
        let mut client = Client::editing(editors::plain(), &text);
        assert_eq!(client.diagnostics(1)[0]["code"], "limit");
    }
}

#[test]
fn programs_just_under_the_limits_work() {
    for (text, innermost) in [(nested(999), (999, 5)), (long_sum(999), (0, 5))] {
        let mut client = Client::editing(editors::resolving(), &text);
        assert_eq!(each(&client.diagnostics(1), "code"), [""; 0]);
        for method in METHODS {
            assert_eq!(client.try_ask(method, any_params(innermost)).err(), None, "{method}");
        }
    }
}

#[test]
fn no_request_panics_on_a_refused_empty_or_broken_text() {
    for text in [&nested(1001), &long_sum(1001), "", "\u{feff}\r", "if [x := 😀", "x := 1 /*\r\n", "od\0)"] {
        let mut client = Client::editing(editors::eager(), text);
        for (method, place) in METHODS.iter().flat_map(|method| [(0, 0), (0, 10), (9999, 9)].map(|at| (method, at))) {
            if let Err(error) = client.try_ask(method, any_params(place)) {
                assert_eq!(error["code"], -32803, "{method} on {text:.20}: {error}");
            }
        }
    }
}

const METHODS: [&str; 24] = [
    "textDocument/hover",
    "textDocument/inlayHint",
    "textDocument/codeAction",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/documentSymbol",
    "textDocument/formatting",
    "while/analysis",
    "while/table",
    "while/explain",
    "while/graph",
    "while/iterations",
    "while/optimize",
    "while/run",
    "while/inputs",
];

/// Parameters that suit all of [`METHODS`].
fn any_params(at: (u32, u32)) -> Value {
    let position = position(at.0, at.1);
    json!({
        "position": position, "positions": [position], "range": range(at, at), "newName": "fresh",
        "context": {"includeDeclaration": true, "triggerKind": 1}, "options": {"tabSize": 2, "insertSpaces": true},
        "analysis": "lv", "analyses": ["lv"], "show": ["equations"], "step": 0,
    })
}
