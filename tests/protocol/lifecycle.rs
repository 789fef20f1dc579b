//! Starting and ending.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI};
use crate::editors;

#[test]
fn exit_after_shutdown_succeeds_whatever_the_parameters() {
    for params in [json!({}), json!([]), Value::Null] {
        let mut client = Client::start(editors::plain());
        assert_eq!(client.request("shutdown", params.clone()), Ok(Value::Null));
        client.notify("exit", params);
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_fails() {
    let mut client = Client::start(editors::plain());
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn the_end_of_input_ends_the_server_even_inside_a_message() {
    let mut client = Client::editing(editors::plain(), LOOP);
    client.send_bytes(b"Content-Length: 50\r\n\r\n{");
    client.end_input();
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editors_process() {
    let mut editor = Client::spawn();
    let mut client = Client::initialized_with(json!({"processId": editor.process_id()}));
    client.open(URI, LOOP);
    assert_eq!(client.diagnostics(1).len(), 1);
    editor.end_input();
    editor.exit_status();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn a_whole_session_can_be_sent_without_waiting() {
    let mut client = Client::spawn();
    client.send_request("initialize", json!({"capabilities": {}}));
    client.open(URI, LOOP);
    let shutdown = client.send_request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));
    assert_eq!(client.response(shutdown), Ok(Value::Null));
}

#[test]
fn requests_outside_the_session_are_refused() {
    let hover = json!({"position": {"line": 0, "character": 0}});
    let mut client = Client::spawn();
    assert_eq!(client.try_ask("textDocument/hover", hover.clone()).unwrap_err()["code"], -32002);
    client.request("initialize", json!({})).unwrap();
    assert_eq!(client.request("initialize", json!({})).unwrap_err()["code"], -32600);
    client.request("shutdown", Value::Null).unwrap();
    assert_eq!(client.try_ask("textDocument/hover", hover).unwrap_err()["code"], -32600);
}

#[test]
fn oddities_in_initialize_cost_only_themselves() {
    let client = Client::initialized_with(json!({
        "processId": -1,
        "rootUri": "file:///my course/é",
        "workspaceFolders": [{"uri": "file:///my course/[1]", "name": "course"}],
        "trace": "loud",
        "capabilities": {"workspace": [], "window": 3, "general": {"positionEncodings": ["utf-8"]}},
    }));
    assert_eq!(client.server_capabilities["positionEncoding"], "utf-8");
}
