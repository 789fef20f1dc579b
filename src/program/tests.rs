//! After any edits every answer equals a fresh one, and a local edit costs a bounded amount of work.

use fastrand::Rng;

use super::Program;
use super::invariants::{assert_as_if_fresh, assert_well_formed};
use crate::ide::diagnostics::diagnostics;
use crate::settings::Settings;
use crate::testing::generate::Constructs;
use crate::testing::{all_diagnostics, any_text, generate, on_large_stack, parse};
use crate::text::{Span, line_end, line_start};
use crate::work::Work;

const FRAGMENTS: &[&str] = &[
    "",
    "",
    " ",
    "  ",
    "\t",
    "\n",
    "\r",
    ";",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "1",
    "0",
    "a",
    "x",
    "é",
    "+",
    "/",
    ":=",
    "=",
    "7:",
    "\"",
    "/*",
    "*/",
    "//",
    " if a > 0 then ",
    " while x < 3 do ",
    " else ",
    " od ",
    " fi ",
    " end ",
    " begin ",
    "\nx := a+b\n",
    " write x; ",
    "\nint k;\n",
    "% ",
    "  % n\n",
    ":",
    ",",
    "?",
    "\nT0: ",
    "\ngoto T0\n",
    " if a > 0 goto 2; ",
    "\nbreak\n",
    " repeat ",
    "\nuntil x > 0\n",
    "\nint A[3];\n",
    "A[",
    "\n{ int a = 1 }\n",
    "\n{a = 1}\n",
    " input ",
    "\nproc p() is skip end\n",
    "\np()\n",
    "^9",
    "// AEentry(2) = {a+b}\n",
];

/// Returns the edit that undoes it.
fn edit_at_random(program: &mut Program, random: &mut Rng) -> (Span, String) {
    let text = program.text();
    let [at, other] = [(); 2].map(|()| text.floor_char_boundary(random.usize(..=text.len())) as u32);
    let line =
        |at: u32| Span::new(line_start(text, at), text.ceil_char_boundary(line_end(text, at) as usize + 1) as u32);
    let operands: Vec<u32> = program
        .graph()
        .blocks
        .iter()
        .flat_map(|block| block.uses(program.terms()).map(|(_, span)| block.place(span).start))
        .collect();
    let (span, replacement) = match random.u8(..10) {
        0..=2 if !operands.is_empty() => {
            let start = operands[random.usize(..operands.len())];
            (
                Span::new(start, text.ceil_char_boundary(start as usize + 1) as u32),
                ["a", "b", "x", "y", "0", "2"][random.usize(..6)],
            )
        }
        3 => (line(at), ""),
        4 => (Span::at(line(at).start), line(other).of(text)),
        5 if random.u8(..4) == 0 => (Span::new(at.min(other), at.max(other)), ""),
        _ => (
            Span::new(at, text.ceil_char_boundary(at as usize + random.usize(..3)) as u32),
            FRAGMENTS[random.usize(..FRAGMENTS.len())],
        ),
    };
    let (replacement, removed) = (replacement.to_owned(), span.of(text).to_owned());
    program.edit(span, &replacement);
    (Span::new(span.start, span.start + replacement.len() as u32), removed)
}

#[test]
fn random_edits_give_the_answers_of_a_fresh_analysis() {
    for seed in crate::testing::seeds(100) {
        let mut random = Rng::with_seed(seed);
        // The larger ones have checkpoints, also inside loops.
        let mut program = parse(&match seed % 10 {
            0 => generate::untidy(generate::text_with(seed, 160, Constructs::random(seed).structured()), seed, 40),
            _ => generate::untidy(any_text(seed, 12), seed, 12),
        });
        for _ in 0..12 {
            let (span, undo) = edit_at_random(&mut program, &mut random);
            if random.u8(..8) > 0 {
                assert_as_if_fresh(&program);
            }
            if program.items().len() < 40 {
                assert_well_formed(&program);
            }
            if program.has_errors() && random.u8(..4) > 0 {
                program.edit(span, &undo);
                assert_as_if_fresh(&program);
            }
        }
    }
}

fn replace_first(program: &mut Program, old: &str, new: &str) {
    let start = program.text().find(old).unwrap() as u32;
    program.edit(Span::new(start, start + old.len() as u32), new);
}

#[test]
fn a_removed_definition_does_not_keep_itself_alive_round_a_loop() {
    let filler = "skip;\n".repeat(100);
    let mut program = parse(&format!("x := 1;\nwhile p > 0 do (\n{filler}x := 2;\n{filler});\nif x = 1 then skip"));
    assert_eq!(all_diagnostics(&program), []);
    replace_first(&mut program, "x := 2", "skip");
    assert_eq!(all_diagnostics(&program)[0].message, "this test is always true");
}

#[test]
fn an_edit_can_add_the_first_of_a_construct_and_remove_the_last() {
    let mut program = parse(&format!("{}skip;\n{}L:", large_text(8), large_text(8)));
    for new in ["goto L", "halt", "A[a] := 1", "a[0] := 1", "{ int a }", "% note", "f() { write a } f()", "f()"] {
        replace_first(&mut program, "skip", new);
        assert_as_if_fresh(&program);
        replace_first(&mut program, new, "skip");
        assert_as_if_fresh(&program);
        assert!(program.is_structured() && !program.has_errors(), "{new}");
    }
}

#[test]
fn a_whole_parse_can_be_cancelled() {
    assert!(crate::cancel::catch(|| true, || parse(&large_text(200))).is_err());
}

#[test]
fn obsolete_terms_are_dropped() {
    let mut program = parse("x := 100000");
    for number in 100_001..150_000 {
        program.edit(Span::new(5, 11), &number.to_string());
    }
    assert!(program.terms().len() < 25_000);
    assert_as_if_fresh(&program);
}

/// Paragraphs of six blocks, with a marker in the middle.
fn large_text(paragraphs: usize) -> String {
    let paragraph = |index: usize| {
        let marker = if index == paragraphs / 2 { "  b := a * 7;\n" } else { "" };
        format!(
            "  read a;\n{marker}  if a > b then\n    b := a + b\n  fi;\n  while a < b do\n    a := a + {}\n  od;\n  write a + b;\n",
            index % 9
        )
    };
    (0..paragraphs).map(paragraph).collect()
}

/// Items read, items paired, nodes built and blocks evaluated, for an edit and its diagnostics.
fn work_of(program: &mut Program, old: &str, new: &str) -> [usize; 4] {
    let all = [Work::ItemRead, Work::ItemPaired, Work::NodeBuilt, Work::BlockEvaluated];
    let publish = |program: &Program| diagnostics(program, &Settings::default(), Some(200));
    publish(program);
    all.map(Work::take).into_iter().for_each(drop);
    replace_first(program, old, new);
    publish(program);
    all.map(Work::take)
}

#[test]
fn a_local_edit_costs_a_bounded_amount_of_work() {
    let body = large_text(5000);
    for text in [format!("while p > 0 do\n{body}od"), format!("begin\nint a, A[];\nA[0] := ?;\n{body}end"), body] {
        let mut program = parse(&text);
        for (old, new) in [
            ("a * 7", "a * 77"),
            ("a * 77;", "a * 77;\n  b := b - 1;"),
            ("\n  b := b - 1;", ""),
            ("a * 77;", "a * 77; // note"),
            ("a * 77;", "a * 77;\n  if b > 3 then b := 3 fi;"),
            ("b > 3 then", "b >= 30 then"),
            ("\n  if b >= 30 then b := 3 fi;", ""),
        ] {
            let [read, paired, built, evaluated] = work_of(&mut program, old, new);
            // Only a new or removed opener or closer costs a pass over all of them.
            assert!(paired == 0 || old.contains("fi") != new.contains("fi"), "{new}: {paired}");
            assert!(read <= 16 && built <= 16 && evaluated <= 2500, "{new}: {read} {built} {evaluated}");
        }
    }
}

#[test]
fn editing_the_test_of_a_large_loop_keeps_its_body() {
    let mut program = parse(&format!("while p > 0 do\n{}od", large_text(5000)));
    let [read, paired, built, evaluated] = work_of(&mut program, "p > 0", "p > 100");
    assert!(read <= 4 && paired == 0 && built <= 2 && evaluated <= 100, "{read} {paired} {built} {evaluated}");
}

#[test]
fn nested_loops_are_not_exponential() {
    on_large_stack(|| {
        let opening: String = (0..100).map(|level| format!("i{level} := 0; while i{level} < 50 do (")).collect();
        let closing: String = (0..100).rev().map(|level| format!("; i{level} := i{level} + 1)")).collect();
        let program = parse(&format!("{opening}skip{closing}"));
        Work::BlockEvaluated.take();
        assert_eq!(all_diagnostics(&program), []);
        assert!(Work::BlockEvaluated.take() < 100_000);
    });
}

#[test]
fn typing_in_an_assignment_leaves_later_reaching_definitions_alone() {
    let mut program = Program::new(format!("x := 1;\n{}", "y := x;\n".repeat(5000)));
    let solve = |program: &Program| {
        drop(crate::dataflow::Solution::new(program, crate::analysis::ReachingDefinitions(Default::default())))
    };
    solve(&program);
    program.edit(Span::at(6), "+2");
    Work::BlockEvaluated.take();
    solve(&program);
    assert!(Work::BlockEvaluated.take() < 200);
}

#[test]
fn abandoned_work_leaves_nothing_wrong_behind() {
    let mut program = Program::new(crate::testing::generate::text(1, 300));
    for steps in 0..12 {
        program.edit(Span::at(0), &format!("a := {steps};\n"));
        let mut left = steps * 3;
        let is_cancelled = move || {
            left -= 1;
            left < 0
        };
        let outcome = crate::cancel::catch(is_cancelled, || super::invariants::assert_as_if_fresh(&program));
        assert!(outcome.is_err());
        super::invariants::assert_as_if_fresh(&program);
    }
}
