//! Classic lecture examples, with their known answers.

use serde_json::{Value, json};

use super::{column, options, section};
use crate::facts::{BlockFacts, State, Tables};
use crate::testing::parse;
use crate::testing::worked::*;

/// The chosen state of each block that has it.
fn states(text: &str, name: &'static str, settings: Value, choose: fn(BlockFacts) -> Vec<State>) -> Vec<String> {
    let program = parse(text);
    let table = Tables::new(&program, &options(settings)).analysis(name).unwrap().facts_in(0..usize::MAX);
    table.into_iter().flat_map(choose).map(|state| state.text(program.terms())).collect()
}

fn entries(text: &str, name: &'static str, settings: Value) -> Vec<String> {
    states(text, name, settings, |facts| vec![facts.entry])
}

fn exits(text: &str, name: &'static str, settings: Value) -> Vec<String> {
    states(text, name, settings, |facts| vec![facts.exit])
}

fn branches(text: &str, settings: Value) -> Vec<String> {
    states(text, "cp", settings, |facts| facts.branches.into_iter().flatten().collect())
}

#[test]
fn available_expressions() {
    for text in [AVAILABLE, AVAILABLE_PASTED] {
        assert_eq!(entries(text, "ae", json!({})), ["∅", "{a+b}", "{a+b}", "{a+b}", "∅"]);
        assert_eq!(exits(text, "ae", json!({})), ["{a+b}", "{a+b, a*b}", "{a+b}", "∅", "{a+b}"]);
    }
    assert_eq!(exits(AVAILABLE, "ae", json!({ "conditions": true }))[2], "{a+b, y>a+b}");
}

#[test]
fn reaching_definitions_of_the_factorial() {
    let text = "[x:=5]1; [y:=1]2; while [x>1]3 do ([y:=x*y]4; [x:=x-1]5)";
    let at_test = "{(x,1), (x,5), (y,2), (y,4)}";
    let expected = ["{(x,?), (y,?)}", "{(x,1), (y,?)}", at_test, at_test, "{(x,1), (x,5), (y,4)}"];
    assert_eq!(entries(text, "rd", json!({})), expected);
}

#[test]
fn the_greatest_and_the_least_solution() {
    assert_eq!(entries(GREATEST_SOLUTION, "ae", json!({}))[1], "{a+b}");
    let solution = |fixpoint| {
        let iterations = section(GREATEST_SOLUTION, "iterations", json!({ "analysis": "ae", "fixpoint": fixpoint }));
        column(&iterations["solution"], "entry")
    };
    assert_eq!(solution("greatest"), json!([[], ["a+b"], ["a+b"]]));
    assert_eq!(solution("least"), json!([[], [], []]));
}

#[test]
fn branch_sensitive_constants() {
    let before = "{y=5, z=6}";
    let expected = ["{y=5}", before, before, "{w=6, x=5, y=5, z=6}", r"{w=6, x=?\{5}, y=5, z=6}", "{w=6, y=5, z=6}"];
    assert_eq!(exits(BRANCH_CONSTANTS, "cp", json!({})), expected);
    assert_eq!(branches(BRANCH_CONSTANTS, json!({})), ["{x=5, y=5, z=6}", r"{x=?\{5}, y=5, z=6}"]);
    for settings in [json!({ "constants": "sets" }), json!({ "constants": "flat" })] {
        assert_eq!(exits(BRANCH_CONSTANTS, "cp", settings.clone())[3..], [before, "{w=6, y=5, z=6}", before]);
        assert_eq!(branches(BRANCH_CONSTANTS, settings), [before, before]);
    }
}

#[test]
fn closing_words_and_no_labels() {
    let both = "{y*z, z/n}";
    assert_eq!(entries(CLOSING_WORDS, "ae", json!({}))[2..], ["{z/n}", both, both, both, "∅"]);
}

#[test]
fn one_expression_with_two_values() {
    assert_eq!(entries(TWO_VALUES, "ae", json!({}))[7], "{x+y}");
}

#[test]
fn composed_transfer_functions() {
    assert_eq!(exits("a := b+c; b := a-d; c := b+c; d := a-d", "ae", json!({})), ["{b+c}", "{a-d}", "{a-d}", "∅"]);
    let first_block =
        |text: &str, analysis| section(text, "basic-blocks", json!({ "analysis": analysis }))["blocks"][0].take();
    let text = "x := a+b; b := c+d; m := 5*n";
    let expected =
        json!({ "name": "B1", "labels": ["1", "2", "3"], "successors": [], "kill": ["a+b"], "gen": ["c+d", "5*n"] });
    assert_eq!(first_block(text, "ae"), expected);
    let in_context = format!("{text}; while x+1 > m*2 do write b-c + a*d");
    assert_eq!(first_block(&in_context, "ae")["kill"], json!(["a+b", "x+1", "m*2", "b-c", "b-c+a*d"]));
    assert_eq!(first_block("x := a; y := x; a := y", "lv")["gen"], json!(["a"]));
}

#[test]
fn commuted_operands() {
    assert_eq!(entries(COMMUTED, "ae", json!({}))[3], "∅");
    assert_eq!(entries(COMMUTED, "ae", json!({ "commutative": true }))[3], "{x+y}");
    assert_eq!(exits("x := y; u := y+x; v := x+y", "ae", json!({ "commutative": true }))[2], "{y+x}");
}

#[test]
fn constants_at_a_join() {
    assert_eq!(exits(SWAPPED_CONSTANTS, "cp", json!({ "constants": "flat" }))[5], "nothing known");
    assert_eq!(exits(SWAPPED_CONSTANTS, "cp", json!({}))[5], "{x={2, 3}, y={2, 3}, z={4, 5, 6}}");
    for constants in ["branch", "sets", "flat"] {
        let mop = section(SWAPPED_CONSTANTS, "mop", json!({ "analysis": "cp", "constants": constants }));
        assert_eq!(mop["paths"], 2);
        assert_eq!(mop["points"][11]["mop"]["z"], json!({ "values": ["5"] }));
        let marks = [vec![json!([]); 11], vec![json!(["mop"])]].concat();
        assert_eq!(column(&mop["points"], "different"), json!(marks));
    }
}

#[test]
fn a_variable_that_one_branch_assigns() {
    for constants in ["branch", "sets", "flat"] {
        assert_eq!(entries(ONE_SIDED, "cp", json!({ "constants": constants }))[2], "nothing known");
    }
    let undefined = json!({ "constants": "flat", "unassigned": "undef" });
    assert_eq!(entries(ONE_SIDED, "cp", undefined)[2], "{p=UNDEF, q=UNDEF, x=4}");
}

#[test]
fn constants_in_loops() {
    let counting = "i := 0; x := 10; y := 20; while i < n do (i := i+1; y := 30); skip";
    assert_eq!(entries(counting, "cp", json!({}))[6], "{x=10, y={20, 30}}");
    let shifting = "a := 1; b := 1; c := 1; while p > 0 do (a := b; b := c; c := 2)";
    assert_eq!(entries(shifting, "cp", json!({}))[3], "{a={1, 2}, b={1, 2}, c={1, 2}}");
    let iterations = section(shifting, "iterations", json!({ "analysis": "cp", "constants": "flat" }));
    let at_test = iterations["steps"].as_array().unwrap().iter().filter(|step| step["label"] == "4");
    let constants: Vec<String> =
        at_test.map(|step| step["entry"].as_object().unwrap().keys().cloned().collect()).collect();
    assert_eq!(constants, ["abc", "ab", "a", "", ""]);
}

#[test]
fn live_variables() {
    assert_eq!(exits(LIVE, "lv", json!({})), ["∅", "{y}", "{x, y}", "{y}", "{z}", "{z}", "∅"]);
    assert_eq!(exits(LIVE, "lv", json!({ "liveAtExit": "all" }))[4..], ["{y, z}", "{y, z}", "{x, y, z}"]);
    assert_eq!(exits(LIVE, "lv", json!({ "liveAtExit": "x" }))[4..], ["{z}", "{z}", "{x}"]);
    assert_eq!(branches(LIVE, json!({})), ["{x=1, y=4}", "unreachable"]);
    assert_eq!(entries(LIVE, "cp", json!({}))[5], "unreachable");
}

#[test]
fn very_busy_expressions() {
    assert_eq!(entries(VERY_BUSY, "vb", json!({})), ["{b-a, a-b}", "{b-a, a-b}", "{a-b}", "{b-a, a-b}", "{a-b}"]);
}

#[test]
fn available_copies() {
    let text = "x := y; z := x; (if p > 0 then y := 1); x := x";
    assert_eq!(exits(text, "copies", json!({})), ["{(x,y)}", "{(x,y), (z,x)}", "{(x,y), (z,x)}", "{(z,x)}", "∅"]);
}
