//! The three ways in which settings arrive. Each takes effect at once.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI};
use crate::editors;

fn severity(name: &str) -> Value {
    json!({"diagnostics": {"severity": {"redundant-expression": name}}})
}

#[test]
fn initialization_options_hold_until_they_are_overridden() {
    let mut client = Client::initialized_with(json!({"initializationOptions": severity("error")}));
    client.open(URI, LOOP);
    assert_eq!(client.diagnostics(1)[0]["severity"], 1);
    client.configure(severity("off"));
    assert_eq!(client.diagnostics(1).len(), 0);
    client.configure(json!({}));
    assert_eq!(client.diagnostics(1)[0]["severity"], 1);
}

#[test]
fn settings_are_fetched_at_the_start_and_when_the_editor_sends_none() {
    let capabilities = json!({"workspace": {"configuration": true, "inlayHint": {"refreshSupport": true}}});
    let mut client = Client::editing(capabilities, LOOP);
    assert_eq!(client.diagnostics(1)[0]["severity"], 3);
    for (name, number) in [("hint", 4), ("warning", 2)] {
        let request = client.incoming("workspace/configuration");
        assert_eq!(request["params"]["items"], json!([{"section": "while"}]));
        client.answer(&request, json!([severity(name)]));
        assert_eq!(client.diagnostics(1)[0]["severity"], number);
        assert_eq!(client.incoming("workspace/inlayHint/refresh").get("params"), None);
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    }
}

#[test]
fn the_server_registers_for_changes_where_it_must() {
    let capabilities = json!({"workspace": {"didChangeConfiguration": {"dynamicRegistration": true}}});
    let request = Client::start(capabilities).incoming("client/registerCapability");
    assert_eq!(request["params"]["registrations"][0]["method"], "workspace/didChangeConfiguration");
}

#[test]
fn a_name_may_start_with_the_section() {
    let mut client = Client::initialized_with(json!({"initializationOptions": {"while": severity("error")}}));
    client.open(URI, LOOP);
    assert_eq!(client.diagnostics(1)[0]["severity"], 1);
    let settings = json!({"while.diagnostics.severity.redundant-expression": "hint", "diagnostics.max": 0});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    assert_eq!(client.diagnostics(1)[0]["severity"], 4);
}

#[test]
fn a_bad_value_is_reported_and_spoils_no_other() {
    let mut client = Client::start(editors::plain());
    client.configure(json!({"tables": {"constants": "round"}, "diagnostics.max": 2}));
    let warning = client.incoming("window/showMessage")["params"]["message"].to_string();
    assert!(warning.contains("while.tables.constants") && warning.contains("flat"), "{warning}");
    client.open(URI, &"write a+b;\n".repeat(9));
    assert_eq!(client.diagnostics(1).len(), 3);
}

/// The warnings that these settings get.
fn warnings(section: Value) -> Vec<String> {
    let mut client = Client::start(editors::plain());
    client.configure(section);
    client.request("shutdown", Value::Null).unwrap();
    client.backlog.iter().map(|message| message["params"]["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn an_unknown_name_is_reported() {
    for name in ["tables.constant", "table.constants", "colour", "diagnostics.severity.dead-asignment"] {
        let [warning] = &warnings(json!({name: "off"}))[..] else { panic!("{name} needs one warning") };
        assert!(warning.starts_with(&format!("The setting while.{name} is ignored")), "{warning}");
    }
}

#[test]
fn the_server_takes_every_setting_that_vs_code_offers() {
    let manifest: Value = serde_json::from_str(include_str!("../../editors/vscode/package.json")).unwrap();
    let groups = manifest["contributes"]["configuration"].as_array().unwrap();
    let settings = groups.iter().flat_map(|group| group["properties"].as_object().unwrap());
    let defaults: Value = settings.map(|(name, setting)| (name, setting["default"].clone())).collect();
    assert_eq!(defaults["while.tables.constants"], "branch");
    assert_eq!(warnings(json!({"trace.server": "verbose"})), [""; 0]);
    let mut client = Client::initialized_with(json!({"initializationOptions": defaults}));
    client.request("shutdown", Value::Null).unwrap();
    assert_eq!(client.backlog, [] as [Value; 0]);
}
