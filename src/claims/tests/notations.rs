//! The ways in which people write claims, and what only looks like one.

use super::*;

const COUNTER: &str = "[x := 1]1; [y := 0]2; while [x < n]3 do ([x := x+1]4; [y := y-2]5)";

#[test]
fn the_textbooks_marks_follow_the_direction() {
    let comments = "// RD•(1) = {(x,1), (y,?), (a,?), (b,?)}
        // RD◦(1) = {(x,?), (y,?), (a,?), (b,?)}
        // LV•(1) = {a, b}
        // LV∘(2) = {a, b, y}
        // AE_●(1) = {a+b}";
    check_right(worked::AVAILABLE, comments, 5);
}

#[test]
fn a_late_side_square_brackets_and_italic_letters() {
    let comments = "// RD(1)_exit = {(x,1), (y,?), (a,?), (b,?)}
        // AE(2)_{entry} = {a+b}
        // AEexit(2) = [a+b, a*b]
        // AEentry(1) = []
        // 𝐴𝐸𝑒𝑥𝑖𝑡(2) = {𝑎+𝑏, 𝑎∗𝑏}
        // 𝐿𝑉_𝑒𝑛𝑡𝑟𝑦(1) = {𝑎, 𝑏}
        // RDexit(1) = [(𝑥,1), (y,?), (a,?), (b,?)]";
    check_right(worked::AVAILABLE, comments, 7);
    check(
        worked::AVAILABLE,
        "RD(1)_exit = {}",
        expect![[r#"
        «{}» `(a,?)` is missing: `a` is not assigned on the path from the start straight to here; `(b,?)` is missing: `b` is not assigned on the path from the start straight to here; `(x,1)` is missing: `x` is assigned at 1 (`x := a+b`); and 1 more
    "#]],
    );
}

#[test]
fn words_for_unknown() {
    let comments = "// CPexit(1) = {x=1, y=T, n=top}
        // CPexit(1) = {x=1, y=NAC, n ↦ ⊤}
        // CPexit(1) = [x ↦ 1, y ↦ nac]
        // CPentry(1) = T
        // CPentry(1) = top";
    check_right(COUNTER, comments, 5);
}

#[test]
fn intervals() {
    let comments = "// INTERVALentry(3) = {x=[1,∞], y=[-∞,0]}
        // Intervalentry(3) = {x=[1, +inf), y=[-oo,0]}
        // interval_entry(3) = {x ↦ (0,+∞), y ∈ (−∞, 1), n=⊤}
        // INTERVALentry(3) = [x: [1..inf], y: ]-inf;0], n: [-∞,∞]]
        // INTERVALexit(2) = {x=[1,1], y=0}";
    check_right(COUNTER, comments, 5);
    check_right("x := 1; if x < 0 then skip", "// INTERVALentry(3) = ⊥\n// INTERVALtrue(2) = {x=⊥}", 2);
}

#[test]
fn signs_zero_and_parity() {
    let comments = "// SIGNentry(3) = {x=+, y={-,0}}
        // SIGNentry(3) = {x=pos, y={0, −}, n=⊤}
        // SIGNentry(3) = {x={+}, y={neg, zero}, n={-,0,+}}
        // SIGNexit(2) = {x ↦ +, y ↦ 0}
        // ZEROexit(2) = {x=NZ, y=Z}
        // ZEROexit(2) = {x=non-zero, y=zero, n=MZ}
        // PARITYentry(3) = {y=even, x=⊤}
        // PARITYexit(2) = {x=Odd, y=Even}";
    check_right(COUNTER, comments, 8);
    check_right("x := 0; while ? do x := x+1", "// SIGNentry(2) = {x={0,+}}\n// SIGNentry(1) = ⊤", 2);
}

#[test]
fn a_wrong_value_is_told_if_it_is_safe_or_right_under_other_options() {
    let claims = "INTERVALentry(3) = {x=[1,9], y=[-∞,0]}
        INTERVALentry(3) = {x=[0,∞], y=[-∞,0]}
        INTERVALexit(1) = {x=[9,1]}
        SIGNentry(3) = {x=+}
        SIGNentry(3) = {x=+, y=-}
        PARITYexit(1) = {x=pos}";
    check(
        COUNTER,
        claims,
        expect![[r#"
        «x=[1,9]» `x=[1,9]` should be `x=[1,∞]`: `x` gets `[1,1]` at 1 (`x := 1`) on 1 → 2 → 3, but gets `[2,∞]` at 4 (`x := x+1`) on 4 → 5 → 3, and `x` is widened at 3 from `[1,2]` to `[1,∞]`
        «x=[0,∞]» `x=[0,∞]` should be `x=[1,∞]`: `x` gets `[1,1]` at 1 (`x := 1`) on 1 → 2 → 3, but gets `[2,∞]` at 4 (`x := x+1`) on 4 → 5 → 3, and `x` is widened at 3 from `[1,2]` to `[1,∞]`; the claim is safe, but less precise than the analysis
        «[9,1]» this claim cannot be read: expected a value such as `[0,9]`, `[1,∞]` or `?`, but found `[9,1]`
        «{x=+}» `y={-,0}` is missing: `y` gets `{0}` at 2 (`y := 0`) on 2 → 3, but gets `{-}` at 5 (`y := y-2`) on 5 → 3; the claim is safe, but less precise than the analysis; it is right with `--signs flat`
        «y=-» `y=-` should be `y={-,0}`: `y` gets `{0}` at 2 (`y := 0`) on 2 → 3, but gets `{-}` at 5 (`y := y-2`) on 5 → 3
        «pos» this claim cannot be read: expected a value such as `even`, `odd` or `?`, but found `pos`
    "#]],
    );
    let loop_to_ten = "x := 0; while x < 10 do x := x+1";
    check(
        loop_to_ten,
        "INTERVALentry(2) = {x=[0,∞]}",
        expect![[r#"
        «x=[0,∞]» `x=[0,∞]` should be `x=[0,10]`: `x` gets `[0,0]` at 1 (`x := 0`) on 1 → 2, but gets `[1,10]` at 3 (`x := x+1`) on 3 → 2, and `x` is widened at 2 from `[0,1]` to `[0,∞]`, and narrowed to `[0,10]`; the claim is safe, but less precise than the analysis; it is right with `--tests ignore`
    "#]],
    );
    check(
        "if p > 0 then r := 1 else r := 2; write r",
        "CPentry(4) = {r=⊤}",
        expect![[r#"
        «r=⊤» `r=⊤` should be `r={1, 2}`: `r` gets `1` at 2 (`r := 1`) on 2 → 4, but gets `2` at 3 (`r := 2`) on 3 → 4; the claim is safe, but less precise than the analysis; it is right with `--constants flat`
    "#]],
    );
    check(
        "x := y",
        "RDexit(1) = {(x,1)}",
        expect![[r#"
        «{(x,1)}» `(y,?)` is missing: `y` is not assigned on the path from the start straight to here; it is right with `--definitions-at-start none`
    "#]],
    );
}

#[test]
fn a_lookalike_gets_the_spelling_that_is_checked() {
    let claims = "AEetnry(1) = {a+b}
        EAexit(1) = {a+b}
        IN[1] = {a+b}
        OUT[B2] = {(x,1)}
        in(3) = {x, y}
        live_out_4 = {a}
        AEentry[1] = ∅
        AEentry(ℓ1) = ∅
        Avail(3) = {a+b}
        AE(3) = {a+b}
        exit_CP(2) = {x=1}
        gen(3) = {a+b}
        KILL[4] = {(a,?)}
        VBexit(4) = ?
        gen(3) = {a+b}
        kill (3) = ∅
        AEklil(4) = {a+b}";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
            «AEetnry(1)» this claim cannot be read: write it as `AEentry(1)`, or it is never checked
            «EAexit(1)» this claim cannot be read: write it as `AEexit(1)`, or it is never checked
            «IN[1]» this claim cannot be read: write it as `AEentry(1)`, or it is never checked
            «OUT[B2]» this claim cannot be read: write it as `RDexit(2)`, or it is never checked
            «in(3)» this claim cannot be read: write it as `LVentry(3)`, or it is never checked
            «live_out_4» this claim cannot be read: write it as `LVexit(4)`, or it is never checked
            «AEentry[1] = ∅» this claim cannot be read: write the block's label and `=`, as in `AEentry(1) = {…}`
            «AEentry(ℓ1) = ∅» this claim cannot be read: write the block's label and `=`, as in `AEentry(1) = {…}`
            «Avail(3)» this claim cannot be read: write it as `AEentry(3)`, or it is never checked
            «AE» this claim cannot be read: write `AEentry` for the point before the block, or `AEexit`
            «exit_CP(2)» this claim cannot be read: write it as `CPexit(2)`, or it is never checked
            «gen(3)» this claim cannot be read: write it as `AEgen(3)`, or it is never checked
            «KILL[4]» this claim cannot be read: write it as `RDkill(4)`, or it is never checked
            «gen(3)» this claim cannot be read: write it as `VBgen(3)`, or it is never checked
            «kill (3)» this claim cannot be read: write it as `VBkill(3)`, or it is never checked
            «AEklil(4)» this claim cannot be read: write it as `AEkill(4)`, or it is never checked
        "#]],
    );
}

#[test]
fn prose_and_commented_out_code_are_no_lookalikes() {
    let comments = "// int A[3] = {1, 2, 3};
        // A[3] = {1, 2, 3}
        // int in[2] = {0, 1};
        // main(1) = {a}
        // min[0] = {1}
        // sin(0) = {0}
        // values[3] = [1, 2, 3]
        // constant[2] = {1, 2}
        // fill(3) = {0}
        // x1 := {n = 3}
        // if x = 1 then { y := 2 }
        // while (i1 == 0) { skip }
        // S1 = {a, b}, and S2 = {b}
        // after step 3 the set = {a+b}
        // the loop runs for i = [1, 10]
        // dom(f) = {1, 2}
        // AE generates {a+b} at 1
        // kill(l) = {e | x in FV(e)}
        // FV(a1) = {x}
        // zero in {0, 1}
        // flow = {(1,9)}
        // init = 7
        // final = {the end}";
    let program = parse(&format!("{}\n{comments}", worked::AVAILABLE));
    assert_eq!(messages(&program, &TableOptions::default()), [""; 0]);
    assert_eq!(claims(program.syntax()).len(), 0);
}

#[test]
fn only_the_result_of_a_widening_or_an_update_counts() {
    let counter = "x := 0; while ? do x := x+1";
    let comments = "// INTERVALentry(2) = {x=[0,0]} ∇ {x=[0,1]} = {x=[0,∞]}
        // INTERVALentry(2) = {x=[-5,∞]} Δ {x=[0,∞]} = {x=[0,∞]}
        // INTERVALexit(3) = {x=[0,∞]}[x ↦ x+1] = {x=[1,∞]}";
    check_right(counter, comments, 3);
    check(
        counter,
        "INTERVALentry(2) = {x=[0,∞]} ∇ {x=[0,1]} = {x=[7,7]}",
        expect![[r#"
        «x=[7,7]» `x=[7,7]` should be `x=[0,∞]`: `x` gets `[0,0]` at 1 (`x := 0`) on 1 → 2, but gets `[1,∞]` at 3 (`x := x+1`) on 3 → 2, and `x` is widened at 2 from `[0,1]` to `[0,∞]`
    "#]],
    );
}

#[test]
fn a_claim_has_one_answer() {
    let comments = "// AEexit(1) = ? {a+b}
        // AEexit(1) = ?{a+b}
        // AEexit(1) =
        //   {a+b}
        // AEexit(1) = {a+b}, {a*b} comes later
        // AEexit(1) = {a+b} or so I think";
    check_right("x := a+b", comments, 5);
    check(
        "x := a+b",
        "AEexit(1) = {a+b} or ∅ maybe\nAEexit(1) = {a+b}, {}\nAEexit(1) = {a+b} / ∅",
        expect![[r#"
        «{a+b} or ∅» this claim cannot be read: these are two answers; give one
        «{a+b}, {}» this claim cannot be read: these are two answers; give one
        «{a+b} / ∅» this claim cannot be read: these are two answers; give one
    "#]],
    );
}

#[test]
fn an_unclosed_set_spares_the_next_claim() {
    let program = parse("x := a+b /* AEentry(1) = {\n AEexit(1) = {a+b} */");
    let options = TableOptions::default();
    let score = Checker::new(&program, &options).score(&claims(program.syntax()));
    assert_eq!((score.right, score.wrong), (1, 1));
}

#[test]
fn a_name_that_no_analysis_has_is_told_so() {
    check(
        "read a",
        "Taintexit(1) = {a}",
        expect![[r#"
            «Taintexit(1)» this claim cannot be read: no analysis is named `taint`, so it is never checked; write a name as in `LVexit(1)`
        "#]],
    );
}
