//! Claims on kill, gen and the flow graph, and claims in an exercise.

use super::*;

fn exercise(text: &str) -> String {
    format!("// while-analyzer: --exercise\n{text}")
}

#[test]
fn kill_and_gen() {
    let comments = "// AEkill(4) = {a+b, a*b, a+1}, AEgen(4) = ∅
        // kill_AE(1) = {}, gen_{AE}(1) = {a+b}
        // killRD(1) = {(x,?), (x,1), (x,5)}
        // RD_gen(1) = {(x,1)}
        // LVkill(4) = {a}, LV(4)_gen = {a}
        // DOMgen(2) = {2}
        // AEexit(1) = (AEentry(1) \\ kill_AE(1)) ∪ gen_AE(1) = {a+b}";
    check_right(worked::AVAILABLE, comments, 10);
    let claims = "AEkill(4) = {a+b, a*b}
        AEkill(1) = {a+b}
        AEgen(4) = {a+1}
        AEgen(1) = {a*b}
        RDkill(1) = {(x,?), (x,5), (y,2)}
        RDgen(1) = {(x,5)}
        LVgen(3) = {a, b, x}
        SLVkill(1) = {x}
        CPgen(1) = ?";
    check(
        worked::AVAILABLE,
        claims,
        expect![[r#"
        «{a+b, a*b}» `a+1` is missing: `a` is assigned at 4 (`a := a+1`)
        «a+b» `a+b` does not belong: no variable of it is assigned at 1 (`x := a+b`)
        «a+1» `a+1` does not belong: it is computed at 4 (`a := a+1`), but that block then kills it
        «{a*b}» `a*b` does not belong: it is not computed at 1 (`x := a+b`); `a+b` is missing: it is computed at 1 (`x := a+b`)
        «{(x,?), (x,5), (y,2)}» `(y,2)` does not belong: no variable of it is assigned at 1 (`x := a+b`); `(x,1)` is missing: `x` is assigned at 1 (`x := a+b`)
        «{(x,5)}» `(x,5)` does not belong: it is not generated at 1 (`x := a+b`); `(x,1)` is missing: `x` is assigned at 1 (`x := a+b`)
        «{a, b, x}» `x` does not belong: it is not read at 3 (`y > a+b`); `y` is missing: it is read at 3 (`y > a+b`)
        «1» SLV has no kill and gen sets, since what a block does depends on what reaches it
        «1» CP has no kill and gen sets, since what a block does depends on what reaches it
    "#]],
    );
}

#[test]
fn the_flow_graph() {
    let comments = "// init = 1, final = {3}
        // init(S) = {1}
        // Final(S*) = 3
        // flow = {(1,2), (2,3), (3,4),
        //         (4,5), (5,3)}
        // the flow = a set of pairs";
    check_right(&exercise(worked::AVAILABLE), comments, 5);
    check_right(&exercise("proc p() is skip end; call p()"), "// flow = {(1,2), (2,3), (4;1), (3,5)}", 1);
    let claims = "init = 2 why?
        final = {5} why?
        flow = {(1,2), (2,3), (3,4), (4,5), (3,5), (5,9)} why?
        flow = {1, 2}";
    check(
        &exercise(worked::AVAILABLE),
        claims,
        expect![[r#"
        «2» `2` does not belong: the program does not start at 2 (`y := a*b`); `1` is missing: the program starts at 1 (`x := a+b`)
        «{5}» `5` does not belong: after 5 (`x := a+b`) comes 3; `3` is missing: the program can end after 3 (`y > a+b`)
        «{(1,2), (2,3), (3,4), (4,5), (3,5), (5,9)}» `(3,5)` does not belong: after 3 (`y > a+b`) comes 4; `(5,9)` does not belong: no block has the label 9; `(5,3)` is missing: after 5 (`x := a+b`) comes 3
        «1» this claim cannot be read: expected a pair such as `(1,2)`, but found `1`
    "#]],
    );
}

#[test]
fn an_exercise_says_why_only_where_it_is_asked() {
    let claims = "AEentry(3) = {a+b, a*b}
        AEentry(3) = {a+b, a*b} Why?, AEexit(3) = {b+a}
        AEentry(3) = {a+b} why?
        AEentry(3) = ? why?
        CPentry(3) = unreachable
        AEentry(9) = ?
        AEentry(3) = {a+";
    check(
        &exercise(worked::AVAILABLE),
        claims,
        expect![[r#"
        «{a+b, a*b}» `AEentry(3)` is wrong; for the reason, write `why?` after your answer
        «a*b» `a*b` does not belong: it is killed at 4 (`a := a+1`) on 2 → 3 → 4 → 5 → 3
        «{b+a}» `AEexit(3)` is wrong; for the reason, write `why?` after your answer
        «unreachable» `CPentry(3)` is wrong; for the reason, write `why?` after your answer
        «9» no block has the label 9
        «a+» this claim cannot be read: `a+` is not an expression
    "#]],
    );
}

#[test]
fn labels_of_the_flow_graph_follow_their_blocks() {
    let program = parse(&exercise("[skip]7; [skip]3 // init = 7, final = {3}, flow = {(7,3)}, AEgen(3) = ∅"));
    let renumbered = crate::format::formatted(&program, crate::format::Labels::Renumber).unwrap();
    assert!(renumbered.ends_with("// init = 1, final = {2}, flow = {(1,2)}, AEgen(2) = ∅\n"), "{renumbered}");
}

#[test]
fn a_reason_does_not_argue_against_its_verdict() {
    check(
        "proc p(val a) is g := a end; call p(?); call p(2); skip",
        "PARITYentry(8) = {g=odd}",
        expect![[r#"
            «g=odd» `g=odd` should be `g=even`: `g` gets a value, different from call to call, at 2 (`g := a`) on 2 → 3 → 7 → 8
        "#]],
    );
    check(
        "proc p(val a, res r) is r := a+1 end; call p(3, x)",
        "AEexit(5) = {a+1}",
        expect![[r#"
        «a+1» `a+1` does not belong: this block's scope has no variable `a`
    "#]],
    );
    check(
        "goto L; write x; L: skip",
        "RDentry(2) = {(x,?)}",
        expect![[r#"
        «(x,?)» `(x,?)` does not belong: no path leads here, so no fact arrives
    "#]],
    );
    check(
        "x := 1; write x",
        "LVkill(2) = {x}\nDOMgen(2) = {1, 2}",
        expect![[r#"
        «x» `x` does not belong: it is not assigned at 2 (`write x`)
        «1» `1` does not belong: it is not generated at 2 (`write x`)
    "#]],
    );
    let rules = "/* analysis T forward may kill([x := a]l) = {(x,k) | k in Lab} gen([x := a]l) = {(x,l)} */";
    check(
        &format!("{rules} x := 1; y := 2"),
        "Tkill(1) = {(x,1), (x,2)}",
        expect![[r#"
        «(x,2)» `(x,2)` does not belong: nothing generates it, and a kill set lists only the facts of the analysis
    "#]],
    );
}
