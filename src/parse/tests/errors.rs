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
            "x := f(y) + 1;",
            "for i := 1 to n do\n  skip\nod",
            "for (i = 0; i < n; i++) { skip }",
            "def f(x):\n  skip",
            "x := r.fst",
            "r := (1, 2)",
            "x := *p",
            "x := &y",
            "p->next := 1",
            "if x > 0 -> skip fi",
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
            x := «f»(y) + 1;
                unsupported: a call inside an expression is not supported: write `t := f(…)` first, and use `t` here
            «for» i := 1 to n do⏎  skip⏎od
                unsupported: `for` loops are not supported: write `i := 1; while i <= n do (…; i := i + 1)`
            «for» (i = 0; i < n; i++) { skip }
                unsupported: `for` loops are not supported: write `i := 1; while i <= n do (…; i := i + 1)`
            «def» f(x):⏎  skip
                unsupported: `def` is not supported: write `proc p(val x, res y) is … end`, or `f(x) { … }`
            x := «r.fst»
                unsupported: records are not supported: use one variable for each field, such as `r_fst` and `r_snd`
            r := «(»1, 2)
                unsupported: records are not supported: use one variable for each field, such as `r_fst` and `r_snd`
            x := «*p»
                unsupported: pointers are not supported: a variable holds an integer, never an address
            x := «&y»
                unsupported: pointers are not supported: a variable holds an integer, never an address
            p«->»next := 1
                unsupported: pointers are not supported: a variable holds an integer, never an address
            if x > 0 «->» skip fi
                unsupported: guarded commands are not supported: write `if b then … else …` or `while b do …`, with `?` for a free choice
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
fn slips_in_jumps_and_arrays() {
    check(
        &[
            "goto",
            "got",
            "goto L",
            "goto 3",
            "if x > 0 goto",
            "if x > goto L\nL: skip",
            "L: skip; L: skip",
            "break;",
            "repeat",
            "until x > 0",
            "repeat skip until",
            "assert",
            "assert x",
            "A[ := 1",
            "x := A[1",
            "A [1] := 1",
            "A[1][2] := 1",
            "A[1] := 1; x := A",
            "int A; A[1] := 1",
            "int A[2]; int A[3]",
            "int A[n]",
        ],
        expect![[r#"
            «goto»
                syntax: expected a label or the name of a target after `goto`
            «got»
                syntax: expected `:=` after `got`; if this line is not code, start it with `//`
            goto «L»
                syntax: there is no target `L:`, so this jump leads nowhere
            goto «3»
                syntax: no block has the label 3 written on it, so this jump leads nowhere
            if x > 0 «goto»
                syntax: expected a label or the name of a target after `goto`
            if x > goto «L»⏎L: skip
                syntax: expected `then`, but found `L`
            L: skip; «L»: skip
                syntax: there already is a target `L:`; give this one another name
            «break»;
                syntax: this `break` is in no `while` or `repeat` loop; `halt` ends the program
            «repeat»
                syntax: this `repeat` is never closed: expected `until`
            «until x > 0»
                syntax: this `until` has no open `repeat` to belong to
            repeat skip «until»
                syntax: expected a test after `until`
            «assert»
                syntax: expected a condition, such as `x > 0`, after `assert`
            assert «x»
                unsupported: a bare number or variable as a test is not supported: write a comparison, such as `x != 0`
            A[ «:=» 1
                syntax: expected `]`, but found `:=`
            x := A[«1»
                syntax: expected `]` after `1`
            A «[»1] := 1
                syntax: an index follows its array without a space: write `A[…]`
            A[1]«[»2] := 1
                unsupported: an array has one index: write `A[i*width + j]` for `A[i][j]`
            A[1] := 1; x := «A»
                syntax: `A` is an array, so it needs an index here, as in `A[0]`
            int A; «A»[1] := 1
                syntax: `A` is a number earlier in the program, so it cannot be an array here
            int A[2]; int «A»[3]
                syntax: `A` is already declared with the size 2; give this array another name
            int A[«n»]
                syntax: expected a number as the array's size, but found `n`
        "#]],
    );
}

#[test]
fn slips_in_procedures_and_calls() {
    check(
        &[
            "p(1)",
            "wrte(x)",
            "iff(x > 0)",
            "call",
            "proc p(x) is skip end; call q(1)",
            "proc p(x) is skip end; call p(1, 2)",
            "proc p(res x) is skip end; call p(y+1)",
            "proc p() is skip end; x := p()",
            "proc p(x) is skip end; call p(1",
            "f() { return 1 } write f()",
            "proc p(val x is\n  skip\nend\ncall p(1)",
            "proc p(x)\n  skip\nend",
            "proc",
            "proc p() is skip",
            "proc p(x, x) is skip end; p(1, 2)",
            "proc p() is skip end; proc p() is skip end",
            "proc p() is proc q() is skip end end; q()",
            "while ? do (proc q() is skip end)",
            "f() {\n  skip\ng() {\n  skip\n}",
            "proc p() is goto 91 end",
            "proc p() is goto L end; L: skip",
            "proc p() is^91 skip end",
            "begin skip end^3",
            "1,2: skip",
            "if input then skip",
        ],
        expect![[r#"
            «p»(1)
                syntax: there is no procedure `p`
            «wrte»(x)
                syntax: there is no procedure `wrte`; did you mean `write`?
            «iff»(x > 0)
                syntax: expected a statement, but found `iff`; did you mean `if`?
            «call»
                syntax: expected the name of a procedure after `call`
            proc p(x) is skip end; call «q»(1)
                syntax: there is no procedure `q`; the file declares `p`
            proc p(x) is skip end; «call p(1, 2)»
                syntax: `p` takes 1 argument, but this call has 2
            proc p(res x) is skip end; call p(«y+1»)
                syntax: `x` is a `res` parameter of `p`, so this must be a variable that takes its value
            proc p() is skip end; x := «p»()
                syntax: `p` has no `return` with a value, so call it as a statement of its own
            proc p(x) is skip end; call p(«1»
                syntax: expected `,` or `)` after `1`
            f() { return 1 } write «f»()
                unsupported: a call inside an expression is not supported: write `t := f(…)` first, and use `t` here
            proc p(val x «is»⏎  skip⏎end⏎call p(1)
                syntax: expected `,` or `)`, but found `is`
            proc p(x«)»⏎  skip⏎end
                syntax: expected `is` after `)`
            «proc»
                syntax: expected the name of the procedure after `proc`
            «proc p() is» skip
                syntax: this procedure is never closed: expected `end`
            proc p(x, «x») is skip end; p(1, 2)
                syntax: `p` already has a parameter `x`
            proc p() is skip end; proc «p»() is skip end
                syntax: there already is a procedure `p`; give this one another name
            proc p() is proc «q»() is skip end end; q()
                syntax: `q` is declared inside another procedure or statement; move it to the top level
            while ? do (proc «q»() is skip end)
                syntax: `q` is declared inside another procedure or statement; move it to the top level
            f() «{»⏎  skip⏎g() {⏎  skip⏎}
                syntax: this `{` is never closed: expected `}`
            proc p() is goto «91» end
                syntax: a jump cannot lead to label 91: only calls and returns go into and out of procedures
            proc p() is goto «L» end; L: skip
                syntax: there is no target `L:` in this procedure, so this jump leads nowhere
            proc p() is^«91» skip end
                duplicate-label: label 91 is used twice; every block needs its own
            begin skip end^«3»
                syntax: this closes no procedure, so it is no block and takes no label
            1,«2»: skip
                syntax: only a call has two labels
            if «input» then skip
                unsupported: a bare variable as a test is not supported: write `input != 0`, or `?` for either outcome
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

#[test]
fn spellings_of_other_slides_get_their_advice() {
    check(
        &["ifFalse i < 10 goto 91", "go to 91", "goto (91)", "x = input()", "{x > 0}", "{true}"],
        expect![[r#"
        «ifFalse» i < 10 goto 91
            unsupported: `ifFalse` is not supported: write `if not (b) goto L`
        «go to» 91
            syntax: write `goto` as one word
        goto «(»91)
            syntax: expected a label or the name of a target, but found `(`; leave out the parentheses
        x = «input»()
            syntax: there is no procedure `input`; for a new value each time, write `?`
        {«x» > 0}
            syntax: a condition in braces is no statement: make it a comment, or write `assert` before it and no braces
        {«true»}
            syntax: a condition in braces is no statement: make it a comment, or write `assert` before it and no braces
    "#]],
    );
}
