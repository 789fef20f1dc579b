//! Jumps, `repeat`, assertions, `?` and arrays.

use super::spellings::check;
use crate::testing::generate::{Constructs, text_with};
use crate::testing::{flow_of, parse, worked};

#[test]
fn flow_follows_the_jumps() {
    for (text, flow) in [
        (worked::LIVE_WITH_GOTO, "(1,2) (2,3) (3,4) (4,5) (5,2) (5,6) final 6"),
        (worked::ENDLESS_COPIES, "(1,2) (2,3) (3,4) (4,1) final"),
        (worked::IRREDUCIBLE, "(1,2) (1,4) (2,3) (3,4) (3,6) (4,5) (5,2) final 6"),
        (worked::FAINT, "(1,2) (1,4) (2,3) (3,1) final 4"),
        ("if x > 0 goto L; skip; L:", "(1,2) final 1 2"),
        ("[if x > 0 goto ℓ3]1; [halt]2; [skip]3", "(1,2) (1,3) final 2 3"),
        ("if x > 0 then goto L; skip\nL: M: skip", "(1,2) (1,3) (2,4) (3,4) final 4"),
        ("if (x > 0) goto L; else skip; L: skip", "(1,2) (1,3) (2,4) (3,4) final 4"),
        ("while ? do\n  if ? goto L\n  skip\n  L:\nskip", "(1,2) (1,4) (2,1) (2,3) (3,1) final 4"),
        ("while ? do (break; continue; skip); skip", "(1,2) (1,5) (2,5) (3,1) (4,1) final 5"),
        ("repeat skip; continue; break until ?; skip", "(1,2) (2,4) (3,5) (4,1) (4,5) final 5"),
        ("repeat repeat until ? until ?", "(1,1) (1,2) (2,1) final 2"),
        ("goto L; L: (); M: begin skip end; goto M", "(1,2) (2,3) (3,2) final"),
        ("return; return 1; stop", "final 1 2 3"),
    ] {
        let program = parse(text);
        assert!(!program.has_errors(), "{text}");
        assert_eq!(flow_of(&program), flow, "{text}");
    }
}

#[test]
fn no_new_word_is_reserved() {
    check(
        &["goto := 1; halt = break; write until; repeat := input; low := return + assert; pass := stop"],
        "goto:=1; halt:=break; write until; repeat:=input; low:=return+assert; pass:=stop",
    );
    check(&["repeat until := 1 until until > 0"], "repeat (until:=1) until>0");
}

#[test]
fn assertions_and_unknown_values() {
    check(
        &["assert x > ?; assume ?", "[assert x > ?]1; ASSUME [?]2", "assert(x > ?)\nassume(?)"],
        "assert x>?; assume ?",
    );
}

#[test]
fn arrays_are_known_by_their_brackets() {
    check(
        &["A[i] := A[B[0]]; read A[1]", "low int A[3]; high int[2] B; [A[i] = A[B[0]]]1; [A[1] := read]2"],
        "assignelement A i A[B[0]]; readelement A 1",
    );
    let program = parse("int A[3], x; int[4] B; C[x] := 0");
    let describe = |name| {
        let variable = program.terms().find_variable(name).unwrap();
        (program.is_array(variable), program.array_size(variable).map(ToString::to_string))
    };
    let sized = |size: &str| (true, Some(size.to_owned()));
    assert_eq!(["A", "B", "C", "x"].map(describe), [sized("3"), sized("4"), (true, None), (false, None)]);
}

#[test]
fn only_jumps_make_a_program_unstructured() {
    assert!(!parse(worked::IRREDUCIBLE).is_structured() && !parse("repeat skip until ?").is_structured());
    for seed in 0..20 {
        assert!(parse(&text_with(seed, 20, Constructs::random(seed).structured())).is_structured());
    }
}

#[test]
fn a_body_that_is_a_jump_is_no_guess() {
    let program = parse("L1: i = i+1\nif i < 10 then goto L1 else goto L2\nL2: write i");
    assert_eq!(crate::testing::all_diagnostics(&program), []);
}
