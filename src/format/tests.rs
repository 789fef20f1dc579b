use expect_test::{Expect, expect};
use fastrand::Rng;

use super::*;
use crate::parse::Lexer;
use crate::parse::token::TokenKind;
use crate::testing::{any_text, flow_of, on_large_stack, parse, worked};
use crate::text::Span;

#[track_caller]
fn check(text: &str, expected: Expect) {
    check_labels(Labels::Keep, text, expected);
}

#[track_caller]
fn check_labels(labels: Labels, text: &str, expected: Expect) {
    let result = formatted(&parse(text), labels).unwrap();
    expected.assert_eq(&result);
    assert_eq!(formatted(&parse(&result), labels).unwrap(), result, "not stable");
}

fn relabelled(labels: Labels, text: &str) -> String {
    apply_edits(text, &relabel(&parse(text), labels).unwrap())
}

#[test]
fn each_statement_gets_a_line_and_each_body_its_indentation() {
    check(
        worked::LIVE,
        expect![[r#"
        [x := 2]1;
        [y := 4]2;
        [x := 1]3;
        (
          if [y > x]4 then
            [z := y]5
          else
            [z := y*y]6
        );
        [x := z]7
    "#]],
    );
    check(
        worked::VERY_BUSY,
        expect![[r#"
        if [a > b]1 then (
          [x := b-a]2;
          [y := a-b]3
        ) else (
          [y := b-a]4;
          [x := a-b]5
        )
    "#]],
    );
    check(
        worked::CLOSING_WORDS,
        expect![[r#"
        x := y*z;
        m := z/n;
        while y*z > 0 do
          if z/n > l then
            z := y*z
          else
            z := y*z - 1
          end;
          m := z/n
        end
    "#]],
    );
    check(
        "program Demo(a,b);var x : int;if(a<b){print(a)}else if(!(a==b)){x=-a - -1;}else{}",
        expect![[r#"
        program Demo(a, b);
        var x : int;
        if (a < b) {
          print(a)
        } else if (!(a == b)) {
          x = -a - -1;
        } else {
        }
    "#]],
    );
    check(
        "BEGIN WHILE [ x≠0 ] ^ { 1 } DO\nBEGIN [write - x] [2] END END.",
        expect![[r#"
        BEGIN
          WHILE [x ≠ 0]^{1} DO BEGIN
            [write -x] [2]
          END
        END.
    "#]],
    );
}

#[test]
fn an_ambiguous_body_is_indented_as_it_was_read() {
    check(
        worked::AVAILABLE_PASTED,
        expect![[r#"
        [x := a+b]1;
        [y := a*b]2;
        while [y > a+b]3 do
          [a := a+1]4;
          [x := a+b]5
    "#]],
    );
    check(
        "while x > 0 do x := x - 1; y := x",
        expect![[r#"
        while x > 0 do
          x := x - 1;
        y := x
    "#]],
    );
    check(
        "if a > 0 then if b > 0 then x := 1 else x := 2",
        expect![[r#"
        if a > 0 then
          if b > 0 then
            x := 1
          else
            x := 2
    "#]],
    );
}

#[test]
fn operators_are_spaced_as_most_of_the_file_has_them() {
    check(
        "x:=a+b*c;y:=a-1;z:=a + b * c",
        expect![[r#"
        x := a+b*c;
        y := a-1;
        z := a+b*c
    "#]],
    );
    check(
        "x:=a + b*c;y:=a-1;z:=a + b",
        expect![[r#"
        x := a + b*c;
        y := a - 1;
        z := a + b
    "#]],
    );
}

#[test]
fn comments_blank_lines_and_broken_expressions_stay() {
    let text = "\n\n # top\n\n\n\nx:=1   // one\n;;y:=2/*two*/;\nwhile x>0 and // why\ny>0\ndo // loop\n(\n\n// first\nx:=0\n     // last\n\n)\n// end";
    check(
        text,
        expect![[r#"
        # top

        x := 1;   // one
        y := 2; /*two*/
        while x > 0 and // why
            y > 0 do // loop
        (
          // first
          x := 0
          // last
        )
        // end
    "#]],
    );
}

#[test]
fn labels_in_the_margin_are_aligned() {
    check(
        "9: while x > 0 do 10: x := x - 1\nwrite x",
        expect![[r#"
         9: while x > 0 do
        10:   x := x - 1
            write x
    "#]],
    );
    check_labels(
        Labels::Add,
        "9: while x > 0 do\n    x := x - 1\nwrite x",
        expect![[r#"
         9: while x > 0 do
        10:   x := x - 1
        11: write x
    "#]],
    );
    check_labels(
        Labels::Remove,
        "9: while x > 0 do 10: x := x - 1\nwrite x",
        expect![[r#"
        while x > 0 do
          x := x - 1
        write x
    "#]],
    );
    check_labels(
        Labels::Add,
        "int x = 1;\nwrite x",
        expect![[r#"
        1: int x = 1;
           [write x]2
    "#]],
    );
}

#[test]
fn a_comment_in_removed_brackets_moves_no_statement_out_of_line() {
    check_labels(
        Labels::Remove,
        "while [x > 0]1 do\n  [x := 0]2\n[/* a */ write x]3",
        expect![[r#"
        while x > 0 do
          x := 0
        /* a */
        write x
    "#]],
    );
    check_labels(
        Labels::Remove,
        "while [x > 0 # why\n]1 /* a */ do [x := 0]2;\n[write x]3",
        expect![[r#"
            while x > 0 # why
            /* a */
            do
              x := 0;
            write x
        "#]],
    );
}

#[test]
fn edits_touch_only_what_is_wrong() {
    let edits = format(&parse("x := 1;\r\nwhile x > 0 do\r\n   x:= 0 \r\n"), "  ").unwrap();
    assert_eq!(
        edits,
        [TextEdit::replace(Span::new(27, 28), ""), TextEdit::insert(29, " "), TextEdit::replace(Span::new(33, 34), "")]
    );
}

#[test]
fn a_program_with_errors_is_refused() {
    for text in ["x := ", "(skip", "[skip]1; [skip]1"] {
        assert_eq!(format(&parse(text), INDENT), Err(Refusal::HasErrors));
        assert_eq!(relabel(&parse(text), Labels::Add), Err(Refusal::HasErrors));
    }
    assert_eq!(relabel(&parse("[x := ]1"), Labels::Remove), Err(Refusal::HasErrors));
}

#[test]
fn a_result_that_reads_differently_is_caught() {
    let program = parse("while x > 0 do\n  x := 0;\n  y := 1\n");
    for wrong in [TextEdit::replace(Span::new(25, 27), ""), TextEdit::replace(Span::new(22, 23), "5")] {
        assert_eq!(reread(&program, &[wrong]).err(), Some(Refusal::ReadsDifferently));
    }
    let repeat = TextEdit::replace(Span::new(15, 16), "1");
    assert_eq!(reread(&parse("[skip]1; [skip]2"), &[repeat]).err(), Some(Refusal::ReadsDifferently));
}

#[test]
fn a_result_past_the_size_limit_is_refused() {
    on_large_stack(|| {
        let text = format!("{}{}{}", "(".repeat(1000), "skip;".repeat(10_000), ")".repeat(1000));
        assert_eq!(format(&parse(&text), INDENT), Err(Refusal::TooLarge));
    });
}

#[test]
fn new_labels_copy_the_spelling_of_the_first() {
    for (text, expected) in [
        ("[skip]^{9}; x:=1", "[skip]^{9}; [x:=1]^{10}"),
        ("[skip]⁹; [x:=1]", "[skip]⁹; [x:=1]¹⁰"),
        ("[skip] [3]; if(x>0){skip}", "[skip] [3]; if[(x>0)] [4]{[skip] [5]}"),
        ("1:  skip\n    skip", "1:  skip\n2:  skip"),
    ] {
        assert_eq!(relabelled(Labels::Add, text), expected);
    }
}

#[test]
fn removing_labels_keeps_words_apart_and_comments_in_place() {
    assert_eq!(relabelled(Labels::Remove, "if[x>0]1then[ skip /* c */]^2"), "if x>0 then skip/* c */");
}

#[test]
fn targets_stand_in_the_margin_or_on_their_own_lines() {
    check(
        worked::LIVE_WITH_GOTO,
        expect![[r#"
           a := 0
        L: b := a+1
           c := c+b
           a := b*2
           if a < N goto L
           return c
    "#]],
    );
    check(
        "Top:\n1: repeat A[i] := A[ i ]-1; if ? goto Next; return -x; Next: until -x > 0\nL: 20: goto Top; End:",
        expect![[r#"
            Top:
                1: repeat
                     A[i] := A[i]-1;
                     if ? goto Next;
                     return -x;
                     Next:
                   until -x > 0
            L: 20: goto Top;
            End:
        "#]],
    );
}

#[test]
fn procedures_are_laid_out_like_loops() {
    check(
        worked::FIBONACCI,
        expect![[r#"
        begin
          proc fib(val z, u, res v) is^1
            if [z < 3]^2 then
              [v := u+1]^3
            else (
              [call fib(z-1, u, v)]^4_5;
              [call fib(z-2, v, v)]^6_7
            )
          end^8;
          [call fib(x, 0, y)]^9_10
        end
    "#]],
    );
    check(
        "int f(int a,int b){var t;t=f(a,-b);return t;}\nproc p(val x;res y) is₁ skip end₂ 4 , 5 : p( 1,z )",
        expect![[r#"
                 int f(int a, int b) {
                   var t;
                   t = f(a, -b);
                   return t;
                 }
                 proc p(val x; res y) is₁
                   skip
                 end₂
            4,5: p(1, z)
        "#]],
    );
}

#[test]
fn jumps_follow_their_blocks() {
    let text = "[skip]7; [if ? goto ℓ7]3; [goto 3]5; L1:";
    assert_eq!(relabelled(Labels::Renumber, text), "[skip]1; [if ? goto ℓ1]2; [goto 2]3; L1:");
    assert_eq!(relabelled(Labels::Remove, text), "L1_: skip; L2: if ? goto L1_; goto L2; L1:");
    check_labels(
        Labels::Remove,
        worked::IRREDUCIBLE,
        expect![[r#"
            if p > 0 goto L4
        L2: x := a+b
            if q > 0 goto L6
        L4: y := a+b
            goto L2
        L6: write a+b
    "#]],
    );
    check_labels(
        Labels::Renumber,
        "10: while ? do\n20:   skip\nL:    goto 20\n    goto L",
        expect![[r#"
           1: while ? do
           2:   skip
        L: 3:   goto 2
           4: goto L
    "#]],
    );
}

#[test]
fn calls_and_procedures_get_all_their_labels() {
    for (text, expected) in [
        ("proc p() is [skip]¹ end; p()", "proc p() is² [skip]¹ end³; [p()]⁴₅"),
        ("f() { return 1 } int x = f()", "f()^1 { [return 1]2 }^3 4,5: int x = f()"),
        ("proc p() is\n  [skip]^1\n[p()]^2", "proc p() is^3\n  [skip]^1\nend^4\n[p()]^2_5"),
        ("while (x > 0):\n  skip", "while [(x > 0)]^1:\n  [skip]2"),
    ] {
        assert_eq!(relabelled(Labels::Add, text), expected);
    }
}

#[test]
fn claims_follow_their_blocks() {
    let text = "[x := 1]20; [y := x]10 // RDexit(10) = {(x,20), (y,10)}\n// LVexit(99) = ∅";
    assert_eq!(
        relabelled(Labels::Renumber, text),
        "[x := 1]1; [y := x]2 // RDexit(2) = {(x,1), (y,2)}\n// LVexit(99) = ∅"
    );
    assert_eq!(relabelled(Labels::Remove, text), "x := 1; y := x // RDexit(2) = {(x,1), (y,2)}\n// LVexit(99) = ∅");
}

/// A random spelling with random damage to its layout. What has no error then is a program, if another.
fn messy_programs(count: u64) -> impl Iterator<Item = Program> {
    const GAPS: [&str; 12] = [
        " ",
        "   ",
        "\n",
        "\n",
        "\n  ",
        "\n\t",
        "\n\n\n     ",
        " /* a */ ",
        " // b\n",
        "\n   # c\n ",
        "(* d\n*)",
        " ; ",
    ];
    let programs = crate::testing::seeds(count).map(|seed| {
        let (text, mut random) = (any_text(seed, 2 + seed as usize % 14), Rng::with_seed(seed));
        let (rate, mut edits, mut end) = ([0, 3, 10, 30][random.usize(..4)], Vec::new(), 0);
        for token in Lexer::new(&text, 0) {
            let is_closer = token.kind.is_closing_word() || token.kind == TokenKind::Else;
            if is_closer && random.u8(..100) < rate {
                edits.push(TextEdit::replace(token.span, ""));
            } else if random.u8(..100) < rate {
                let gap = GAPS[random.usize(..GAPS.len() - usize::from(!token.starts_line))];
                let gap = gap.replace('\n', crate::text::line_break_of(&text));
                edits.push(TextEdit::replace(Span::new(end, token.span.start), gap));
            }
            end = token.span.end;
        }
        parse(&apply_edits(&text, &edits))
    });
    let valid: Vec<_> = programs.filter(|program| !program.has_errors()).collect();
    assert!(valid.len() > crate::testing::seeds(count).count() / 2, "only {} programs are valid", valid.len());
    valid.into_iter()
}

fn comments(program: &Program) -> Vec<&str> {
    program.syntax().comments().iter().map(|comment| comment.of(program.text())).collect()
}

fn tokens(program: &Program) -> Vec<&str> {
    Lexer::new(program.text(), 0).map(|token| token.span.of(program.text())).filter(|token| *token != ";").collect()
}

#[test]
fn formatting_keeps_tokens_comments_and_flow_and_is_stable() {
    for (old, indent) in messy_programs(4000).zip([INDENT, "\t", "    "].into_iter().cycle()) {
        let edits = format(&old, indent).unwrap_or_else(|refusal| panic!("{refusal}:\n{}", old.text()));
        let new = parse(&apply_edits(old.text(), &edits));
        let both = format!("{}\n=====\n{}", old.text(), new.text());
        assert_eq!(
            (tokens(&old), comments(&old), flow_of(&old)),
            (tokens(&new), comments(&new), flow_of(&new)),
            "{both}"
        );
        assert!(!new.root().summary.has_guesses, "{both}");
        assert_eq!(format(&new, indent), Ok(Vec::new()), "{both}");
    }
}

#[test]
fn changing_labels_keeps_comments_and_flow() {
    for old in messy_programs(1500) {
        let count = old.graph().blocks.len() as u32;
        for (labels, expected) in [
            (Labels::Add, old.graph().blocks.iter().map(|block| Some(block.label)).collect::<Vec<_>>()),
            (Labels::Renumber, (1..=count).map(Some).collect()),
            (Labels::Remove, (1..=count).map(|_| None).collect()),
        ] {
            let in_place = relabel(&old, labels).map(|edits| apply_edits(old.text(), &edits));
            for result in [in_place, formatted(&old, labels)] {
                let new = parse(&result.unwrap_or_else(|refusal| panic!("{labels:?}: {refusal}:\n{}", old.text())));
                let written: Vec<_> = new.graph().blocks.iter().map(|block| block.written_label).collect();
                let (was, is) =
                    ((&expected, comments(&old), old.graph().edges()), (&written, comments(&new), new.graph().edges()));
                assert_eq!(was, is, "{}\n=====\n{}", old.text(), new.text());
            }
        }
    }
}

#[test]
fn the_spaces_that_get_a_warning_stay() {
    check(
        "x := y   % z // note\n;",
        expect![[r#"
        x := y % z; // note
    "#]],
    );
    check(
        "x := 5     % init\ny := x   % 2 + 1\nz := y --x\n--y",
        expect![[r#"
        x := 5  % init
        y := x % 2 + 1
        z := y --x
            --y
    "#]],
    );
}
