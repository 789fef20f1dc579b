//! Examples of `optimize` on the textbook's language.

mod any_flow;
mod harness;
mod properties;

use expect_test::{Expect, expect};

use self::harness::{assert_equivalent, optimized};
use super::{OptimizeError, Pass, optimize};
use crate::testing::{parse, worked};

#[test]
fn a_long_chain_takes_few_rounds() {
    let chain = |name: &str| {
        let links = (1..300).map(|link| format!("; {name}{link} := {name}{}*z", link - 1));
        format!("{name}0 := x+y{}", links.collect::<String>())
    };
    let [a, b, c] = ["a", "b", "c"].map(chain);
    for text in [
        format!("{a}; {b}"),
        format!("while p > 0 do (read x; {a}; {b}; write a299-b299)"),
        format!("if p > 0 then ({a}) else ({b})"),
        format!("if p > 0 then ({a}) else ({b}); {c}"),
    ] {
        let after = optimized(&text, &Pass::ALL);
        assert_eq!((after.matches('+').count(), after.matches('*').count()), (1, 299), "{after}");
        assert_eq!(optimized(&after, &Pass::ALL), after);
    }
}

fn check(text: &str, expected: Expect) {
    let result = optimize(text, &Pass::ALL, drop).unwrap();
    assert_equivalent(&parse(text), &parse(&result.text), None, "optimize");
    let done = result.summary.lines().filter(|line| !line.ends_with("no change"));
    expected.assert_eq(&(result.text.lines().chain(["--"]).chain(done).collect::<Vec<_>>().join("\n") + "\n"));
}

#[test]
fn copies_and_subexpressions_feed_each_other() {
    check(
        "a := y+z; u := y; c := u+z",
        expect![[r#"
        a := y+z; u := y; c := a
        --
        cse: reused a variable 1 time
        copies: replaced 1 read of a copy
    "#]],
    );
    check(
        "if p > 0 then (t1 := x+y; t2 := t1+z) else (t3 := y+x; t4 := t3+z); t5 := x+y; t6 := t5+z",
        expect![[r#"
            t7 := x+y;
            t8 := t7+z;
            if p > 0 then (t1 := t7; t2 := t8) else (t3 := t7; t4 := t8); t5 := t7; t6 := t8
            --
            cse: reused a variable 2 times
            copies: replaced 3 reads of a copy
            hoist: hoisted 2 expressions
        "#]],
    );
}

#[test]
fn a_kept_branch_keeps_its_semicolon() {
    assert_eq!(optimized("if (1 > 0) {\n  read y;\n}\nprint(y);", &Pass::ALL), "read y;\nprint(y);");
}

#[test]
fn the_worked_examples() {
    check(
        worked::AVAILABLE,
        expect![[r#"
        [x := a+b]1;
        [y := a*b]2;
        while [y > x]3 do
          [a := a+1]4;
          [x := a+b]5
        --
        cse: reused a variable 1 time
    "#]],
    );
    check(
        worked::CLOSING_WORDS,
        expect![[r#"
        x := y*z;
        m := z/n;
        t1 := x;
        while t1 > 0 do
        if m > l then
        z := t1
        else
        z := t1 - 1
        end;
        m := z/n;
        t1 := y*z
        end
        --
        cse: reused a variable 2 times, stored 1 expression for reuse
    "#]],
    );
    check(
        worked::LIVE,
        expect![[r#"
        [y:=4]2; ([z:=4]5); [x:=4]7
        --
        constants: dropped 1 test with a certain outcome, folded 2 constants
        dead-code: removed 2 useless assignments
    "#]],
    );
    check(
        worked::VERY_BUSY,
        expect![[r#"
        [t1:=b-a]6;
        [t2:=a-b]7;
        if [a>b]1 then ([x:=t1]2; [y:=t2]3) else ([y:=t1]4; [x:=t2]5)
        --
        hoist: hoisted 2 expressions
    "#]],
    );
}

#[test]
fn a_temporary_that_turns_out_useless_is_gone() {
    // `y := a/b` stays for its error until the temporary shows that it cannot have one.
    check(
        "write c/(a/b); y := a/b",
        expect![[r#"
        write c/(a/b)
        --
        cse: stored 1 expression for reuse
        dead-code: removed 1 useless assignment
        temporaries: took back 1 store with a single use
    "#]],
    );
    check(
        "while a/b > 0 do (y := a/b; read a); write a",
        expect![[r#"
        while a/b > 0 do (read a); write a
        --
        cse: stored 1 expression for reuse
        dead-code: removed 1 useless assignment
        temporaries: took back 1 store with a single use
    "#]],
    );
}

#[test]
fn errors_and_endless_loops_stay() {
    check(
        "x := 1/d; x := 0; i := 0; while p > 0 do i := i+1 od; write x",
        expect![[r#"
        x := 1/d; while p > 0 do skip od; write 0
        --
        constants: folded 1 constant
        dead-code: removed 3 useless assignments
    "#]],
    );
}

#[test]
fn it_refuses_errors_and_can_be_cancelled() {
    assert_eq!(optimize("x := ", &Pass::ALL, drop).err(), Some(OptimizeError::HasErrors));
    assert_eq!(
        crate::cancel::catch(|| true, || optimize("x := 1", &Pass::ALL, drop)).err(),
        Some(crate::cancel::Cancelled)
    );
}
