//! Whatever arrives, the server answers and goes on.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, each, range};
use crate::editors;

fn assert_still_serving(client: &mut Client) {
    client.open(URI, LOOP);
    assert_eq!(each(&client.diagnostics(1), "code"), ["redundant-expression"]);
}

#[test]
fn a_body_that_is_no_message_gets_an_error() {
    let deep = "[".repeat(100_000);
    let mut client = Client::start(editors::plain());
    for (body, id, code) in [
        (r#"{"jsonrpc": "2.0", "id": 7, "#, Value::Null, -32700),
        ("", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        ("{}", Value::Null, -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"id": "a", "method": 5}"#, json!("a"), -32600),
    ] {
        client.send_body(body.as_bytes());
        assert_eq!(client.response(id).unwrap_err()["code"], code, "{body:.40}");
    }
    assert_still_serving(&mut client);
}

#[test]
fn a_header_without_a_length_gets_an_error() {
    let mut client = Client::start(editors::plain());
    client.send_bytes(b"Content-Type: text/plain\r\n\r\n{\"lost\": true}");
    assert_eq!(client.response(Value::Null).unwrap_err()["code"], -32700);
    assert_still_serving(&mut client);
}

#[test]
fn a_header_may_be_in_lower_case() {
    let mut client = Client::start(editors::plain());
    let body = r#"{"jsonrpc":"2.0","id":"s","method":"shutdown"}"#;
    client.send_bytes(format!("content-length: {}\r\n\r\n{body}", body.len()).as_bytes());
    assert_eq!(client.response(json!("s")), Ok(Value::Null));
}

#[test]
fn unknown_requests_get_an_error_and_unknown_notifications_nothing() {
    let mut client = Client::start(editors::plain());
    for method in ["while/nothing", "$/nothing"] {
        client.notify(method, json!({}));
        assert_eq!(client.request(method, json!({})).unwrap_err()["code"], -32601);
    }
    client.notify("$/cancelRequest", json!({"id": 99}));
    client.send(json!({"jsonrpc": "2.0", "id": 99, "result": null}));
    assert_still_serving(&mut client);
    assert_eq!(client.backlog, [] as [Value; 0]);
}

#[test]
fn wrong_parameters_get_an_error() {
    let mut client = Client::start(editors::plain());
    let error = client.try_ask("textDocument/hover", json!({"position": "here"})).unwrap_err();
    assert_eq!(error["code"], -32602);
    client.notify("textDocument/didOpen", json!(5));
    assert_still_serving(&mut client);
}

#[test]
fn a_lone_surrogate_or_a_stray_byte_counts_as_one_column() {
    for oddity in [&br"\ud83d"[..], b"\xE9"] {
        let mut client = Client::start(editors::plain());
        let open = json!({"method": "textDocument/didOpen", "params": {"textDocument": {
            "uri": URI, "languageId": "while", "version": 1, "text": "x := a+b; /*@*/ y := a+b",
        }}});
        let open = open.to_string();
        let (before, after) = open.split_once('@').unwrap();
        client.send_body(&[before.as_bytes(), oddity, after.as_bytes()].concat());
        assert_eq!(client.diagnostics(1)[0]["range"], range((0, 21), (0, 24)));
    }
}
