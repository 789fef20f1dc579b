mod notations;
mod questions;

use expect_test::{Expect, expect};
use fastrand::Rng;

use super::*;
use crate::facts::{State, Tables};
use crate::ide::diagnostics::{Code, diagnostics};
use crate::program::Program;
use crate::settings::Precision;
use crate::settings::{Settings, TableOptions, Unassigned};
use crate::testing::{generate, marked, parse, random_table_options, worked};

fn messages(program: &Program, options: &TableOptions) -> Vec<String> {
    let (wrong, _) = wrong_claims(program, options, usize::MAX);
    wrong.iter().map(|wrong| format!("«{}» {}", wrong.span.of(program.text()), wrong.message)).collect()
}

/// Each line of `claims` becomes a comment after the program.
fn check_with(options: &TableOptions, text: &str, claims: &str, expected: Expect) {
    let comments: String = claims.lines().map(|claim| format!("\n// {}", claim.trim())).collect();
    let lines = messages(&parse(&format!("{text}{comments}")), options).into_iter().map(|message| message + "\n");
    expected.assert_eq(&lines.collect::<String>());
}

fn check(text: &str, claims: &str, expected: Expect) {
    check_with(&TableOptions::default(), text, claims, expected);
}

/// Also makes sure that they are read as claims, and are not right for want of being checked.
fn check_right(text: &str, comments: &str, count: usize) {
    let program = parse(&format!("{text}\n{comments}"));
    assert_eq!(messages(&program, &TableOptions::default()), [""; 0]);
    let all = claims(program.syntax());
    assert_eq!(all.iter().filter(|claim| matches!(claim.answer, Answer::Set(_) | Answer::Unreachable)).count(), count);
}

#[test]
fn order_spacing_and_spelling_do_not_matter() {
    let comments = "// AEexit(2) = {a*b,a+b}
        #ae_exit ( 2 ) = { (a) + b , a × b, a∗b, }
        /* AE entry(1) = ∅, AEexit(4) = {}; AEentry(5) == Ø */
        (* LVexit(2) = {y, b, a} because all are read *)
        /** My answers:
          * RDexit(2) = {(x,1), (y, 2),
                         (a,?), (b,?)}
          * VBentry(4) = {a+1}
          */
        // Copiesexit(1) = ∅ // none
        // AEentry(3) = AEexit(2) ∩ AEexit(5) = {a+b, a*b} ∩ {a+b} = {a+b}";
    check_right(worked::AVAILABLE, comments, 10);
    let comments = r"// CPexit(6) = {y=5, w=6, z=6}
        // CPexit(6) = {x ↦ ⊤, y ↦ 5, w -> 6, z: {6}}
        // CPfalse(3) = {x=?\{5}, y=5, z=6, w=?}
        // CPfalse(3) = {x ≠ 5, y ∈ {5}, z = 6}";
    check_right(worked::BRANCH_CONSTANTS, comments, 4);
    check_right(worked::LIVE, "// CPentry(6) = unreachable\n// CPfalse(4) = ⊥", 2);
}

#[test]
fn claims_as_students_write_them() {
    let comments = "// 1. AEexit(1) = {a+b}
        // (b) AEout(1) = {a+b} and AE_{in}(1) = {} - nothing yet
        // Exercise 3: AEexit(1) = {} U {a+b} = {a+b}
        // AEexit(4) = {a+b} - {a+b, a*b} = ∅
        // AEentry(3) = AEexit(2) n AEexit(5)
        //            = {a+b, a*b} intersect {a+b}
        //            = {a+b}
        # RDexit(2) = {(x,1), (y,2),
        #              (a,?), (b,?)}
        // ======
        // CPentry(1) = ⊤";
    check_right(worked::AVAILABLE, comments, 8);
    let claims = r"AEexit(1) = {a+b} U {a*b}
        AEexit(1) = \emptyset
        AE•(1) = {}
        AEentry(3) = AEexit(2) ∩ AEexit(5)
        = {a+b,
        a*b}";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
            «{a+b} U {a*b}» this claim cannot be read: work this out, and end with `=` and one set
            «\» this claim cannot be read: expected a set such as `{a+b}`, or `∅`, or `?` for no answer yet, but found `\`
            «{}» `a+b` is missing: it is computed on every path, at 1, and not killed since
            «a*b» `a*b` does not belong: it is killed at 4 (`a := a+1`) on 2 → 3 → 4 → 5 → 3
        "#]],
    );
}

#[test]
fn prose_formulas_and_blanks_are_left_alone() {
    let comments = "// AEentry(3) is {a+b}, I think
        // AEentry(3)
        // LV exit sets are {small}
        // CP exits early: x = 5
        // AEentry(l) = ∅ if l is the initial label
        // AEentry(3) = AEexit(2) ∩ AEexit(5)
        // AEexit(1) = (AEentry(1) \\ {x+1}) ∪ {a+b}
        // AEentry(1) = ∅ ∩ AEexit(5)
        // see AEentry(3) = {nonsense}
        // AEexit(2) ∩ AEexit(5) = {a*b}
        // meet(AEexit(2), AEexit(5)) = {a*b}
        // cp(3) = 4, and the cpu is in {1, 2}
        // AEentry(3) = ?";
    check_right(worked::AVAILABLE, comments, 0);
}

#[test]
fn wrong_expressions() {
    let claims = "AEentry(3) = {a+b, a*b}
        AEentry(3) = ∅
        AEentry(1) = {a+b}
        AEexit(4) = {a+1}
        AEexit(1) = {b+a}
        AEexit(1) = {a+b, a, a-b, y > a+b, q+1}
        VBentry(3) = {a+b, a+1}
        VBexit(1) = {a+b}
        VBexit(3) = {a+b}
        VBexit(4) = {a+b}
        VBentry(4) = {a+1, a+b}";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
            «a*b» `a*b` does not belong: it is killed at 4 (`a := a+1`) on 2 → 3 → 4 → 5 → 3
            «∅» `a+b` is missing: it is computed on every path, at 1 or 5, and not killed since
            «a+b» `a+b` does not belong: it is not computed on the path from the start straight to here
            «a+1» `a+1` does not belong: it is killed at 4 (`a := a+1`)
            «{b+a}» `b+a` does not belong: the program computes `a+b`, which is the same only with the table option `commutative`; `a+b` is missing: it is computed on every path, at 1, and not killed since; it is right with `--commutative`
            «{a+b, a, a-b, y > a+b, q+1}» `a` does not belong: only expressions with an operator count; `a-b` does not belong: the program never computes it; `y > a+b` does not belong: tests count only with the table option `conditions`; and 1 more
            «a+1» `a+1` does not belong: it is not computed on the path from here straight to the end
            «{a+b}» `a*b` is missing: it is computed on every path, at 2, before anything kills it
            «a+b» `a+b` does not belong: it is not computed on the path from here straight to the end
            «a+b» `a+b` does not belong: it is killed at 4 (`a := a+1`), before it is computed, on 4 → 5
        "#]],
    );
}

#[test]
fn wrong_definitions_variables_and_copies() {
    let claims = "RDentry(3) = {(x,1), (y,2), (a,?), (a,4), (b,?)}
        RDexit(2) = {(x,1), (y,?), (y,2), (a,?), (a,4)}
        RDentry(1) = {(x,2), (x,9), (q,?), (a,?), (b,?), (x,?), (y,?)}
        LVexit(4) = {a, b, x}
        LVentry(1) = {a, b, y}";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
        «{(x,1), (y,2), (a,?), (a,4), (b,?)}» `(x,5)` is missing: `x` is assigned at 5 (`x := a+b`) and not again on 5 → 3
        «{(x,1), (y,?), (y,2), (a,?), (a,4)}» `(y,?)` does not belong: on every path `y` is last assigned at 2; `(a,4)` does not belong: `a` is not assigned on any path to here; `(b,?)` is missing: `b` is not assigned on 1 → 2
        «{(x,2), (x,9), (q,?), (a,?), (b,?), (x,?), (y,?)}» `(x,2)` does not belong: block 2 does not assign `x`; `(x,9)` does not belong: no block has the label 9; `(q,?)` does not belong: the program has no variable `q`
        «{a, b, x}» `x` does not belong: on every path `x` is assigned at 5 before it is read; `y` is missing: it is read at 3 (`y > a+b`) on 4 → 5 → 3
        «y» `y` does not belong: on every path `y` is assigned at 2 before it is read
    "#]],
    );
    let claims = "COPIESexit(1) = ∅\nCOPIESexit(3) = {(x,y), (y,x), (x,x)}";
    check(
        "x := y; if p > 0 then y := 1",
        claims,
        expect![[r#"
        «∅» `(x,y)` is missing: `x := y` is run on every path, at 1, and not killed since
        «{(x,y), (y,x), (x,x)}» `(x,y)` does not belong: `x := y` is killed at 3 (`y := 1`) on 1 → 2 → 3; `(y,x)` does not belong: `y := x` is not run on 1 → 2 → 3; `(x,x)` does not belong: a variable is no copy of itself
    "#]],
    );
}

#[test]
fn wrong_constants() {
    let claims = "CPexit(6) = {y=5, w=6}
        CPexit(6) = {x=5, y=5, z=7, w=6}
        CPtrue(3) = {x=?, y=5, z=6}
        CPexit(5) = {y=5, z=6, w=6}
        CPexit(1) = unreachable
        CPtrue(1) = ∅";
    check(
        worked::BRANCH_CONSTANTS,
        claims,
        expect![[r#"
            «{y=5, w=6}» `z=6` is missing: `z` gets `6` at 2 (`z := 1+y`) on 2 → 3 → 4 → 6; the claim is safe, but less precise than the analysis
            «{x=5, y=5, z=7, w=6}» `x=5` should be `x=?`: `x` is an unknown input on 1 → 2 → 3 → 5 → 6; `z=7` should be `z=6`: `z` gets `6` at 2 (`z := 1+y`) on 2 → 3 → 4 → 6
            «x=?» `x=?` should be `x=5`: `x` is `5` when the test at 3 (`x = 5`) is true; the claim is safe, but less precise than the analysis; it is right with `--constants flat`
            «{y=5, z=6, w=6}» `x=?\{5}` is missing: `x` is `?\{5}` when the test at 3 (`x = 5`) is false on 3 → 5; the claim is safe, but less precise than the analysis; it is right with `--constants flat`
            «unreachable» the analysis does reach this point
            «1» block 1 is no test, so it has only `entry` and `exit`
        "#]],
    );
    check(
        worked::SWAPPED_CONSTANTS,
        "CPentry(6) = {x=2, y={2,3}}",
        expect![[r#"
        «x=2» `x=2` should be `x={2, 3}`: `x` gets `2` at 2 (`x := 2`) on 2 → 3 → 6, but gets `3` at 4 (`x := 3`) on 4 → 5 → 6
    "#]],
    );
    check(
        worked::LIVE,
        "CPentry(6) = {x=1, y=4}",
        expect![[r#"
            «{x=1, y=4}» this point is `unreachable`, because the test at 4 (`y>x`) is never false; the claim is safe, but less precise than the analysis; it is right with `--constants flat`
        "#]],
    );
}

#[test]
fn the_table_options_are_in_force() {
    let options = TableOptions {
        constants: Precision::Flat,
        unassigned: Unassigned::Undef,
        commutative: true,
        conditions: true,
        live_at_exit: "x".into(),
        ..TableOptions::default()
    };
    let claims = "AEexit(1) = {1+p ≥ 0, 1+p}\nCPentry(3) = {x=4, p=UNDEF, q=⊥}\nLVexit(3) = {x}\nLVexit(3) = ∅";
    check_with(
        &options,
        "(if p+1 >= 0 then x := 4); q := x",
        claims,
        expect![[r#"
            «∅» `x` is missing: it counts as live at the end, and is not assigned on the path from here straight to the end; it is right with `--live-at-exit none`
        "#]],
    );
}

#[test]
fn malformed_claims_and_unknown_labels_say_so() {
    let claims = "AEentry(9) = ∅
        AEentry(9) = ?
        AEentry(3) = {a+b
        AEentry(3) = {a+}
        AEentry(3) = a+b
        AEentry(3) =
        AEentry(3) {a+b}
        AEentry = {a+b}
        AEentry(x) = {a+b}
        AEentry(99999999999) = ∅
        AEtrue(3) = ∅
        RDexit(1) = {x}
        RDexit(1) = {(x,y)}
        LVexit(1) = {a b}
        CPexit(1) = {x}
        CPexit(1) = {x=y}";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
            «9» no block has the label 9
            «9» no block has the label 9
            «AEentry(3) = {a+b» this claim cannot be read: expected `,` or `}`, but the claim ends there
            «a+» this claim cannot be read: `a+` is not an expression
            «a» this claim cannot be read: expected a set such as `{a+b}`, or `∅`, or `?` for no answer yet, but found `a`
            «AEentry(3) =» this claim cannot be read: expected a set such as `{a+b}`, or `∅`, or `?` for no answer yet, but the claim ends there
            «AEentry(3) {a+b}» this claim cannot be read: write the block's label and `=`, as in `AEentry(3) = {…}`
            «AEentry = {a+b}» this claim cannot be read: write the block's label and `=`, as in `AEentry(3) = {…}`
            «AEentry(x) = {a+b}» this claim cannot be read: write the block's label and `=`, as in `AEentry(3) = {…}`
            «AEentry(99999999999) = ∅» this claim cannot be read: write the block's label and `=`, as in `AEentry(3) = {…}`
            «AEtrue» this claim cannot be read: only a value analysis such as CP has `true` and `false`; write `entry` or `exit`
            «x» this claim cannot be read: expected a pair such as `(x,1)`, but found `x`
            «y» this claim cannot be read: expected a label or `?`, but found `y`
            «b» this claim cannot be read: expected `,` or `}`, but found `b`
            «}» this claim cannot be read: expected `=` and a value, but found `}`
            «y» this claim cannot be read: expected a value such as `5`, `{4, 5}` or `?`, but found `y`
        "#]],
    );
}

#[test]
fn a_huge_expression_is_refused() {
    let claim = format!("skip // AEexit(1) = {{{}a}}", "-(".repeat(100_000));
    assert!(messages(&parse(&claim), &TableOptions::default())[0].ends_with("longer than any that a program can have"));
}

#[test]
fn a_broken_file_has_only_its_malformed_claims() {
    check(
        "x := a+b; y := ",
        "AEexit(2) = {a+b}\nAEexit(7) = ∅\nAEexit(1) = {",
        expect![[r#"
            «AEexit(1) = {» this claim cannot be read: expected an expression, but the claim ends there
        "#]],
    );
}

#[test]
fn a_side_in_braces_is_no_variable() {
    let program = parse("// LV_{out}(1) = {out}");
    let variables = claims(program.syntax()).remove(0).variables;
    assert_eq!(marked(&program, variables.into_iter().map(|span| (span, ""))), "// LV_{out}(1) = {«out»}");
}

#[test]
fn labels_and_variables_have_spans() {
    let program = parse(
        "// RDexit(2) = {(x,1), (y,?)} 5 z\n# CPexit(3) = {x={1,2}, y=UNDEF}\n(* AEexit(4) = AEentry(4) ∪ {(1+a)*b} *)",
    );
    let mut spans = Vec::new();
    for claim in claims(program.syntax()) {
        spans.extend(claim.labels.iter().map(|(_, span)| *span).chain(claim.variables));
    }
    spans.sort();
    expect![[r#"
        // RDexit(«2») = {(«x»,«1»), («y»,?)} 5 z
        # CPexit(«3») = {«x»={1,2}, «y»=UNDEF}
        (* AEexit(«4») = AEentry(«4») ∪ {(1+«a»)*«b»} *)"#]]
    .assert_eq(&marked(&program, spans.into_iter().map(|span| (span, ""))));
}

#[test]
fn wrong_claims_are_diagnostics_that_count_towards_the_limit() {
    let program = parse(&format!("x := a+b; a := 1{}", "\n// AEexit(2) = {a+b}".repeat(5)));
    let shown = diagnostics(&program, &Settings::default(), Some(1));
    assert_eq!(shown.iter().map(|shown| shown.code).collect::<Vec<_>>(), [Code::WrongClaim, Code::LeftOut]);
    assert_eq!(shown[0].related[0].span.of(program.text()), "a := 1");
    assert!(shown[1].message.starts_with("4 more"));
}

#[test]
fn a_cell_of_a_table_is_a_right_claim_exactly_where_the_table_has_it() {
    for seed in 0..100 {
        let mut random = Rng::with_seed(seed);
        let (text, options) = (generate::text(seed, 10), random_table_options(&mut random));
        let program = parse(&text);
        let tables = Tables::new(&program, &options);
        let (mut right, mut wrong) = (text.clone(), text.clone());
        let mut wrong_count = 0;
        for name in crate::testing::analysis_names() {
            let mut cells: Vec<(String, State)> = Vec::new();
            for (facts, block) in
                tables.analysis(name).unwrap().facts_in(0..usize::MAX).into_iter().zip(&program.graph().blocks)
            {
                let states = [facts.entry, facts.exit].into_iter().chain(facts.branches.into_iter().flatten());
                let heads = ["entry", "exit", "true", "false"]
                    .map(|side| format!("{}{side}({})", name.to_uppercase(), block.label));
                cells.extend(heads.into_iter().zip(states));
            }
            for (head, state) in &cells {
                let (_, other) = &cells[random.usize(..cells.len())];
                right += &format!("\n// {head} = {}", state.text(program.terms()));
                wrong += &format!("\n// {head} = {}", other.text(program.terms()));
                wrong_count += usize::from(other != state);
            }
        }
        assert_eq!(messages(&parse(&right), &options), [""; 0], "{right}");
        assert_eq!(messages(&parse(&wrong), &options).len(), wrong_count, "{wrong}");
    }
}
