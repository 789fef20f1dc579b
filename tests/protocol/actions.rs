//! Code actions reach every kind of editor, and never change a newer text.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, cursor, each};
use crate::editors;
use crate::edits::apply_workspace_edit;

const CONTENT_MODIFIED: i64 = -32801;

fn actions_at(client: &mut Client, range: Value, only: Value) -> Vec<Value> {
    client.list("textDocument/codeAction", json!({"range": range, "context": {"diagnostics": [], "only": only}}))
}

fn reuse_of_x(client: &mut Client) -> Value {
    actions_at(client, cursor(2, 12), json!(["quickfix"])).remove(0)
}

/// The action's edit, by whichever way the server chose.
fn edit_of(client: &mut Client, action: &Value) -> Value {
    if let Some(edit) = action.get("edit") {
        return edit.clone();
    }
    if action.get("data").is_some() {
        return client.request("codeAction/resolve", action.clone()).unwrap()["edit"].take();
    }
    let command = if action["command"].is_string() { action } else { &action["command"] };
    assert_eq!(client.server_capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    let id = client.send_request("workspace/executeCommand", command.clone());
    let mut request = client.incoming("workspace/applyEdit");
    client.answer(&request, json!({"applied": true}));
    assert_eq!(client.response(id), Ok(Value::Null));
    request["params"]["edit"].take()
}

fn commands_only() -> Value {
    json!({"workspace": {"applyEdit": true}})
}

#[test]
fn every_editor_gets_the_textbooks_fix() {
    for capabilities in editors::all().into_iter().chain([commands_only()]) {
        let mut client = Client::editing(capabilities, LOOP);
        let action = reuse_of_x(&mut client);
        let edit = edit_of(&mut client, &action);
        assert_eq!(apply_workspace_edit(LOOP, &edit), LOOP.replace("y > a+b", "y > x"));
    }
}

#[test]
fn a_fix_names_its_diagnostic_and_its_version() {
    let mut client = Client::editing(editors::eager(), "");
    client.change(7, json!([{"text": LOOP}]));
    let ours = client.diagnostics(7).remove(0);
    let context = json!({"diagnostics": [{"source": "spelling", "range": "odd"}, ours]});
    let action = client.list("textDocument/codeAction", json!({"range": ours["range"], "context": context})).remove(0);
    assert_eq!((&action["kind"], &action["isPreferred"]), (&json!("quickfix"), &json!(true)));
    assert_eq!(action["diagnostics"], json!([ours]));
    assert_eq!(action["edit"]["documentChanges"][0]["textDocument"], json!({"uri": URI, "version": 7}));
}

#[test]
fn a_plain_editor_gets_plain_edits_under_its_own_spelling_of_the_uri() {
    let uri = "file:///my course/é.while";
    let mut client = Client::start(editors::plain());
    client.open(uri, LOOP);
    let params = json!({"textDocument": {"uri": uri}, "range": cursor(2, 12), "context": {"diagnostics": []}});
    let edit = client.request("textDocument/codeAction", params).unwrap()[0]["edit"].take();
    assert_eq!(edit["changes"][uri][0]["newText"], "x");
    assert_eq!(edit.get("documentChanges"), None);
}

#[test]
fn an_action_is_void_after_an_edit() {
    let mut client = Client::editing(editors::resolving(), LOOP);
    let actions = actions_at(&mut client, cursor(2, 12), Value::Null);
    assert!(each(&actions, "kind").contains(&"source.optimize"));
    client.edit(2, cursor(5, 0), "\n");
    for action in actions {
        assert_eq!(action.get("edit"), None);
        assert_eq!(client.request("codeAction/resolve", action).unwrap_err()["code"], CONTENT_MODIFIED);
    }

    let mut client = Client::editing(commands_only(), LOOP);
    let command = reuse_of_x(&mut client);
    client.edit(2, cursor(5, 0), "\n");
    assert_eq!(client.request("workspace/executeCommand", command).unwrap_err()["code"], CONTENT_MODIFIED);
}

#[test]
fn an_action_is_void_after_reopening_under_the_same_version() {
    let mut client = Client::editing(editors::resolving(), LOOP);
    let action = reuse_of_x(&mut client);
    client.close(URI);
    client.open(URI, &LOOP.replace('x', "z"));
    assert_eq!(client.request("codeAction/resolve", action).unwrap_err()["code"], CONTENT_MODIFIED);
}

#[test]
fn only_the_kinds_asked_for_are_offered() {
    let mut client = Client::editing(editors::resolving(), LOOP);
    let mut kinds = |only: &str| {
        let actions = actions_at(&mut client, cursor(2, 12), json!([only]));
        each(&actions, "kind").into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(kinds("source.optimize"), ["source.optimize"]);
    assert_eq!(kinds("source.opt"), [""; 0]);
    assert!(kinds("source").iter().all(|kind| kind.starts_with("source.")));
    assert!(kinds("source").contains(&"source.optimize".into()));
    assert_eq!(kinds("quickfix"), ["quickfix"; 2]);
}

#[test]
fn actions_on_the_whole_file_do_not_light_the_bulb() {
    let mut client = Client::editing(editors::resolving(), "skip");
    let params = json!({"range": cursor(0, 0), "context": {"diagnostics": [], "triggerKind": 2}});
    assert_eq!(client.ask("textDocument/codeAction", params), json!([]));
}

#[test]
fn fixes_are_offered_where_diagnostics_were_left_out() {
    let mut client = Client::editing(editors::eager(), &"write a+b;\n".repeat(300));
    assert_eq!(actions_at(&mut client, cursor(299, 7), json!(["quickfix"]))[0]["kind"], "quickfix");
}

#[test]
fn every_editor_can_optimize_a_small_and_a_large_file() {
    for comment in [String::new(), "// a line of a long comment\n".repeat(400)] {
        let text = format!("{comment}write 2*3\n");
        for capabilities in editors::all().into_iter().chain([commands_only()]) {
            let mut client = Client::editing(capabilities, &text);
            let action = actions_at(&mut client, cursor(0, 0), json!(["source.optimize"])).remove(0);
            let edit = edit_of(&mut client, &action);
            assert_eq!(apply_workspace_edit(&text, &edit), format!("{comment}write 6\n"));
        }
    }
}

#[test]
fn a_large_file_is_not_optimized_just_to_list_its_actions() {
    let mut client = Client::editing(editors::eager(), &"write 2*3;\n".repeat(1000));
    let actions = actions_at(&mut client, cursor(0, 0), json!(["source"]));
    assert!(each(&actions, "kind").contains(&"source.optimize"));
    assert!(actions.iter().all(|action| action.get("edit").is_none() && action["command"].is_object()));
}
