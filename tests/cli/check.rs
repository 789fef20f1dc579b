use expect_test::expect;

use crate::support::{Folder, LOOP, run_on};

const WARNS: &str = "x := 1;\nx := 2\n";

#[test]
fn shows_the_source_and_the_related_places() {
    run_on(LOOP, "check").is(expect![[r#"
        info[redundant-expression]: `a+b` is already computed on every path to here, at 1 and 5
         --> p.while:3:12
          |
        1 | [x := a+b]1;
          |       --- `a+b` is computed at 1
        2 | [y := a*b]2;
        3 | while [y > a+b]3 do
          |            ^^^
        4 |   [a := a+1]4;
        5 |   [x := a+b]5
          |         --- `a+b` is computed at 5

        --- standard error
        Checked 1 file: 1 note.
        --- status 0
    "#]]);
}

#[test]
fn json_has_the_fixed_fields_and_counts_characters() {
    run_on("/* 😀 */ é := 1 / 0", "check --format json").is(expect![[r#"
        {"diagnostics": [
          {"file":"p.while","code":"division-by-zero","severity":"warning","message":"division by zero","line":1,"column":14,"end_line":1,"end_column":19}
        ]}
        --- status 0
    "#]]);
    run_on("", "check --format json").is(expect![[r#"
        {"diagnostics": []}
        --- status 0
    "#]]);
}

#[test]
fn errors_fail_and_warnings_only_when_strict() {
    for (text, lenient, strict) in [("x := ", 1, 1), (WARNS, 0, 1), (LOOP, 0, 0)] {
        assert_eq!((run_on(text, "check").status, run_on(text, "check --strict").status), (lenient, strict), "{text}");
    }
}

#[test]
fn a_teacher_can_mark_the_claims_alone() {
    for (claim, codes) in [("LVexit(1) = {}", &[][..]), ("LVexit(1) = {x}", &["wrong-claim"]), ("\n[", &["syntax"])] {
        let run = run_on(format!("{WARNS}// {claim}"), "check --strict --only wrong-claim --format json");
        assert_eq!(run.diagnostics("code"), codes);
        assert_eq!(run.status, i32::from(!codes.is_empty()));
    }
    assert_eq!(run_on(WARNS, "check --only typo").status, 2);
}

#[test]
fn claims_are_checked_under_the_table_flags() {
    let text = "[x := 1]1 // LVexit(1) = {x}\n";
    assert_eq!(run_on(text, "check --format json").diagnostics("code"), ["wrong-claim"]);
    assert_eq!(run_on(text, "check --strict --live-at-exit all").status, 0);
}

#[test]
fn marks_a_folder_of_answers_in_the_order_of_their_names() {
    let folder = Folder::with("answers/b/late.WH", WARNS);
    folder.write("answers/a.while", WARNS);
    folder.write("answers/c.while", "skip");
    folder.write("answers/notes.txt", "no program");
    folder.write("answers/._a.while", "what macOS adds to an archive");
    let files = folder.run("check answers --format json").diagnostics("file");
    let files: Vec<_> = files.iter().map(|file| file.as_str().unwrap().replace('\\', "/")).collect();
    assert_eq!(files, ["answers/a.while", "answers/b/late.WH"]);
    assert_eq!(folder.run("check --strict answers").err, "Checked 3 files, of which 2 failed: 2 warnings.\n");
    Folder::new().run("check .").fails_with(2, "no *.while or *.wh file");
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let ran = Folder::with("bad.while", "x := ").run("check --format json missing.while bad.while");
    assert_eq!((ran.status, ran.diagnostics("file")), (2, vec!["bad.while".into()]));
    assert!(ran.err.contains("cannot read missing.while"));
}

#[test]
fn a_long_line_is_cut_but_its_column_is_true() {
    let filler = "q := q+1; ".repeat(300);
    run_on(format!("x := a+b; {filler}y := a+b; {filler}"), "check").is(expect![[r#"
        info[redundant-expression]: `a+b` is already computed on every path to here, at 1
         --> p.while:1:3016
          |
        1 | ...q+1; q := q+1; q := q+1; q := q+1; y := a+b; q := q+1; q := q+1; q := q+1; q := q+1; q := q+1; q := q+1; q := q+1; q := ...
          |                                            ^^^
          |
          = note: `a+b` is computed at 1 (line 1, column 6)

        --- standard error
        Checked 1 file: 1 note.
        --- status 0
    "#]]);
}

#[test]
fn prints_every_diagnostic_of_a_single_line_in_bounded_space() {
    let text = "x := 1; ".repeat(5001);
    assert_eq!(run_on(&text, "check --format json").diagnostics("column").last().unwrap(), 4999 * 8 + 1);
    let shown = run_on(&text, "check").output();
    assert_eq!(shown.matches("warning[dead-assignment]").count(), 5000);
    assert!(shown.len() < 5000 * 500);
}

#[test]
fn any_damage_to_a_file_is_shown_without_a_crash() {
    let pieces =
        ["\r", "\r\n", "\n", "\t", "é", "😀", "\u{338}", "\u{1b}[31m", "\u{2028}", "(", ")", "\"", "/*", "else", "]1"];
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(7));
    for file in 0..1000 {
        let mut text = LOOP.to_owned();
        for _ in 0..random.usize(1..6) {
            let [start, end] = [0, random.usize(..9)].map({
                let at = random.usize(..=text.len());
                move |length| at + length
            });
            let piece = pieces[random.usize(..pieces.len())].repeat(if random.u8(..30) == 0 { 900 } else { 1 });
            text.replace_range(text.floor_char_boundary(start)..text.floor_char_boundary(end), &piece);
        }
        folder.write(format!("{file}.while"), text);
    }
    let ran = folder.run("check .");
    assert!(ran.status == 1 && ran.err.starts_with("Checked 1000 files"), "{}", ran.err);
    assert_eq!(ran.out.matches("--> ").count(), folder.run("check . --format json").diagnostics("code").len());
}
