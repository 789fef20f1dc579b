//! Optimizing and running, which happen beside the document and can be cancelled.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, cursor, each};
use crate::editors;

const REQUEST_CANCELLED: i64 = -32800;

/// The kinds of the progress notifications so far, and their one token.
fn progress(client: &Client) -> (Vec<&str>, &Value) {
    let all: Vec<_> = client.backlog.iter().filter(|message| message["method"] == "$/progress").collect();
    let mut kinds: Vec<_> = all.iter().map(|message| message["params"]["value"]["kind"].as_str().unwrap()).collect();
    kinds.dedup();
    (kinds, &all[0]["params"]["token"])
}

#[test]
fn optimize_answers_with_the_text_and_reports_progress() {
    let mut client = Client::editing(editors::plain(), "x := 2;\nwrite x*3\n");
    let result = client.ask("while/optimize", json!({"workDoneToken": "t"}));
    assert_eq!((&result["version"], &result["text"]), (&json!(1), &json!("write 6\n")));
    let summary = result["summary"].as_str().unwrap();
    assert!(summary.contains("constants") && !summary.contains("hoist"), "{summary}");
    assert_eq!(progress(&client), (vec!["begin", "report", "end"], &json!("t")));
}

#[test]
fn the_optimize_action_gets_a_progress_bar_of_its_own() {
    let mut capabilities = editors::resolving();
    capabilities["window"] = json!({"workDoneProgress": true});
    let mut client = Client::editing(capabilities, &("// a long comment\n".repeat(500) + LOOP));
    let params = json!({"range": cursor(0, 0), "context": {"only": ["source.optimize"]}});
    let action = client.list("textDocument/codeAction", params).remove(0);

    // An edit while the job is under way makes its result void.
    let id = client.send_request("codeAction/resolve", action);
    let create = client.incoming("window/workDoneProgress/create");
    client.edit(2, cursor(0, 0), " ");
    client.answer(&create, Value::Null);
    assert_eq!(client.response(id).unwrap_err()["code"], -32801);
    assert_eq!(progress(&client), (vec!["begin", "report", "end"], &create["params"]["token"]));
}

#[test]
fn a_program_with_errors_is_neither_optimized_nor_run() {
    let mut client = Client::editing(editors::plain(), "x := ");
    for method in ["while/optimize", "while/inputs", "while/run"] {
        let message = client.try_ask(method, json!({})).unwrap_err()["message"].take();
        assert!(message.as_str().unwrap().starts_with("A program with errors cannot be"), "{message}");
    }
}

#[test]
fn run_takes_start_values_and_input() {
    let mut client = Client::editing(editors::plain(), "read n; write n*k; write 1/n");
    assert_eq!(client.ask("while/inputs", json!({})), json!({"variables": ["k"], "reads": true}));
    let result = client.ask("while/run", json!({"set": {"k": "5"}, "input": " 1\n"}));
    assert_eq!(result, json!({"state": {"k": "5", "n": "1"}, "output": ["5", "1"], "error": null}));
    let mut error = |params| client.ask("while/run", params)["error"].to_string();
    assert!(error(json!({"set": {"k": "5"}, "input": "0"})).contains("division by zero"));
    assert!(error(json!({"set": [], "input": "0", "maxSteps": 1})).contains("limit"));
}

#[test]
fn a_variable_may_have_the_name_of_a_field_of_the_protocol() {
    let mut client = Client::editing(editors::plain(), "changes := uri+1");
    let result = client.ask("while/run", json!({"set": {"uri": "4"}}));
    assert_eq!(result["state"], json!({"changes": "5", "uri": "4"}));
}

#[test]
fn endless_output_is_cut_off() {
    let result = Client::editing(editors::plain(), "while true do write 1").ask("while/run", json!({}));
    assert!(result["error"].as_str().unwrap().contains("too much"));
}

#[test]
fn an_endless_run_blocks_nothing_and_stops_when_cancelled() {
    let mut client = Client::editing(editors::plain(), "while true do skip");
    let id = client.send_request("while/run", json!({"textDocument": {"uri": URI}, "workDoneToken": 1}));
    assert_eq!(client.incoming("$/progress")["params"]["value"]["kind"], "begin");
    client.change(2, json!([{"text": LOOP}]));
    assert_eq!(each(&client.diagnostics(2), "code"), ["redundant-expression"]);
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id).unwrap_err()["code"], REQUEST_CANCELLED);
    // The token is void once the request is answered, so the end has come before.
    assert_eq!(progress(&client).0, ["end"]);
}

#[test]
fn a_job_can_be_cancelled_from_its_progress_bar() {
    let mut client = Client::editing(editors::plain(), "while true do skip");
    let id = client.send_request("while/run", json!({"textDocument": {"uri": URI}, "workDoneToken": 1}));
    client.incoming("$/progress");
    client.notify("window/workDoneProgress/cancel", json!({"token": 1}));
    assert_eq!(client.response(id).unwrap_err()["code"], REQUEST_CANCELLED);
}

#[test]
fn exit_does_not_wait_for_an_endless_run() {
    let mut client = Client::editing(editors::plain(), "while true do skip");
    client.send_request("while/run", json!({"textDocument": {"uri": URI}}));
    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));
}
