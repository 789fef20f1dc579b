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

#[test]
fn liveness_with_a_jump() {
    let expected = ["{N, c}", "{N, a, c}", "{N, b, c}", "{N, b, c}", "{N, a, c}", "{c}"];
    assert_eq!(entries(LIVE_WITH_GOTO, "lv", json!({})), expected);
}

#[test]
fn an_endless_cycle_gains_one_constant_a_pass() {
    let request = json!({ "analysis": "cp", "constants": "flat", "unassigned": "undef" });
    assert_eq!(entries(ENDLESS_COPIES, "cp", request.clone())[0], "{a=1, b=1, c=1}");
    let steps = section(ENDLESS_COPIES, "iterations", request)["steps"].take();
    let at_first = steps.as_array().unwrap().iter().filter(|step| step["label"] == "1");
    let constants = at_first.map(|step| {
        step["entry"].as_object().unwrap().values().filter(|value| value["values"] == json!(["1"])).count()
    });
    assert_eq!(constants.take(4).collect::<Vec<_>>(), [0, 1, 2, 3]);
}

#[test]
fn irreducible_flow() {
    assert_eq!(entries(IRREDUCIBLE, "ae", json!({})), ["∅", "∅", "{a+b}", "∅", "{a+b}", "{a+b}"]);
}

#[test]
fn immediate_dominators_and_frontiers() {
    let blocks = section(IRREDUCIBLE, "dominators", json!({ "analysis": "dom" }))["blocks"].take();
    assert_eq!(column(&blocks, "idom"), json!([null, "1", "2", "1", "4", "3"]));
    assert_eq!(column(&blocks, "frontier"), json!([[], ["4"], ["4"], ["2"], ["2"], []]));
    let blocks =
        section("while p > 0 do (continue; skip); skip", "dominators", json!({ "analysis": "ae" }))["blocks"].take();
    assert_eq!(column(&blocks, "idom"), json!([null, "1", null, "1"]));
    assert_eq!(column(&blocks, "frontier"), json!([["1"], ["1"], [], []]));
}

#[test]
fn a_block_that_no_path_reaches_gets_what_the_equations_give() {
    let text = "x := a+b; goto L; a := 1; L: write a*b";
    assert_eq!(entries(text, "ae", json!({})), ["∅", "{a+b}", "{a+b, a*b}", "∅"]);
    assert_eq!(entries(text, "rd", json!({}))[2..], ["∅", "{(a,?), (a,3), (b,?), (x,1)}"]);
    assert_eq!(entries(text, "sign", json!({}))[2], "unreachable");
}

#[test]
fn definitions_need_not_start_with_question_marks() {
    assert_eq!(entries("x := a; skip", "rd", json!({ "definitionsAtStart": "none" })), ["∅", "{(x,1)}"]);
}

#[test]
fn chains() {
    let text = "[x:=0]1; [x:=3]2; (if [z=x]3 then [z:=0]4 else [z:=x]5); [y:=x]6; [x:=y+z]7";
    let chains = section(text, "chains", json!({ "analysis": "rd" }));
    let listed = |table: &str, labels: &str| {
        let rows = chains[table].as_array().unwrap().iter().filter(|row| row[labels] != json!([]));
        rows.map(|row| format!("{}{}={}", row["variable"], row["label"], row[labels]).replace('"', ""))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(listed("ud", "definitions"), "x3=[2] z3=[?] x5=[2] x6=[2] y7=[6] z7=[4,5]");
    assert_eq!(listed("du", "uses"), "x2=[3,5,6] y6=[7] z?=[3] z4=[7] z5=[7]");
}

#[test]
fn live_but_not_strongly() {
    let text = "[x := 1]1; [x := x-1]2; [x := 2]3";
    assert_eq!([exits(text, "lv", json!({})), exits(text, "slv", json!({}))], [["{x}", "∅", "∅"], ["∅"; 3]]);
    assert_eq!(entries(FAINT, "slv", json!({})), ["{y}"; 4]);
}

#[test]
fn zero_analysis() {
    let text = "[x := 10]1; [y := 0]2; while [x != 0]3 do ([y := 1]4; [x := x-1]5); [x := y]6";
    let expected = ["{x=nonzero}", "nothing known", "{x=nonzero}", "{x=nonzero, y=nonzero}", "{x=zero}"];
    assert_eq!(entries(text, "zero", json!({}))[1..], expected);
}

#[test]
fn signs() {
    let text = "[read x]1; [y := 0]2; while [x > 0]3 do ([y := y+1]4; [x := x-1]5); [write y]6";
    assert_eq!(
        entries(text, "sign", json!({ "tests": "ignore" }))[2..],
        ["{y={0,+}}", "{y={0,+}}", "{y={+}}", "{y={0,+}}"]
    );
    assert_eq!(entries(text, "sign", json!({ "tests": "ignore", "signs": "flat" }))[2..], ["nothing known"; 4]);
    assert_eq!(section(text, "operators", json!({ "analysis": "sign" }))["divide"][2]["{+}"], "{0,+}");
}

#[test]
fn widening_with_thresholds() {
    let text = "[x := 0]1; [y := 1]2; while [x != 10]3 do ([x := x+1]4; [y := y-1]5)";
    let request = json!({ "analysis": "interval", "thresholds": "constants" });
    let operators = section(text, "iterations", request.clone())["operators"].take();
    assert_eq!(column(&operators, "variable"), json!(["x", "y", "x", "y"]));
    assert_eq!(column(&operators, "old"), json!(["[0,0]", "[1,1]", "[0,1]", "[0,1]"]));
    assert_eq!(column(&operators, "result"), json!(["[0,1]", "[0,1]", "[0,10]", "[-∞,1]"]));
    assert_eq!(entries(text, "interval", request.clone())[3], "{x=[0,9], y=[-∞,1]}");
    assert_eq!(states(text, "interval", request, on_false_edge), ["{x=[10,10], y=[-∞,1]}"]);
    assert_eq!(entries(text, "interval", json!({}))[2], "{x=[0,∞], y=[-∞,1]}");
    assert_eq!(entries(text, "interval", json!({ "thresholds": [-5, 10] }))[2], "{x=[0,10], y=[-∞,1]}");
    assert_eq!(entries(text, "interval", json!({ "wideningDelay": 10 }))[2], "{x=[0,10], y=[-∞,1]}");
}

fn on_false_edge(facts: BlockFacts) -> Vec<State> {
    facts.branches.into_iter().map(|[_, on_false]| on_false).collect()
}

#[test]
fn narrowing() {
    let text = "[x := 1]1; while [x <= 100]2 do [x := x+1]3; [skip]4";
    assert_eq!(entries(text, "interval", json!({}))[1..], ["{x=[1,101]}", "{x=[1,100]}", "{x=[101,101]}"]);
    assert_eq!(entries(text, "interval", json!({ "narrowing": 0 }))[1..], ["{x=[1,∞]}", "{x=[1,100]}", "{x=[101,∞]}"]);
}

#[test]
fn intervals_with_and_without_tests() {
    let text = "read x; y := 0; z := 0; while x > 0 do (z := z+x; (if 17 > y then y := y+1); x := x-1)";
    let at_the_end =
        |tests| states(text, "interval", json!({ "thresholds": "constants", "tests": tests }), on_false_edge).remove(0);
    assert_eq!([at_the_end("refine"), at_the_end("ignore")], ["{x=[-∞,0], y=[0,17], z=[0,∞]}", "{y=[0,∞]}"]);
}

#[test]
fn only_assume_refines_if_tests_are_ignored() {
    let text = "assume x > 0; assert y > 0; if z > 0 then skip";
    assert_eq!(entries(text, "sign", json!({ "tests": "ignore" }))[3], "{x={+}}");
    assert_eq!(entries(text, "sign", json!({}))[3], "{x={+}, y={+}, z={+}}");
}

#[test]
fn the_contexts_of_fibonacci() {
    let program = parse(FIBONACCI);
    let contexts = |context: u16| {
        let options = options(json!({ "context": context }));
        let tables = Tables::new(&program, &options);
        let contexts = tables.analysis("lv").unwrap().contexts(1);
        contexts.iter().map(|context| tables.call_string(&context.calls)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([0, 1, 2].map(contexts), ["[]", "[9] [4] [6]", "[9] [9,4] [9,6] [4,4] [4,6] [6,4] [6,6]"]);
    let options = options(json!({ "context": 20 }));
    let refusal = Tables::new(&program, &options).analysis("lv").err().unwrap();
    assert!(refusal.0.starts_with("limit: this program has over 100,000 calling contexts"));
}

#[test]
fn contexts_matter() {
    let last = |name, settings| entries(TWO_CONTEXTS, name, settings).pop().unwrap();
    assert_eq!([last("cp", json!({})), last("sign", json!({}))], ["{x=0, y=3654}", "{x={0}, y={+}}"]);
    assert_eq!(last("cp", json!({ "context": 0, "constants": "flat" })), "nothing known");
}

#[test]
fn a_table_names_variables_as_the_scope_does() {
    let states = entries(STATIC_SCOPE, "cp", json!({}));
    assert_eq!([&states[1], &states[4]], ["{x=1}", "{x=2}"]);
    let twice = "proc p(res a, b) is a := 1; b := 2 end; call p(x, x); skip";
    assert_eq!(entries(twice, "cp", json!({})).pop().unwrap(), "{x=2}");
    let recursive = "proc p(val n) is var t; t := 7; if n > 0 then (t := 8; call p(n-1); write t) end; call p(?)";
    assert_eq!(entries(recursive, "cp", json!({ "context": 0 }))[6], "{t=8}");
}
