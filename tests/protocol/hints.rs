//! Inlay hints.

use serde_json::{Value, json};

use crate::client::{BRANCHES, Client, each, position, range};
use crate::editors;

fn hints_on_line(client: &mut Client, line: u32) -> Vec<Value> {
    client.list("textDocument/inlayHint", json!({"range": range((line, 0), (line, 99))}))
}

#[test]
fn every_editor_is_told_that_w_is_6() {
    for capabilities in editors::all() {
        let hints = hints_on_line(&mut Client::editing(capabilities, BRANCHES), 3);
        let stored = hints.last().unwrap();
        assert!(stored["label"].as_str().unwrap().ends_with('6'), "{stored}");
        assert_eq!(stored["position"], position(3, 14));
        assert!(hints.iter().all(|hint| hint["position"]["line"] == 3));
    }
}

#[test]
fn a_kind_of_hint_can_be_switched_off() {
    let mut client = Client::editing(editors::plain(), "[x := 2]1\n[y := x*x]2");
    assert_eq!(hints_on_line(&mut client, 1).len(), 3);
    client.configure(json!({"hints": {"constants": false}}));
    let hints = hints_on_line(&mut client, 1);
    assert!(matches!(each(&hints, "label")[..], [stored] if stored.ends_with('4')), "{hints:?}");
}

#[test]
fn hints_go_on_while_a_line_is_half_typed() {
    let mut client = Client::editing(editors::plain(), &format!("{BRANCHES}[q := "));
    assert!(each(&hints_on_line(&mut client, 3), "label").iter().any(|label| label.ends_with('6')));
}
