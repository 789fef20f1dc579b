//! Analyses that are defined in a comment.

use serde_json::{Value, json};

use crate::support::{Folder, project, run_on};

const SEEN: &str = "// analysis Seen forward may gen([x := a]l) = {(x, l), a}\n";
const BROKEN: &str = "// analysis Broken forward may\n// gen([x := a]l) = x\nx := 1\n";

#[test]
fn an_element_is_a_string_in_json_and_a_tuple_a_list() {
    let output = run_on(format!("{SEEN}y := a+b"), "analyze --analysis seen --format json").output();
    let tables: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(tables["blocks"][0]["seen"]["exit"], json!(["a+b", ["y", "1"]]));
}

#[test]
fn a_mistake_stops_only_what_needs_that_analysis() {
    for command in ["analyze", "explain", "flow"] {
        run_on(BROKEN, &format!("{command} --analysis broken")).fails_with(1, "p.while:2:21");
    }
    for command in ["analyze", "explain", "flow", "run", "optimize", "fmt"] {
        assert!(!run_on(BROKEN, command).output().is_empty());
    }
    assert!(run_on(BROKEN, "check").out.contains("error[definition]"));
}

#[test]
fn another_file_can_hold_the_definitions() {
    let folder = Folder::with("p.while", "y := 1; write y // Seenexit(1) = {(y,1)}");
    folder.write("seen.while", SEEN);
    folder.write("broken.while", BROKEN);
    assert!(folder.run("check --define seen.while p.while").out.contains("`1` is missing"));
    assert!(
        folder
            .run("analyze --define seen.while --define broken.while --analysis seen p.while")
            .output()
            .contains("(y,1)")
    );
    folder.run("analyze --define broken.while --analysis broken p.while").fails_with(1, "line 2 of broken.while");
    folder.run("analyze --define p.while p.while").fails_with(2, "defines no analysis");
    folder.run("analyze --define missing.while p.while").fails_with(2, "cannot read missing.while");
}

#[test]
fn a_label_in_a_definition_follows_its_block() {
    let text = "// analysis T forward may gen([x := a]) = {(x, 7) | a = 7}\n// Texit(7) = {(x,7)}\n[x := 7]7\n";
    let renumbered = "// analysis T forward may gen([x := a]) = {(x, 1) | a = 7}\n// Texit(1) = {(x,1)}\n[x := 7]1\n";
    assert_eq!(run_on(text, "fmt --labels renumber").output(), renumbered);
}

#[test]
fn the_claims_of_the_examples_are_right() {
    for name in ["taint", "definitely-assigned", "upward-exposed", "partially-available"] {
        let text = std::fs::read_to_string(project().join(format!("examples/{name}.while"))).unwrap();
        assert_eq!(run_on(text, "check --only wrong-claim").out, "", "{name}");
    }
}
