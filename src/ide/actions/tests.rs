use expect_test::{Expect, expect};

use super::actions;
use crate::settings::Settings;
use crate::testing::{parse, with_cursor, worked};
use crate::text::{Span, apply_edits};

/// Shows each action whose title starts in a given way, and its result. `*` marks the preferred.
fn check(title_start: &str, marked_texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for marked in marked_texts {
        let (program, span) = with_cursor(marked);
        let offered = actions(&program, &Settings::default(), span);
        assert!(offered.iter().any(|action| action.title.starts_with(title_start)), "not offered in {marked}");
        for action in offered.iter().filter(|action| action.title.starts_with(title_start)) {
            shown += &format!("{} {}\n", if action.is_preferred { '*' } else { '-' }, action.title);
            shown.extend(
                apply_edits(program.text(), &action.edits)
                    .lines()
                    .map(|line| format!("    {line}").trim_end().to_owned() + "\n"),
            );
        }
    }
    expected.assert_eq(&shown);
}

fn check_not_offered(title_start: &str, marked_texts: &[&str]) {
    for marked in marked_texts {
        let (program, span) = with_cursor(marked);
        let titles: Vec<_> =
            actions(&program, &Settings::default(), span).into_iter().map(|action| action.title).collect();
        assert!(!titles.iter().any(|title| title.starts_with(title_start)), "{titles:?} in {marked}");
    }
}

#[test]
fn both_fixes_for_a_redundant_expression() {
    check(
        "",
        &[&worked::AVAILABLE.replace("> a", "> $0a")],
        expect![[r#"
        * Replace a+b with x, which already holds it
            [x := a+b]1;
            [y := a*b]2;
            while [y > x]3 do
              [a := a+1]4;
              [x := a+b]5
        - Store a+b in a new variable t1 and reuse it
            [t1 := a+b]6;
            [x := t1]1;
            [y := a*b]2;
            while [y > t1]3 do
              [a := a+1]4;
              [t1 := a+b]7;
              [x := t1]5
    "#]],
    );
}

#[test]
fn a_loop_test_is_stored_before_the_loop_and_at_the_end_of_its_body() {
    check(
        "",
        &[&worked::CLOSING_WORDS.replace("z - 1", "z$0 - 1")],
        expect![[r#"
            * Store y*z in a new variable t1 and reuse it
                x := y*z;
                m := z/n;
                t1 := y*z;
                while t1 > 0 do
                if z/n > l then
                z := y*z
                else
                z := t1 - 1
                end;
                m := z/n;
                t1 := y*z
                end
            - Eliminate y*z in both blocks that recompute it, using a new variable t1
                x := y*z;
                m := z/n;
                t1 := y*z;
                while t1 > 0 do
                if z/n > l then
                z := t1
                else
                z := t1 - 1
                end;
                m := z/n;
                t1 := y*z
                end
        "#]],
    );
    check(
        "Store",
        &[
            "while a+b > 0 do a := $0a+b",
            "while a+b > i do i := i+1; x := $0a+b",
            "x := a+b; while $0a+b > i do i := i+1",
        ],
        expect![[r#"
            * Store a+b in a new variable t1 and reuse it
                t1 := a+b;
                while t1 > 0 do (a := t1; t1 := a+b)
            * Store a+b in a new variable t1 and reuse it
                t1 := a+b;
                while t1 > i do i := i+1; x := t1
            - Store a+b in a new variable t1 and reuse it
                t1 := a+b;
                x := t1; while t1 > i do i := i+1
        "#]],
    );
}

#[test]
fn a_temporary_gets_an_unused_name() {
    check(
        "",
        &[&worked::TWO_VALUES.replace("t8 := ", "t8 := $0")],
        expect![[r#"
        * Store x+y in a new variable t3 and reuse it
            t3 := x+y;
            t1 := t3; t2 := c+d;
            if p > 0 then (x := 0; t3 := x+y; m := t3) else (t5 := a-b; c := -1);
            m := a-b; t8 := t3; t9 := c+d
    "#]],
    );
}

#[test]
fn nested_and_repeated_subexpressions() {
    check(
        "",
        &["x := (a+b)*c; y := 2*($0b+a)", "write((a+b)*($0a+b))", "x := a+b; x := $0a+b"],
        expect![[r#"
        * Store b+a in a new variable t1 and reuse it
            t1 := a+b;
            x := t1*c; y := 2*t1
        * Store a+b in a new variable t1 and reuse it
            t1 := a+b;
            write(t1*t1)
        * Remove this assignment: x already holds a+b
            x := a+b
        - Store a+b in a new variable t1 and reuse it
            t1 := a+b;
            x := t1; x := t1
    "#]],
    );
}

#[test]
fn new_blocks_are_spelled_like_the_file() {
    check(
        "Store",
        &[
            "[x≔a+b]^{1}; [y≔$0a+b]^{7}",
            "[x := a+b]⁹;\n[y := $0a+b]²",
            "8:  x = a + b\n9:  y = $0a + b",
            "if (p > 0) { x = a + b; }\nelse x = a + /* why */ b;\ny = $0a + b;",
            "WHILE p > 0 DO BEGIN SKIP END;\nWHILE a+b > 0 DO\n\ta := $0a+b // step",
        ],
        expect![[r#"
            - Store a+b in a new variable t1 and reuse it
                [t1≔a+b]^{8};
                [x≔t1]^{1}; [y≔t1]^{7}
            - Store a+b in a new variable t1 and reuse it
                [t1 := a+b]¹⁰;
                [x := t1]⁹;
                [y := t1]²
            - Store a+b in a new variable t1 and reuse it
                10: t1 = a + b
                8:  x = t1
                9:  y = t1
            - Store a+b in a new variable t1 and reuse it
                if (p > 0) { t1 = a + b; x = t1; }
                else { t1 = a + b; x = t1 /* why */ };
                y = t1;
            * Store a+b in a new variable t1 and reuse it
                WHILE p > 0 DO BEGIN SKIP END;
                t1 := a+b;
                WHILE t1 > 0 DO
                	a := t1; // step
                	t1 := a+b
        "#]],
    );
}

#[test]
fn nothing_is_eliminated_that_may_have_changed() {
    let texts = [
        "x := a+b; a := 1+c; y := $0a+b",
        "(if p > 0 then x := a+b); y := $0a+b",
        "x := a-b; y := $0b-a",
        "x := a+b; read b; y := $0a+b",
    ];
    for title in ["Store", "Replace a", "Replace b", "Eliminate"] {
        check_not_offered(title, &texts);
    }
    check_not_offered(
        "Replace a+b",
        &["x := a+b; x := 0; y := $0a+b", "if p > 0 then x := a+b else z := a+b fi; y := $0a+b"],
    );
}

#[test]
fn constants_are_folded() {
    check(
        "Replace",
        &["y := 5; z := $0(1+y)*q", "y := -5; z := q-$0y", "if x = 5 then write($0x+1)"],
        expect![[r#"
        - Replace 1+y with its value 6
            y := 5; z := 6*q
        - Replace y with its value -5
            y := -5; z := q-(-5)
        - Replace x+1 with its value 6
            if x = 5 then write(6)
    "#]],
    );
    check_not_offered(
        "Replace",
        &[
            "x := $05",
            "x := $0-5",
            "x := $01/0",
            "(if p > 0 then x := 4); q := $0x",
            "i := 0; while $0i < n do i := i+1",
        ],
    );
}

#[test]
fn a_branch_or_loop_that_cannot_run_is_dropped() {
    check(
        "",
        &[
            "if $01 < 2 then // why\n  x := a;\n  y := b // kept\nelse\n  x := 0 // gone\nfi;\nz := c",
            "while p > 0 do if $0false then x := 1 else (x := a; y := b)",
            "x := a;\nwhile $01 > 2 do\n  x := b;\ny := c",
            "while p > 0 do\n  [skip]1;\nif $0[1 > 2]2 then [x := 1]3",
        ],
        expect![[r#"
            * Keep only the then branch: 1<2 is always true
                // why
                x := a;
                y := b; // kept
                  // gone
                z := c
            * Keep only the else branch: the test is always false
                while p > 0 do (x := a; y := b)
            * Remove this loop: 1>2 is always false
                x := a;
                y := c
            * Remove this if: 1>2 is always false
                while p > 0 do
                  [skip]1
        "#]],
    );
    for title in ["Keep", "Remove"] {
        check_not_offered(
            title,
            &["if $0false and 1/x > 0 then y := 1", "while $01 < 2 do skip", "if $0x > 0 then y := 1 else y := 2"],
        );
    }
}

#[test]
fn copies_are_propagated() {
    check(
        "",
        &["u := y; c := $0u+z"],
        expect![[r#"
        - Replace u with y, of which it is a copy
            u := y; c := y+z
    "#]],
    );
    check_not_offered(
        "Replace",
        &["u := y; read y; c := $0u+z", "(if p > 0 then u := y); c := $0u+z", "x := (read); y := $0x"],
    );
}

#[test]
fn dead_assignments_are_removed() {
    check(
        "Remove",
        &[
            "$0x := 1; x := 2",
            "write 1;\n$0x := 2",
            "$0x := 1; // first\nx := 2",
            "if [p > 0]1 then [$0x := 1]2; else [write 1]3",
            "while p > 0 do {\n  $0x := a/2;\n}\nx := 0;",
            "int $0x = 1;\nx = 2;",
            "$0x := x; y := 1",
        ],
        expect![[r#"
            * Remove the dead assignment to x
                x := 2
            * Remove the dead assignment to x
                write 1
            * Remove the dead assignment to x
                // first
                x := 2
            * Remove the dead assignment to x
                if [p > 0]1 then [skip]4; else [write 1]3
            * Remove the dead assignment to x
                while p > 0 do {
                  skip;
                }
                x := 0;
            * Remove the dead assignment to x
                int x;
                x = 2;
            - Remove x := x, which changes nothing
                y := 1
        "#]],
    );
    check_not_offered(
        "Remove",
        &[
            "$0x := 1",
            "$0x := 1; write x",
            "$0x := 1/d; x := 2",
            "$0read x; x := 2",
            "$0x := 1; (if p > 0 then x := 2); write x",
        ],
    );
}

#[test]
fn unreachable_code_is_removed() {
    check(
        "",
        &["while true do\n  write 1;\nx := 1;\n$0y := 2\n", &worked::LIVE.replace("y*y", "$0y*y")],
        expect![[r#"
            * Remove the unreachable blocks 3 and 4
                while true do
                  write 1
            * Remove the unreachable block 6
                [x:=2]1; [y:=4]2; [x:=1]3; (if [y>x]4 then [z:=y]5 else [skip]8); [x:=z]7
        "#]],
    );
    check_not_offered("Remove", &["if true then x := 1 else $0skip", "while p > 0 do skip od; $0y := 2"]);
}

#[test]
fn very_busy_expressions_are_hoisted() {
    check(
        "",
        &[&worked::VERY_BUSY.replace("a>b", "$0a>b"), "if d != 0 then (if p > 0 then x := $0a/d else y := a/d)"],
        expect![[r#"
            - Compute b-a once, into t1, before the if at 1
                [t1:=b-a]6;
                if [a>b]1 then ([x:=t1]2; [y:=a-b]3) else ([y:=t1]4; [x:=a-b]5)
            - Compute a-b once, into t1, before the if at 1
                [t1:=a-b]6;
                if [a>b]1 then ([x:=b-a]2; [y:=t1]3) else ([y:=b-a]4; [x:=t1]5)
            - Compute a/d once, into t1, before the if at 2
                if d != 0 then (t1 := a/d; if p > 0 then x := t1 else y := t1)
        "#]],
    );
    check_not_offered(
        "Compute",
        &[
            "if $0p > 0 then x := a-b else y := b-a",
            "if $0p > 0 then (read a; x := a-b) else y := a-b",
            "if $0p > 0 then (write 1; x := a/b) else y := a/b",
            "if $0p > 0 then (while a-b > 0 do a := a-1) else y := a-b",
            "(if $0p > 0 then x := a-b else skip); y := a-b",
        ],
    );
}

#[test]
fn a_guessed_body_offers_both_readings() {
    check(
        "",
        &[
            &worked::AVAILABLE_PASTED.replace("while", "$0while").replace("y > a+b", "y > 0"),
            "$0while p > 0 do x := a; y := b",
            "$0if p > 0 then\nx := a;\ny := b",
            "while p > 0 do while q > 0 do x := a; y := b $0od",
            "$0while p > 0 do\n  x := a\n y := b",
        ],
        expect![[r#"
            * Keep this reading: put blocks 4 and 5 in parentheses
                [x := a+b]1;
                [y := a*b]2;
                while [y > 0]3 do (

                [a := a+1]4;
                [x := a+b]5)
            - Make the body block 4 instead
                [x := a+b]1;
                [y := a*b]2;
                while [y > 0]3 do (

                [a := a+1]4);
                [x := a+b]5
            * Keep this reading: put block 2 in parentheses
                while p > 0 do (x := a); y := b
            - Make the body blocks 2 and 3 instead
                while p > 0 do (x := a; y := b)
            * Keep this reading: put block 2 in parentheses
                if p > 0 then (
                x := a);
                y := b
            - Make the body blocks 2 and 3 instead
                if p > 0 then (
                x := a;
                y := b)
            * Keep this reading: od closes the statement at 2
                while p > 0 do (while q > 0 do x := a; y := b od)
            - Let od close an outer statement instead
                while p > 0 do (while q > 0 do (x := a; y := b)) od
            * Keep this reading: put blocks 2 and 3 in parentheses
                while p > 0 do (
                  x := a
                 y := b)
            - Make the body block 2 instead
                while p > 0 do (
                  x := a)
                 y := b
        "#]],
    );
}

#[test]
fn a_repeated_label_gets_a_new_one() {
    check(
        "",
        &["[x := 1]1; [y := 2]4; [z := 3]$01"],
        expect![[r#"
        * Change this label from 1 to 5
            [x := 1]1; [y := 2]4; [z := 3]5
    "#]],
    );
    check_not_offered("", &["[x := 1]$01; [y := 2]1"]);
}

#[test]
fn a_file_with_errors_gets_no_rewrite() {
    check_not_offered("", &["x := a+b; y := $0a+b; z := "]);
}

#[test]
fn a_cursor_in_the_indentation_means_its_line() {
    check(
        "Replace",
        &["x := a+b;\n$0  y := a+b"],
        expect![[r#"
        * Replace a+b with x, which already holds it
            x := a+b;
              y := x
    "#]],
    );
}

#[test]
fn the_examples_in_the_manual_are_offered() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics.md")).unwrap();
    let rows: Vec<_> = manual
        .lines()
        .skip_while(|line| !line.starts_with("| action |"))
        .skip(2)
        .take_while(|line| !line.is_empty())
        .collect();
    assert!(rows.len() >= 9);
    for row in rows {
        let [_, before, _, after, _] = row.split('`').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let offered = actions(&parse(before), &Settings::default(), Span::new(0, before.len() as u32));
        assert!(offered.iter().any(|action| apply_edits(before, &action.edits).replace('\n', " ") == after), "{row}");
    }
}

#[test]
fn rewrites_of_jumps_and_procedures() {
    check(
        "",
        &[&worked::IRREDUCIBLE.replace("write a", "write $0a")],
        expect![[r#"
        * Replace a+b with x, which already holds it
            1: if p > 0 goto 4
            2: x := a+b
            3: if q > 0 goto 6
            4: y := a+b
            5: goto 2
            6: write x
        - Store a+b in a new variable t1 and reuse it
            1: if p > 0 goto 4
            7: t1 := a+b
            2: x := t1
            3: if q > 0 goto 6
            4: y := a+b
            5: goto 7
            6: write t1
    "#]],
    );
    check(
        "Compute",
        &[&worked::IRREDUCIBLE.replace("if p", "if $0p")],
        expect![[r#"
        - Compute a+b once, into t1, before the if at 1
            7: t1 := a+b
            1: if p > 0 goto 4
            2: x := t1
            3: if q > 0 goto 6
            4: y := t1
            5: goto 2
            6: write a+b
    "#]],
    );
    check(
        "Keep",
        &["x := 1; if [$0x > 0]7 goto L; write 1; L:", "repeat read x until $01 < 2; write x"],
        expect![[r#"
            * Keep only the goto: x>0 is always true
                x := 1; [goto L]7; write 1; L:
            * Keep only the loop's body: 1<2 is always true
                read x; write x
        "#]],
    );
    check(
        "Remove",
        &[
            "proc $0p() is write 1 end; write 2",
            "proc $0p() is call q() end; proc q() is call p() end; write 2",
            "goto L; $0x := 1; while x > 0 do (write 1; L: read x)",
        ],
        expect![[r#"
            * Remove the procedure p, which is never called
                write 2
            * Remove all unreachable code
                write 2
            * Remove the unreachable block 2
                goto L; while x > 0 do (write 1; L: read x)
        "#]],
    );
    check_not_offered(
        "Keep",
        &["if ? goto L; if $0true then write 1 else (L: write 2)", "repeat if ? then break until $0true"],
    );
    check_not_offered("Remove", &["f() { $0return 1; } f(); write 2"]);
}
