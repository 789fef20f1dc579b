use super::reading;
use crate::testing::generate::Constructs;
use crate::testing::spell::Spelling;
use crate::testing::{flow_of, generate, parse, worked};

#[track_caller]
pub fn check(texts: &[&str], expected: &str) {
    for text in texts {
        let program = parse(text);
        assert!(!program.has_errors(), "{text}");
        assert_eq!(reading(&program), expected, "{text}");
    }
}

fn labels(text: &str) -> Vec<u32> {
    let program = parse(text);
    assert!(!program.has_errors(), "{text}");
    program.graph().blocks.iter().map(|block| block.label).collect()
}

#[test]
fn every_spelling_of_a_random_program_reads_the_same() {
    for seed in 0..1500 {
        let constructs = if seed < 750 { Constructs::default() } else { Constructs::random(seed / 5) };
        let statements = generate::program_with(seed / 5, 1 + seed as usize / 5 % 25, constructs);
        let text = Spelling::random(seed).print(&statements);
        let (plain, spelled) = (parse(&Spelling::PLAIN.print(&statements)), parse(&text));
        assert!(!spelled.has_errors() && !spelled.root().summary.has_guesses, "{text}");
        assert_eq!((reading(&spelled), flow_of(&spelled)), (reading(&plain), flow_of(&plain)), "{text}");
    }
}

#[test]
fn flow_is_the_textbooks() {
    for (text, flow) in [
        (worked::AVAILABLE, "(1,2) (2,3) (3,4) (4,5) (5,3) final 3"),
        (worked::AVAILABLE_PASTED, "(1,2) (2,3) (3,4) (4,5) (5,3) final 3"),
        (worked::GREATEST_SOLUTION, "(1,2) (2,3) (3,2) final 2"),
        (worked::BRANCH_CONSTANTS, "(1,2) (2,3) (3,4) (3,5) (4,6) (5,6) final 6"),
        (worked::CLOSING_WORDS, "(1,2) (2,3) (3,4) (4,5) (4,6) (5,7) (6,7) (7,3) final 3"),
        ("if p > 0 then skip", "(1,2) final 1 2"),
        ("if p > 0 then () else {}; skip", "(1,2) final 2"),
        ("while p > 0 do od", "(1,1) final 1"),
        ("// nothing", "final"),
    ] {
        assert_eq!(flow_of(&parse(text)), flow, "{text}");
    }
}

#[test]
fn labels_in_any_form_and_order() {
    assert_eq!(
        labels("[skip]9; [skip]^2; [skip]^{30}; [skip]¹²; [skip] [5]\n6: skip\n[skip] 0"),
        [9, 2, 30, 12, 5, 6, 0]
    );
    assert_eq!(labels("skip; [skip]7; [skip]; 3: while x > 0 do skip"), [8, 7, 9, 3, 10]);
    assert_eq!(labels("[skip]\n4\n;\nwhile [x > 0]\n2 do [skip]\n3: skip"), [4, 2, 5, 3]);
}

#[test]
fn operators_bind_as_usual() {
    check(
        &["x := a - b - c * -d % 2", "x := ((a - b)) - ((c * (-d)) % 2)", "x ≔ a − b – c ∗ −d % 2", "x : = a-b-c·-d%2"],
        "x:=a-b-c*-d%2",
    );
    check(&["x := a - (b - c) / (d * e)"], "x:=a-(b-c)/(d*e)");
    check(&["x := a - -5 - -(5) - -(-b)"], "x:=a--5--(5)---b");
    check(
        &["if not a = b and c < 1 or true then skip", "if (!(a == b) && (c < 1)) || TRUE then skip"],
        "if not a=b and c<1 or true (skip)",
    );
    check(&["if ¬(a ≠ b ∨ a ≤ 1) ∧ (false | a ≥ 2) then skip"], "if not (a!=b or a<=1) and (false or a>=2) (skip)");
    check(&["x := a +\n  b\n  - c"], "x:=a+b-c");
}

#[test]
fn only_eleven_words_are_reserved() {
    check(
        &["done := 1; end = od + fi; read := begin; int := program * for; write := print"],
        "done:=1; end:=od+fi; read:=begin; int:=program*for; write:=print",
    );
    check(&["while done < end do done := done + 1 done"], "while done<end (done:=done+1)");
    check(&["größe := X + x + ﬁb + x' + x₁"], "größe:=X+x+fib+x'+x₁");
}

#[test]
fn input_and_output() {
    check(
        &["read x; write x+1", "x := read; print(x+1)", "READ(x); Output (x)+1", "x = read()\nwrite x+1"],
        "read x; write x+1",
    );
    check(&["print \"a; \\\" // b\"", "write('a')", "print “a”"], "write text");
}

#[test]
fn wrappers_and_declarations_are_no_blocks() {
    check(
        &[
            "begin x := 1 end",
            "BEGIN x := 1; END.",
            "program x := 1 end",
            "program Demo(a, b); x := 1",
            "program Demo;\nbegin x := 1 end",
            "program demo\nx := 1\nend",
            "int x, y; var z : int\nx := 1",
            "int x = 1;",
            "var x := 1",
            "\u{feff}/* a */ x (* b *) := # c\n 1 // d",
            ";; x\u{a0}:=\u{a0}1;;",
        ],
        "x:=1",
    );
}

#[test]
fn pseudocode_and_python_are_read() {
    check(
        &[
            "while x > 0:\n  if x = 1:\n    pass\n  else:\n    x ← 1",
            "% A comment\nwhile [x > 0]ℓ1: % another\n  if [x = 1]_2 then [skip]₃ else [x := 1]_{4}",
        ],
        "while x>0 (if x=1 (skip) else (x:=1))",
    );
    assert_eq!(labels("[skip]ℓ5; [skip]_4; [skip]₁₂; [skip]ℓ₂; [skip]_{1}"), [5, 4, 12, 2, 1]);
}

#[test]
fn then_and_do_may_be_left_out_after_parentheses() {
    check(
        &[
            "while (x > 0) if (y > 0) skip",
            "while ([x > 0]1) { if [(y > 0)]2 (skip) }",
            "while (x > 0)\n  if (y > 0)\n    skip",
        ],
        "while x>0 (if y>0 (skip))",
    );
}
