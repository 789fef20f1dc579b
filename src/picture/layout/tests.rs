//! The geometry, as a reader sees it: only points and areas count, not what the layout meant by them.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::{Frame, Layout};
use crate::picture::figure::{Anchor, CODE_FONT, Figure, Point, SMALL_FONT, text_width};
use crate::picture::node::LinkKind;
use crate::picture::route::Route;
use crate::picture::scene::Scene;
use crate::picture::{Coverage, Note, Notes, Style};
use crate::program::Program;
use crate::testing::generate::{self, Constructs};
use crate::testing::procedures::{self, Recursion};
use crate::testing::{parse, seeds, worked};

/// The upper left corner and the lower right one.
type Area = (Point, Point);

/// Nothing but jumps, to anywhere.
fn tangle(seed: u64, size: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let line = |label| {
        let target = random.usize(1..=size);
        match random.usize(..12) {
            0..4 => format!("{label}: if a < {label} goto {target}\n"),
            4 | 5 => format!("{label}: goto {target}\n"),
            6 => format!("{label}: halt\n"),
            _ => format!("{label}: a := a{}\n", "+1".repeat(random.usize(..8))),
        }
    };
    (1..=size).map(line).collect()
}

/// By turns with and without notes, and with and without basic blocks.
fn scene(program: &Program, seed: u64, coverage: Coverage) -> Scene<'_> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut notes = || vec![Note { text: "fact ".repeat(random.usize(1..20)), is_changed: false }; seed as usize % 2];
    let style = Style { coverage, is_plain: true, has_basic_blocks: seed % 4 >= 2, ..Style::default() };
    Scene::new(program, style, |blocks| {
        blocks.map(|_| Notes { above: notes(), below: notes(), ..Notes::default() }).collect()
    })
}

fn box_of(figure: &Figure) -> Area {
    let (x, top) = figure.top;
    ((x - figure.half_width, top), (x + figure.half_width, top + figure.height))
}

fn small_text((x, baseline): Point, anchor: Anchor, text: &str) -> Area {
    let width = text_width(text.width(), SMALL_FONT);
    let left = if matches!(anchor, Anchor::End) { x - width } else { x };
    ((left, baseline - 9), (left + width, baseline + 3))
}

/// Boxes, notes, the words on edges, and titles.
fn solids(layout: &Layout) -> Vec<Area> {
    let mut areas: Vec<_> = layout.figures.iter().map(box_of).collect();
    let notes = layout.figures.iter().flat_map(Figure::notes);
    areas.extend(notes.map(|(at, note)| small_text(at, Anchor::Start, &note.text)));
    areas.extend(layout.routes.iter().filter_map(Route::label).map(|(at, anchor, word)| small_text(at, anchor, word)));
    for frame in &layout.frames {
        let (x, baseline) = frame.title_at();
        areas.push(((x, baseline - 11), (x + text_width(frame.title.width(), CODE_FONT), baseline + 3)));
    }
    areas
}

fn segments(route: &Route) -> impl Iterator<Item = Area> {
    let ordered = |(a, b): (Point, Point)| ((a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1)));
    route.points.windows(2).map(move |ends| ordered((ends[0], ends[1])))
}

fn holds((low, high): Area, (x, y): Point) -> bool {
    (low.0..=high.0).contains(&x) && (low.1..=high.1).contains(&y)
}

/// Touching does not count. Two lines overlap if they cross.
fn overlap(a: Area, b: Area) -> bool {
    a.0.0 < b.1.0 && b.0.0 < a.1.0 && a.0.1 < b.1.1 && b.0.1 < a.1.1
}

/// For how long two lines run on top of each other, or too near to be told apart.
fn shared_length(a: Area, b: Area) -> i64 {
    let along = |axis: fn(Point) -> i64| axis(a.1).min(axis(b.1)) - axis(a.0).max(axis(b.0));
    let (along_x, along_y) = (along(|point| point.0), along(|point| point.1));
    if along_x.min(along_y) > -10 { along_x.max(along_y) } else { 0 }
}

/// Follows a line with the eye: onto the line on which it ends, until there is an arrow.
fn arrow_of(route: &Route, layout: &Layout) -> Point {
    let end = route.end();
    let goes_on = |other: &&Route| other.end() != end && segments(other).any(|part| holds(part, end));
    if route.has_arrow { end } else { arrow_of(layout.routes.iter().find(goes_on).unwrap(), layout) }
}

/// The same backwards, for a return that branches off another line.
fn source_of(route: &Route, layout: &Layout) -> Point {
    let start = route.points[0];
    let leads_here = |other: &&Route| other.points[0] != start && segments(other).any(|part| holds(part, start));
    layout.routes.iter().find(leads_here).filter(|_| route.has_arrow).map_or(start, |other| source_of(other, layout))
}

fn crossings(layout: &Layout) -> usize {
    let lines: Vec<_> = layout.routes.iter().flat_map(segments).collect();
    (0..lines.len()).map(|index| lines[..index].iter().filter(|other| overlap(lines[index], **other)).count()).sum()
}

fn assert_legible(layout: &Layout, text: &str) {
    let solids = solids(layout);
    let lines: Vec<_> = layout.routes.iter().flat_map(segments).collect();
    for area in solids.iter().chain(&lines) {
        assert!(
            [area.0, area.1].iter().all(|corner| holds(((0, 0), (layout.width, layout.height)), *corner)),
            "{text}"
        );
    }
    for (index, solid) in solids.iter().enumerate() {
        assert_eq!(
            solids[..index].iter().chain(&lines).find(|other| overlap(*solid, **other)),
            None,
            "{solid:?} {text}"
        );
    }
    for (index, route) in layout.routes.iter().enumerate() {
        for other in layout.routes[..index].iter().filter(|other| other.points[0] != route.points[0]) {
            let share = |end: fn(&Route, &Layout) -> Point| end(route, layout) == end(other, layout);
            let is_joining = |a, b| shared_length(a, b) <= 6 && (share(arrow_of) || share(source_of));
            let are_apart = |a| segments(other).all(|b| shared_length(a, b) <= 0 || is_joining(a, b));
            assert!(segments(route).all(are_apart), "{:?} {:?} {text}", route.points, other.points);
        }
    }
}

fn assert_shows_the_flow(scene: &Scene, layout: &Layout, text: &str) {
    let node_at = |point| layout.figures.iter().find(|figure| holds(box_of(figure), point))?.node;
    let seen = |route: &Route| {
        let to = node_at(arrow_of(route, layout)).map(|node| node.first().block);
        (node_at(source_of(route, layout)).map(|node| node.last().block), route.kind, to)
    };
    let mut flow = BTreeSet::from([(None, LinkKind::Plain, scene.program.graph().init())]);
    for node in &scene.nodes {
        flow.extend(node.links.iter().map(|link| (Some(node.last().block), link.kind, link.to)));
    }
    assert_eq!(layout.routes.iter().map(seen).collect::<BTreeSet<_>>(), flow, "{text}");
    for route in layout.routes.iter().filter(|route| !route.kind.is_interprocedural()) {
        assert_eq!(route.is_back, arrow_of(route, layout).1 <= route.points[0].1, "{text}");
    }
}

#[test]
fn nested_statements_are_drawn_without_a_crossing() {
    for seed in seeds(200) {
        let text = generate::text(seed, 25);
        let program = parse(&text);
        let scene = scene(&program, seed, Coverage::Whole);
        let layout = Layout::new(&scene, str::width);
        assert_shows_the_flow(&scene, &layout, &text);
        assert_legible(&layout, &text);
        assert_eq!(crossings(&layout), 0, "{text}");
    }
}

#[test]
fn any_flow_is_drawn_exactly_and_nothing_overlaps() {
    for seed in seeds(150) {
        for text in [tangle(seed, 1 + seed as usize % 37), generate::text_with(seed, 25, Constructs::random(seed))] {
            let program = parse(&text);
            let scene = scene(&program, seed, Coverage::Whole);
            let layout = Layout::new(&scene, str::width);
            assert_shows_the_flow(&scene, &layout, &text);
            assert_legible(&layout, &text);
        }
    }
}

#[test]
fn each_procedure_is_in_its_frame_and_calls_are_drawn_exactly() {
    for seed in seeds(100) {
        let text = procedures::text(seed, 20, Constructs::random(seed), Recursion::Mutual);
        let called_main = format!("f() {{ main() }} main() {{ f(); {}; main() }}", tangle(seed, 6));
        for text in [text, called_main] {
            let program = parse(&text);
            let scene = scene(&program, seed, Coverage::Whole);
            let layout = Layout::new(&scene, str::width);
            assert_shows_the_flow(&scene, &layout, &text);
            assert_legible(&layout, &text);
            for figure in &layout.figures {
                let is_around = |Frame { corner: (x, y), width, height, .. }: &&Frame| {
                    <[Point; 2]>::from(box_of(figure))
                        .iter()
                        .all(|corner| holds(((*x, *y), (x + width, y + height)), *corner))
                };
                let procedure = program.graph().procedure_of(figure.node.unwrap().first().block);
                let name = procedure.map(|index| &program.graph().procedures[index].name);
                assert_eq!(layout.frames.iter().find(is_around).map(|frame| &frame.title), name, "{text}");
            }
        }
    }
}

#[test]
fn nothing_overlaps_in_a_window_on_a_large_program() {
    for seed in 0..4 {
        let procedure =
            |index: u64| format!("proc p{index}() is if a > 0 then call p{}() end;\n", (index * 7 + seed) % 150);
        let many_procedures = (0..150).map(procedure).collect::<String>() + "call p0()";
        for text in [tangle(seed, 700), many_procedures] {
            let program = parse(&text);
            let scene = scene(&program, seed, Coverage::Around(text.len() as u32 / 2));
            assert!(scene.is_partial());
            assert_legible(&Layout::new(&scene, str::width), &format!("seed {seed}"));
        }
    }
}

#[test]
fn only_an_edge_that_closes_a_cycle_leads_up() {
    let back_edges = |text: &str| {
        let program = parse(text);
        let scene = scene(&program, 0, Coverage::Whole);
        let layout = Layout::new(&scene, str::width);
        let name_at =
            |point| &layout.figures.iter().find(|figure| holds(box_of(figure), point)).unwrap().node.unwrap().name;
        let back = layout.routes.iter().filter(|route| route.is_back);
        back.map(|route| format!("({},{})", name_at(route.points[0]), name_at(arrow_of(route, &layout))))
            .collect::<String>()
    };
    assert_eq!(back_edges(worked::LIVE_WITH_GOTO), "(5,2)");
    assert_eq!(back_edges(worked::ENDLESS_COPIES), "(4,1)");
    assert_eq!(back_edges(worked::IRREDUCIBLE), "(5,2)");
    // The jump up the text is no back edge: 3 dominates 2.
    assert_eq!(back_edges("goto T; B: x := x-1; T: if x > 0 goto B"), "(2,3)");
    assert_eq!(back_edges("goto B; A: halt; B: goto A"), "");
}
