use expect_test::{Expect, expect};

use super::*;
use crate::settings::{HoverSettings, LiveAtExit, Precision, TableOptions, Unassigned};
use crate::testing::{with_cursor, worked};

fn check_with(settings: &Settings, markup: Markup, marked: &str, expected: Expect) {
    let (program, cursor) = with_cursor(marked);
    let shown = hover(&program, settings, cursor.start, markup);
    expected.assert_eq(
        &shown.map_or("none".into(), |hover| format!("«{}»\n{}\n", hover.span.of(program.text()), hover.text)),
    );
}

/// Without the block's facts.
fn check(marked: &str, expected: Expect) {
    check_with(&only(&[], TableOptions::default()), Markup::Plain, marked, expected);
}

fn only(analyses: &[&'static str], tables: TableOptions) -> Settings {
    Settings {
        tables,
        hover: HoverSettings { analyses: Some(analyses.iter().map(|name| name.to_string()).collect()) },
        ..Settings::default()
    }
}

#[test]
fn a_block_shows_every_analysis() {
    check_with(
        &Settings::default(),
        Markup::Markdown,
        &worked::AVAILABLE.replace("while", "$0while"),
        expect![[r#"
            «while [y > a+b]3 do»
            **Block 3** `y > a+b`
            ```text
            Available expressions  both   {a+b}
            Reaching definitions   both   {(a,?), (a,4), (b,?), (x,1), (x,5), (y,2)}
            Live variables         both   {a, b, y}
            Very busy expressions  entry  {a+b}
                                   exit   ∅
            Available copies       both   ∅
            Constant propagation   both   nothing known
            ```
            - Lost where paths join: `a*b` is killed at 4 (`a := a+1`) on 2 → 3 → 4 → 5 → 3.
        "#]],
    );
}

#[test]
fn entry_and_exit_have_a_line_each_where_they_differ() {
    check_with(
        &Settings::default(),
        Markup::Plain,
        &worked::AVAILABLE.replace("[a :=", "$0[a :="),
        expect![[r#"
        «[a := a+1]4»
        Block 4 `a := a+1`
        Available expressions  entry  {a+b}
                               exit   ∅
        Reaching definitions   entry  {(a,?), (a,4), (b,?), (x,1), (x,5), (y,2)}
                               exit   {(a,4), (b,?), (x,1), (x,5), (y,2)}
        Live variables         both   {a, b, y}
        Very busy expressions  entry  {a+1}
                               exit   {a+b}
        Available copies       both   ∅
        Constant propagation   both   nothing known
    "#]],
    );
}

#[test]
fn available_expressions_come_first_whatever_the_setting_lists() {
    let settings = only(&["cp", "ae", "cp"], TableOptions::default());
    check_with(
        &settings,
        Markup::Plain,
        &worked::BRANCH_CONSTANTS.replace("]3", "]$03"),
        expect![[r#"
            «if [x = 5]3

            then»
            Block 3 `x = 5`
            Available expressions  both   {1+y}
            Constant propagation   both   {y=5, z=6}
                                   true   {x=5, y=5, z=6}
                                   false  {x=?\{5}, y=5, z=6}
        "#]],
    );
}

#[test]
fn long_sets_are_cut_with_a_count() {
    let text: String = (10..50).map(|n| format!("v{n} := {n}\n")).collect();
    check_with(
        &only(&["cp"], TableOptions::default()),
        Markup::Plain,
        &(text + "$0skip"),
        expect![[r#"
            «skip»
            Block 41 `skip`
            Constant propagation  both   {v10=10, v11=11, v12=12, v13=13, v14=14,
                                          v15=15, v16=16, v17=17, v18=18, … 31 more}
        "#]],
    );
}

#[test]
fn an_available_expression_has_sources_and_a_holder() {
    check(
        &worked::AVAILABLE.replace("> a+b", "> a$0+b"),
        expect![[r#"
        «a+b»
        Expression `a+b`
        - Available: computed on every path, at 1 and 5.
        - Held by `x`.

        Block 3 `y > a+b`
    "#]],
    );
    check(
        "x := 2; y := (x+1) * (x$0+1)",
        expect![[r#"
        «x+1»
        Expression `x+1`
        - Not available: no other block computes it.
        - Already computed earlier in this block.
        - Value: `3`.

        Block 2 `y := (x+1) * (x+1)`
    "#]],
    );
}

#[test]
fn an_unavailable_expression_has_a_path() {
    check(
        &worked::AVAILABLE.replace("> a+b", "> a$0*b"),
        expect![[r#"
        «a*b»
        Expression `a*b`
        - Not available: `a*b` is killed at 4 (`a := a+1`) on 3 → 4 → 5 → 3.

        Block 3 `y > a*b`
    "#]],
    );
    check(
        "if p > 0 then x := a+b; y := a$0+b",
        expect![[r#"
        «a+b»
        Expression `a+b`
        - Not available: `a+b` is not computed on 1 → 3.

        Block 3 `y := a+b`
    "#]],
    );
    check(
        "x := a$0+b; y := a+b",
        expect![[r#"
            «a+b»
            Expression `a+b`
            - Not available: `a+b` is not computed on the path from the start straight to here.

            Block 1 `x := a+b`
        "#]],
    );
    check(
        "a := a+1; y := a$0+1",
        expect![[r#"
        «a+1»
        Expression `a+1`
        - Not available: `a+1` is killed at 1 (`a := a+1`) on 1 → 2.

        Block 2 `y := a+1`
    "#]],
    );
    check(
        &worked::COMMUTED.replace("w := x+y", "w := x$0+y"),
        expect![[r#"
        «x+y»
        Expression `x+y`
        - Not available: `x+y` is not computed on 1 → 3 → 4.
        - With operands in either order it is computed on every path, at 2 and 3.

        Block 4 `w := x+y`
    "#]],
    );
}

#[test]
fn a_long_path_keeps_its_ends_and_the_killer() {
    let skips = "skip; ".repeat(10);
    check(
        &format!("x := a+b; {skips}a := 0; {skips}y := a$0+b"),
        expect![[r#"
        «a+b»
        Expression `a+b`
        - Not available: `a+b` is killed at 12 (`a := 0`) on 1 → 2 → 3 → 4 → … → 12 → … → 20 → 21 → 22 → 23.

        Block 23 `y := a+b`
    "#]],
    );
}

#[test]
fn a_variable_says_why_it_is_not_constant() {
    check(
        &worked::SWAPPED_CONSTANTS.replace("x+y", "$0x+y"),
        expect![[r#"
            «x»
            Variable `x`
            - Value: one of `{2, 3}`.
            - Not constant: `x` gets `2` at 2 (`x := 2`) on 2 → 3 → 6, but gets `3` at 4 (`x := 3`) on 4 → 5 → 6.
            - Reaching definitions: 2 (`x := 2`), 4 (`x := 3`).
            - Not live after this block: `x` is never read again.

            Expression `x+y`
            - Not available: no other block computes it.
            - Value: one of `{4, 5, 6}`.

            Block 6 `z := x+y`
        "#]],
    );
    check(
        &worked::ONE_SIDED.replace("q := x", "q := x$0"),
        expect![[r#"
            «x»
            Variable `x`
            - Value: unknown.
            - Not constant: `x` is an unknown input on 1 → 3.
            - Reaching definitions: ? (its start value), 2 (`x := 4`).
            - Not live after this block: `x` is never read again.

            Block 3 `q := x`
        "#]],
    );
    check(
        "i := 0; while $0i < n do i := i+1",
        expect![[r#"
            «i»
            Variable `i`
            - Value: unknown.
            - Interval: `[0,∞]` (`i` is widened at 2 from `[0,1]` to `[0,∞]`).
            - Not constant: `i` gets `0` at 1 (`i := 0`) on 1 → 2, but gets an unknown value at 3 (`i := i+1`) on 3 → 2.
            - Reaching definitions: 1 (`i := 0`), 3 (`i := i+1`).
            - Live after this block: `i` is read at 3 (`i := i+1`) on 2 → 3.

            Block 2 `i < n`
        "#]],
    );
    check(
        "if x = 5 then skip else write $0x",
        expect![[r#"
            «x»
            Variable `x`
            - Value: anything except `5`.
            - Not constant: `x` is `?\{5}` when the test at 1 (`x = 5`) is false on 1 → 3.
            - Reaching definitions: ? (its start value).
            - Not live after this block: `x` is never read again.

            Block 3 `write x`
        "#]],
    );
    check(
        "if x = 5 then skip else skip; write $0x",
        expect![[r#"
            «x»
            Variable `x`
            - Value: unknown.
            - Not constant: `x` is an unknown input on 1 → 3 → 4.
            - Reaching definitions: ? (its start value).
            - Not live after this block: `x` is never read again.

            Block 4 `write x`
        "#]],
    );
}

#[test]
fn an_assigned_variable_has_its_new_value() {
    check(
        &worked::BRANCH_CONSTANTS.replace("[y := 5", "[$0y := 5"),
        expect![[r#"
            «y»
            Variable `y`
            - New value: `5`.
            - Overwrites: ? (its start value).
            - Live after this block: `y` is read at 2 (`z := 1+y`) on 1 → 2.

            Block 1 `y := 5`
        "#]],
    );
    check(
        &worked::LIVE.replace("[x:=2", "[$0x:=2"),
        expect![[r#"
            «x»
            Variable `x`
            - New value: `2`.
            - Overwrites: ? (its start value).
            - Not live after this block: on every path `x` is assigned at 3 before it is read.

            Block 1 `x:=2`
        "#]],
    );
}

#[test]
fn tests_that_go_one_way() {
    check(
        &worked::LIVE.replace("y>x", "y$0>x"),
        expect![[r#"
        «y>x»
        Expression `y>x`
        - Always true.

        Block 4 `y>x`
    "#]],
    );
    check(
        &worked::LIVE.replace("y*y", "$0y*y"),
        expect![[r#"
            «y»
            Variable `y`
            - No value: this never runs, because the test at 4 (`y>x`) is never false.
            - Reaching definitions: 2 (`y:=4`).
            - Not live after this block: `y` is never read again.

            Expression `y*y`
            - Not available: no other block computes it.

            Block 6 `z:=y*y`
        "#]],
    );
}

#[test]
fn hovers_follow_the_table_options() {
    let flat = TableOptions {
        constants: Precision::Flat,
        unassigned: Unassigned::Undef,
        live_at_exit: LiveAtExit::All,
        ..TableOptions::default()
    };
    check_with(
        &only(&[], flat),
        Markup::Plain,
        &worked::ONE_SIDED.replace("q := x", "q := $0x"),
        expect![[r#"
            «x»
            Variable `x`
            - Value: `4`.
            - Reaching definitions: ? (its start value), 2 (`x := 4`).
            - Live after this block: `x` counts as live at the end, and is not assigned on the path from here straight to the end.

            Block 3 `q := x`
        "#]],
    );
    let more = TableOptions { commutative: true, conditions: true, ..TableOptions::default() };
    let text = "if a+b > 0 then skip; if b+a $0> 0 then skip";
    check_with(
        &only(&["ae"], more),
        Markup::Plain,
        text,
        expect![[r#"
            «b+a > 0»
            Available expressions `{a+b, a+b>0}` before and after 3

            Expression `b+a>0`
            - Available: computed on every path, at 1.

            Block 3 `b+a > 0`
            Available expressions  both   {a+b, a+b>0}
        "#]],
    );
}

#[test]
fn labels_are_links_on_request() {
    let url = |span: Span| format!("file:///a (1).while#{}", span.start);
    check_with(
        &only(&[], TableOptions::default()),
        Markup::Linked(&url),
        "x := a+b; y := a$0+b",
        expect![[r#"
        «a+b»
        **Expression** `a+b`
        - Available: computed on every path, at [1](<file:///a (1).while#0>).
        - Held by `x`.

        **Block 2** `y := a+b`
    "#]],
    );
}

#[test]
fn what_an_error_leaves_open_is_not_stated_as_fact() {
    check(
        "x := 1; while p > 0 do (y := $0x",
        expect![[r#"
        «x»
        An error leaves the flow unclear, so these facts rest on a guess.

        Variable `x`
        - Value: `1`.
        - Reaching definitions: 1 (`x := 1`).
        - Live after this block: `x` is read at 3 (`y := x`) on 3 → 2 → 3.

        Block 3 `y := x`
    "#]],
    );
    check(
        "x := a+b\nwhile\n  skip\nwrite a$0+b",
        expect![[r#"
        «a+b»
        Expression `a+b`
        - Not available: `a+b` may be killed at 2 (unfinished) on 1 → 2 → 4.

        Block 4 `write a+b`
    "#]],
    );
}

#[test]
fn a_half_typed_line_still_has_a_hover() {
    let settings = only(&["ae"], TableOptions::default());
    check_with(
        &settings,
        Markup::Plain,
        "x := 1; z := a+b\ny := $0x +\nwrite y",
        expect![[r#"
            «x»
            Available expressions `{a+b}` before 3, `∅` after

            Variable `x`
            - Value: `1`.
            - Reaching definitions: 1 (`x := 1`).
            - Not live after this block: `x` is never read again.

            Block 3 `y := x +` has an error, so it may read and assign anything.
            Available expressions  entry  {a+b}
                                   exit   ∅
        "#]],
    );
    check(
        "x := 1\ny := `\nwrite $0x",
        expect![[r#"
            «x»
            Variable `x`
            - Value: unknown.
            - Not constant: `x` may get any value at 2 (`y := '`) on 2 → 3.
            - Reaching definitions: 1 (`x := 1`), 2 (`y := '`).
            - Not live after this block: `x` is never read again.

            Block 3 `write x`
        "#]],
    );
}

#[test]
fn there_is_none_outside_blocks() {
    for text in
        ["$0", "skip; // a$0", "x := /* $0 */ 1", "skip;\n $0\nskip", "int $0x;", "if a > 0 then skip el$0se skip"]
    {
        check(text, expect!["none"]);
    }
}

#[test]
fn available_expressions_are_within_the_first_five_lines_anywhere_in_a_block() {
    let broken = "x := a+b; (y := a*b; while y > a+b do a := a+1";
    for text in [worked::AVAILABLE, worked::IRREDUCIBLE, worked::FIBONACCI, broken] {
        let program = crate::testing::parse(text);
        for block in &program.graph().blocks {
            for offset in block.code_span().start..block.code_span().end {
                let shown = hover(&program, &Settings::default(), offset, Markup::Markdown).unwrap().text;
                assert!(shown.lines().take(5).any(|line| line.contains("Available expressions")), "{shown}");
            }
        }
    }
}

#[test]
fn an_interval_is_given_only_if_it_says_more_than_the_constants() {
    check(
        "i := 0; while i < 100 do i := i+1 od; write $0i",
        expect![[r#"
        «i»
        Variable `i`
        - Value: unknown.
        - Interval: `[100,100]`.
        - Not constant: `i` gets `0` at 1 (`i := 0`) on 1 → 2 → 4, but gets an unknown value at 3 (`i := i+1`) on 3 → 2 → 4.
        - Reaching definitions: 1 (`i := 0`), 3 (`i := i+1`).
        - Not live after this block: `i` is never read again.

        Block 4 `write i`
    "#]],
    );
    check(
        "(if p > 0 then i := 1 else i := 3); write $0i",
        expect![[r#"
        «i»
        Variable `i`
        - Value: one of `{1, 3}`.
        - Not constant: `i` gets `1` at 2 (`i := 1`) on 2 → 4, but gets `3` at 3 (`i := 3`) on 3 → 4.
        - Reaching definitions: 2 (`i := 1`), 3 (`i := 3`).
        - Not live after this block: `i` is never read again.

        Block 4 `write i`
    "#]],
    );
}

#[test]
fn a_block_shows_its_calling_contexts_where_they_differ() {
    let settings = only(&["cp", "lv"], TableOptions::default());
    check_with(
        &settings,
        Markup::Plain,
        &worked::TWO_CONTEXTS.replace("z*42", "$0z*42"),
        expect![[r#"
        «z»
        Variable `z`
        - Value: one of `{0, 87}`.
        - Not constant: `z` gets `{0, 87}` at 3 (`proc times(val z, res r) is`) on 3 → 1.
        - Reaching definitions: 3 (`proc times(val z, res r) is`).
        - Not live after this block: `z` is never read again.

        Expression `z*42`
        - Not available: no other block computes it.
        - Value: one of `{0, 3654}`.

        Block 1 `r := z*42`
        Live variables        entry  {z}
                              exit   {r}
        Constant propagation  entry  {z={0, 87}}
                              exit   {r={0, 3654}, z={0, 87}}
          called at [5]       entry  {z=0}
                              exit   {r=0, z=0}
          called at [7]       entry  {x=0, z=87}
                              exit   {r=3654, x=0, z=87}
    "#]],
    );
    check_with(
        &settings,
        Markup::Plain,
        &worked::TWO_CONTEXTS.replace("87, y", "87, $0y"),
        expect![[r#"
        «y»
        Variable `y`
        - New value: `3654`.
        - Overwrites: ? (its start value).
        - Not live after this block: `y` is never read again.

        Block 7 `call times(87, y)`
        Live variables        both   ∅
        Constant propagation  both   {x=0}

        Block 8 `call times(87, y)`
        Live variables        both   ∅
        Constant propagation  entry  {x=0}
                              exit   {x=0, y=3654}
    "#]],
    );
}

#[test]
fn the_path_of_a_reason_matches_its_calls_and_returns() {
    let text = "proc p() is skip end; x := 1; call p(); write x; x := 2; call p(); write x";
    check(
        &text.replacen("x := 2", "$0x := 2", 1),
        expect![[r#"
        «x»
        Variable `x`
        - New value: `2`.
        - Overwrites: 4 (`x := 1`).
        - Live after this block: `x` is read at 11 (`write x`) on 8 → 9 → 1 → 2 → 3 → 10 → 11.

        Block 8 `x := 2`
    "#]],
    );
    let confused = only(&[], TableOptions { context: 0, ..TableOptions::default() });
    check_with(
        &confused,
        Markup::Plain,
        "proc p() is skip end; $0x := 1; call p(); x := 2; call p(); write x",
        expect![[r#"
            «x»
            Variable `x`
            - New value: `1`.
            - Overwrites: ? (its start value).
            - Live after this block: no real path shows this, but with `--context 0` the analysis cannot tell some calls apart.

            Block 4 `x := 1`
        "#]],
    );
}
