use expect_test::{Expect, expect};

use super::{actions, diagnostics};
use crate::testing::{marked, parse};
use crate::text::apply_edits;

/// Each text with its warnings marked, and what the fixes of the first make of it.
fn check(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let (program, found) = (parse(text), diagnostics(&parse(text)));
        shown += &format!("{}\n", marked(&program, found.iter().map(|found| (found.span, ""))).replace('\n', "⏎"));
        for action in actions(&program, found[0].span) {
            let fixed = apply_edits(text, &action.edits);
            assert!(!parse(&fixed).has_errors() && diagnostics(&parse(&fixed)).len() < found.len(), "{fixed}");
            shown += &format!("  → {}\n", fixed.replace('\n', "⏎"));
        }
    }
    expected.assert_eq(&shown);
}

#[track_caller]
fn check_silent(texts: &[&str]) {
    for text in texts {
        assert!(!parse(text).has_errors(), "{text}");
        assert_eq!(diagnostics(&parse(text)), [], "{text}");
    }
}

#[test]
fn input_may_be_a_new_value_each_time() {
    check(
        &["a := input; b := input; write a-b", "write rand-rand", "while x > 0 do x := nondet"],
        expect![[r#"
        a := «input»; b := input; write a-b
          → a := ?; b := ?; write a-b
        write «rand»-rand
          → write ?-?
        while x > 0 do x := «nondet»
          → while x > 0 do x := ?
    "#]],
    );
    check_silent(&[
        "x := input; write x",
        "read input; write input+input",
        "write input+input; input := 1",
        "main() { return input+input; }",
        "proc p(val input) is write input*input end",
    ]);
}

#[test]
fn an_equation_in_braces_may_be_an_assertion() {
    check(
        &["{n = 3}\nx := n+1", "while x > 0 do ({x = n} x := x-1)"],
        expect![[r#"
        «{n = 3}»⏎x := n+1
          → // {n = 3}⏎x := n+1
        while x > 0 do («{x = n}» x := x-1)
          → while x > 0 do (/*{x = n}*/ x := x-1)
    "#]],
    );
    check_silent(&[
        "{n = 3}\nx = n+1",
        "{n := 3}",
        "x := 1; if x > 0 then {n = 3}",
        "x := 1; (n = 3)",
        "x := 1; {[n = 3]2}",
    ]);
}

#[test]
fn a_declaration_in_a_group_may_be_a_new_variable() {
    check(
        &[
            "int x; x = 1; if (c > 0) { int x = 2; write x }; write x",
            "begin var x; x := 1; begin var x := x+1; x_2 := x end end",
            "{ int t; t = 1 } { write t }",
            "f(a) { while (a > 0) { int a = f(a); } return a; }",
        ],
        expect![[r#"
            int x; x = 1; if (c > 0) { int «x» = 2; write x }; write x
              → int x; x = 1; if (c > 0) { int x_2 = 2; write x_2 }; write x
            begin var x; x := 1; begin var «x» := x+1; x_2 := x end end
              → begin var x; x := 1; begin var x_3 := x+1; x_2 := x_3 end end
            { int «t»; t = 1 } { write t }
              → { int t_2; t_2 = 1 } { write t }
            f(a) { while (a > 0) { int «a» = f(a); } return a; }
              → f(a) { while (a > 0) { int a_2 = f(a); } return a; }
        "#]],
    );
    check_silent(&[
        "{ int t; t = 1 } { int t = 2; write t }",
        "program P(x); begin var x; (x := 1) end",
        "int t; f() { int t; t = 1; } f(); write t",
        "int x; int x = 1",
    ]);
}

#[test]
fn a_percent_sign_may_be_the_other_thing() {
    check(
        &[
            "x := 5   % init",
            "% Parity\nr := x % 2; % odd?\ns := y % 3\nt := 1 % set it up",
            "skip; % note\nif x % 2 = 0 then skip",
        ],
        expect![[r#"
            x := 5   «% init»
              → x := 5   // init
            % Parity⏎r := x «% 2; % odd?»⏎s := y «% 3»⏎t := 1 % set it up
              → // Parity⏎r := x % 2; // odd?⏎s := y // 3⏎t := 1 // set it up
              → // Parity⏎r := x % 2; // odd?⏎s := y % 3⏎t := 1 // set it up
            skip; % note⏎if x «% 2 = 0 then skip»
              → skip; // note⏎if x % 2 = 0 then skip
        "#]],
    );
    check_silent(&["x := 5 % n", "x := 5   % n;", "x := 5   % n + 1", "% a note\nx := 1; % another\n[skip]2 % 3"]);
}

#[test]
fn input_is_read_again_in_any_cycle() {
    check(
        &["L: x := input; if x > 0 goto L", "repeat x := input until x > 0", "proc p() is x := input end; p(); p()"],
        expect![[r#"
            L: x := «input»; if x > 0 goto L
              → L: x := ?; if x > 0 goto L
            repeat x := «input» until x > 0
              → repeat x := ? until x > 0
            proc p() is x := «input» end; p(); p()
              → proc p() is x := ? end; p(); p()
        "#]],
    );
    check_silent(&["x := input; L: if x > 0 goto L", "proc p() is x := input end; p()"]);
}

#[test]
fn a_double_minus_may_count_down_or_start_a_comment() {
    check(
        &["s = s + i\n--i\nwrite s", "x := 5 --init"],
        expect![[r#"
        s = s + i⏎«--i»⏎write s
          → s = s + i⏎i = i - 1⏎write s
          → s = s + i⏎//i⏎write s
        x := 5 «--init»
          → x := 5 //init
    "#]],
    );
    check_silent(&["x := a--b", "x := a - -b", "x := --b", "x := a --1"]);
}
