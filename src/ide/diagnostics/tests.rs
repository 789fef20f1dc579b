use expect_test::{Expect, expect};

use super::*;
use crate::cancel;
use crate::testing::{all_diagnostics, parse, worked};
use crate::work::Work;

fn render(program: &Program, diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        text +=
            &format!("{} «{}»: {}\n", diagnostic.code.name(), diagnostic.span.of(program.text()), diagnostic.message);
        for related in &diagnostic.related {
            text +=
                &format!("  «{}» at {}: {}\n", related.span.of(program.text()), related.span.start, related.message);
        }
    }
    text
}

fn check(texts: &[&str], expected: Expect) {
    let rendered = texts.iter().map(|text| parse(text)).map(|program| render(&program, &all_diagnostics(&program)));
    expected.assert_eq(&rendered.collect::<Vec<_>>().join("--\n"));
}

#[test]
fn redundant_expressions() {
    check(
        &[
            worked::AVAILABLE,
            worked::CLOSING_WORDS,
            worked::TWO_VALUES,
            worked::COMMUTED,
            "x := (a+b)*c; y := 1 + c*(b+a)",
            "x := (a+b)*(b+a)",
            "a := 1; x := a+2; y := a+2; z := 2+a",
        ],
        expect![[r#"
            redundant-expression «a+b»: `a+b` is already computed on every path to here, at 1 and 5
              «a+b» at 6: `a+b` is computed at 1
              «a+b» at 69: `a+b` is computed at 5
            --
            redundant-expression «z/n»: `z/n` is already computed on every path to here, at 2 and 7
              «z/n» at 15: `z/n` is computed at 2
              «z/n» at 90: `z/n` is computed at 7
            redundant-expression «y*z»: `y*z` is already computed on every path to here, at 3
              «y*z» at 26: `y*z` is computed at 3
            redundant-expression «y*z»: `y*z` is already computed on every path to here, at 3
              «y*z» at 26: `y*z` is computed at 3
            --
            dead-assignment «m := x+y»: the value assigned to `m` is never used
              «m» at 82: `m` is assigned again here
            redundant-expression «x+y»: `x+y` is already computed on every path to here, at 1 and 5
              «x+y» at 6: `x+y` is computed at 1
              «x+y» at 50: `x+y` is computed at 5
            --
            redundant-expression «x+y»: `x+y` is already computed on every path to here, at 2 and 3
              «x+y» at 20: `x+y` is computed at 2
              «y+x» at 34: `x+y` is computed at 3
            --
            redundant-expression «c*(b+a)»: `c*(b+a)` is already computed on every path to here, at 1
              «(a+b)*c» at 5: `c*(b+a)` is computed at 1
            --
            redundant-expression «b+a»: `b+a` is already computed earlier in this block
              «a+b» at 6: `b+a` is first computed here
            --
            redundant-expression «a+2»: `a+2` is already computed on every path to here, at 2
              «a+2» at 13: `a+2` is computed at 2
        "#]],
    );
}

#[test]
fn constant_conditions_and_unreachable_code() {
    check(
        &[
            worked::LIVE,
            "x := 1; while x < 0 do (y := a+b; y := a+b); z := 1",
            "(while true do skip; ); x := 1; (y := 2; z := 1/0)",
            "if true then (while true do skip) else (x := 1; y := 1); z := 2",
            "if x = 1 then (if x != 1 then y := 1)",
        ],
        expect![[r#"
            dead-assignment «[x:=2]1»: the value assigned to `x` is never used
              «x» at 19: `x` is assigned again here
            constant-condition «y>x»: this test is always true
            unreachable «[z:=y*y]6»: this code never runs: the test at 4 is always true
              «y>x» at 32: the test at 4 is always true
            --
            constant-condition «x < 0»: this test is always false
            unreachable «y := a+b; y := a+b»: this code never runs: the test at 2 is always false
              «x < 0» at 14: the test at 2 is always false
            --
            unreachable «x := 1; (y := 2; z := 1/0)»: this code never runs: the loop at 1 never ends
              «true» at 7: the loop at 1 never ends
            --
            unreachable «x := 1; y := 1»: this code never runs: the test at 1 is always true
              «true» at 3: the test at 1 is always true
            unreachable «z := 2»: this code never runs: the `if` at 1 never ends
              «true» at 3: the `if` at 1 never ends
            --
            constant-condition «x != 1»: this test is always false
            unreachable «y := 1»: this code never runs: the test at 2 is always false
              «x != 1» at 18: the test at 2 is always false
        "#]],
    );
}

#[test]
fn dead_assignments_unassigned_reads_and_zero_divisors() {
    check(
        &["x := 1; y := 2; write x", worked::ONE_SIDED, "d := 0; x := a % d; y := 1/0"],
        expect![[r#"
        dead-assignment «y := 2»: the value assigned to `y` is never used
        --
        maybe-unassigned «x»: `x` may be read before it is assigned
          «x» at 15: `x` is assigned here, but not on every path
        --
        division-by-zero «a % d»: division by zero: `d` is always 0 here
        division-by-zero «1/0»: division by zero
    "#]],
    );
}

#[test]
fn good_code_is_quiet() {
    let factorial = "[y := x]1; [z := 1]2; while [y > 1]3 do ([z := z*y]4; [y := y-1]5); [y := 0]6";
    let inputs = "while n > 0 do (s := s + n; n := n - 1); read k; write s";
    for text in [
        worked::BRANCH_CONSTANTS,
        worked::GREATEST_SOLUTION,
        worked::VERY_BUSY,
        factorial,
        inputs,
        "",
        "(if p > 0 then d := 0 else d := 2); x := 1/d",
    ] {
        assert_eq!(all_diagnostics(&parse(text)), [], "{text}");
    }
}

#[test]
fn a_broken_statement_invents_nothing() {
    for text in [
        "x := a+b\na := \ny := a+b",
        "x := 1\nwrite x +\nx := 2",
        "x := 0\nread\nif x = 0 then y := 1",
        "if p > 0 then x := 1 else x :=\ny := x",
        "i := 0\nwhle i < 9 do\n  write 1/(i-1)\n  i := i+1\nwrite 1",
        "x := 1 else x := 2",
    ] {
        let codes: Vec<_> = all_diagnostics(&parse(text)).iter().map(|diagnostic| diagnostic.code).collect();
        assert_eq!(codes, [Code::Syntax], "{text}");
    }
}

#[test]
fn the_rest_of_a_broken_file_is_analysed() {
    check(
        &["x := \ny := a+b; z := a+b"],
        expect![[r#"
        syntax «:=»: expected a number, a variable or `(` after `:=`
        redundant-expression «a+b»: `a+b` is already computed on every path to here, at 2
          «a+b» at 11: `a+b` is computed at 2
    "#]],
    );
}

#[test]
fn findings_end_where_the_structure_is_in_doubt() {
    for (text, redundant) in [
        ("x := a+b; x := a+b; if p > 0 then (y := a+b; z := a+b", 1),
        ("x := a+b; x := a+b; while p > 0 do", 1),
        ("x := a+b; while p > 0 do (y := a+b; if q > 0 then)", 0),
        ("x := a+b; y := a+b; a := 1 od", 0),
    ] {
        let codes: Vec<_> = all_diagnostics(&parse(text)).iter().map(|diagnostic| diagnostic.code).collect();
        assert_eq!(codes, [&[Code::Syntax][..], &[Code::RedundantExpression].repeat(redundant)].concat(), "{text}");
    }
}

#[test]
fn a_jump_invents_no_finding() {
    for text in ["while true do break 2;\nwrite 1", "x := 0; if x = 0 then write 1; x := 1; goto"] {
        let codes: Vec<_> = all_diagnostics(&parse(text)).iter().map(|diagnostic| diagnostic.code).collect();
        assert_eq!(codes, [Code::Syntax], "{text}");
    }
}

#[test]
fn a_half_typed_jump_or_call_gives_one_error_and_no_finding() {
    for line in ["goto Out", "if y > 0 goto Out", "[goto 9]1", "call p(y)", "y := f(y)"] {
        for typed in (2..line.len()).map(|length| &line[..length]) {
            let start = "proc p(res r) is x := 0; r := x end\nf(a) { p(a); return a }\ny := f(1)\nx := 1";
            let text = format!("{start}\n{typed}\nif x = 1 then write y fi\nx := 2\nOut: [write x]9");
            let codes: Vec<_> = all_diagnostics(&parse(&text)).iter().map(|diagnostic| diagnostic.code).collect();
            assert!(
                codes == [Code::Syntax] || !parse(&text).has_errors() || !typed.contains(['g', '(']),
                "{text}: {codes:?}"
            );
        }
    }
}

#[test]
fn errors_come_first_and_the_rest_is_counted() {
    let program = parse("x := a+b; y := a+b; z := a+b; u := a+b; v := 1/0; w := ");
    let mut settings = Settings::default();
    let limited = |settings: &Settings| render(&program, &diagnostics(&program, settings, Some(2)));
    expect![[r#"
        syntax «:=»: expected a number, a variable or `(` after `:=`
        redundant-expression «a+b»: `a+b` is already computed on every path to here, at 1
          «a+b» at 5: `a+b` is computed at 1
        left-out «a+b»: 3 more left out; `while-analyzer check` lists all diagnostics, or raise `while.diagnostics.max`
    "#]]
    .assert_eq(&limited(&settings));

    settings.diagnostics.severity.insert("division-by-zero".into(), Severity::Error);
    settings.diagnostics.severity.insert("redundant-expression".into(), Severity::Off);
    expect![[r#"
        division-by-zero «1/0»: division by zero
        syntax «:=»: expected a number, a variable or `(` after `:=`
    "#]]
    .assert_eq(&limited(&settings));
}

#[test]
fn work_can_be_cancelled_and_taken_up_again() {
    let program = parse(worked::AVAILABLE);
    assert_eq!(cancel::catch(|| true, || all_diagnostics(&program)), Err(cancel::Cancelled));
    assert_eq!(all_diagnostics(&program).len(), 1);
}

#[test]
fn a_guarded_division_says_that_both_sides_are_evaluated() {
    check(
        &["x := 0; if x != 0 && 10/x > 1 then skip", "x := 0; if 10/x > 1 or p > 0 then skip"],
        expect![[r#"
        constant-condition «x != 0 && 10/x > 1»: this test is always false
        division-by-zero «10/x»: division by zero: `x` is always 0 here; unlike C, While always evaluates both sides of `and`
        unreachable «skip»: this code never runs: the test at 2 is always false
          «x != 0 && 10/x > 1» at 11: the test at 2 is always false
        --
        division-by-zero «10/x»: division by zero: `x` is always 0 here
    "#]],
    );
}

#[test]
fn assertions() {
    check(
        &[
            "i := 0; while i < 100 do i := i+1 od; assert i = 100; assume n > 0; assert n >= 1",
            "i := 0; while i < 100 do (assert i < 50; write i; i := i+1)",
            "assume n > 0; assert n < 0",
            "(if p > 0 then x := 1 else x := 3); assume y > 0; assert x != 2 and y >= 1",
            "x := 1; assert x = 2; write x",
            "x := ; assert x = 2",
        ],
        expect![[r#"
            --
            assertion-unproved «assert i < 50»: neither constants nor intervals show that this assertion holds: `i` is in [0,50]
            --
            assertion-fails «assert n < 0»: this assertion fails whenever it is reached: `n` is in [1,∞]
            --
            --
            assertion-fails «assert x = 2»: this assertion fails whenever it is reached: `x` is 1
            unreachable «write x»: this code never runs: the condition at 2 never holds
              «assert x = 2» at 8: the condition at 2 never holds
            --
            syntax «;»: expected a number, a variable or `(`, but found `;`
        "#]],
    );
}

#[test]
fn indexes() {
    check(
        &[
            "int A[10]; i := 0; while i < 10 do (A[i] := i; i := i+1); write A[i]",
            "int A[10]; i := 0; while i <= 10 do (read A[i]; i := i+1); write A[-1], B[-1]",
            "int A[3]; (if p > 0 then i := -1 else i := 3); A[i] := 0",
        ],
        expect![[r#"
            index-out-of-bounds «i»: this index is never within the array's bounds, 0 to 9: `i` is 10
            --
            index-unproved «i»: this index may not be within the array's bounds, 0 to 9: `i` is in [0,10]
            index-out-of-bounds «-1»: this index is never within the array's bounds, 0 to 9
            --
            index-out-of-bounds «i»: this index is never within the array's bounds, 0 to 2
        "#]],
    );
}

#[test]
fn a_possible_division_by_zero_is_reported_only_on_request() {
    let program = parse("write 1/n; assume n > 0; write 2/n; if m != 0 then write 1%m fi; write 1/0");
    let mut settings = Settings::default();
    assert_eq!(diagnostics(&program, &settings, None).len(), 1);
    settings.diagnostics.severity.insert("possible-division-by-zero".into(), Severity::Warning);
    expect![[r#"
        possible-division-by-zero «1/n»: possible division by zero: `n` may be 0 here
        division-by-zero «1/0»: division by zero
    "#]]
    .assert_eq(&render(&program, &diagnostics(&program, &settings, None)));
}

#[test]
fn intervals_are_solved_only_for_assertions_and_sized_arrays() {
    let work = |last_line: &str| {
        let program = parse(&format!("{}{last_line}", "x := x+1;\n".repeat(2000)));
        Work::BlockEvaluated.take();
        all_diagnostics(&program);
        Work::BlockEvaluated.take()
    };
    let plain = work("write x");
    assert!(work("assume x > 1").max(work("write B[x]/1")) < plain + 1000);
    assert!(work("assert x > 1").min(work("int B[3]; write B[x]")) > plain + 2000);
}

#[test]
fn findings_with_jumps() {
    check(
        &[
            worked::IRREDUCIBLE,
            "k := 1; if k = 1 goto L; write 1; write 2; L: halt; while p > 0 do write 3 od",
            "while p > 0 do (break; write 1); repeat x := 1; if q > 0 then continue fi; y := 2 until y > 0; write x",
            "x := 1; goto M; write x",
            "x := 1; goto; write x",
        ],
        expect![[r#"
            dead-assignment «x := a+b»: the value assigned to `x` is never used
            dead-assignment «y := a+b»: the value assigned to `y` is never used
            redundant-expression «a+b»: `a+b` is already computed on every path to here, at 2
              «a+b» at 27: `a+b` is computed at 2
            --
            constant-condition «if k = 1 goto L»: this test is always true
            unreachable «write 1; write 2»: this code never runs: the test at 2 is always true
              «if k = 1 goto L» at 8: the test at 2 is always true
            unreachable «while p > 0 do write 3»: this code never runs: no path leads here
            --
            unreachable «write 1»: this code never runs: no path leads here
            maybe-unassigned «y»: `y` may be read before it is assigned
              «y» at 75: `y` is assigned here, but not on every path
            --
            syntax «M»: there is no target `M:`, so this jump leads nowhere
            --
            syntax «;»: expected a label or the name of a target, but found `;`
        "#]],
    );
}

#[test]
fn findings_across_calls() {
    check(
        &[
            "proc p() is call q() end; proc q() is g := 1 end; proc unused(val n) is write n end\n\
             x := a+b; k := 2; call p(); y := a+b; if k = 2 then write x, y, g fi; a := 0; k := 3; call p()",
            "proc p() is a := 1 end; x := a+b; call p(); write x, a+b",
            "proc p(val n, res r) is var t; r := t+n; n := 0 end; call p(1, y); write y",
            "proc forever() is call forever() end; call forever(); write 1",
            worked::FIBONACCI,
        ],
        expect![[r#"
            unreachable «proc unused(val n) is write n end»: this code never runs: `unused` is never called
            redundant-expression «a+b»: `a+b` is already computed on every path to here, at 11
              «a+b» at 89: `a+b` is computed at 11
            constant-condition «k = 2»: this test is always true
            dead-assignment «a := 0»: the value assigned to `a` is never used
            dead-assignment «k := 3»: the value assigned to `k` is never used
            --
            --
            maybe-unassigned «t»: `t` may be read before it is assigned
            dead-assignment «n := 0»: the value assigned to `n` is never used
            --
            unreachable «write 1»: this code never runs: the call at 5 never returns
              «call forever()» at 38: the call at 5 never returns
            --
        "#]],
    );
}

#[test]
fn an_assertion_that_stops_the_run_is_not_proved() {
    check(
        &["x := 0; while x < 100 do (x := x+1); assert 1/(x-100) = 7", "read x; assert true or 1/(x*0) = 1"],
        expect![[r#"
            assertion-fails «assert 1/(x-100) = 7»: this assertion divides by zero whenever it is reached
            --
            assertion-fails «assert true or 1/(x*0) = 1»: this assertion divides by zero whenever it is reached
        "#]],
    );
}

#[test]
fn the_message_on_an_index_does_not_argue_against_itself() {
    check(
        &[
            "int A[10]; read j; if j >= 0 and j < 10 and A[j] = 0 then skip",
            "int A[3]; if ? then n := -1 else n := 5; fi; A[n] := 1",
        ],
        expect![[r#"
            index-unproved «j»: this index may not be within the array's bounds, 0 to 9: `j` may be any number; unlike C, While always evaluates both sides of `and`
            --
            index-out-of-bounds «n»: this index is never within the array's bounds, 0 to 2
        "#]],
    );
}

#[test]
fn asking_for_possible_divisions_alone_shows_a_certain_one() {
    let (program, mut settings) = (parse("x := 0; while x < 100 do (x := x+1); y := 1/(x-100)"), Settings::default());
    settings.diagnostics.severity.insert("division-by-zero".into(), Severity::Off);
    settings.diagnostics.severity.insert("possible-division-by-zero".into(), Severity::Warning);
    expect![[r#"
        possible-division-by-zero «1/(x-100)»: possible division by zero: `x-100` may be 0 here
    "#]]
    .assert_eq(&render(&program, &diagnostics(&program, &settings, None)));
}
