//! Each mistake is told at its place, and spoils only its own analysis.

use expect_test::{Expect, expect};

use super::complaints;
use crate::facts::Tables;
use crate::settings::TableOptions;
use crate::testing::{on_large_stack, parse};

const PROGRAM: &str = "read x; while x > 0 do (y := x+y; x := x-1); write y";

/// One rule a line.
fn check(rules: &str, expected: Expect) {
    expected.assert_eq(&complaints(&format!("/* analysis T forward may\n{rules}\n*/ {PROGRAM}")));
}

/// Each is a whole definition, without `analysis`.
fn check_each(definitions: &[&str], expected: Expect) {
    let each = definitions.iter().map(|definition| complaints(&format!("/* analysis {definition} */ {PROGRAM}")));
    expected.assert_eq(&each.collect::<String>());
}

#[test]
fn in_the_header() {
    check_each(
        &[
            "T\n forward",
            "T forward mya gen([_]) = {}",
            "T foward may start = {}",
            "T may forward start = {}",
            "T forward must",
            "Lv backward may",
            "T forward may */ /* analysis t backward may",
            "up-exposed forward may",
        ],
        expect![[r#"
            definition «forward» after the direction, write `may` if a fact needs to hold on some path, or `must` if on every path
            definition «mya» instead of `mya`, write `may` if a fact needs to hold on some path, or `must` if on every path
            definition «foward» expected `forward` or `backward`, but found `foward`
            definition «may» expected `forward` or `backward`, but found `may`
            definition «must» a `must` analysis starts from the set of all facts; name it, as in `facts = Var` or `facts = AExp`
            definition «Lv» the name `Lv` is already taken by “Live variables”; choose another, such as `MyLv`
            definition «t» the name `t` is already taken by an earlier definition; choose another, such as `Myt`
            definition «up-exposed» the name of an analysis starts with a letter, and goes on with letters, digits or `_`
        "#]],
    );
}

#[test]
fn in_the_syntax() {
    check(
        r#"init = {}
        gen(x := a) = {x}
        gen([x = a]) = {x}
        gen([halt]) = {}
        gen([x := a])
        gen([x := a]) =
        gen([x := a]) = {x} U FV(a)
        gen([x := a]) = Var - {x}
        gen([x := a]) = Var × Lab
        gen([x := a]) = {x} ∪
        gen([x := a]) = {(x, a}
        gen([x := a]) = {y | y in Var
        gen([x := a]) = if x in Var then {x}
        gen([x := a]) = {"x}
        gen([x := a]) = FV(a) Var"#,
        expect![[r#"
            definition «init» `init` starts no rule: the boundary is `start = …`, also in a backward analysis
            definition «x» expected a block such as `gen([x := a]l)`; the patterns are `[x := a]`, `[A[i] := a]`, `[read x]`, `[read A[i]]`, `[write a]`, `[skip]`, `[assert b]`, `[assume b]`, `[b]` for a condition and `[_]` for any block
            definition «=» expected a block such as `gen([x := a]l)`; the patterns are `[x := a]`, `[A[i] := a]`, `[read x]`, `[read A[i]]`, `[write a]`, `[skip]`, `[assert b]`, `[assume b]`, `[b]` for a condition and `[_]` for any block
            definition «halt» `halt` alone is no pattern: write `[read x]`, `[write a]`, `[assert b]` or `[assume b]`; a jump matches only `[_]`
            definition «gen([x := a])» expected `=` and a set after this
            definition «=» expected a set, such as `{x}` or `{}`, but the rule ends
            definition «U» `U` cannot stand here: write `union` or `∪`
            definition «-» `-` cannot stand here: write `\` to take one set from another
            definition «×» `×` cannot stand here: write a product as `{(y, k) | y in Var, k in Lab}`
            definition «∪» expected something after `∪`, but the rule ends
            definition «}» expected `)`, but found `}`
            definition «{» expected `}` to close the set, but the rule ends
            definition «then» expected `else` and the set for the other case, but the rule ends
            definition «"» `"` cannot stand here: this word has no closing quote
            definition «Var» expected an operator such as `union`, or the next rule, but found `Var`
        "#]],
    );
}

#[test]
fn in_names_and_sorts() {
    check(
        r"start = {x}
        gen([x := a]) = {(x, l)}
        gen([x := a]) = Vars
        gen([x := a]) = vars(a)
        gen([x := a]) = x
        gen([x := a]) = {FV(a)}
        gen([x := a]l) = FV(l)
        gen([x := a]) = {e in AExp}
        gen([x := a]) = S
        gen([x := x]) = {}
        gen([S := a]) = {}
        f([x := a]) = S \ x
        f([x := a]) = if FV(a) ∩ S then S else {}
        f([x := a]) = if FV(a) in S then S else {}
        f([x := a]) = {y | x in S}
        facts = Var
        facts = Lab",
        expect![[r#"
            definition «x» unknown name `x`: for a variable of the program, write `"x"`
            definition «l» unknown name `l`: this rule knows `x` and `a`; for a variable of the program, write `"l"`
            definition «Vars» unknown name `Vars`: did you mean `Var`?
            definition «vars» `vars` is no function: the variables of an expression are `FV(a)`
            definition «x» `x` is one element, but a set is needed here; write `{x}`
            definition «FV(a)» `FV(a)` is a set, but an element is needed here; sets cannot hold sets, so join them with `union`
            definition «l» `l` is a label, but an expression is needed
            definition «e in AExp» `e in AExp` is a condition, but an element is needed here; conditions follow a `|`
            definition «S» `kill` and `gen` depend on the block alone, so they cannot use `S`; write a rule `f(…) = …` for the whole outgoing set
            definition «x» `x` already names another part of this block
            definition «S» the name `S` is already taken by the notation; choose another
            definition «x» `x` is one element, but a set is needed here; write `{x}`
            definition «FV(a) ∩ S» `FV(a) ∩ S` is a set, but a condition is needed here, such as `FV(a) ∩ S != {}`
            definition «FV(a)» `FV(a)` is a set, but `in` needs an element; for a set, write `subset`
            definition «y» unknown name `y`: this rule knows `x` and `a`; for a variable of the program, write `"y"`
            definition «facts» `facts` is already given above
        "#]],
    );
}

#[test]
fn that_only_the_program_shows() {
    check_each(
        &[
            "T forward must facts = Var gen([x := a]) = {a}",
            "T forward must facts = Var start = {\"z\"}",
            "T forward may facts = Var f([x := a]l) = if x in S then S ∪ {l} else S gen([read x]) = {x}",
            "T forward may gen([x := a]) = {(x, 0)}",
        ],
        expect![[r#"
            definition «{a}» at block 3, this gives `x+y`, which is not in `facts`
            definition «{"z"}» this gives `z`, which is not in `facts`
            definition «if x in S then S ∪ {l} else S» at block 4, this gives `4`, which is not in `facts`
            definition «0» no block has the label 0; for a mere mark, write `"0"`
        "#]],
    );
    expect![[r#"
        definition «T» this program has calls, and an analysis that is defined in a comment cannot follow them
    "#]]
    .assert_eq(&complaints("// analysis T forward may\nproc p() is skip end; call p()"));
}

#[test]
fn a_rule_that_is_not_monotone() {
    check_each(
        &[
            r"T forward may f([x := a]) = Var \ S",
            r"T forward may f([x := a]) = if x in S then S \ {x} else S ∪ {x}",
            r"T backward must facts = Var f([x := a]) = if FV(a) ∩ S = {} then S ∪ {x} else S",
            // The program never gives these the sets that show it.
            r"T forward may f([write a]) = if a in S then {} else S",
            r"T forward may start = Var f([write a]l) = if S = {} then {l} else S",
        ],
        expect![[r#"
            definition «Var \ S» this rule is not monotone: at block 3, `S = ∅` gives `{x, y}`, but the larger `S = {x}` gives `{y}`, without `x`; more facts in must never mean fewer out
            definition «if x in S then S \ {x} else S ∪ {x}» this rule is not monotone: at block 3, `S = ∅` gives `{y}`, but the larger `S = {y}` gives `∅`, without `y`; more facts in must never mean fewer out
            definition «if FV(a) ∩ S = {} then S ∪ {x} else S» this rule is not monotone: at block 3, `S = ∅` gives `{y}`, but the larger `S = {x}` gives `{x}`, without `y`; more facts in must never mean fewer out
            definition «if a in S then {} else S» this rule is not monotone: at block 5, `S = {x}` gives `{x}`, but the larger `S = {x, y}` gives `∅`, without `x`; more facts in must never mean fewer out
            definition «if S = {} then {l} else S» this rule is not monotone: at block 5, `S = ∅` gives `{5}`, but the larger `S = {y}` gives `{y}`, without `5`; more facts in must never mean fewer out
        "#]],
    );
}

#[test]
fn past_a_limit() {
    on_large_stack(|| {
        let product = |names: &str, head: &str| {
            let ranges: Vec<_> = names.chars().map(|name| format!("{name} in Lab")).collect();
            format!("{{{head} | {}}}", ranges.join(", "))
        };
        for rules in [
            "start = {?} f([x := a]l) = S ∪ {(s, l) | s in S}".to_owned(),
            "start = {?} f([x := a]) = {(s, s) | s in S}".to_owned(),
            "start = Var f([x := a]) = S ∪ {(s, t) | s in S, t in S}".to_owned(),
            format!("start = {}", product("abcdeghijk", "(a, b, c, d, e, g, h, i, j, k)")),
            format!("gen([_]) = {}", product("abcdeghijkmnopq", "a")),
            format!("start = {}", product("abcdegh", "(a, b, c, d, e, g, h)")),
            format!("start = {}Var{}", "(".repeat(5_000), ")".repeat(5_000)),
            format!("start = if {} true then Var else Var", "not ".repeat(5_000)),
            format!("start = Var{}", " ∪ Var".repeat(5_000)),
            format!("start = {{{}?}}", "?, ".repeat(50_000)),
        ] {
            let found = complaints(&format!("/* analysis T forward may {rules} */ {PROGRAM}"));
            assert!(found.starts_with("limit ") && found.lines().count() == 1, "{rules:.80}: {found:.200}");
        }
    });
}

#[test]
fn a_definition_can_be_typed_key_by_key() {
    let definition = include_str!("../../../examples/textbook-definitions.while");
    let definition =
        &definition[definition.find("analysis MySLV").unwrap()..definition.find("*/\n\n/* analysis MyDOM").unwrap()];
    let options = TableOptions::default();
    for (typed, _) in definition.char_indices() {
        let text =
            format!("/* {} */\n// analysis Other forward may gen([_]l) = {{l}}\n{PROGRAM}", &definition[..typed]);
        let program = parse(&text);
        assert!(!program.has_errors() && complaints(&text).lines().count() <= 2, "{text}");
        assert!(Tables::new(&program, &options).analyses(&["ae", "other"]).is_ok(), "{text}");
    }
}

#[test]
fn a_claim_about_a_faulty_analysis_adds_no_complaint() {
    for rule in ["gen([_]) = nonsense", r"f([_]) = Var \ S"] {
        let found = complaints(&format!("/* analysis T forward may {rule} */ {PROGRAM} // Texit(1) = {{q}}"));
        assert!(found.starts_with("definition ") && found.lines().count() == 1, "{found}");
    }
}

#[test]
fn a_header_that_nearly_fits_is_no_prose() {
    check_each(
        &[
            "T Forward May gen([_]l) = {l}",
            "T may gen([_]l) = {l}",
            "Live Vars backward may gen([_]l) = {l}",
            "Label forward may",
            "Results: forward may be better",
        ],
        expect![[r#"
            definition «Forward» expected `forward` or `backward`, but found `Forward`
            definition «may» expected `forward` or `backward`, but found `may`
            definition «Vars» expected `forward` or `backward`, but found `Vars`
            definition «may» `may` starts no rule: the direction and `may` or `must` come once, after the name
            definition «Label» the name `Label` is already taken by a column of the tables; choose another, such as `MyLabel`
        "#]],
    );
}
