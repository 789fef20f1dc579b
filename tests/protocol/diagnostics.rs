//! What is published, for editors of every ability.

use serde_json::json;

use crate::client::{Client, LOOP, URI, each, range};
use crate::editors;

#[test]
fn every_editor_gets_the_textbooks_finding() {
    for capabilities in editors::all() {
        let diagnostics = Client::editing(capabilities, LOOP).diagnostics(1);
        assert_eq!(each(&diagnostics, "code"), ["redundant-expression"]);
        assert_eq!(diagnostics[0]["range"], range((2, 11), (2, 14)));
        assert_eq!(diagnostics[0]["severity"], 3);
        assert_eq!(diagnostics[0]["source"], "while-analyzer");
    }
}

#[test]
fn related_locations_and_tags_go_only_to_editors_that_take_them() {
    let text = "z := 1;\nz := 2;\nx := a+b;\ny := a+b";
    let rich = Client::editing(editors::eager(), text).diagnostics(1);
    assert_eq!(each(&rich, "code"), ["dead-assignment", "redundant-expression"]);
    assert_eq!(rich[0]["tags"], json!([1]));
    let location = &rich[1]["relatedInformation"][0]["location"];
    assert_eq!(location, &json!({"uri": URI, "range": range((2, 5), (2, 8))}));

    let plain = Client::editing(editors::plain(), text).diagnostics(1);
    assert_eq!((plain[0].get("tags"), plain[1].get("relatedInformation")), (None, None));
}

#[test]
fn at_most_200_are_published_with_errors_first_and_a_count_of_the_rest() {
    let text = "write a+b;\n".repeat(251) + "x := ;\n";
    let mut client = Client::editing(editors::plain(), &text);
    let diagnostics = client.diagnostics(1);
    assert_eq!(diagnostics.len(), 201);
    assert_eq!(diagnostics[0]["code"], "syntax");
    assert_eq!(diagnostics[199]["range"]["start"]["line"], 199);
    let summary = diagnostics[200]["message"].as_str().unwrap();
    assert!(summary.contains("51"), "{summary}");
}
