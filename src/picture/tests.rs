use std::collections::BTreeSet;

use expect_test::expect;

use super::window::MOST_BLOCKS;
use super::*;
use crate::analysis::Precision;
use crate::settings::TableOptions;
use crate::testing::{generate, parse, worked};

const WITH_DEAD_BRANCH: &str = "x := 1; if x > 0 then write \"<a> & \\\"b\\\"\" else y := x*x";

fn drawn(text: &str, analyses: &[AnalysisName], format: GraphFormat, coverage: Coverage) -> Picture {
    draw(&Tables::new(&parse(text), &TableOptions::default()), analyses, Style { format, coverage, ..Style::default() })
}

fn whole(text: &str, analyses: &[AnalysisName], format: GraphFormat) -> String {
    drawn(text, analyses, format, Coverage::Whole).text
}

#[test]
fn text_lists_the_flow_and_the_facts() {
    expect![[r#"
        init  = 1
        final = {3}
        flow  = {(1,2), (2,3), (3,4), (4,5), (5,3)}

        1  x := a+b  → 2
        2  y := a*b  → 3
        3  y > a+b   true → 4, false → end
        4  a := a+1  → 5
        5  x := a+b  → 3
    "#]]
    .assert_eq(&whole(worked::AVAILABLE, &[], GraphFormat::Text));
    expect![[r#"
        init  = 1
        final = {3, 4}
        flow  = {(1,2), (2,3), (2,4)}

        1  x := 1               → 2
             CPentry = nothing known
             CPexit = {x=1}
        2  x > 0                true → 3, false → 4 (never)
             CPentry = {x=1}
             CPtrue = {x=1}
             CPfalse = unreachable
        3  write "<a> & \"b\""  → end
             CPentry = {x=1}
             CPexit = {x=1}
        4  y := x*x             → end  (unreachable)
             CPentry = unreachable
             CPexit = unreachable
    "#]]
    .assert_eq(&whole(WITH_DEAD_BRANCH, &[AnalysisName::Cp], GraphFormat::Text));
    expect![[r#"
        init  = none
        final = ∅
        flow  = ∅
    "#]]
    .assert_eq(&whole("", &[], GraphFormat::Text));
}

#[test]
fn dot_and_mermaid_mark_outcomes_and_what_cannot_run() {
    expect![[r#"
        digraph flow {
          node [shape=box, fontname=monospace];
          edge [fontname=monospace];
          1 [label="[x := 1]¹"];
          2 [label="[x > 0]²", style=rounded];
          3 [label="[write \"<a> &amp; \\\"b\\\"\"]³"];
          4 [label="[y := x*x]⁴", color=gray60, fontcolor=gray60];
          start [shape=point];
          start -> 1;
          stop [shape=point, peripheries=2];
          1 -> 2;
          2 -> 3 [label="true"];
          2 -> 4 [label="false", style=dashed, color=gray60, fontcolor=gray60];
          3 -> stop;
          4 -> stop [style=dashed, color=gray60, fontcolor=gray60];
        }
    "#]]
    .assert_eq(&whole(WITH_DEAD_BRANCH, &[], GraphFormat::Dot));
    expect![[r#"
        flowchart TD
          b1["[x := 1]¹"]
          b2{{"[x #62; 0]²"}}
          b3["[write #34;#60;a#62; #38; #92;#34;b#92;#34;#34;]³"]
          b4["[y := x#42;x]⁴"]:::unreachable
          start((start)) --> b1
          b1 --> b2
          b2 -->|true| b3
          b2 -.->|false| b4
          b3 --> stop(((end)))
          b4 -.-> stop(((end)))
          classDef unreachable fill:none,stroke:#999,color:#999
    "#]]
    .assert_eq(&whole(WITH_DEAD_BRANCH, &[], GraphFormat::Mermaid));
}

#[test]
fn only_what_all_the_analyses_shown_call_unreachable_is_grey() {
    let program = parse("k := 1; if k = 1 then p := 2 else p := 3");
    let marks = |analyses: &[AnalysisName], constants, is_plain| {
        let options = TableOptions { constants, ..TableOptions::default() };
        let svg = draw(&Tables::new(&program, &options), analyses, Style { is_plain, ..Style::default() }).text;
        (svg.matches("block unreachable").count(), svg.matches(" dead\"").count())
    };
    let (rd, cp) = (AnalysisName::Rd, AnalysisName::Cp);
    assert_eq!(marks(&[], Precision::Branch, false), (1, 2));
    assert_eq!(marks(&[cp], Precision::Branch, false), (1, 2));
    assert_eq!(marks(&[], Precision::Branch, true), (0, 0));
    assert_eq!(marks(&[rd], Precision::Branch, false), (0, 0));
    assert_eq!(marks(&[cp], Precision::Flat, false), (0, 0));
    assert_eq!(marks(&[cp, rd], Precision::Branch, false), (0, 0));
}

#[test]
fn svg_has_the_classes_that_editors_style_and_escapes_the_program() {
    let svg = draw_with_notes(&parse(WITH_DEAD_BRANCH), Style::default(), |blocks| {
        let note = |block| Note { text: format!("<{block}>"), is_changed: block == 0 };
        blocks.map(|block| Notes { below: vec![note(block)], is_visited: block == 0, ..Notes::default() }).collect()
    })
    .text;
    let classes: BTreeSet<_> = svg.split("class=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    expect!["arrow, background, block, block test, block unreachable, block visited, code, edge, edge dead, edge false dead, edge true, edge-label, facts, facts changed, line, shape"].assert_eq(&Vec::from_iter(classes).join(", "));
    assert!(svg.contains("[write &quot;&lt;a&gt; &amp; \\&quot;b\\&quot;&quot;]") && svg.contains("&lt;3&gt;"));
    assert!(!svg.contains("style"));
}

#[test]
fn a_large_program_shows_the_blocks_near_the_cursor_and_the_tests_around_them() {
    let text = format!("skip; while a > 0 do ({}); skip", "x := x+1; ".repeat(1000));
    let picture = drawn(&text, &[AnalysisName::Ae], GraphFormat::Svg, Coverage::Around(text.len() as u32 / 2));
    assert!(picture.is_partial);
    assert_eq!(
        Vec::from_iter(picture.blocks.iter().map(|(block, _)| *block)),
        Vec::from_iter([1].into_iter().chain(350..350 + MOST_BLOCKS))
    );
    assert!(["… 1 block …", "… 348 blocks …", "… 352 blocks …"].iter().all(|gap| picture.text.contains(gap)));
    assert!(!drawn(worked::LIVE, &[], GraphFormat::Svg, Coverage::Around(0)).is_partial);
}

#[test]
fn half_typed_programs_are_drawn_with_every_block() {
    for seed in 0..300 {
        let mut text = generate::text(seed, 12);
        let mut random = fastrand::Rng::with_seed(seed);
        let start = text.floor_char_boundary(random.usize(..text.len()));
        text.replace_range(start..text.floor_char_boundary(start + random.usize(..12)), "");
        let svg = whole(&text, &[AnalysisName::Cp], GraphFormat::Svg);
        assert_eq!(svg.matches("data-label").count(), parse(&text).graph().blocks.len(), "{text}");
    }
}
