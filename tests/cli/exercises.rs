//! The options line, `exercise` and `mark`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, LOOP, Ran, run_on};

const BRANCHES: &str = "if p > 0 then r := 1 else r := 2;\nwrite r\n";

#[test]
fn a_flag_goes_before_the_options_line_and_a_default_does_not() {
    let with_line = format!("// while-analyzer: --constants flat --live-at-exit all\n{BRANCHES}");
    for command in ["analyze --analysis cp,lv", "explain --analysis cp", "flow --analysis cp,lv"] {
        let by_flags = |flags| run_on(BRANCHES, &format!("{command} {flags}")).output();
        assert_eq!(run_on(&with_line, command).output(), by_flags("--constants flat --live-at-exit all"));
        let overridden = run_on(&with_line, &format!("{command} --constants branch")).output();
        assert_eq!(overridden, by_flags("--live-at-exit all"));
        assert_ne!(overridden, by_flags("--constants flat --live-at-exit all"));
    }
    assert_eq!(run_on(&with_line, "analyze --unassigned undef").status, 0);
}

#[test]
fn check_takes_each_files_own_line() {
    let folder =
        Folder::with("a.while", format!("// while-analyzer: --constants flat\n{BRANCHES}// CPentry(4) = {{r=⊤}}"));
    folder.write("b.while", format!("{BRANCHES}// CPentry(4) = {{r=⊤}}"));
    assert_eq!(folder.run("check a.while b.while --format json").diagnostics("file"), ["b.while"]);
}

#[test]
fn a_bad_option_is_a_warning_of_every_command() {
    let text = "// while-analyzer: --constants round --live-at-exit q\nwrite 1";
    run_on(text, "check --strict --only options").is(expect![[r#"
        warning[options]: `--constants` cannot be `round`: choose from `branch`, `sets`, `flat`
         --> p.while:1:32
          |
        1 | // while-analyzer: --constants round --live-at-exit q
          |                                ^^^^^

        warning[options]: the program has no variable `q`
         --> p.while:1:53
          |
        1 | // while-analyzer: --constants round --live-at-exit q
          |                                                     ^

        --- standard error
        Checked 1 file: 2 warnings.
        --- status 1
    "#]]);
    let ran = run_on(text, "analyze");
    assert!(ran.status == 0 && ran.err.contains("warning[options]"), "{ran:?}");
}

#[test]
fn a_sheet_has_its_options_and_a_blank_for_each_question() {
    let command = "exercise --analysis lv,cp --ask facts,flow,kill-gen --live-at-exit all";
    run_on("// while-analyzer: --constants flat\nx := 1", command).is(expect![[r#"
        // while-analyzer: --exercise --constants flat --live-at-exit all

        x := 1

        // The flow graph. Answer with a label, a set of labels, and a set of pairs (label,label).
        // init = ?
        // final = ?
        // flow = ?

        // Live variables: kill and gen. Answer with sets {variable, ...}.
        // LVkill(1) = ?
        // LVgen(1) = ?

        // Live variables. Answer with sets {variable, ...}.
        // LVentry(1) = ?
        // LVexit(1) = ?

        // Constant propagation. Answer with states {variable=value, ...}, and leave out what is unknown.
        // CPentry(1) = ?
        // CPexit(1) = ?
        --- standard error
        note: CP has no kill and gen sets to ask for
        --- status 0
    "#]]);
    run_on("x := 1", "exercise --analysis cp --ask kill-gen").fails_with(2, "nothing to ask");
    run_on("x := ", "exercise").fails_with(1, "error[syntax]");
    run_on("x := 1", "exercise --output p.while").fails_with(2, "would overwrite");
    run_on("x := 1", "exercise --blocks 9").fails_with(2, "--random");
    Folder::new().run("exercise --random --seed 1 --blocks 4").fails_with(2, "from 5 to 1000 blocks");
}

#[test]
fn an_exercise_keeps_its_own_questions() {
    let folder = Folder::with("p.while", "// while-analyzer: --exercise\nx := a+b\n// init = ?\n// LVentry(1) = ?");
    folder.run("exercise p.while --solution").is(expect![[r#"
        // while-analyzer: --exercise

        x := a+b

        // The flow graph
        // init = 1

        // Live variables
        // LVentry(1) = {a, b}
        --- status 0
    "#]]);
}

#[test]
fn a_new_seed_is_told() {
    let Ran { out, err, .. } = Folder::new().run("exercise --random");
    let seed = err.split('`').nth(1).unwrap();
    assert_eq!(Folder::new().run(&format!("exercise --random {seed}")).output(), out);
}

#[test]
fn a_sheet_carries_the_definitions_that_it_asks_about() {
    let taint = "// analysis Taint\n// forward may\n// gen([read x]l) = {x}\n// f([x := a]l) = if FV(a) ∩ S != {} then S ∪ {x} else S \\ {x}";
    let folder = Folder::with("course.while", format!("{taint}\n\n/* analysis Other forward may */"));
    folder.write("p.while", "read x; y := x");
    for program in
        ["p.while --define course.while", "--random --seed 1 --define course.while", "course.while --random --seed 1"]
    {
        let Ran { out: sheet, err, .. } = folder.run(&format!("exercise {program} --analysis taint"));
        assert!(sheet.matches(taint).count() == 1 && !sheet.contains("Other") && err.is_empty(), "{sheet}{err}");
        folder.write("sheet.while", sheet);
        folder.run("exercise sheet.while --solution --output solution.while").output();
        folder.run("check --strict sheet.while solution.while").output();
        let row = folder.run("mark sheet.while solution.while --format json").json()["answers"][0].take();
        assert!(row["right"] == row["total"] && row["total"].as_u64() >= Some(4), "{row}");
    }
}

/// The sheet asks five questions.
fn class() -> Folder {
    let questions = ["init", "AEentry(3)", "AEexit(2)", "AEexit(4)", "Stale(1)_exit"];
    let definition = "/* analysis Stale\n   forward may\n   gen([x := a]l) = {x}\n*/\n";
    let file = |answers: [&str; 5]| {
        let claims = questions.iter().zip(answers).map(|(question, answer)| format!("// {question} = {answer}\n"));
        format!("// while-analyzer: --exercise\n{definition}{LOOP}{}", claims.collect::<String>())
    };
    let right = file(["1", "{a+b}", "{a*b, a+b}", "∅", "{x}"]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();

    let folder = Folder::with("sheet.while", file(["?"; 5]));
    let hand_in = |name: &str, content: &[u8]| folder.write(format!("class/{name}"), content);
    hand_in("right.while", right.as_bytes());
    hand_in("untouched.while", file(["?"; 5]).as_bytes());
    hand_in("mixed.txt", file(["1", "{a+b, a*b}", "{a+b", "?", "{x}"]).as_bytes());
    hand_in("no-claims.while", LOOP.as_bytes());
    hand_in("no-program", right.replace(LOOP, "").as_bytes());
    hand_in("empty.while", b"");
    hand_in(
        "twice-alike.while",
        format!("{right}// AEentry(3) = {{ a + b }}\n// AEexit(2) = ?\n// AEexit(1) = ∅").as_bytes(),
    );
    hand_in("twice-unlike.while", format!("{right}// AEentry(3) = ∅").as_bytes());
    hand_in(
        "edited/program.while",
        right.replace("a := a+1", "c := a+1").replace("= {a+b}", "= {a+b, a*b}").as_bytes(),
    );
    hand_in("edited/layout.while", right.replace(" := ", "≔").replace("// while-analyzer: --exercise", "").as_bytes());
    hand_in(
        "edited/options.while",
        right.replace("--exercise", "--exercise --commutative").replace("= {a+b}", "= {b+a}").as_bytes(),
    );
    hand_in("edited/definition.while", right.replace("{x}", "{}").as_bytes());
    hand_in("saved/as/bom-crlf.while", format!("\u{feff}{}", right.replace('\n', "\r\n")).as_bytes());
    hand_in("saved/as/cr.while", right.replace('\n', "\r").as_bytes());
    hand_in("saved/utf16.txt", &utf16(&format!("\u{feff}{right}")));
    hand_in("saved/utf16-unmarked.txt", &utf16(&right));
    hand_in(
        "saved/windows-1252.txt",
        &Vec::from_iter(right.replace('∅', "Ø").chars().map(|character| character as u8)),
    );
    hand_in("other/scan.pdf", b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n");
    hand_in("other/photo.while", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    hand_in("other/huge.while", right.as_bytes());
    std::fs::File::options()
        .write(true)
        .open(folder.path("class/other/huge.while"))
        .unwrap()
        .set_len(17 << 20)
        .unwrap();
    hand_in(".DS_Store", b"\0");
    hand_in(".git/config", b"");
    folder
}

#[test]
fn a_class_is_marked_whatever_it_hands_in() {
    let mut ran = class().run("mark sheet.while class");
    ran.out = ran.out.replace('\\', "/");
    ran.is(expect![[r#"
        file                            right  wrong  blank  total  status
        ──────────────────────────────  ─────  ─────  ─────  ─────  ────────────────────────────────────
        class/edited/definition.while   4      1      0      5      marked
        class/edited/layout.while       5      0      0      5      marked
        class/edited/options.while      4      1      0      5      marked
        class/edited/program.while      4      1      0      5      changed: block 4 differs
        class/empty.while               0      0      5      5      changed: it has 0 blocks, not 5
        class/mixed.txt                 2      2      1      5      marked
        class/no-claims.while           0      0      5      5      marked
        class/no-program                5      0      0      5      changed: it has 0 blocks, not 5
        class/other/huge.while          0      0      5      5      unreadable: it is larger than 16 MiB
        class/other/photo.while         0      0      5      5      unreadable: it is no text
        class/other/scan.pdf            0      0      5      5      unreadable: it is a PDF
        class/right.while               5      0      0      5      marked
        class/saved/as/bom-crlf.while   5      0      0      5      marked
        class/saved/as/cr.while         5      0      0      5      marked
        class/saved/utf16-unmarked.txt  5      0      0      5      marked
        class/saved/utf16.txt           5      0      0      5      marked
        class/saved/windows-1252.txt    5      0      0      5      marked
        class/twice-alike.while         5      0      0      5      marked
        class/twice-unlike.while        4      1      0      5      marked
        class/untouched.while           0      0      5      5      marked

        most often wrong  right  wrong  blank
        ────────────────  ─────  ─────  ─────
        AEentry(3)        10     4      3
        AEexit(2)         13     1      3
        Staleexit(1)      13     1      3
        --- status 0
    "#]]);
}

#[test]
fn marks_for_a_spreadsheet_or_a_script() {
    let folder = class();
    folder.write("=SUM(1,2).while", folder.read("class/mixed.txt"));
    folder.run("mark sheet.while =SUM(1,2).while class/other/scan.pdf --format csv").is(expect![[r#"
        file,status,right,wrong,blank,total
        "'=SUM(1,2).while",marked,2,2,1,5
        class/other/scan.pdf,unreadable,0,0,5,5
        --- status 0
    "#]]);
    let row = json!({"file": "class/mixed.txt", "status": "marked", "right": 2, "wrong": 2, "blank": 1, "total": 5});
    assert_eq!(folder.run("mark sheet.while class/mixed.txt --format json").json(), json!({"answers": [row]}));
}

#[test]
fn an_answer_in_utf32_is_marked_in_either_byte_order() {
    let folder = class();
    let text = format!("\u{feff}{}", String::from_utf8(folder.read("class/right.while")).unwrap());
    for bytes_of in [u32::to_le_bytes, u32::to_be_bytes] {
        folder.write("wide.txt", Vec::from_iter(text.chars().map(u32::from).flat_map(bytes_of)));
        let row = json!({"file": "wide.txt", "status": "marked", "right": 5, "wrong": 0, "blank": 0, "total": 5});
        assert_eq!(folder.run("mark sheet.while wide.txt --format json").json(), json!({"answers": [row]}));
    }
}

#[test]
fn the_teachers_own_slips_are_errors() {
    let folder = Folder::with("sheet.while", "skip // AEexit(1) = ?");
    folder.write("plain.while", "skip");
    folder.write("odd.while", "skip // AEexit(2) = ?");
    folder.run("mark plain.while sheet.while").fails_with(2, "plain.while has no claims");
    folder.run("mark odd.while sheet.while").fails_with(1, "no block has the label 2");
    folder.run("mark sheet.while plain.while --output plain.while").fails_with(2, "would overwrite");
    let ran = folder.run("mark sheet.while nobody.while plain.while --format csv");
    assert!(ran.status == 2 && ran.err.contains("nobody.while") && ran.out.contains("plain.while,marked"), "{ran:?}");
}

#[test]
#[cfg(unix)]
fn what_is_no_plain_file_is_listed_and_not_opened() {
    let folder = Folder::with("sheet.while", "skip // AEexit(1) = ?");
    folder.write("class/z.while", "skip // AEexit(1) = ∅");
    std::os::unix::fs::symlink("nowhere", folder.path("class/dangling")).unwrap();
    std::os::unix::fs::symlink(".", folder.path("class/circle")).unwrap();
    assert!(folder.command("mkfifo").arg("class/pipe").status().unwrap().success());
    folder.run("mark sheet.while class --format csv").is(expect![[r#"
        file,status,right,wrong,blank,total
        class/circle,unreadable,0,0,1,1
        class/dangling,unreadable,0,0,1,1
        class/pipe,unreadable,0,0,1,1
        class/z.while,marked,1,0,0,1
        --- status 0
    "#]]);
}

fn handouts() -> Vec<String> {
    let odd = "// 50% of a_b & {c} \\ ~ ^ $\nϕ′ ≔ ϵ × α;\n\tif ϕ′ ⩾ 1 then счёт := 数 + 1";
    let folder = Folder::with("loop.while", LOOP);
    folder.write("odd.while", odd);
    let commands = [
        "loop.while --analysis ae,rd,cp --ask flow,kill-gen,facts --constants flat",
        "odd.while --analysis vb,interval",
        "--random --seed 1 --blocks 40 --analysis rd",
    ];
    let latex = |command| {
        ["", "--solution"]
            .map(|flag| folder.run(&format!("exercise {command} --format latex --standalone {flag}")).output())
    };
    commands.into_iter().flat_map(latex).collect()
}

#[test]
fn a_handout_has_the_answers_only_in_its_solution() {
    let documents = handouts();
    assert!(documents.iter().all(|document| document.is_ascii()));
    for spoiler in [r"\{a+b, a*b\}", r"\{(1,2), (2,3)", r"\begin{tikzpicture}"] {
        assert!(!documents[0].contains(spoiler) && documents[1].contains(spoiler), "{spoiler}");
    }
    assert!(documents[2].contains(r"\begin{tikzpicture}") && documents[2].contains("]3"));
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_a_handout_within_the_page() {
    for document in handouts() {
        let folder = Folder::with("p.tex", document);
        Ran::of(folder.command("pdflatex").args(["-interaction=batchmode", "p.tex"]).spawn().unwrap()).output();
        let log = String::from_utf8_lossy(&folder.read("p.log")).into_owned();
        assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn each_answer_has_one_row_and_a_name_of_its_own() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::with("sheet.while", "skip // AEexit(1) = ?");
    for name in [&b"class/M\xfcller"[..], b"class/M\xf6ller", b"class/kim"] {
        folder.write(std::ffi::OsStr::from_bytes(name), "skip");
    }
    expect![[r#"
        file,status,right,wrong,blank,total
        class/M\xF6ller,marked,0,0,1,1
        class/M\xFCller,marked,0,0,1,1
        class/kim,marked,0,0,1,1
    "#]]
    .assert_eq(&folder.run("mark sheet.while class class/kim --format csv").output().replace('\r', ""));
}
