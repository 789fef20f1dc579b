//! The features that people expect of any language.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, each, position, range};
use crate::editors;
use crate::edits::{apply, apply_workspace_edit};

const JOIN: &str = "x := 1\nif p > 0 then\n  x := 2\nwrite x\n";

fn at(line: u32, character: u32) -> Value {
    json!({"position": position(line, character), "context": {"includeDeclaration": true, "triggerKind": 1}})
}

fn x_at(line: u32, character: u32) -> Value {
    json!({"uri": URI, "range": range((line, character), (line, character + 1))})
}

#[test]
fn definitions_references_and_highlights() {
    let mut client = Client::editing(editors::plain(), JOIN);
    assert_eq!(client.list("textDocument/definition", at(3, 6)), [x_at(0, 0), x_at(2, 2)]);
    assert_eq!(client.list("textDocument/references", at(3, 6)), [x_at(0, 0), x_at(2, 2), x_at(3, 6)]);
    let highlights = client.list("textDocument/documentHighlight", at(3, 6));
    assert_eq!(Vec::from_iter(highlights.iter().map(|highlight| &highlight["kind"])), [3, 3, 2]);
}

#[test]
fn locations_keep_a_loose_uri() {
    let uri = "file:///my course/[1].while";
    let mut client = Client::start(editors::plain());
    client.open(uri, JOIN);
    let params = json!({"textDocument": {"uri": uri}, "position": position(3, 6)});
    assert_eq!(client.request("textDocument/definition", params).unwrap()[0]["uri"], uri);
}

#[test]
fn rename_changes_every_mention_or_says_why_not() {
    for capabilities in editors::all() {
        let mut client = Client::editing(capabilities, JOIN);
        assert_eq!(client.ask("textDocument/prepareRename", at(3, 6)), range((3, 6), (3, 7)));
        let mut rename =
            |name| client.try_ask("textDocument/rename", json!({"position": position(3, 6), "newName": name}));
        assert_eq!(apply_workspace_edit(JOIN, &rename("sum").unwrap()), JOIN.replace('x', "sum"));
        for taken in ["p", "while"] {
            assert!(rename(taken).unwrap_err()["message"].as_str().unwrap().contains(taken));
        }
    }
}

#[test]
fn signature_help_shows_the_parameter_at_the_cursor() {
    let mut client = Client::editing(editors::plain(), "proc p(val x, res y) is y := x end\ncall p(1, ");
    let help = client.ask("textDocument/signatureHelp", at(1, 10));
    assert_eq!(help["signatures"][0]["label"], "p(val x, res y)");
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "res y");
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn completion_offers_variables_and_keywords() {
    let items = Client::editing(editors::plain(), JOIN).list("textDocument/completion", at(4, 0));
    assert!(items.contains(&json!({"label": "x", "kind": 6})), "{items:?}");
    assert!(items.contains(&json!({"label": "while", "kind": 14})), "{items:?}");
}

#[test]
fn semantic_tokens_are_relative_and_count_in_utf16() {
    let mut client = Client::editing(editors::plain(), "/*😀*/ skip\n  done := 10");
    let legend = client.server_capabilities["semanticTokensProvider"]["legend"].clone();
    let mut decoded = |method, params| -> Vec<String> {
        let data: Vec<usize> = serde_json::from_value(client.ask(method, params)["data"].take()).unwrap();
        let name = |index: usize| legend["tokenTypes"][index].as_str().unwrap();
        data.chunks(5).map(|it| format!("{} {} {} {} {}", it[0], it[1], it[2], name(it[3]), it[4])).collect()
    };
    let second_line = ["1 2 4 variable 1", "0 5 2 operator 0", "0 3 2 number 0"];
    let all = decoded("textDocument/semanticTokens/full", json!({}));
    assert_eq!(all, [&["0 0 6 comment 0", "0 7 4 keyword 0"][..], &second_line].concat());
    assert_eq!(decoded("textDocument/semanticTokens/range", json!({"range": range((1, 0), (2, 0))})), second_line);
    assert_eq!(legend["tokenModifiers"][0], "modification");
}

#[test]
fn a_body_folds_up_to_the_editors_limit() {
    let text = format!("{LOOP}/* a long\ncomment,\nof three lines */");
    let folds = Client::editing(editors::plain(), &text).list("textDocument/foldingRange", json!({}));
    assert_eq!(folds[0], json!({"startLine": 2, "endLine": 4}));
    assert_eq!((&folds[1]["startLine"], &folds[1]["kind"]), (&json!(5), &json!("comment")));
    let mut limited = Client::editing(json!({"textDocument": {"foldingRange": {"rangeLimit": 1}}}), &text);
    assert_eq!(limited.list("textDocument/foldingRange", json!({})), folds[..1]);
}

#[test]
fn a_selection_grows_outwards() {
    let mut client = Client::editing(editors::plain(), LOOP);
    let chains = client.list("textDocument/selectionRange", json!({"positions": [position(2, 11), position(0, 1)]}));
    assert_eq!(chains[0]["range"], range((2, 11), (2, 12)));
    assert_eq!(chains[0]["parent"]["range"], range((2, 11), (2, 14)));
    assert_eq!(chains[1]["range"], range((0, 1), (0, 2)));
}

#[test]
fn symbols_are_a_tree_or_a_list() {
    let text = "while p > 0 do\n  if p > 1 then\n    skip\n";
    let is_the = |keyword| move |symbol: &&Value| symbol["name"].as_str().unwrap().starts_with(keyword);
    let tree = Client::editing(editors::eager(), text).list("textDocument/documentSymbol", json!({}));
    assert!(each(&tree, "name").contains(&"p"));
    let outer = tree.iter().find(is_the("while")).unwrap();
    assert_eq!(outer["children"][0]["range"], range((1, 2), (2, 8)));

    let list = Client::editing(editors::plain(), text).list("textDocument/documentSymbol", json!({}));
    let inner = list.iter().find(is_the("if")).unwrap();
    assert_eq!((&inner["containerName"], &inner["location"]["range"]), (&outer["name"], &range((1, 2), (2, 8))));
}

#[test]
fn formatting_indents_as_the_editor_asks_and_leaves_errors_alone() {
    let text = "while p>0 do\n p:=0\n";
    let mut client = Client::editing(editors::plain(), text);
    let options = |spaces| json!({"options": {"tabSize": 4, "insertSpaces": spaces}});
    assert_eq!(apply(text, &client.ask("textDocument/formatting", options(true))), "while p > 0 do\n    p := 0\n");
    assert_eq!(apply(text, &client.ask("textDocument/formatting", options(false))), "while p > 0 do\n\tp := 0\n");
    client.change(2, json!([{"text": "p:="}]));
    assert_eq!(client.ask("textDocument/formatting", options(true)), json!([]));
}
