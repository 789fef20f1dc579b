use expect_test::expect;

use super::template;
use crate::facts::Tables;
use crate::ide::actions::source::{source_actions, source_edits};
use crate::ide::completion::completions;
use crate::ide::hover::{Markup, hover};
use crate::ide::rename::rename;
use crate::ide::semantic_tokens::{SemanticKind, semantic_tokens};
use crate::settings::Settings;
use crate::testing::{all_diagnostics, marked, parse, with_cursor};
use crate::text::apply_edits;

#[test]
fn a_definition_is_coloured_like_code() {
    let text =
        "$0// analysis T: Title\n// forward may # note\n// f([f := a]l) = FV(a) union {l, \"w\"}\n// Texit(1) = ?$0";
    let (program, span) = with_cursor(text);
    let tokens = semantic_tokens(&program, span);
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    let tokens = tokens.iter().filter(|token| !matches!(token.kind, SemanticKind::Comment | SemanticKind::Operator));
    expect![[r#"
        // «analysis Keyword» «T Claim»: «Title Text»
        // «forward Keyword» «may Keyword» # note
        // «f Keyword»([«f Variable» := «a Variable»]«l Label») = «FV Procedure»(«a Variable») «union Keyword» {«l Label», «"w" Text»}
        // «Texit(1) Claim» = ?"#]].assert_eq(&marked(&program, tokens.map(|token| (token.span, format!("{:?}", token.kind)))));
}

#[test]
fn completion_follows_the_grammar() {
    let offered = |typed: &str| {
        let (program, cursor) = with_cursor(&format!("/* analysis T{typed}$0 */ skip"));
        let words: Vec<_> = completions(&program, cursor.start).into_iter().map(|found| found.text).collect();
        format!("{typed:?} → {}", words.join(" ")).trim_end().to_owned() + "\n"
    };
    let typed = [
        ": a title",
        " is prose ",
        "\n fo",
        " forward ",
        " forward may\n",
        " forward may gen(",
        " forward may gen([",
        " forward may gen([x := ",
        " forward may gen([x := a]l) = F",
        " forward may f([b]) = {y | y ",
        " forward may f([b]) = {y | y in ",
        " forward may start = {}\n k",
        " forward may // a note ",
    ];
    expect![[r#"
        ": a title" →
        " is prose " →
        "\n fo" → forward backward
        " forward " → may must
        " forward may\n" → start facts kill gen f
        " forward may gen(" → [x := a]l [A[i] := a]l [read x]l [write a]l [b]l [skip]l [_]l
        " forward may gen([" → read write skip assert assume
        " forward may gen([x := " →
        " forward may gen([x := a]l) = F" → a l x Var Lab AExp FV if not
        " forward may f([b]) = {y | y " → union intersect in subset and or then else
        " forward may f([b]) = {y | y in " → b y S Var Lab AExp FV if not
        " forward may start = {}\n k" → start facts kill gen f union intersect in subset and or then else
        " forward may // a note " →
    "#]]
    .assert_eq(&typed.map(offered).concat());
}

#[test]
fn a_hover_explains_the_notation() {
    let explained = |rule: &str| {
        let (program, cursor) = with_cursor(&format!("/* analysis {rule} */ w := 1"));
        hover(&program, &Settings::default(), cursor.start, Markup::Markdown).map(|it| it.text).unwrap_or_default()
            + "\n"
    };
    let rules = [
        "T$0aint forward may",
        "T forward m$0ust",
        "T forward may gen([x := a]) = FV$0(a)",
        "T forward may gen([x := a]) = FV($0a)",
        "T forward may gen([x := a]) = Var $0∪ {",
        "T forward may start = {\"$0w\"}",
        "T forward may start = {\"$0v\"}",
    ];
    expect![[r#"
        A forward analysis that this file defines. Hover over a block for its facts, or ask for the table or the working of `taint`. A claim about it starts with `Taintentry` or `Taintexit`.
        `must`: A fact holds if it does on every path. Paths join by ∩, and the solution is the greatest within `facts`.
        `FV`: `FV(e)` is the free variables of `e`: for `a+b*a` it is `{a, b}`. A tuple has those of its parts.
        `a`: The expression that the block evaluates.
        `∪`: `A ∪ B`: what is in either set.
        `"w"`: The variable of the program with this name.
        `"v"`: A mere word, since the program has no variable with this name.
    "#]].assert_eq(&rules.map(explained).concat());
}

#[test]
fn the_hover_of_a_block_shows_the_analysis() {
    let (program, cursor) = with_cursor("/* analysis Seen forward may gen([_]l) = {l} */ skip; $0skip");
    let text = hover(&program, &Settings::default(), cursor.start, Markup::Plain).unwrap().text;
    assert!(text.contains("Seen") && text.contains("{1, 2}"), "{text}");
}

#[test]
fn a_word_is_renamed_with_its_variable() {
    let renamed = |name: &str| {
        let (program, cursor) =
            with_cursor(r#"/* analysis T forward may gen([x := a]) = {x, "x", "mark"} */ $0x := 1"#);
        rename(&program, cursor.start, name).map(|edits| apply_edits(program.text(), &edits))
    };
    assert_eq!(renamed("y").unwrap(), r#"/* analysis T forward may gen([x := a]) = {x, "y", "mark"} */ y := 1"#);
    assert!(renamed("mark").unwrap_err().contains("definition"));
}

#[test]
fn the_inserted_definition_works_each_time() {
    let (mut program, settings) = (parse("read a;\r\nb := a; a := 0; write a+b"), Settings::default());
    let said_before = all_diagnostics(&program);
    for name in ["mine", "mine2"] {
        assert!(source_actions(&program).iter().any(|action| action.kind == template::KIND));
        let edits = source_edits(&program, &settings, template::KIND, |_| {}).ok().unwrap();
        program = parse(&apply_edits(program.text(), &edits));
        assert_eq!(all_diagnostics(&program), said_before);
        assert!(!program.text().replace("\r\n", "").contains('\n'));
        let tables = Tables::new(&program, &settings.tables);
        assert_eq!(tables.analysis(name).unwrap().facts(3).exit.text(program.terms()), "{b}");
    }
}
