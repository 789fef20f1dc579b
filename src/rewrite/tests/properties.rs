//! Every action and `optimize` on random programs.

use std::collections::BTreeMap;

use super::harness::{assert_equivalent, optimized, spelled_out};
use crate::format::{Labels, formatted};
use crate::ide::actions::actions;
use crate::ide::diagnostics::Code;
use crate::program::Program;
use crate::rewrite::{Fresh, Pass, chains, editing, has_own_code};
use crate::settings::Settings;
use crate::testing::generate::{self, Constructs};
use crate::testing::procedures::{self, Recursion};
use crate::testing::spell::Spelling;
use crate::testing::{all_diagnostics, parse};
use crate::text::{TextEdit, apply_edits, edits_between};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Language {
    Textbook,
    AnyFlow,
    Recursive,
}

const LANGUAGES: [Language; 3] = [Language::Textbook, Language::AnyFlow, Language::Recursive];

fn random_program(seed: u64) -> (Language, Program) {
    let (language, seed) = (LANGUAGES[seed as usize % 3], seed / 3);
    let (size, constructs) = (3 + seed as usize % 14, Constructs::random(seed));
    let text = match language {
        Language::Textbook => generate::text(seed, size),
        Language::AnyFlow => generate::text_with(seed, size + 2, constructs),
        Language::Recursive => procedures::text(seed, size + 4, constructs, Recursion::Mutual),
    };
    let program = match seed % 5 {
        0 | 3 => Program::new(generate::untidy(text, seed, size)),
        1 => jumping_to_labels(Program::new(text)),
        _ => Program::new(text),
    };
    (language, program)
}

/// Labels all blocks, and has each jump name the label of the block that it leads to.
fn jumping_to_labels(program: Program) -> Program {
    if program.syntax().jumps().gotos.is_empty() {
        return program;
    }
    let program = Program::new(formatted(&program, Labels::Add).unwrap());
    let graph = program.graph();
    let edits = program.syntax().jumps().gotos.iter().filter_map(|goto| {
        let edges = graph.edges_from(graph.block_from_item(goto.item as usize));
        let target = &graph.blocks[edges.iter().find(|edge| edge.outcome != Some(false))?.to];
        (!target.action.is_linkage()).then(|| TextEdit::replace(goto.span, target.label.to_string()))
    });
    Program::new(apply_edits(program.text(), &edits.collect::<Vec<_>>()))
}

fn seeds() -> std::ops::Range<u64> {
    crate::testing::seeds(900)
}

#[test]
fn every_action_keeps_what_the_program_does() {
    let mut applied: BTreeMap<(Language, String), u64> = BTreeMap::new();
    for (language, before) in seeds().map(random_program) {
        for block in &before.graph().blocks {
            for action in actions(&before, &Settings::default(), block.whole_span()) {
                let eliminated = match action.fixes {
                    Some((Code::AmbiguousSpelling, _)) => continue,
                    Some((Code::AmbiguousBody, _)) if !action.is_preferred => continue,
                    Some((Code::RedundantExpression, span)) => {
                        block.nodes.iter().find(|node| block.place(node.span) == span)
                    }
                    _ => None,
                };
                let after = Program::new(apply_edits(before.text(), &action.edits));
                let eliminated = eliminated.map(|node| spelled_out(node.term, before.terms()));
                assert_equivalent(&before, &after, eliminated, &action.title);
                *applied.entry((language, action.title.split(' ').next().unwrap().to_owned())).or_default() += 1;
            }
        }
    }
    println!("{applied:?}");
    for language in LANGUAGES {
        for verb in ["Compute", "Eliminate", "Keep", "Remove", "Replace", "Store"] {
            let count = applied.get(&(language, verb.to_owned())).copied().unwrap_or(0);
            assert!(count >= seeds().end / 200, "too few actions were tried: {applied:?}");
        }
    }
}

#[test]
fn every_guess_and_nearly_every_redundant_expression_has_its_fixes() {
    let (mut redundant, mut without_fix) = (0, 0);
    for (language, program) in seeds().map(random_program) {
        for diagnostic in all_diagnostics(&program) {
            let wanted = match diagnostic.code {
                Code::RedundantExpression => 1,
                Code::AmbiguousBody if language == Language::Textbook => 2,
                _ => continue,
            };
            let offered = actions(&program, &Settings::default(), diagnostic.span);
            let fixes = offered.iter().filter(|action| action.fixes.is_some_and(|(code, _)| code == diagnostic.code));
            let is_served = fixes.count() >= wanted;
            assert!(is_served || language != Language::Textbook, "{diagnostic:?} in\n{}", program.text());
            // A store cannot go ahead of an input or of another kind of error.
            if language != Language::Textbook && has_own_code(&program, program.blocks_touching(diagnostic.span).start)
            {
                redundant += 1;
                without_fix += usize::from(!is_served);
            }
        }
    }
    println!("{without_fix} of {redundant}");
    assert!(without_fix * 20 <= redundant + 20, "{without_fix} of {redundant} have no fix");
}

#[test]
fn optimize_keeps_what_the_program_does_and_leaves_nothing_to_do() {
    let mut changed = [0; LANGUAGES.len()];
    for seed in seeds() {
        let (language, before) = random_program(seed);
        let passes = if seed % 4 == 0 { &Pass::ALL[seed as usize / 7 % 5..][..1] } else { &Pass::ALL };
        let after = optimized(before.text(), passes);
        assert_equivalent(&before, &parse(&after), None, "optimize");
        assert_eq!(optimized(&after, passes), after, "from\n{}", before.text());
        assert_eq!(apply_edits(before.text(), &edits_between(before.text(), &after)), after);
        changed[language as usize] += u64::from(after != before.text());
    }
    println!("{changed:?}");
    assert!(changed.iter().all(|count| *count >= seeds().end / 6), "too few programs were changed: {changed:?}");
}

#[test]
fn optimize_copes_with_programs_of_some_size() {
    for seed in 0..9 {
        let before = parse(&match LANGUAGES[seed as usize % 3] {
            Language::Textbook => generate::text(seed, 400),
            Language::AnyFlow => generate::text_with(seed, 400, Constructs::random(seed)),
            Language::Recursive => procedures::text(seed, 400, Constructs::random(seed), Recursion::Mutual),
        });
        assert_equivalent(&before, &parse(&optimized(before.text(), &Pass::ALL)), None, "optimize");
    }
}

#[test]
fn shortcuts_keep_what_the_program_does() {
    let mut applied = [0; 2];
    for seed in seeds() {
        // Parts that repeat, so that there is something to reuse and to hoist.
        let constructs = Constructs { gotos: false, ..Constructs::random(seed) };
        let constructs = if seed % 3 == 0 { Constructs::default() } else { constructs };
        let [start, common, then, otherwise] =
            [0, 1, 2, 3].map(|part| Spelling::PLAIN.print(&generate::program_with(seed * 4 + part, 4, constructs)));
        let [jump, target, call] = match seed % 4 {
            1 => ["if q > 0 goto L;", "L: ", ""],
            2 => ["", "", "call r(d-1);"],
            _ => [""; 3],
        };
        let text = format!(
            "{start}; {jump}\nif p > 0 then ({common}; {then}) else ({otherwise}; {call} {target}{common});\n{start}"
        );
        let text = text.replace("int A[5];", "");
        let text = if call.is_empty() {
            text
        } else {
            format!("proc r(val d, x) is if d > 0 then ({text}) end;\ncall r(2, x)")
        };
        let before = parse(&format!("int A[5];\n{}", text.replace("r(d-1)", "r(d-1, y)")));
        assert!(!before.has_errors(), "{}", before.text());
        let mut fresh = Fresh::new(&before);
        let shortcuts = [chains::reuse_everywhere(&before), chains::hoist_everywhere(&before, &mut fresh)];
        for (groups, count) in shortcuts.iter().zip(&mut applied).filter(|(groups, _)| !groups.is_empty()) {
            let edits =
                editing::edits(&before, &groups.concat(), &mut fresh).unwrap_or_else(|| panic!("{}", before.text()));
            assert_equivalent(&before, &parse(&apply_edits(before.text(), &edits)), None, "shortcut");
            *count += 1;
        }
    }
    assert!(applied.iter().all(|count| *count >= seeds().end / 20), "too few were tried: {applied:?}");
}
