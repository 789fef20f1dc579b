//! Every feature after random edits, against a fresh program: nothing shown may depend on the history of edits.

use fastrand::Rng;

use super::*;
use crate::program::Program;
use crate::settings::Settings;
use crate::testing::{any_text, generate, parse, random_table_options};
use crate::text::{LINE_BREAKS, Span, apply_edits};

const SNIPPETS: &[&str] = &[
    "",
    " ",
    "\n",
    "\r\n",
    ";",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "+",
    "-1",
    "7",
    "b",
    "é",
    "😀",
    "ﬁ",
    "≔",
    "`",
    "\"",
    "/*",
    "*/",
    "//",
    " else ",
    " end ",
    "if ",
    "while ",
    "int q;",
    "y := b+a;",
    "größe := c*a + b;",
    "x := y;",
    "program P(a);",
    "T0:",
    "goto T0;",
    "call p(a);",
    "A[",
    "%",
];
const CLAIMS: &[&str] = &[
    "AEexit(2) = {a+b, c*a}",
    "RDentry(3) = {(x,1), (größe,?)}",
    "LVexit(1) = {y, q}",
    "VBentry(2) = {b+a}",
    "COPIESexit(4) = {(x,y)}",
    "CPtrue(2) = {x=?\\{1}, a=-1}",
    "CPexit(3) = ?",
];

fn random_offset(text: &str, random: &mut Rng) -> u32 {
    text.floor_char_boundary(random.usize(..=text.len())) as u32
}

/// Half of the edits bring in whole lines, so that the text is often sound.
fn edit_randomly(program: &mut Program, random: &mut Rng) {
    let (text, start) = (program.text(), random_offset(program.text(), random));
    let line = Span::at(crate::text::line_start(text, start));
    let end = text.floor_char_boundary(start as usize + random.usize(..6)) as u32;
    match random.u8(..4) {
        0 => program.edit(line, &format!("// {}\n", CLAIMS[random.usize(..CLAIMS.len())])),
        1 => program.edit(Span::at(0), ["größe := c*a + b;\n", "y := b+a;\n", "x := 1;\n"][random.usize(..3)]),
        _ => program.edit(Span::new(start, end), SNIPPETS[random.usize(..SNIPPETS.len())]),
    }
}

fn answers_at(program: &Program, settings: &Settings, span: Span) -> String {
    let (text, offset) = (program.text(), span.start);
    let url = |span: Span| span.of(text).len().to_string();
    let ranges = selection::selection_ranges(program, offset);
    assert!(ranges.windows(2).all(|pair| pair[1].contains(pair[0]) && pair[0].contains(Span::at(offset))), "{text}");
    let tokens = semantic_tokens::semantic_tokens(program, span);
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{text}");
    assert!(tokens.iter().all(|token| !token.span.is_empty() && !token.span.of(text).contains(LINE_BREAKS)), "{text}");
    let answers = (
        hover::hover(program, settings, offset, hover::Markup::Linked(&url)),
        hints::hints(program, &settings.hints, span),
        navigation::definitions(program, offset),
        navigation::occurrences(program, offset),
        rename::rename(program, offset, "größe"),
        completion::completions(program, offset),
        signature::signature(program, offset),
        actions::actions(program, settings, span),
        tokens,
        ranges,
    );
    format!("{answers:#?}")
}

fn answers_for_the_file(program: &Program, settings: &Settings) -> String {
    let diagnostics = diagnostics::diagnostics(program, settings, None);
    let symbols = symbols::symbols(program);
    assert!(symbols.iter().all(|symbol| symbol.span.contains(symbol.focus)), "{}", program.text());
    format!("{:#?}", (diagnostics, folding::folds(program), symbols))
}

/// What an editor asks for after each edit, in a file with a right and a wrong claim.
#[test]
fn a_keystroke_needs_neither_the_flow_graph_nor_the_outline() {
    let part = "y := a+b; (if y > 0 then z := a+b else z := y); c := 1; d := y; write c + d + z; read a;\n";
    let claims = "// AEexit(1) = {a+b}, RDentry(2) = ∅, LVexit(1) = {a, b, y, z}, CPexit(5) = {c=2}\n";
    let (program, settings) = (parse(&(claims.to_owned() + &part.repeat(40))), Settings::default());
    let wrong = diagnostics::diagnostics(&program, &settings, Some(200));
    assert_eq!(wrong.iter().filter(|diagnostic| diagnostic.code == diagnostics::Code::WrongClaim).count(), 3);
    let in_view = Span::new(0, (claims.len() + 2 * part.len()) as u32);
    assert!(!hints::hints(&program, &settings.hints, in_view).is_empty());
    assert!(!ticks::ticks(&program, &settings, in_view).is_empty());
    assert!(!semantic_tokens::semantic_tokens(&program, in_view).is_empty());
    let cursors = || (claims.len() as u32 + 1..in_view.end).step_by(3).map(Span::at);
    let at = |cursor, wanted| actions::actions_at(&program, &settings, cursor, wanted);
    let offered: Vec<_> = cursors().map(|cursor| at(cursor, actions::Wanted::Titles)).collect();
    assert!(!program.has_built_flat_views());

    assert!(offered.iter().flatten().count() > 20);
    for (cursor, offered) in cursors().zip(offered) {
        let resolve = |action: &actions::Action| {
            actions::actions_at(&program, &settings, cursor, actions::Wanted::EditsOf(&action.title, 1)).remove(0)
        };
        assert_eq!(Vec::from_iter(offered.iter().map(resolve)), at(cursor, actions::Wanted::Edits));
    }
}

#[test]
fn every_answer_equals_that_of_a_fresh_program() {
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let settings = Settings { tables: random_table_options(&mut random), ..Settings::default() };
        let mut program = parse(&any_text(seed, if seed.is_multiple_of(8) { 70 } else { 10 }));
        for _ in 0..8 {
            edit_randomly(&mut program, &mut random);
            let (text, fresh) = (program.text(), parse(program.text()));
            assert_eq!(answers_for_the_file(&program, &settings), answers_for_the_file(&fresh, &settings), "{text}");
            for _ in 0..6 {
                let (one, other) = (random_offset(text, &mut random), random_offset(text, &mut random));
                let span = Span::new(one, one.max(other));
                assert_eq!(
                    answers_at(&program, &settings, span),
                    answers_at(&fresh, &settings, span),
                    "{span:?} in {text}"
                );
            }
        }
    }
}

#[test]
fn a_renamed_program_has_the_same_findings_under_the_new_name() {
    for seed in 0..100 {
        let program = parse(&format!("{}\n// LVentry(1) = {{a, b}}\n// AEexit(2) = {{a+b}}", generate::text(seed, 12)));
        let Some(a) = mentions::all_mentions(&program).into_iter().find(|mention| mention.name(&program) == "a") else {
            continue;
        };
        // A name as long as the old one, and as early in the alphabet, changes no span and no order.
        let renamed = parse(&apply_edits(program.text(), &rename::rename(&program, a.span.start, "A").unwrap()));
        assert!(renamed.find_variable("a").is_none());
        let findings = |program| {
            crate::testing::all_diagnostics(program)
                .into_iter()
                .map(|found| (found.code, found.span))
                .collect::<Vec<_>>()
        };
        assert_eq!(findings(&renamed), findings(&program), "{}", renamed.text());
    }
}
