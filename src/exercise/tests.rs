use expect_test::expect;

use super::*;
use crate::claims::Score;
use crate::facts::Tables;
use crate::ide::diagnostics::diagnostics;
use crate::program::Program;
use crate::settings::{Settings, TableOptions};
use crate::testing::{analysis_names, any_text, parse, random_table_options, seeds};

const EVERYTHING: [Ask; 3] = [Ask::Flow, Ask::KillGen, Ask::Facts];

fn sheet_and_solution(program: &Program, options: &TableOptions, analyses: &[&str], ask: &[Ask]) -> [String; 2] {
    let tables = Tables::new(program, options);
    let sheet = Sheet::asking(&tables, &tables.analyses(analyses).unwrap(), ask).unwrap();
    [false, true].map(|is_solved| sheet.text(is_solved).unwrap())
}

fn random(seed: u64, blocks: usize, analyses: &[&str]) -> (Program, String) {
    let analyses = &Vec::from_iter(analyses.iter().map(|name| (*name).to_owned()));
    let draw = Draw { seed, blocks, analyses, options: &TableOptions::default(), definitions: "" };
    let (program, flaws) = random_program(&draw).unwrap();
    (program, flaws.iter().map(|flaw| format!("{flaw}\n")).collect())
}

#[test]
fn a_sheet_is_all_blank_and_its_solution_all_right() {
    for seed in seeds(12) {
        let mut options = random_table_options(&mut fastrand::Rng::with_seed(seed));
        options.unassigned = Default::default();
        let program = parse(&any_text(seed, 8));
        let [sheet, solution] =
            sheet_and_solution(&program, &options, &analysis_names(), &EVERYTHING).map(Program::new);
        let options = sheet.options_line().over(&TableOptions::default());
        let mut marker = Marker::new(&sheet, &options).unwrap();
        let total = marker.questions.len();
        assert_eq!(total, sheet.text().matches(" = ?").count());
        let [blank, solved] = [&sheet, &solution].map(|answer| marker.mark(answer));
        assert_eq!((blank.score, blank.change), (Score { blank: total, ..Score::default() }, None));
        assert_eq!(
            (solved.score, solved.change),
            (Score { right: total, ..Score::default() }, None),
            "{}",
            solution.text()
        );
        assert_eq!(sheet_and_solution(&solution, &options, &analysis_names(), &EVERYTHING)[0], sheet.text());
    }
}

#[test]
fn a_sheet_keeps_the_task_and_drops_old_answers() {
    let text = "# Task 2\r\n# while-analyzer: --conditions\r\n/* AEentry(1) = ∅ */ x := a+b # AEexit(1) = {a+b}, as computed\r\n\
                # AEgen(1) = {a+b,\r\n#   a+b}\r\n# flow = ∅\r\n# Good luck";
    let [sheet, _] = sheet_and_solution(&parse(text), &TableOptions::default(), &["ae"], &[]);
    assert_eq!(sheet.matches('\n').count(), sheet.matches("\r\n").count());
    expect![[r#"
        // while-analyzer: --exercise

        # Task 2
                             x := a+b
        # Good luck

        // Available expressions. Answer with sets {expression, ...}.
        // AEentry(1) = ?
        // AEexit(1) = ?
    "#]]
    .assert_eq(&sheet.replace('\r', ""));
}

/// Teachers hand out seeds, so this must never change.
#[test]
fn a_seed_keeps_its_program() {
    let programs = [(1, "ae"), (2, "interval"), (u64::MAX, "dom")].map(|(seed, name)| random(seed, 8, &[name]).0);
    expect![[r#"
        [b := x+y]1;
        [a := x+y]2;
        while [b > x+y]3 do (
          if [a < 5]4 then (
            [b := a+x]5
          ) else (
            [y := x+y]6
          );
          [b := b-2]7
        );
        [b := a*x]8

        [y := 0]1;
        while [y < 5]2 do (
          [y := y+2]3
        );
        if [y > n]4 then (
          [x := 1]5
        ) else (
          [b := a+b]6;
          [y := 0]7;
          [x := 3]8
        )

        [if n > 0 goto 8]1;
        [y := b-x]2;
        while [b > 3]3 do (
          [x := b-x]4;
          if [y < x]5 then (
            [y := a+x]6
          ) else (
            [x := 1]7
          );
          [b := b-2]8
        )
    "#]]
    .assert_eq(&programs.each_ref().map(Program::text).join("\n"));
}

#[test]
fn a_random_program_is_worth_solving_for_each_analysis() {
    for seed in seeds(4) {
        let blocks = [8, 10, 7, 20][seed as usize % 4];
        for analyses in analysis_names().chunks(1).chain([&["ae", "rd", "lv"][..]]) {
            let (program, flaws) = random(seed, blocks, analyses);
            assert_eq!(flaws, "", "{analyses:?}, seed {seed}:\n{}", program.text());
            assert_eq!(program.graph().blocks.len(), blocks);
            assert!(program.text().contains("while [") && program.text().contains("if ["));
            let [sheet, _] = sheet_and_solution(&program, &TableOptions::default(), analyses, &EVERYTHING);
            assert_eq!(diagnostics(&parse(&sheet), &Settings::default(), None), []);
        }
    }
}

#[test]
fn the_best_program_will_do_where_none_is_flawless() {
    let (program, flaws) = random(0, 5, &["dom"]);
    assert_eq!((program.graph().blocks.len(), flaws.as_str()), (5, "DOM needs no second pass\n"));
}

#[test]
fn only_blocks_and_flow_make_a_change() {
    let (exercise, options) =
        (parse("[x := a*b]1; while [x <= 9]2 do ([x := x+1]3; [write \"x\"]4)"), TableOptions::default());
    let mut marker = Marker::new(&exercise, &options).unwrap();
    let answers = [
        "x ≔ (a × b) // Kim\nwhile x ≤ 9 do x := x + 1; print “x” od",
        "x := b*a; while x <= 9 do (x := x+1; write \"x\")",
        "y := a*b; while x <= 9 do (x := x+1; write \"x\")",
        "x := a*b; while x <= 9 do (x := x+1; write \"y\")",
        "[x := a*b]2; while [x <= 9]1 do ([x := x+1]3; [write \"x\"]4)",
        "x := a*b; while x <= 9 do (x := x+1); write \"x\"",
        "x := a*b; if x <= 9 then (x := x+1; write \"x\")",
        "x := a*b",
    ];
    let changes = answers.map(|answer| marker.mark(&parse(answer)).change.unwrap_or("none".into()));
    expect![[r#"
        none
        block 1 differs
        block 1 differs
        block 4 differs
        block 1 differs
        the flow differs
        the flow differs
        it has 1 block, not 4"#]]
    .assert_eq(&changes.join("\n"));
}

#[test]
fn an_answer_needs_no_copy_of_the_definitions() {
    let definition = "/* analysis Set: Variables that have been assigned\n forward may gen([x := a]l) = {x} */";
    let (exercise, options) =
        (parse(&format!("{definition} x := 1\n// Setexit(1) = ?\n// Setentry(1) = ?")), TableOptions::default());
    let marked =
        Marker::new(&exercise, &options).unwrap().mark(&parse("// Setexit(1) = {x}\n// Setentry(1) =\nx := 1"));
    assert_eq!(marked.score, Score { right: 1, wrong: 0, blank: 1 });
}

#[test]
fn a_sheet_drops_the_lines_on_which_an_answer_goes_on() {
    let solved = parse("x := a+b\n// AEexit(1) =\n//   {a+b}\n//   since 1 computes a+b\n// Hand in by Friday.");
    let [sheet, _] = sheet_and_solution(&solved, &TableOptions::default(), &["ae"], &[Ask::Facts]);
    assert!(sheet.contains("x := a+b\n// Hand in by Friday.\n"), "{sheet}");
}
