use std::io::{BufRead, BufReader, Write};

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, LOOP, Ran, run_on};

#[test]
fn the_results_are_what_is_written_or_else_the_variables() {
    run_on(LOOP, "run --set a=3 --set b=4").is(expect![[r#"
        a = 8
        b = 4
        x = 12
        y = 12
        --- status 0
    "#]]);
    assert_eq!(
        run_on("y := x*x; write \"square\"; write y", "run --set x=-10000000000").output(),
        "square\n100000000000000000000\n"
    );
}

#[test]
fn json_has_the_state_at_an_error() {
    let ran = run_on("x := 5; write 1; y := 1 / (x-5)", "run --format json");
    let expected = json!({ "state": { "x": "5" }, "output": ["1"], "error": "division by zero, in block 3" });
    assert_eq!((ran.status, ran.json()), (1, expected));
    assert_eq!(run_on("skip", "run --format json").json(), json!({ "state": {}, "output": [], "error": null }));
}

#[test]
fn a_missing_input_names_the_flag() {
    run_on(LOOP, "run").is(expect![[r#"
        --- standard error
        error: `a` is read before it has a value, in block 1; give inputs their start values, like `--set a=5 --set b=5`
         --> p.while:1:2
          |
        1 | [x := a+b]1;
          |  ^^^^^^^^
        --- status 1
    "#]]);
    run_on(LOOP, "run --set a=1").fails_with(1, "like `--set b=5`");
}

#[test]
fn a_wrong_start_value_is_wrong_usage() {
    run_on(LOOP, "run --set a").fails_with(2, "like x=5");
    run_on(LOOP, "run --set a=1.5").fails_with(2, "must be an integer");
    run_on(LOOP, "run --set A=1").fails_with(2, "no variable `A`; its inputs are `a` and `b`");
}

#[test]
fn the_limit_on_steps_counts_blocks() {
    assert_eq!(run_on("skip; x := 1", "run --max-steps 2").output(), "x = 1\n");
    run_on("skip; x := 1", "run --max-steps 1").fails_with(1, "has not ended");
}

#[test]
fn the_trace_goes_to_standard_error() {
    run_on("x := 1; while x > 0 do (write x; x := x-1); skip", "run --trace").is(expect![[r#"
        1
        --- standard error
          1  x := 1                    x = 1
          2  x > 0                     true
          3  write x                   writes 1
          4  x := x-1                  x = 0
          2  x > 0                     false
          5  skip
        --- status 0
    "#]]);
}

#[test]
fn read_takes_words_and_says_what_is_wrong_with_them() {
    let folder = Folder::with("p.while", "read a; b := read; write a+b");
    assert_eq!(folder.run_with_input("run p.while", "\u{feff} 3\r\n\r\n-5 unread").output(), "-2\n");
    folder.run_with_input("run p.while", "3").fails_with(1, "no more input, in block 2");
    folder.run_with_input("run p.while", "3 four").fails_with(1, "found `four`");
    folder.run_with_input("run p.while", &"1".repeat(6_000_000)).fails_with(1, "more than five million");
    folder.run_with_input("run -", "read a").fails_with(1, "put it in a file");
}

#[test]
fn a_dialogue_sees_each_question_before_it_answers_and_need_not_close_the_input() {
    let folder = Folder::with("p.while", "write 1; read x; write x; read x; write x");
    let mut child = folder.spawn("run p.while");
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in [("1", "2"), ("2", "3")] {
        assert_eq!(lines.next().unwrap().unwrap(), question);
        writeln!(input, "{answer}").unwrap();
    }
    assert_eq!(lines.next().unwrap().unwrap(), "3");
    assert!(child.wait().unwrap().success());
}

#[test]
fn output_comes_while_the_program_still_runs() {
    let folder = Folder::with("p.while", "write 1; while true do skip");
    let mut child = folder.spawn("run p.while");
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(first.unwrap().unwrap(), "1");
}

#[test]
fn endless_output_ends_when_nobody_reads_or_it_cannot_be_held() {
    let folder = Folder::with("p.while", format!("while true do write \"{}\"", "x".repeat(10_000)));
    let mut child = folder.spawn("run p.while");
    drop(child.stdout.take());
    assert_eq!(Ran::of(child), Ran { status: 0, out: String::new(), err: String::new() });
    folder.run("run p.while --format json").fails_with(1, "--max-steps");
}

#[test]
fn arrays_take_a_list_and_the_rest_a_default() {
    let ran = run_on("int A[3]; A[2] := A[0] + A[1] + x", "run --set A=1,2 --default -1 --format json");
    assert_eq!(
        ran.output().trim(),
        r#"{"state":{"A[0]":"1","A[1]":"2","A[2]":"2","x":"-1"},"output":[],"error":null}"#
    );
}

#[test]
fn a_lone_procedure_prints_its_results_and_a_guess_is_shown() {
    run_on("proc p(val n, res r) is r := rand - rand + n; write n end", "run --set n=2 --set rand=7").is(expect![[r#"
        2
        r = 2
        --- standard error
        warning[ambiguous-spelling]: `rand` is read as a variable, so it has the same value each time. For a new value each time, write `?`
         --> p.while:1:30
          |
        1 | proc p(val n, res r) is r := rand - rand + n; write n end
          |                              ^^^^   ---- this is the same value

        --- status 0
    "#]]);
}

#[test]
fn a_local_without_a_value_is_no_input() {
    run_on("f(a) { var t; return a+t; }\nx = f(1);", "run --trace").is(expect![[r#"
        --- standard error
          4  x = f(1)
          1  f(a)                      a = 1
        error: `t` is read before it has a value, in block 2; it is local to this call, so assign it first, or use `--default 0`
         --> p.while:1:15
          |
        1 | f(a) { var t; return a+t; }
          |               ^^^^^^^^^^
        --- status 1
    "#]]);
}

#[test]
fn no_start_value_is_advised_where_a_call_takes_it_away() {
    let text = "proc p(val x, res y) is if x > 0 then y := 1 fi end; call p(a, b); write b";
    run_on(text, "run --set a=0 --set b=5").fails_with(1, "without assigning the `res` parameter");
}
