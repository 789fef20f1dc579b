use std::collections::BTreeSet;

use expect_test::expect;

use super::layout::{Layout, Point, Route};
use super::parts::{Figure, NOTE_INSET, NOTE_LINE, SMALL_FONT, Sequence, text_width};
use super::scene::{MOST_BLOCKS, Scene};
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

/// Two opposite corners.
type Area = (Point, Point);

fn box_of(((x, top), figure): (Point, &Figure)) -> Area {
    ((x - figure.half_width, top), (x + figure.half_width, top + figure.height))
}

fn areas_of(placed @ ((x, top), figure): (Point, &Figure)) -> Vec<Area> {
    let notes = |lines: &[(String, bool)], top: i64| {
        let width = lines.iter().map(|(line, _)| text_width(line, SMALL_FONT)).max()?;
        Some(((x + NOTE_INSET, top), (x + NOTE_INSET + width, top + lines.len() as i64 * NOTE_LINE)))
    };
    let above = notes(&figure.above, top - figure.above.len() as i64 * NOTE_LINE);
    [Some(box_of(placed)), above, notes(&figure.below, top + figure.height)].into_iter().flatten().collect()
}

fn segments(route: &Route) -> impl Iterator<Item = Area> {
    let ordered = |(a, b): (Point, Point)| ((a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1)));
    route.points.windows(2).map(move |ends| ordered((ends[0], ends[1])))
}

fn holds((low, high): Area, (x, y): Point) -> bool {
    (low.0..=high.0).contains(&x) && (low.1..=high.1).contains(&y)
}

/// Touching does not count.
fn overlap(a: Area, b: Area) -> bool {
    a.0.0 < b.1.0 && b.0.0 < a.1.0 && a.0.1 < b.1.1 && b.0.1 < a.1.1
}

/// Follows a line with the eye: onto the line on which it ends, until there is an arrow.
fn arrow_of(route: &Route, layout: &Layout) -> Point {
    let end = *route.points.last().unwrap();
    let goes_on = |other: &&Route| other.points.last() != Some(&end) && segments(other).any(|part| holds(part, end));
    if route.has_arrow { end } else { arrow_of(layout.routes.iter().find(goes_on).unwrap(), layout) }
}

#[test]
fn the_picture_shows_exactly_the_flow_and_nothing_overlaps() {
    for seed in 0..400 {
        let text = generate::text(seed, 25);
        let program = parse(&text);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut note = || Note { text: "fact ".repeat(random.usize(..20)), is_changed: false };
        let count = (seed % 2) as usize;
        let scene = Scene::new(&program, Style::default(), |blocks| {
            blocks
                .map(|_| Notes { above: vec![note(); count], below: vec![note(); count], ..Notes::default() })
                .collect()
        });
        let sequence = Sequence::of_body(&scene, 0);
        let layout = Layout::new(&sequence);

        let block_at = |point| layout.figures.iter().position(|placed| holds(box_of(*placed), point));
        let seen = |route: &Route| (block_at(route.points[0]), route.outcome, block_at(arrow_of(route, &layout)));
        let graph = program.graph();
        let edges = graph.edges().iter().map(|edge| (Some(edge.from), edge.outcome, Some(edge.to)));
        let exits = graph.exits.iter().map(|(block, outcome)| (Some(*block), *outcome, None));
        let flow: BTreeSet<_> = edges.chain(exits).chain([(None, None, Some(0))]).collect();
        assert_eq!(layout.routes.iter().map(seen).collect::<BTreeSet<_>>(), flow, "{text}");

        let mut areas: Vec<_> = layout.figures.iter().flat_map(|placed| areas_of(*placed)).collect();
        areas.extend(layout.routes.iter().flat_map(segments));
        let page = ((0, 0), (layout.width, layout.height));
        for (index, area) in areas.iter().enumerate() {
            assert!(holds(page, area.0) && holds(page, area.1), "{text}");
            assert!(!areas[..index].iter().any(|other| overlap(*area, *other)), "{text}");
        }
    }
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
    assert_eq!(picture.blocks, [1].into_iter().chain(350..350 + MOST_BLOCKS).collect::<Vec<_>>());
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
