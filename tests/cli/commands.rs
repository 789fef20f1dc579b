//! `flow`, `optimize` and `fmt`. What they compute is tested beside its code.

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, LOOP, run_on};

const WASTEFUL: &str = "x := 2*3;\ny := a+b;\nz := a+b\n";

#[test]
fn flow_has_the_json_of_analyze() {
    let flow = run_on(LOOP, "flow --format json").json();
    assert_eq!((&flow["init"], &flow["final"], &flow["flow"][4]), (&json!("1"), &json!(["3"]), &json!(["5", "3"])));
    assert_eq!(flow["blocks"][2], json!({ "label": "3", "text": "y > a+b", "line": 3 }));
    assert_eq!(
        run_on(LOOP, "flow --format json --analysis ae,rd,cp").json(),
        run_on(LOOP, "analyze --format json").json()
    );
}

#[test]
fn flow_puts_facts_on_every_kind_of_graph() {
    for (format, start) in
        [("text", "init"), ("dot", "digraph"), ("svg", "<svg"), ("mermaid", "flowchart"), ("tikz", "% Needs")]
    {
        let graph = run_on(LOOP, &format!("flow --format {format} --analysis lv --live-at-exit x")).output();
        assert!(graph.starts_with(start) && graph.replace('\\', "").contains("LVentry = {a, b, x, y}"), "{graph}");
        assert!(run_on("", &format!("flow --format {format}")).output().starts_with(start));
    }
}

#[test]
fn optimize_prints_the_program_and_tells_what_it_did() {
    run_on(WASTEFUL, "optimize").is(expect![[r#"
        x := 6;
        y := a+b;
        z := y
        --- standard error
        cse: reused a variable 1 time
        constants: folded 1 constant
        copies: no change
        dead-code: no change
        hoist: no change
        --- status 0
    "#]]);
    run_on(WASTEFUL, "optimize --passes constants,hoist --diff").is(expect![[r#"
        --- p.while
        +++ p.while
        @@ -1,3 +1,3 @@
        -x := 2*3;
        +x := 6;
         y := a+b;
         z := a+b
        --- standard error
        constants: folded 1 constant
        hoist: no change
        --- status 0
    "#]]);
}

#[test]
fn optimize_writes_the_file_and_then_finds_nothing_more() {
    let folder = Folder::with("p.while", WASTEFUL);
    assert_eq!(folder.run("optimize --write p.while").output(), "");
    assert_eq!(folder.read("p.while"), b"x := 6;\ny := a+b;\nz := y\n");
    assert_eq!(folder.run("optimize --diff p.while").output(), "");
}

#[test]
fn fmt_checks_and_writes_several_files_and_leaves_a_broken_one_alone() {
    let folder = Folder::with("good.while", LOOP);
    folder.write("messy.while", "x:=1;y:=2");
    folder.run("fmt --check good.while messy.while").is(expect![[r#"
        messy.while is not formatted
        --- status 1
    "#]]);
    folder.write("broken.while", "x:=1;y:=");
    folder.run("fmt --write .").fails_with(1, "error[syntax]");
    assert_eq!(folder.read("messy.while"), b"x := 1;\ny := 2\n");
    assert_eq!(folder.read("broken.while"), b"x:=1;y:=");
    assert_eq!(folder.run("fmt --check good.while messy.while").output(), "");
}

#[test]
fn fmt_rewrites_sugar_only_if_asked_and_only_if_no_error_is_left() {
    let folder = Folder::with("sum.while", "s := 0;\nfor i := 1 to 4 do\n    s += i");
    folder.run("fmt sum.while").fails_with(1, "error[unsupported]");
    assert_eq!(folder.run("fmt --plain --check sum.while").status, 1);
    folder.run("fmt --plain --write sum.while").output();
    assert_eq!(folder.run("run sum.while").output(), "i = 5\ns = 10\n");
    assert_eq!(folder.run("fmt --plain --check sum.while").status, 0);

    folder.write("broken.while", "x++;\ny :=");
    folder.run("fmt --plain --write broken.while").fails_with(1, "broken.while (as plain While):2:3");
    assert_eq!(folder.read("broken.while"), b"x++;\ny :=");
}

#[test]
fn fmt_changes_labels_and_claims() {
    let text = "[x := 1]7; y := x // LVexit(7) = {x}\n";
    for (labels, expected) in [
        ("keep", "[x := 1]7;\ny := x // LVexit(7) = {x}\n"),
        ("add", "[x := 1]7;\n[y := x]8 // LVexit(7) = {x}\n"),
        ("renumber", "[x := 1]1;\n[y := x]2 // LVexit(1) = {x}\n"),
        ("remove", "x := 1;\ny := x // LVexit(1) = {x}\n"),
    ] {
        assert_eq!(run_on(text, &format!("fmt --labels {labels}")).output(), expected);
    }
}

#[test]
fn renumbering_mends_a_repeated_label() {
    let text = "[x := 1]7; [y := x]7 // LVexit(7) = {x}\n";
    assert_eq!(run_on(text, "fmt --labels renumber").output(), "[x := 1]1;\n[y := x]2 // LVexit(1) = {x}\n");
    assert_eq!(run_on(text, "fmt --labels add").status, 1);
}

#[test]
fn a_misspelt_live_variable_gets_a_warning() {
    run_on("x := 1", "analyze --analysis lv --live-at-exit X,x").is(expect![[r#"
        Live variables
        ══════════════

        label  block   LVentry  LVexit
        ─────  ──────  ───────  ──────
        1      x := 1  ∅        {x}
        --- standard error
        warning: `--live-at-exit` names `X`, but p.while has no such variable
        --- status 0
    "#]]);
}

#[test]
fn fmt_says_when_it_settles_a_guess() {
    run_on("while x > 0 do\nx := x-1;\ny := x", "fmt").is(expect![[r#"
        while x > 0 do
          x := x-1;
          y := x
        --- standard error
        warning[ambiguous-body]: the loop's body is not indented, so it is read as all the statements that follow: blocks 2 and 3. Add parentheses to say what you mean
         --> p.while:1:1
          |
        1 | while x > 0 do
          | ^^^^^^^^^^^^^^

        --- status 0
    "#]]);
}

#[test]
fn flow_has_basic_blocks_in_json_and_a_whole_document_in_tikz() {
    let flow = run_on(LOOP, "flow --format json --basic-blocks --analysis lv").json();
    assert_eq!(flow["basic_blocks"][2], json!({"name": "B3", "labels": ["4", "5"], "successors": ["B2"]}));
    assert_eq!(flow["blocks"], run_on(LOOP, "analyze --format json --analysis lv").json()["blocks"]);
    let document = run_on(LOOP, "flow --format tikz --standalone").output();
    assert!(document.starts_with("\\documentclass") && document.ends_with("\\end{document}\n"));
    run_on(LOOP, "flow --format svg --standalone").fails_with(2, "needs `--format tikz`");
}
