//! Hovers, in the markup that each editor can show.

use serde_json::{Value, json};

use crate::client::{Client, LOOP, URI, position};
use crate::editors;

fn hover_on_the_sum(client: &mut Client) -> (Value, String) {
    let mut hover = client.ask("textDocument/hover", json!({"position": position(2, 12)}));
    assert_eq!(hover["range"]["start"]["line"], 2);
    (hover["contents"]["kind"].take(), hover["contents"]["value"].as_str().unwrap().to_owned())
}

#[test]
fn every_editor_is_told_what_is_available() {
    for capabilities in editors::all() {
        let (_, text) = hover_on_the_sum(&mut Client::editing(capabilities, LOOP));
        assert!(text.contains("Available expressions") && text.contains("{a+b}"), "{text}");
    }
}

#[test]
fn markup_and_links_go_only_to_editors_that_show_them() {
    let (kind, text) = hover_on_the_sum(&mut Client::editing(editors::plain(), LOOP));
    assert!(kind == "plaintext" && !text.contains("**") && !text.contains("```"), "{text}");

    let mut capabilities = editors::eager();
    let (kind, text) = hover_on_the_sum(&mut Client::editing(capabilities.clone(), LOOP));
    assert!(kind == "markdown" && text.contains("**") && !text.contains(URI), "{text}");

    capabilities["general"] = json!({"markdown": {"parser": "marked"}});
    let (_, text) = hover_on_the_sum(&mut Client::editing(capabilities, LOOP));
    assert!(text.contains(&format!("[5](<{URI}#L5,4>)")), "{text}");
}

#[test]
fn the_format_is_the_one_that_the_editor_prefers() {
    for (formats, chosen) in [(["plaintext", "markdown"], "plaintext"), (["html", "markdown"], "markdown")] {
        let capabilities = json!({"textDocument": {"hover": {"contentFormat": formats}}});
        assert_eq!(hover_on_the_sum(&mut Client::editing(capabilities, LOOP)).0, chosen);
    }
}

#[test]
fn the_analyses_shown_are_a_setting() {
    let mut client = Client::editing(editors::plain(), LOOP);
    assert!(hover_on_the_sum(&mut client).1.contains("(x,1)"));
    client.configure(json!({"hover": {"analyses": ["ae"]}}));
    assert!(!hover_on_the_sum(&mut client).1.contains("(x,1)"));
}
