//! What each renderer makes of a table.

use expect_test::expect;
use serde_json::{Value, json};

use super::{analyze, column, working};
use crate::render::Format;
use crate::testing::worked::GREATEST_SOLUTION;

/// What Markdown or LaTeX would take for markup.
const AWKWARD: &str = "a_b := α*b % c₁--1; if a_b ≤ 1 || !(c₁ = 2) then write \"`{~^#$&\\\\}\"";

fn json_of(text: &str, analyses: &[&'static str]) -> Value {
    serde_json::from_str(&analyze(text, analyses, Format::Json)).unwrap()
}

#[test]
fn json_has_the_flow_and_the_facts() {
    let report = json_of("[y := 5]7;\r\nif [x /* ! */ =\n 5]3 then\r  [y := x+y]1", &["ae", "rd", "cp", "ae"]);
    assert_eq!([&report["init"], &report["final"]], [&json!("7"), &json!(["3", "1"])]);
    assert_eq!(report["flow"], json!([["7", "3"], ["3", "1"]]));
    assert_eq!(column(&report["blocks"], "line"), json!([1, 2, 4]));
    let (five, reaching) = (json!({ "values": ["5"] }), json!([["x", "?"], ["y", "7"]]));
    let test = json!({
        "label": "3", "text": "x = 5", "line": 2,
        "ae": { "entry": [], "exit": [] },
        "rd": { "entry": reaching, "exit": reaching },
        "cp": {
            "entry": { "y": five }, "exit": { "y": five },
            "true": { "x": five, "y": five }, "false": { "x": { "except": ["5"] }, "y": five },
        },
    });
    assert_eq!(report["blocks"][1], test);
    assert_eq!(json_of("while true do skip; skip", &["cp"])["blocks"][2]["cp"], json!({ "entry": null, "exit": null }));
    assert_eq!(json_of("", &["ae"]), json!({ "init": null, "final": [], "flow": [], "blocks": [] }));
}

#[test]
fn a_long_program_has_every_row_once() {
    let text: String = (1..=450).map(|number| format!("x := {number}\n")).collect();
    let blocks = &json_of(&text, &["rd"])["blocks"];
    assert_eq!(column(blocks, "line"), json!((1..=450).collect::<Vec<_>>()));
    assert_eq!(blocks[449]["rd"], json!({ "entry": [["x", "449"]], "exit": [["x", "450"]] }));
    for format in [Format::Text, Format::Markdown, Format::Latex] {
        let table = analyze(&text, &["rd"], format);
        assert_eq!([table.matches("x := ").count(), table.matches("(x,201)").count()], [450, 2]);
    }
}

#[test]
fn text_wraps_between_elements_and_aligns_wide_characters() {
    let text = "if 数 = 1 then (first := 10; second := 20; third := 30) else (first := 11; second := 21; third := 31)";
    expect![[r#"
        Constant propagation
        ════════════════════

        A variable that is not listed may have any value.

        label  block              CPentry                            CPexit
        ─────  ─────────────────  ─────────────────────────────────  ─────────────────────────────────
        1      数 = 1             nothing known                      nothing known
               if true                                               {数=1}
               if false                                              {数=?\{1}}
        2      first := 10        {数=1}                             {first=10, 数=1}
        3      second := 20       {first=10, 数=1}                   {first=10, second=20, 数=1}
        4      third := 30        {first=10, second=20, 数=1}        {first=10, second=20, third=30,
                                                                      数=1}
        5      first := 11        {数=?\{1}}                         {first=11, 数=?\{1}}
        6      second := 21       {first=11, 数=?\{1}}               {first=11, second=21, 数=?\{1}}
        7      third := 31        {first=11, second=21, 数=?\{1}}    {first=11, second=21, third=31,
                                                                      数=?\{1}}
        8      write "\u001b[2J"  {first={10, 11}, second={20, 21},  {first={10, 11}, second={20, 21},
                                   third={30, 31}}                    third={30, 31}}
    "#]]
    .assert_eq(&analyze(&format!("{text}; write \"\u{1b}[2J\""), &["cp"], Format::Text));
}

#[test]
fn markdown_keeps_program_text_as_text() {
    expect![[r###"
        ## Available expressions

        | label | block | AEentry | AEexit |
        |---|---|---|---|
        | 1 | `a_b := α*b % c₁--1` | `∅` | `{α*b, α*b%c₁, α*b%c₁--1}` |
        | 2 | `a_b ≤ 1 \|\| !(c₁ = 2)` | `{α*b, α*b%c₁, α*b%c₁--1}` | `{α*b, α*b%c₁, α*b%c₁--1}` |
        | 3 | `` write "`{~^#$&\\}" `` | `{α*b, α*b%c₁, α*b%c₁--1}` | `{α*b, α*b%c₁, α*b%c₁--1}` |
    "###]]
    .assert_eq(&analyze(AWKWARD, &["ae"], Format::Markdown));
}

#[test]
fn latex_keeps_program_text_as_text() {
    expect![[r#"
        \subsection*{Available expressions}

        \smallskip{\footnotesize\noindent
        \begin{tabular}{@{}llll@{}}
        \textbf{label} & \textbf{block} & \textbf{AEentry} & \textbf{AEexit} \\
        \hline
        \texttt{1} & \texttt{a\_b := $\alpha$*b \% c$_1$-{}-1} & \texttt{$\emptyset$} & \texttt{\{$\alpha$*b, $\alpha$*b\%c$_1$,} \\
         &  &  & \texttt{ $\alpha$*b\%c$_1$-{}-1\}} \\
        \texttt{2} & \texttt{a\_b $\leq$ 1 || !(c$_1$ =} & \texttt{\{$\alpha$*b, $\alpha$*b\%c$_1$,} & \texttt{\{$\alpha$*b, $\alpha$*b\%c$_1$,} \\
         & \texttt{ 2)} & \texttt{ $\alpha$*b\%c$_1$-{}-1\}} & \texttt{ $\alpha$*b\%c$_1$-{}-1\}} \\
        \texttt{3} & \texttt{write \symbol{34}\symbol{96}\{\symbol{126}\symbol{94}\#\$\&\textbackslash{}\textbackslash{}\}\symbol{34}} & \texttt{\{$\alpha$*b, $\alpha$*b\%c$_1$,} & \texttt{\{$\alpha$*b, $\alpha$*b\%c$_1$,} \\
         &  & \texttt{ $\alpha$*b\%c$_1$-{}-1\}} & \texttt{ $\alpha$*b\%c$_1$-{}-1\}} \\
        \end{tabular}\par}\medskip
    "#]].assert_eq(&analyze(AWKWARD, &["ae"], Format::Latex));
}

#[test]
fn each_format_marks_the_changes() {
    let iterations = |format| {
        let request = json!({ "analysis": "ae", "show": ["iterations"], "strategy": "worklist", "format": format });
        working(GREATEST_SOLUTION, request).unwrap()
    };
    assert!(iterations("text").contains("\n1     1      » ∅        {a+b}   2, 3\n"));
    assert!(iterations("markdown").contains("\n| 1 | 1 | **`∅`** | `{a+b}` | 2, 3 |\n"));
    assert!(iterations("latex").contains(r"& \underline{\texttt{$\emptyset$}} & \texttt{\{a+b\}}"));
    let first =
        json!({ "step": 1, "label": "1", "entry": [], "exit": ["a+b"], "worklist": ["2", "3"], "changed": ["entry"] });
    assert_eq!(serde_json::from_str::<Value>(&iterations("json")).unwrap()["iterations"]["steps"][0], first);
}
