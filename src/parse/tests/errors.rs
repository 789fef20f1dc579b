//! One typo gives one error, at the typo.

use expect_test::{Expect, expect};

use super::reading;
use crate::settings::Severity;
use crate::testing::{all_diagnostics, parse};

/// Each text is tried between two good lines.
fn check(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let program = parse(&format!("[u := 1]91;\n{text}\n[v := 2]92"));
        let errors: Vec<_> =
            all_diagnostics(&program).into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error).collect();
        let [error] = &errors[..] else { panic!("{text}: {errors:#?}") };
        assert!(
            reading(&program).starts_with("u:=1; ") && reading(&program).contains("v:=2"),
            "{text}: {}",
            reading(&program)
        );
        let (start, end) = (error.span.start as usize - 12, error.span.end as usize - 12);
        let marked = format!("{}«{}»{}", &text[..start], &text[start..end], &text[end..]).replace('\n', "⏎");
        shown += &format!("{marked}\n    {}: {}\n", error.code.name(), error.message);
    }
    expected.assert_eq(&shown);
}

#[test]
fn slips_in_a_block() {
    check(
        &[
            "[x := a+b 1;",
            "[x := a+b;",
            "x := a+b]1;",
            "[x := a+]1;",
            "[x := (a+b]1;",
            "[x := a+b)]1;",
            "x := a+b) * c",
            "[x == 1]1;",
            "x <- 1",
            "x : 1",
            "x",
            "[",
            "[]1",
            "x :=",
            "x := 2y",
            "x := a b",
            "x := 1 y := 2",
            "[x := 1]1 [y := 2]2",
            "x := a > b",
            "x := a $ b",
            "x := \"text\"",
            "write \"text",
            "read 5",
            "[x := 1]^;",
            "1: [x := 1]2",
            "[x := 1]91",
            "[x := a+b)1;",
            "[x := a+b;]1",
            "x := 3(a+b)",
            "x := (a+b)(a-b)",
            "x := a mod b",
            "x := a^2",
            "read x, y",
            "1. x := 1",
            "begin\n  := 1\nend",
        ],
        expect![[r#"
            [x := a+b «1»;
                syntax: expected `]`, but found `1`
            [x := a+b«;»
                syntax: expected `]`, but found `;`
            x := a+b«]»1;
                syntax: this `]` has no `[` before it
            [x := a+«]»1;
                syntax: expected a number, a variable or `(`, but found `]`
            [x := (a+b«]»1;
                syntax: expected `)`, but found `]`
            [x := a+b«)»]1;
                syntax: expected `]`, but found `)`
            x := a+b«)» * c
                syntax: expected `;` or a new line, but found `)`
            [x «==» 1]1;
                syntax: `==` compares; to assign, write `x := …`
            x «<-» 1
                syntax: to assign, write `x := …`
            x «:» 1
                syntax: expected `:=` after `x`, but found `:`
            «x»
                syntax: expected `:=` after `x`; if this line is not code, start it with `//`
            «[»
                syntax: expected a statement after `[`
            [«]»1
                syntax: expected a statement such as `x := 1`, but found `]`
            x «:=»
                syntax: expected a number, a variable or `(` after `:=`
            x := 2«y»
                syntax: to multiply, write `*` before `y`
            x := a «b»
                syntax: expected `;` or a new line, but found `b`
            x := 1 «y» := 2
                syntax: expected `;` or a new line, but found `y`
            [x := 1]1 «[»y := 2]2
                syntax: expected `;` or a new line, but found `[`
            x := «a > b»
                syntax: expected a number here, but `a > b` is a condition; a variable cannot hold true or false, so use an `if`
            x := a «$» b
                syntax: `$` has no meaning in While
            x := «"text"»
                syntax: a quoted text can only be written, with a comma before and after it: `write "x is", x`
            write «"text»
                syntax: this text has no closing quote on its line
            read «5»
                syntax: expected the variable to read into, but found `5`
            [x := 1]^«;»
                syntax: expected a number as the label, but found `;`
            1: [x := 1]«2»
                syntax: this block already has a label at its start; keep one of the two
            [x := 1]«91»
                duplicate-label: label 91 is used twice; every block needs its own
            [x := a+b«)»1;
                syntax: expected `]`, but found `)`
            [x := a+b«;»]1
                syntax: expected `]`, but found `;`
            x := 3«(»a+b)
                syntax: to multiply, write `*` before `(`
            x := (a+b)«(»a-b)
                syntax: to multiply, write `*` before `(`
            x := a «mod» b
                syntax: expected `;` or a new line, but found `mod`; the remainder is `%`
            x := a«^»2
                syntax: expected `;` or a new line, but found `^`; While has no powers
            read x«,» y
                syntax: expected `;` or a new line, but found `,`; write one statement for each
            «1». x := 1
                syntax: a label before a statement needs a colon: write `1:`
            begin⏎  «:=» 1⏎end
                syntax: expected a variable before `:=`
        "#]],
    );
}

#[test]
fn slips_in_a_test() {
    check(
        &[
            "if [x > 0]1 [y := 1]2 else [y := 2]3",
            "if x > 0\n  y := 1\nelse\n  y := 2\nfi",
            "if x > 0 thne y := 1 else y := 2",
            "while x > 0\n  x := x-1\nod",
            "while x > 0 then x := x-1",
            "while x > 0 { x := x-1 }",
            "if [x > 0 then y := 1",
            "if [x := 0]1 then y := 1 else y := 2",
            "while x do x := x-1 od",
            "if x > 0 and y then skip",
            "if 0 < x < 9 then skip",
            "if x => 0 then skip",
            "while x >\n  x := 1",
            "if then skip",
            "while x > 0) {\n  x = x-1;\n}",
            "iff (x > 0) {\n  y = 1;\n} else {\n  y = 2;\n}",
            "while\n  [x := 1]1",
            "while x >\n  write x",
            "whlie x > 0 do\n  x := x-1\nod",
            "if x > 0 then\n  y := 1\nesle\n  y := 2\nfi",
        ],
        expect![[r#"
            if [x > 0]1 «[»y := 1]2 else [y := 2]3
                syntax: expected `then`, but found `[`
            if x > «0»⏎  y := 1⏎else⏎  y := 2⏎fi
                syntax: expected `then` after `0`
            if x > 0 «thne» y := 1 else y := 2
                syntax: expected `then`, but found `thne`
            while x > «0»⏎  x := x-1⏎od
                syntax: expected `do` after `0`
            while x > 0 «then» x := x-1
                syntax: expected `do`, but found `then`
            while x > 0 «{» x := x-1 }
                syntax: expected `do`, but found `{`
            if [x > 0 «then» y := 1
                syntax: expected `]`, but found `then`
            if [x «:=» 0]1 then y := 1 else y := 2
                syntax: `:=` assigns, but a test compares: write `=`
            while «x» do x := x-1 od
                unsupported: a bare number or variable as a test is not supported: write a comparison, such as `x != 0`
            if x > 0 and «y» then skip
                unsupported: a bare number or variable as a test is not supported: write a comparison, such as `y != 0`
            if «0 < x < 9» then skip
                syntax: comparisons cannot be chained: write `a < b and b < c` for `a < b < c`
            if x =«>» 0 then skip
                syntax: expected a number, a variable or `(`, but found `>`; write `>=`
            while x «>»⏎  x := 1
                syntax: expected a number, a variable or `(` after `>`
            if «then» skip
                syntax: expected a number, a variable or `(`, but found `then`
            while x > 0«)» {⏎  x = x-1;⏎}
                syntax: this `)` has no `(` before it
            «iff» (x > 0) {⏎  y = 1;⏎} else {⏎  y = 2;⏎}
                syntax: expected a statement, but found `iff`; did you mean `if`?
            «while»⏎  [x := 1]1
                syntax: expected a test after `while`
            while x «>»⏎  write x
                syntax: expected a number, a variable or `(` after `>`
            «whlie» x > 0 do⏎  x := x-1⏎od
                syntax: expected a statement, but found `whlie`; did you mean `while`?
            if x > 0 then⏎  y := 1⏎«esle»⏎  y := 2⏎fi
                syntax: expected a statement, but found `esle`; did you mean `else`?
        "#]],
    );
}

#[test]
fn slips_in_the_structure() {
    check(
        &[
            "while x > 0 do (\n  if y > 0 then (\n    y := 1\n  x := 2\n)",
            "while x > 0 do {\n  if y > 0 then\n    y := 1\n  }\n  x := 2\n}",
            "while x > 0 do ( x := 1 }",
            "while x > 0 do\nbegin\n  if y > 0 then\n  begin\n    y := 1\nend",
            "if x > 0 then y := 1 od",
            "if x > 0 then y := 1 fi else y := 2",
            "while x > 0 do\n  x := 1\n  od\n  y := 1\nod",
            "while (x > 0); x := 1",
            "(if x > 0 then)",
        ],
        expect![[r#"
            while x > 0 do (⏎  if y > 0 then «(»⏎    y := 1⏎  x := 2⏎)
                syntax: this `(` is never closed: expected `)`
            while x > 0 do {⏎  if y > 0 then⏎    y := 1⏎  «}»⏎  x := 2⏎}
                syntax: this `}` has no open `{` to belong to
            while x > 0 do ( x := 1 «}»
                syntax: this `}` has no open `{` to belong to
            while x > 0 do⏎begin⏎  if y > 0 then⏎  «begin»⏎    y := 1⏎end
                syntax: this `begin` is never closed: expected `end`
            if x > 0 then y := 1 «od»
                syntax: this `od` has no open `while` to belong to
            if x > 0 then y := 1 fi «else» y := 2
                syntax: this `else` has no open `if` to belong to
            while x > 0 do⏎  x := 1⏎  «od»⏎  y := 1⏎od
                syntax: this `od` has no open `while` to belong to
            while (x > 0)«;» x := 1
                syntax: expected `do`, but found `;`
            («if x > 0 then»)
                syntax: the `then` branch is missing: expected a statement after this
        "#]],
    );
}

#[test]
fn a_missing_closing_word_is_read_by_the_layout() {
    let program = parse("while x > 0 do\n  while y > 0 do\n    y := y-1\n  x := x-1\nod");
    assert_eq!(
        (reading(&program).as_str(), all_diagnostics(&program)),
        ("while x>0 (while y>0 (y:=y-1); x:=x-1)", vec![])
    );
}

#[test]
fn what_is_pasted_along_from_a_slide() {
    check(
        &[
            "Available Expressions (Example 2.4)",
            "Example: what we do in the end",
            "While loops, an example",
            "Program 1",
            "17",
            "3 / 25",
            "• x := 1",
        ],
        expect![[r#"
            «Available» Expressions (Example 2.4)
                syntax: expected a statement, but found `Available`; if this line is a title or a page number, delete it or start it with `//`
            «Example»: what we do in the end
                syntax: expected a statement, but found `Example`; if this line is a title or a page number, delete it or start it with `//`
            While «loops», an example
                unsupported: a bare number or variable as a test is not supported: write a comparison, such as `loops != 0`
            «Program» 1
                syntax: expected a statement, but found `Program`; if this line is a title or a page number, delete it or start it with `//`
            «17»
                syntax: expected a statement, but found `17`; if this line is a title or a page number, delete it or start it with `//`
            «3» / 25
                syntax: expected a statement, but found `3`; if this line is a title or a page number, delete it or start it with `//`
            «•» x := 1
                syntax: the character `•` (U+2022) has no meaning in While
        "#]],
    );
}

#[test]
fn other_languages_are_named() {
    check(
        &[
            "proc f(val x) is\n  skip\nend",
            "int f(int a) { skip }",
            "x := f(y) + 1;",
            "f(y)",
            "for i := 1 to n do\n  skip\nod",
            "for (i = 0; i < n; i++) { skip }",
            "repeat",
            "goto 3",
            "break;",
            "x++;",
            "--x",
            "x += 2",
            "x := 1.5",
            "x := 1 % set it up",
            "x := a+b -- sum",
            "-- a comment\n  x := 1",
            "input x",
            "while x > 0 do\n  skip\nwend",
            "while x > 0 do\n  skip\nend do",
            "var x: top, y: [-1, 1];",
        ],
        expect![[r#"
            «proc» f(val x) is⏎  skip⏎end
                unsupported: `proc`: procedures and calls are not supported: write the procedure's statements in place
            «int f»(int a) { skip }
                unsupported: procedures and calls are not supported: write the procedure's statements in place
            x := «f»(y) + 1;
                unsupported: procedures and calls are not supported: write the procedure's statements in place
            «f»(y)
                unsupported: procedures and calls are not supported: write the procedure's statements in place
            «for» i := 1 to n do⏎  skip⏎od
                unsupported: `for` loops are not supported: write `i := 1; while i <= n do (…; i := i + 1)`
            «for» (i = 0; i < n; i++) { skip }
                unsupported: `for` loops are not supported: write `i := 1; while i <= n do (…; i := i + 1)`
            «repeat»
                syntax: this `repeat` is never closed: expected `until`
            goto «3»
                syntax: no block has the label 3 written on it, so this jump leads nowhere
            «break»;
                syntax: this `break` is in no `while` or `repeat` loop; `halt` ends the program
            «x++»;
                unsupported: `x++` is not supported: write `x := x + 1`
            «--x»
                unsupported: `x--` is not supported: write `x := x - 1`
            x «+=» 2
                unsupported: `+=` is not supported: write `x := x + …`
            x := «1.5»
                unsupported: fractions are not supported: every number is an integer
            x := 1 «%» set it up
                unsupported: this `%` is read as the remainder, since no `%` in the file stands where only a comment can: write `//` or `#`
            x := a+b «-- sum»
                unsupported: `--` as a comment mark is not supported: write `//` or `#`
            «-- a comment»⏎  x := 1
                unsupported: `--` as a comment mark is not supported: write `//` or `#`
            «input» x
                unsupported: `input` is not supported: write `read`
            while x > 0 do⏎  skip⏎«wend»
                unsupported: `wend` is not supported: write `od` or `end`
            while x > 0 do⏎  skip⏎end «do»
                syntax: `end do` is not a closing word: write `end` or `od`
            var x: «top», y: [-1, 1];
                unsupported: declaring a type, a range or an abstract start state is not supported: every variable is an integer, so write `var x;`
        "#]],
    );
}

#[test]
fn an_unclosed_comment_is_one_error() {
    let program = parse("x := 1;\n(* note\ny := ;");
    let errors: Vec<_> =
        all_diagnostics(&program).into_iter().map(|error| (error.span.range(), error.message)).collect();
    assert_eq!(errors, [(8..10, "this comment never ends: expected `*)`".to_owned())]);
}

#[test]
fn a_half_typed_line_leaves_its_neighbours_and_keeps_its_label() {
    assert_eq!(
        reading(&parse("x = a +\ny = 2\nwhile y > 0 do\n  z :=\nod\nwrite\nwrite y")),
        "?; y:=2; while y>0 (?); ?; write y"
    );
    assert_eq!(reading(&parse("while\n  [y := x]3;\n  [x := 2]4;\n[write x]5")), "while ? (y:=x; x:=2); write x");
    assert_eq!(reading(&parse("if p >\n  write x;\n  x := 2;\nwrite x")), "if ? (write x; x:=2); write x");
    assert_eq!(parse("[x := a+]7; skip").graph().blocks[0].label, 7);
}
