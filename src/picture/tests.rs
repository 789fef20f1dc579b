use std::collections::BTreeSet;

use expect_test::expect;

use super::window::MOST_BLOCKS;
use super::*;
use crate::settings::Precision;
use crate::settings::TableOptions;
use crate::testing::{generate, parse, procedures, worked};

const WITH_DEAD_BRANCH: &str = "x := 1; if x > 0 then write \"<a> & \\\"b\\\"\" else y := x*x";

fn draw_named(tables: &Tables, names: &[&str], style: Style) -> Picture {
    draw(tables, &tables.analyses(names).unwrap(), style)
}

fn drawn(text: &str, analyses: &[&'static str], format: GraphFormat, coverage: Coverage) -> Picture {
    draw_named(
        &Tables::new(&parse(text), &TableOptions::default()),
        analyses,
        Style { format, coverage, ..Style::default() },
    )
}

fn whole(text: &str, analyses: &[&'static str], format: GraphFormat) -> String {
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
    .assert_eq(&whole(WITH_DEAD_BRANCH, &["cp"], GraphFormat::Text));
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
    let marks = |analyses: &[&'static str], constants, is_plain| {
        let options = TableOptions { constants, ..TableOptions::default() };
        let svg = draw_named(&Tables::new(&program, &options), analyses, Style { is_plain, ..Style::default() }).text;
        (svg.matches("block unreachable").count(), svg.matches(" dead\"").count())
    };
    let (rd, cp) = ("rd", "cp");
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
fn a_basic_block_is_one_node_with_the_facts_at_its_ends() {
    let (program, options) = (parse("a := 1; b := a; if b > c then write a"), TableOptions::default());
    let drawn = |format| {
        let style = Style { format, has_basic_blocks: true, ..Style::default() };
        draw_named(&Tables::new(&program, &options), &["lv"], style).text
    };
    expect![[r#"
        init  = B1
        final = {B1, B2}
        flow  = {(B1,B2)}

        B1  1  a := 1
            2  b := a
            3  b > c    true → B2, false → end
                 LVentry = {c}
                 LVexit = {a}
        B2  4  write a  → end
                 LVentry = {a}
                 LVexit = ∅

        digraph flow {
          node [shape=box, fontname=monospace];
          edge [fontname=monospace];
          B1 [label="B1\nLVentry = {c}\n[a := 1]¹\n[b := a]²\n[b > c]³\nLVexit = {a}", style=rounded];
          B2 [label="B2\nLVentry = {a}\n[write a]⁴\nLVexit = ∅"];
          start [shape=point];
          start -> B1;
          stop [shape=point, peripheries=2];
          B1 -> B2 [label="true"];
          B1 -> stop [label="false"];
          B2 -> stop;
        }

        flowchart TD
          B1["B1<br>LVentry = {c}<br>[a := 1]¹<br>[b := a]²<br>[b #62; c]³<br>LVexit = {a}"]
          B2["B2<br>LVentry = {a}<br>[write a]⁴<br>LVexit = ∅"]
          start((start)) --> B1
          B1 -->|true| B2
          B1 -->|false| stop(((end)))
          B2 --> stop(((end)))
    "#]]
    .assert_eq(&[GraphFormat::Text, GraphFormat::Dot, GraphFormat::Mermaid].map(drawn).join("\n"));
}

#[test]
fn procedures_have_frames_and_their_edges_are_marked() {
    let (program, options) = (parse(worked::FIBONACCI), TableOptions::default());
    let drawn =
        |format| draw(&Tables::new(&program, &options), &[], Style { format, is_plain: true, ..Style::default() }).text;
    expect![[r##"
        init  = 9
        final = {10}
        flow  = {(1,2), (2,3), (2,4), (3,8), (4;1), (5,6), (6;1), (7,8), (8;5), (8;7), (8;10), (9;1)}
        inter-flow = {(4,1,8,5), (6,1,8,7), (9,1,8,10)}

        procedure fib
         1  proc fib(val z, u, res v) is  → 2
         2  z<3                           true → 3, false → 4
         3  v:=u+1                        → 8
         4  call fib(z-1,u,v)             call → 1
         5  call fib(z-1,u,v)             → 6
         6  call fib(z-2,v,v)             call → 1
         7  call fib(z-2,v,v)             → 8
         8  end                           return → 5, return → 7, return → 10

        main program
         9  call fib(x,0,y)               call → 1
        10  call fib(x,0,y)               → end

        digraph flow {
          node [shape=box, fontname=monospace];
          edge [fontname=monospace];
          subgraph cluster_0 {
            label="fib"; labeljust=l; fontname=monospace; style=rounded; color=gray60;
            1 [label="[proc fib(val z, u, res v) is]¹"];
            2 [label="[z<3]²", style=rounded];
            3 [label="[v:=u+1]³"];
            4 [label="[call fib(z-1,u,v)]⁴"];
            5 [label="[call fib(z-1,u,v)]₅"];
            6 [label="[call fib(z-2,v,v)]⁶"];
            7 [label="[call fib(z-2,v,v)]₇"];
            8 [label="[end]⁸"];
          }
          9 [label="[call fib(x,0,y)]⁹"];
          10 [label="[call fib(x,0,y)]₁₀"];
          start [shape=point];
          start -> 9;
          stop [shape=point, peripheries=2];
          1 -> 2;
          2 -> 3 [label="true"];
          2 -> 4 [label="false"];
          3 -> 8;
          4 -> 1 [label="call", color="#8250df", fontcolor="#8250df"];
          5 -> 6;
          6 -> 1 [label="call", color="#8250df", fontcolor="#8250df"];
          7 -> 8;
          8 -> 5 [label="return", color="#1b7c83", fontcolor="#1b7c83"];
          8 -> 7 [label="return", color="#1b7c83", fontcolor="#1b7c83"];
          8 -> 10 [label="return", color="#1b7c83", fontcolor="#1b7c83"];
          9 -> 1 [label="call", color="#8250df", fontcolor="#8250df"];
          10 -> stop;
        }

        flowchart TD
          subgraph p0["fib"]
            b1["[proc fib(val z, u, res v) is]¹"]
            b2{{"[z#60;3]²"}}
            b3["[v:=u+1]³"]
            b4["[call fib(z-1,u,v)]⁴"]
            b5["[call fib(z-1,u,v)]₅"]
            b6["[call fib(z-2,v,v)]⁶"]
            b7["[call fib(z-2,v,v)]₇"]
            b8["[end]⁸"]
          end
          b9["[call fib(x,0,y)]⁹"]
          b10["[call fib(x,0,y)]₁₀"]
          start((start)) --> b9
          b1 --> b2
          b2 -->|true| b3
          b2 -->|false| b4
          b3 --> b8
          b4 ==>|call| b1
          b5 --> b6
          b6 ==>|call| b1
          b7 --> b8
          b8 ==>|return| b5
          b8 ==>|return| b7
          b8 ==>|return| b10
          b9 ==>|call| b1
          b10 --> stop(((end)))
    "##]]
    .assert_eq(&[GraphFormat::Text, GraphFormat::Dot, GraphFormat::Mermaid].map(drawn).join("\n"));
    let svg = drawn(GraphFormat::Svg);
    assert_eq!(["procedure", "edge call", "edge return"].map(|class| svg.matches(class).count()), [1, 3, 3]);
}

#[test]
fn a_return_to_a_call_that_never_runs_is_dead() {
    let text = "f(a) { return a }\ng() { skip }\nk := 0; (if k > 0 then y := f(1)); z := f(2); halt; skip";
    expect![[r#"
        init  = 7
        final = {13, 14}
        flow  = {(1,2), (2,3), (3;10), (3;12), (4,5), (5,6), (7,8), (8,9), (8,11), (9;1), (10,11), (11;1),
                 (12,13)}
        inter-flow = {(9,1,3,10), (11,1,3,12)}

        procedure f
         1  f(a)       → 2
         2  return a   → 3
         3  end        return → 10 (never), return → 12

        procedure g
         4  g()        → 5  (unreachable)
         5  skip       → 6  (unreachable)
         6  end          (unreachable)

        main program
         7  k := 0     → 8
         8  k > 0      true → 9 (never), false → 11
         9  y := f(1)  call → 1  (unreachable)
        10  y := f(1)  → 11  (unreachable)
        11  z := f(2)  call → 1
        12  z := f(2)  → 13
        13  halt       → end
        14  skip       → end  (unreachable)
    "#]]
    .assert_eq(&whole(text, &[], GraphFormat::Text));
}

#[test]
fn tikz_is_ascii_and_the_program_stays_text_in_it() {
    expect![[r#"
        % Needs \usepackage{tikz}.
        \begin{tikzpicture}[x=1pt, y=-1pt,
          every node/.style={inner sep=0pt, scale=1},
          code/.style={font=\fontsize{10}{10}\normalfont\ttfamily\frenchspacing},
          small/.style={font=\fontsize{8}{8}\normalfont\ttfamily\frenchspacing},
          box/.style={line width=0.7pt},
          flow/.style={box, rounded corners=3.84pt},
          dead/.style={dash pattern=on 2.56pt off 1.92pt}]
        \definecolor{flow-block}{HTML}{F6F8FA}
        \definecolor{flow-test}{HTML}{FFF8E1}
        \definecolor{flow-ink}{HTML}{1F2328}
        \definecolor{flow-line}{HTML}{57606A}
        \definecolor{flow-true}{HTML}{1A7F37}
        \definecolor{flow-false}{HTML}{CF222E}
        \useasboundingbox (0,0) rectangle (183.04,120.96);
        \draw[flow, flow-line] (85.12,10.24) -- (85.12,20.48);
        \fill[flow-line] (85.12,25.6) -- (82.56,20.48) -- (87.68,20.48) -- cycle;
        \draw[flow, flow-true] (85.12,46.08) -- (85.12,60.8);
        \fill[flow-true] (85.12,65.92) -- (82.56,60.8) -- (87.68,60.8) -- cycle;
        \node[small, flow-true, anchor=base east] at (81.28,55.04) {true};
        \draw[flow, flow-line] (85.12,86.4) -- (85.12,105.6);
        \fill[flow-line] (85.12,110.72) -- (82.56,105.6) -- (87.68,105.6) -- cycle;
        \draw[flow, flow-false] (119.68,35.84) -- (172.8,35.84) -- (172.8,95.36) -- (85.12,95.36) -- (85.12,99.2);
        \node[small, flow-false, anchor=base west] at (122.24,32.64) {false};
        \filldraw[box, fill=flow-test, draw=flow-line] (50.56,35.84) -- (57.6,25.6) -- (112.64,25.6) -- (119.68,35.84) -- (112.64,46.08) -- (57.6,46.08) -- cycle;
        \node[code, flow-ink, anchor=base] at (85.12,39.04) {[$\phi$ $\geq$ 1]\textsuperscript{1}};
        \filldraw[box, fill=flow-block, draw=flow-line] (10.24,65.92) rectangle (160,86.4);
        \node[code, flow-ink, anchor=base] at (85.12,79.36) {[write \symbol{34}\} \textbackslash{}\textbackslash{}input\{x\} \%\symbol{34}]\textsuperscript{2}};
        \end{tikzpicture}
    "#]].assert_eq(&whole("if ϕ ⩾ 1 then write \"} \\\\input{x} %\"", &[], GraphFormat::Tikz));
}

#[test]
fn a_long_tikz_picture_is_shrunk_to_what_tex_can_measure() {
    let tikz = whole(&"skip; ".repeat(1000), &[], GraphFormat::Tikz);
    assert!(tikz.contains(",8000);") && tikz.contains("scale=0.22"), "{}", &tikz[..800]);
}

#[test]
fn a_large_program_shows_the_blocks_near_the_cursor_and_the_tests_around_them() {
    let text = format!("skip; while a > 0 do ({}); skip", "x := x+1; ".repeat(1000));
    let picture = drawn(&text, &["ae"], GraphFormat::Svg, Coverage::Around(text.len() as u32 / 2));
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
        let constructs = generate::Constructs::random(seed);
        let mut text = match seed % 3 {
            0 => procedures::text(seed, 12, constructs, procedures::Recursion::Mutual),
            _ => generate::text_with(seed, 12, constructs),
        };
        let mut random = fastrand::Rng::with_seed(seed);
        let start = text.floor_char_boundary(random.usize(..text.len()));
        text.replace_range(start..text.floor_char_boundary(start + random.usize(..12)), "");
        let svg = whole(&text, &["cp"], GraphFormat::Svg);
        assert_eq!(svg.matches("data-label").count(), parse(&text).graph().blocks.len(), "{text}");
    }
}
