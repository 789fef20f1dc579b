//! The server's text follows the editor's, and positions mean the same on both sides.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, cursor, each, position, range};
use crate::editors;

fn utf8() -> Value {
    json!({"general": {"positionEncodings": ["utf-8", "utf-16"]}})
}

/// Where the one diagnostic of that version is.
fn finding(client: &mut Client, version: i64) -> Value {
    let mut diagnostics = client.diagnostics(version);
    assert_eq!(each(&diagnostics, "code"), ["redundant-expression"]);
    diagnostics[0]["range"].take()
}

#[test]
fn columns_count_what_was_negotiated() {
    for (capabilities, name, column) in [(editors::plain(), "utf-16", 23), (utf8(), "utf-8", 26)] {
        let mut client = Client::editing(capabilities, "x := a+b; /*😀é*/ y := a+b");
        assert_eq!(client.server_capabilities["positionEncoding"], name);
        assert_eq!(finding(&mut client, 1), range((0, column), (0, column + 3)));
        client.edit(2, cursor(0, column + 3), "-c");
        client.edit(3, range((0, column - 5), (0, column - 4)), "long");
        assert_eq!(finding(&mut client, 3), range((0, column + 3), (0, column + 6)));
    }
}

#[test]
fn lf_crlf_and_cr_end_a_line() {
    for line_end in ["\n", "\r\n", "\r"] {
        let mut client = Client::editing(editors::plain(), &LOOP.replace('\n', line_end));
        assert_eq!(finding(&mut client, 1), range((2, 11), (2, 14)));
        client.edit(2, cursor(2, 0), line_end);
        assert_eq!(finding(&mut client, 2), range((3, 11), (3, 14)));
    }
}

#[test]
fn other_separators_do_not_end_a_line() {
    let mut client = Client::editing(editors::plain(), "/*\u{c}\u{b}\u{85}\u{2028}\u{2029}*/ x := a+b\ny := a+b");
    assert_eq!(finding(&mut client, 1), range((1, 5), (1, 8)));
}

#[test]
fn a_position_past_the_line_stays_before_its_crlf() {
    let mut client = Client::editing(editors::plain(), "x := a\r\ny := a+b\r\n");
    client.edit(2, cursor(0, 7), "+b");
    assert_eq!(finding(&mut client, 2), range((1, 5), (1, 8)));
}

#[test]
fn a_position_past_the_file_is_its_end() {
    let mut client = Client::editing(editors::plain(), "x := a+b\n");
    client.edit(2, range((7, 7), (u32::MAX, u32::MAX)), "y := a+b");
    assert_eq!(finding(&mut client, 2), range((1, 5), (1, 8)));
}

#[test]
fn each_change_of_one_notification_sees_those_before_it() {
    let mut client = Client::editing(editors::plain(), "skip");
    assert_eq!(client.diagnostics(1).len(), 0);
    let changes = json!([
        {"range": cursor(0, 0), "text": "forgotten"},
        {"text": "y := a"},
        {"range": cursor(0, 0), "text": "x := a+b\n"},
        {"range": cursor(1, 6), "text": "+b"},
    ]);
    client.change(2, changes);
    assert_eq!(finding(&mut client, 2), range((1, 5), (1, 8)));
}

#[test]
fn a_request_sees_hundreds_of_edits_sent_just_before_it() {
    let mut client = Client::editing(editors::plain(), "x := 0\n");
    for line in 1..=500 {
        client.edit(i64::from(line) + 1, cursor(line, 0), "x := x+1\n");
    }
    let analysis = client.ask("while/analysis", json!({"analyses": ["cp"]}));
    assert_eq!(analysis["blocks"][500]["cp"]["exit"], json!({"x": {"values": ["500"]}}));
    assert_eq!(client.diagnostics(501).len(), 0);
    let versions: Vec<_> = client.backlog.iter().map(|message| message["params"]["version"].as_i64()).collect();
    assert!(versions.is_sorted(), "{versions:?}");
}

#[test]
fn a_request_on_an_unknown_or_closed_document_is_answered() {
    let mut client = Client::start(editors::plain());
    for _ in ["unknown", "closed"] {
        assert_eq!(client.ask("textDocument/inlayHint", json!({"range": cursor(0, 0)})), Value::Null);
        let error = client.try_ask("while/analysis", json!({})).unwrap_err();
        assert_eq!(error["message"], "This file is not open as a While program.");
        client.open(URI, LOOP);
        client.close(URI);
    }
}

#[test]
fn loosely_encoded_uris_are_answered_as_spelled() {
    let mut client = Client::start(editors::eager());
    // Neovim calls an unnamed buffer `file://`.
    let odd = ["file://", "", "C:\\a.while", "file:///my course/[1] é.while", "file:///c%3A/%c3%a9", "file:///100%"];
    for uri in odd.into_iter().chain(["untitled:Untitled-1"]) {
        client.open(uri, LOOP);
        let published = client.incoming("textDocument/publishDiagnostics")["params"].take();
        assert_eq!(published["uri"], uri);
        assert_eq!(published["diagnostics"][0]["relatedInformation"][0]["location"]["uri"], uri);
        let at_x = json!({
            "textDocument": {"uri": uri}, "position": position(0, 1), "newName": "z",
            "context": {"includeDeclaration": true},
        });
        assert_eq!(client.request("textDocument/references", at_x.clone()).unwrap()[0]["uri"], uri);
        let edit = client.request("textDocument/rename", at_x).unwrap();
        assert_eq!(edit["documentChanges"][0]["textDocument"]["uri"], uri);
    }
}

#[test]
fn closing_clears_the_diagnostics_and_nothing_follows() {
    let mut client = Client::editing(editors::plain(), &LOOP.repeat(300));
    client.edit(2, cursor(0, 0), " ");
    client.close(URI);
    client.edit(3, cursor(0, 0), " ");
    let cleared = client.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(cleared["params"]["uri"], URI);
    client.backlog.clear();
    client.end_input();
    client.exit_status();
    assert_eq!(client.backlog, [] as [Value; 0]);
}

#[test]
fn a_reopened_document_keeps_its_new_diagnostics() {
    let mut client = Client::start(editors::plain());
    for _ in 0..50 {
        client.open(URI, "x := ");
        client.close(URI);
    }
    client.open(URI, LOOP);
    client.wait_for(|message| message["params"]["diagnostics"][0]["code"] == "redundant-expression");
    let clearings = client.backlog.iter().filter(|message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(clearings.count(), 50);
}

#[test]
fn an_edit_is_never_lost_in_silence() {
    let mut client = Client::editing(editors::plain(), "x := 1");
    let to_the_end = json!({"start": {"line": -1, "character": 5}, "end": {"line": 0, "character": 1_u64 << 53}});
    client.edit(2, to_the_end, "1/0");
    assert_eq!(each(&client.diagnostics(2), "code"), ["division-by-zero"]);
    client.change(3, json!([{"text": 5}]));
    let message = client.incoming("window/showMessage")["params"]["message"].to_string();
    assert!(message.contains("An edit could not be read"), "{message}");
}

/// Its tables have over a gigabyte, so a request for them ends in an error, but only after much work.
fn program_with_huge_tables() -> String {
    (0..20_000).map(|number| format!("x{number} := a;\n")).collect()
}

#[test]
fn an_edit_ends_a_long_request_about_the_older_text() {
    let mut client = Client::editing(editors::plain(), &program_with_huge_tables());
    let id = client.send_request("while/analysis", json!({"textDocument": {"uri": URI}}));
    client.edit(2, cursor(0, 0), "y := 1/0;");
    assert_eq!(client.response(id).unwrap_err()["code"], -32801);
    assert_eq!(each(&client.diagnostics(2), "code"), ["division-by-zero"]);
}

#[test]
fn a_quick_request_is_answered_for_the_text_that_it_asked_about() {
    let mut client = Client::editing(editors::plain(), "x := 0");
    let ask_and_edit = |version: i64| {
        let id = client.send_request("while/analysis", json!({"textDocument": {"uri": URI}}));
        client.change(version + 2, json!([{"text": format!("x := {}", version + 1)}]));
        id
    };
    let ids: Vec<_> = (0..50).map(ask_and_edit).collect();
    for (number, id) in ids.into_iter().enumerate() {
        assert_eq!(client.response(id).unwrap()["blocks"][0]["text"], format!("x := {number}"));
    }
}
