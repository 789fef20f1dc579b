use expect_test::{Expect, expect};

use super::*;
use crate::cancel;
use crate::testing::{all_diagnostics, parse, worked};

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
