//! What each form of the notation means. Files keep definitions for years, so none of this may change.

use expect_test::expect;

use super::{complaints, exits};
use crate::facts::Tables;
use crate::framework::Kind;
use crate::ide::actions::source::source_edits;
use crate::registry::Registry;
use crate::settings::{DefinitionFile, Settings, TableOptions};
use crate::testing::parse;
use crate::text::{Span, apply_edits};

const TAINT: &str = r#"forward may start = {"secret"} gen([read x]l) = {x}
    f([x := a]l) = if FV(a) ∩ S != {} then S ∪ {x} else S \ {x}"#;

/// The names and titles of the analyses that a text defines.
fn defined(text: &str) -> String {
    let registry = Registry::of_text(parse(text).syntax());
    let names = registry.definitions().map(|it| format!("{}: {}", it.source.names.symbol, it.source.names.title));
    names.collect::<Vec<_>>().join("; ")
}

#[test]
fn any_kind_of_comment_can_hold_one() {
    for text in [
        "/* analysis T: A title\n forward may\n gen([_]l) = {l} */ skip",
        "(*\r\n * analysis T : A title\r\n * forward may\r\n * gen([_]l) =\r\n *   {l}\r\n *) skip",
        "// Prose.\n// analysis T: A title\n//\n//   forward may // a note\n//   gen([_]l)\n//   = {l}\n\n// More prose.\nskip",
        "skip # analysis T: A title forward may; gen([_]^l) = {l}; start = ∅",
        "% analysis T: A title\n% forward may gen([_]ℓ) = {ℓ}\n% Tentry(1) = ∅\nskip",
    ] {
        let text = format!("{text}\n// tEXIT(1) = {{1}}");
        assert_eq!((defined(&text).as_str(), complaints(&text).as_str()), ("T: A title", ""), "{text}");
        assert!(complaints(&text.replace("{1}", "∅")).contains("`1` is missing"), "{text}");
    }
    assert_eq!(
        defined("// analysis A forward may\n// analysis B: Going forward\n// backward may"),
        "A: A; B: Going forward"
    );
}

#[test]
fn prose_stays_prose() {
    for text in [
        "// analysis of the loop below",
        "// analysis runs backward over the loop",
        "// analysis is forward",
        "// analysis is forward, may be slow",
        "// analysis goes forward may be slow",
        "/* analysis results: forward references are fine */",
        "// analysis todo: think\n// forward or backward?",
        "// analysis notes:\n// kill([x := a]l) = {x}",
        "// the analysis T forward may",
        "// analysis\n// forward may",
        "write \"// analysis T forward may\"",
    ] {
        assert_eq!((defined(text), complaints(text)), (String::new(), String::new()), "{text}");
    }
}

#[test]
fn a_title_or_a_note_is_no_claim() {
    assert_eq!(complaints("/* analysis T: AEentry(1) = {x}\n forward may # so: LVexit(1) = {y}\n*/ skip"), "");
}

#[test]
fn a_function_goes_before_kill_and_gen() {
    assert_eq!(
        exits(TAINT, "read a; b := a+1; a := 0; c := secret"),
        "{a, secret} | {a, b, secret} | {b, secret} | {b, c, secret}"
    );
    assert_eq!(exits("forward may gen([_]l) = {l} f([skip]) = {}", "x := 1; skip; x := 2"), "{1} | ∅ | {3}");
}

#[test]
fn the_first_rule_of_each_kind_counts() {
    let rules = r#"forward may gen([skip]) = {"a"} gen([_]) = {"b"} gen([skip]) = {"c"} kill([_]) = {"a", "b"}"#;
    assert_eq!(exits(rules, "skip; x := 1"), "{a} | {b}");
}

#[test]
fn each_pattern_names_the_parts_of_its_blocks() {
    let rules = r#"forward may f([x := a]l) = {(x, a, l)} f([A[i] := a]) = {(A, i, a)} f([read A[i]]) = {(A, i)}
        f([read x]) = {x} f([write a]) = {a} f([assume b]) = {("assumed", b)} f([b]) = {b} f([_]l) = {l}"#;
    expect![
        "{(x,?,1)} | {(A,x+1,2)} | {(A,0)} | {y} | {hi} | {(x,y*2)} | {(assumed,x>0)} | {y>0} | {x=y} | {10} | {x}"
    ]
    .assert_eq(&exits(
        rules,
        r#"x := ?; A[x+1] := 2; read A[0]; read y; write "hi"; write x, "and", y*2; assume x > 0; assert y > 0;
           if x = y goto L; skip; L: return x"#,
    ));
}

#[test]
fn operators_bind_as_in_mathematics() {
    let value = |set: &str| exits(&format!("forward may gen([x := a]l) = {set}"), "x := y+z*0");
    for (set, expected) in [
        (r"{x} ∪ Var ∩ FV(a)", "{x, y, z}"),
        (r"Var \ {x} union {x} \ FV(a)", "{x}"),
        (r"Var* \ ({x} ∪ {})", "{y, z}"),
        ("AExp(a) intersect AExp", "{z*0, y+z*0}"),
        ("{(v, e) | e in AExp and v ∈ FV(e), v ≠ \"z\"}", "{(y,y+z*0)}"),
        ("{p | (p, _) in {(x, 1), (l, ?), (l, l, l)}}", "{1, x}"),
        ("{(x, k) in {(x, 1), (l, ?)} | true}", "{(x,1)}"),
        ("if not x in Var or x = x and FV(a) subset Var then {?} else ∅", "{?}"),
        ("if ¬(x ∉ Var ∨ Var ⊆ {x}) ∧ (x, _) in {(x, l)} then {\"yes\"} else {\"no\"}", "{yes}"),
    ] {
        assert_eq!(value(set), expected, "{set}");
    }
}

#[test]
fn an_expression_can_be_a_variable_or_a_number() {
    assert_eq!(exits("forward may f([x := a]) = {(x, a) | a in Var}", "x := y; x := y+1"), "{(x,y)} | ∅");
    assert_eq!(exits("forward may f([x := a]) = {x | a = 0 or a = 7}", "x := 0; x := 1"), "{x} | ∅");
}

#[test]
fn the_working_shows_each_function_worked_out() {
    let rules = r"f([write a]) = {x in S | x not in FV(a)} f([b]l) = if FV(b) = {} then S else S ∩ (Var \ FV(b))";
    let (program, options) = (
        parse(&format!("/* analysis T {TAINT} {rules} */ read x; y := x+z; write y; assert x > 0; assert true")),
        TableOptions::default(),
    );
    let tables = Tables::new(&program, &options);
    let analysis = tables.analysis("t").unwrap();
    let Kind::Transfer(functions) = analysis.kind() else { panic!("it has kill and gen sets") };
    expect![[r#"
        S ∪ {x}
        if {x, z} ∩ S ≠ ∅ then S ∪ {y} else S \ {y}
        {x' ∈ S | x' ∉ {y}}
        S ∩ {y, z}
        S
    "#]]
    .assert_eq(&(0..5).map(|block| functions.formula(block, "S", &tables) + "\n").collect::<String>());
}

#[test]
fn an_edit_of_a_rule_changes_the_table() {
    let (mut program, options) =
        (parse("/* analysis T forward may gen([x := a]) = {x} */ y := z"), TableOptions::default());
    for (old, new, expected) in [("{x}", "FV(a)", "{z}"), ("z", "u+v", "{u, v}"), ("forward", "backward", "∅")] {
        let at = program.text().rfind(old).unwrap() as u32;
        program.edit(Span::new(at, at + old.len() as u32), new);
        let tables = Tables::new(&program, &options);
        assert_eq!(tables.analysis("t").unwrap().facts(0).exit.text(program.terms()), expected);
    }
}

#[test]
fn another_file_can_define_more() {
    let own = "// analysis A forward may\n\n";
    let text = format!("{own}// analysis B forward may gen([_]l) = {{l}}\n\n// analysis C forward may gen([_]) = y");
    let define = vec![DefinitionFile { name: "course.while".into(), text: text.into() }];
    let (program, options) = (parse(&format!("{own}skip")), TableOptions { define, ..TableOptions::default() });
    let tables = Tables::new(&program, &options);
    assert_eq!(tables.registry().definitions().count(), 3);
    assert_eq!(tables.analysis("b").unwrap().facts(0).exit.text(program.terms()), "{1}");
    expect!["definition: `C` has no table because of line 5 of course.while: unknown name `y`: the sets with a name are `Var`, `Lab` and `AExp`"].assert_eq(&tables.analysis("c").err().unwrap().0);
}

#[test]
fn a_claim_writes_elements_as_the_table_does() {
    let text =
        r#"/* analysis T forward may gen([x := a]l) = {(x, a), l, "+", "so so"} */ x := 7; y := 2 // Texit(2) = "#;
    assert_eq!(complaints(&format!("{text}{{1, 2, +, \"so so\", (x,7), (y, 2)}}")), "");
    assert!(complaints(&format!("{text}{{1, 2, +, \"so so\", (x,7), (y,1)}}")).contains("`(y,2)` is missing"));
    let blank = parse(&format!("{text}?"));
    let edits = source_edits(&blank, &Settings::default(), "source.claims.fill", |_| {}).ok().unwrap();
    assert_eq!(complaints(&apply_edits(blank.text(), &edits)), "");
}

#[test]
fn the_setting_reads_only_ordinary_files() {
    let options = |path: &str| {
        let path = format!("{}/{path}", env!("CARGO_MANIFEST_DIR"));
        serde_json::from_value::<TableOptions>(serde_json::json!({"define": [path]}))
    };
    assert!(Tables::new(&parse("read x"), &options("examples/taint.while").unwrap()).analysis("taint").is_ok());
    for path in ["examples", "examples/missing.while"] {
        assert!(options(path).unwrap_err().to_string().starts_with("cannot read"));
    }
}

#[test]
fn a_number_of_the_program_can_be_named() {
    let code = "x := 1; y := -1; z := 7; write x";
    assert_eq!(exits("forward may gen([x := a]) = {x | a in {1, 7}}", code), "{x} | {x} | {x, z} | {x, z}");
    assert_eq!(exits("forward may gen([x := a]) = {x | a = -1}", code), "∅ | {y} | {y} | {y}");
    let rules = r#"forward may gen([x := a]) = {(x,a)} f([write a]) = {y | (y,k) in S, k = "7"}"#;
    assert!(exits(rules, code).ends_with("| {z}"));
}
