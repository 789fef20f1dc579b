//! The harness that every action and `optimize` must pass, and examples of `optimize`.

use std::collections::BTreeMap;

use expect_test::{Expect, expect};

use super::{Fresh, OptimizeError, Pass, chains, editing, optimize};
use crate::ide::actions::actions;
use crate::ide::diagnostics::Code;
use crate::interpreter::{Effect, Machine};
use crate::program::Program;
use crate::settings::Settings;
use crate::syntax::{Operator, Term, TermId, Terms};
use crate::testing::run::{Ending, run, start_value};
use crate::testing::spell::Spelling;
use crate::testing::{all_diagnostics, generate, parse, worked};
use crate::text::{apply_edits, edits_between};

const STEPS: usize = 120;

#[derive(Debug)]
struct Behaviour {
    ending: Ending,
    output: Vec<String>,
    finals: Vec<String>,
    /// How often each block ran.
    runs: BTreeMap<usize, usize>,
}

fn behaviour(program: &Program, variables: &[&str], seed: u64, steps: usize) -> Behaviour {
    let (mut output, mut runs) = (Vec::new(), BTreeMap::new());
    let record = |_, effect: &Effect, _: &Machine| {
        if let Effect::Wrote(text) = effect {
            output.push(text.clone());
        }
    };
    let (ending, machine) = run(program, seed, steps, |block, _| *runs.entry(block).or_default() += 1, record);
    let value = |name: &&str| match program.find_variable(name) {
        Some(variable) => crate::testing::run::final_value(&machine, variable),
        None => start_value(seed, name).to_string(),
    };
    Behaviour { finals: variables.iter().map(value).collect(), ending, output, runs }
}

/// The same for `a+b` and `b+a`, and in any program.
fn spelled_out(term: TermId, terms: &Terms) -> String {
    let mut operands: Vec<_> = terms[term].operands().map(|operand| spelled_out(operand, terms)).collect();
    match terms[term] {
        Term::Binary(operator, ..) => {
            if matches!(operator, Operator::Arithmetic(operator) if operator.commutes()) {
                operands.sort();
            }
            format!("({})", operands.join(operator.symbol()))
        }
        _ if operands.is_empty() => terms.print(term),
        _ => format!("~{}", operands[0]),
    }
}

fn evaluations(program: &Program, behaviour: &Behaviour, expression: &str) -> usize {
    let in_block = |block: usize| {
        program.graph().blocks[block]
            .nodes
            .iter()
            .filter(|node| spelled_out(node.term, program.terms()) == expression)
            .count()
    };
    behaviour.runs.iter().map(|(block, runs)| in_block(*block) * runs).sum()
}

/// `eliminated` is an expression that must not be evaluated more often than before.
fn assert_equivalent(before: &Program, after: &Program, eliminated: Option<String>, what: &str) {
    let context = || format!("{what}\n--- before\n{}\n--- after\n{}", before.text(), after.text()).replace('\r', "\n");
    assert!(!after.has_errors(), "{}", context());

    let comments = |program: &Program| {
        program.syntax().comments().iter().map(|span| span.of(program.text()).trim_end().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(comments(before), comments(after), "{}", context());

    let highest = before.root().summary.highest_label;
    for block in &after.graph().blocks {
        assert_eq!(block.written_label.is_some(), highest > 0, "{}", context());
        if block.label <= highest {
            let original = &before.graph().blocks[before.graph().find_label(block.label).unwrap()];
            let assigned = |block: &crate::syntax::Block, program: &Program| {
                block.assigned().map(|variable| program.terms().name(variable).to_owned())
            };
            assert_eq!(
                assigned(original, before),
                assigned(block, after),
                "label {} moved\n{}",
                block.label,
                context()
            );
        }
    }

    let variables: Vec<&str> = before
        .variables()
        .into_iter()
        .filter(|_| !before.writes())
        .map(|variable| before.terms().name(variable))
        .collect();
    for seed in 0..5 {
        let (mut old, new) =
            (behaviour(before, &variables, seed, STEPS), behaviour(after, &variables, seed, STEPS * 3));
        let took_all = |behaviour: &Behaviour, steps| behaviour.runs.values().sum::<usize>() == steps;
        if old.ending == Ending::CutOff && new.ending != Ending::CutOff {
            old = behaviour(before, &variables, seed, STEPS * 100);
            assert!(!took_all(&old, STEPS * 100), "it ends now, on input {seed}\n{}", context());
        }
        if old.ending == Ending::CutOff {
            assert!(old.output.iter().zip(&new.output).all(|(old, new)| old == new), "input {seed}\n{}", context());
            continue;
        }
        assert_eq!((&old.ending, &old.output), (&new.ending, &new.output), "input {seed}\n{}", context());
        assert!(
            old.ending != Ending::Finished || old.finals == new.finals,
            "input {seed}: {old:?} {new:?}\n{}",
            context()
        );
        if let Some(expression) = &eliminated {
            assert!(
                evaluations(after, &new, expression) <= evaluations(before, &old, expression),
                "input {seed}\n{}",
                context()
            );
        }
    }
}

fn random_program(seed: u64) -> Program {
    let size = 3 + seed as usize % 14;
    Program::new(if seed.is_multiple_of(3) { generate::untidy_text(seed, size) } else { generate::text(seed, size) })
}

fn seeds() -> std::ops::Range<u64> {
    crate::testing::seeds(2000)
}

fn optimized(text: &str, passes: &[Pass]) -> String {
    optimize(text, passes, |progress| assert!(progress.round < 60, "no end in sight for\n{text}")).unwrap().text
}

#[test]
fn every_action_keeps_what_the_program_does() {
    let mut applied: BTreeMap<String, usize> = BTreeMap::new();
    for before in seeds().map(random_program) {
        for block in &before.graph().blocks {
            for action in actions(&before, &Settings::default(), block.whole_span()) {
                let eliminated = match action.fixes {
                    Some((Code::AmbiguousBody, _)) if !action.is_preferred => continue,
                    Some((Code::RedundantExpression, span)) => {
                        block.nodes.iter().find(|node| block.place(node.span) == span)
                    }
                    _ => None,
                };
                let after = Program::new(apply_edits(before.text(), &action.edits));
                assert_equivalent(
                    &before,
                    &after,
                    eliminated.map(|node| spelled_out(node.term, before.terms())),
                    &action.title,
                );
                *applied.entry(action.title.split(' ').next().unwrap().to_owned()).or_default() += 1;
            }
        }
    }
    for verb in ["Compute", "Eliminate", "Keep", "Remove", "Replace", "Store"] {
        assert!(applied[verb] >= 20, "too few actions were tried: {applied:?}");
    }
}

#[test]
fn every_redundant_expression_and_guess_has_its_fixes() {
    for program in seeds().map(random_program) {
        for diagnostic in all_diagnostics(&program) {
            let wanted = match diagnostic.code {
                Code::RedundantExpression => 1,
                Code::AmbiguousBody => 2,
                _ => continue,
            };
            let offered = actions(&program, &Settings::default(), diagnostic.span);
            let fixes = offered.iter().filter(|action| action.fixes.is_some_and(|(code, _)| code == diagnostic.code));
            assert!(fixes.count() >= wanted, "{diagnostic:?} in\n{}", program.text().replace('\r', "\n"));
        }
    }
}

#[test]
fn optimize_keeps_what_the_program_does_and_leaves_nothing_to_do() {
    for seed in seeds() {
        let before = random_program(seed);
        let passes = if seed % 4 == 0 { &Pass::ALL[seed as usize % 5..][..1] } else { &Pass::ALL };
        let after = optimized(before.text(), passes);
        assert_equivalent(&before, &parse(&after), None, "optimize");
        assert_eq!(optimized(&after, passes), after, "from\n{}", before.text());
        assert_eq!(apply_edits(before.text(), &edits_between(before.text(), &after)), after);
    }
}

#[test]
fn optimize_copes_with_programs_of_some_size() {
    for seed in 0..12 {
        let before = parse(&generate::text(seed, 400));
        assert_equivalent(&before, &parse(&optimized(before.text(), &Pass::ALL)), None, "optimize");
    }
}

#[test]
fn shortcuts_keep_what_the_program_does() {
    let mut applied = [0; 2];
    for seed in seeds() {
        // Parts that repeat, so that there is something to reuse and to hoist.
        let [start, common, then, otherwise] =
            [0, 1, 2, 3].map(|part| Spelling::PLAIN.print(&generate::program(seed * 4 + part, 4)));
        let before =
            parse(&format!("{start};\nif p > 0 then ({common}; {then}) else ({otherwise}; {common});\n{start}"));
        let mut fresh = Fresh::new(&before);
        let shortcuts = [chains::reuse_everywhere(&before), chains::hoist_everywhere(&before, &mut fresh)];
        for (groups, count) in shortcuts.iter().zip(&mut applied).filter(|(groups, _)| !groups.is_empty()) {
            let edits =
                editing::edits(&before, &groups.concat(), &mut fresh).unwrap_or_else(|| panic!("{}", before.text()));
            assert_equivalent(&before, &parse(&apply_edits(before.text(), &edits)), None, "shortcut");
            *count += 1;
        }
    }
    assert!(applied.iter().all(|count| *count > 200), "too few were tried: {applied:?}");
}

#[test]
fn a_long_chain_takes_few_rounds() {
    let chain = |name: &str| {
        let links = (1..300).map(|link| format!("; {name}{link} := {name}{}*z", link - 1));
        format!("{name}0 := x+y{}", links.collect::<String>())
    };
    let [a, b, c] = ["a", "b", "c"].map(chain);
    for text in [
        format!("{a}; {b}"),
        format!("while p > 0 do (read x; {a}; {b}; write a299-b299)"),
        format!("if p > 0 then ({a}) else ({b})"),
        format!("if p > 0 then ({a}) else ({b}); {c}"),
    ] {
        let after = optimized(&text, &Pass::ALL);
        assert_eq!((after.matches('+').count(), after.matches('*').count()), (1, 299), "{after}");
        assert_eq!(optimized(&after, &Pass::ALL), after);
    }
}

fn check(text: &str, expected: Expect) {
    let result = optimize(text, &Pass::ALL, drop).unwrap();
    let done = result.summary.lines().filter(|line| !line.ends_with("no change"));
    expected.assert_eq(&(result.text.lines().chain(["--"]).chain(done).collect::<Vec<_>>().join("\n") + "\n"));
}

#[test]
fn copies_and_subexpressions_feed_each_other() {
    check(
        "a := y+z; u := y; c := u+z",
        expect![[r#"
        a := y+z; u := y; c := a
        --
        cse: reused a variable 1 time
        copies: replaced 1 read of a copy
    "#]],
    );
    check(
        "if p > 0 then (t1 := x+y; t2 := t1+z) else (t3 := y+x; t4 := t3+z); t5 := x+y; t6 := t5+z",
        expect![[r#"
            t7 := x+y;
            t8 := t7+z;
            if p > 0 then (t1 := t7; t2 := t8) else (t3 := t7; t4 := t8); t5 := t7; t6 := t8
            --
            cse: reused a variable 2 times
            copies: replaced 3 reads of a copy
            hoist: hoisted 2 expressions
        "#]],
    );
}

#[test]
fn a_kept_branch_keeps_its_semicolon() {
    assert_eq!(optimized("if (1 > 0) {\n  read y;\n}\nprint(y);", &Pass::ALL), "read y;\nprint(y);");
}

#[test]
fn the_worked_examples() {
    check(
        worked::AVAILABLE,
        expect![[r#"
        [x := a+b]1;
        [y := a*b]2;
        while [y > x]3 do
          [a := a+1]4;
          [x := a+b]5
        --
        cse: reused a variable 1 time
    "#]],
    );
    check(
        worked::CLOSING_WORDS,
        expect![[r#"
        x := y*z;
        m := z/n;
        t1 := x;
        while t1 > 0 do
        if m > l then
        z := t1
        else
        z := t1 - 1
        end;
        m := z/n;
        t1 := y*z
        end
        --
        cse: reused a variable 2 times, stored 1 expression for reuse
    "#]],
    );
    check(
        worked::LIVE,
        expect![[r#"
        [y:=4]2; ([z:=4]5); [x:=4]7
        --
        constants: dropped 1 test with a certain outcome, folded 2 constants
        dead-code: removed 2 useless assignments
    "#]],
    );
    check(
        worked::VERY_BUSY,
        expect![[r#"
        [t1:=b-a]6;
        [t2:=a-b]7;
        if [a>b]1 then ([x:=t1]2; [y:=t2]3) else ([y:=t1]4; [x:=t2]5)
        --
        hoist: hoisted 2 expressions
    "#]],
    );
}

#[test]
fn a_temporary_that_turns_out_useless_is_gone() {
    // `y := a/b` stays for its error until the temporary shows that it cannot have one.
    check(
        "write c/(a/b); y := a/b",
        expect![[r#"
        write c/(a/b)
        --
        cse: stored 1 expression for reuse
        dead-code: removed 1 useless assignment
        temporaries: took back 1 store with a single use
    "#]],
    );
    check(
        "while a/b > 0 do (y := a/b; read a); write a",
        expect![[r#"
        while a/b > 0 do (read a); write a
        --
        cse: stored 1 expression for reuse
        dead-code: removed 1 useless assignment
        temporaries: took back 1 store with a single use
    "#]],
    );
}

#[test]
fn errors_and_endless_loops_stay() {
    check(
        "x := 1/d; x := 0; i := 0; while p > 0 do i := i+1 od; write x",
        expect![[r#"
        x := 1/d; while p > 0 do skip od; write 0
        --
        constants: folded 1 constant
        dead-code: removed 3 useless assignments
    "#]],
    );
}

#[test]
fn it_refuses_errors_and_can_be_cancelled() {
    assert_eq!(optimize("x := ", &Pass::ALL, drop).err(), Some(OptimizeError::HasErrors));
    assert_eq!(
        crate::cancel::catch(|| true, || optimize("x := 1", &Pass::ALL, drop)).err(),
        Some(crate::cancel::Cancelled)
    );
}
