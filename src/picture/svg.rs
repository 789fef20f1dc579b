//! Writes the layout as SVG.
//!
//! Editors restyle the picture by its classes, which docs/protocol.md lists. So colours are presentation
//! attributes, which any stylesheet overrides, and there is no style or script for a strict policy to refuse.

use unicode_width::UnicodeWidthStr;

use super::Note;
use super::figure::{Anchor, CODE_FONT, CODE_LINE, Code, Figure, Point, SMALL_FONT};
use super::layout::{Frame, Layout};
use super::palette::{self, CHANGED, FACTS, FADED, INK, LINE, PAPER};
use super::route::{CORNER, Route, towards};
use super::scene::Scene;

const FONTS: &str = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";

pub fn render(scene: &Scene) -> String {
    let Layout { figures, routes, frames, width, height } = Layout::new(scene, str::width);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"{CODE_FONT}\">\n\
         <rect class=\"background\" width=\"{width}\" height=\"{height}\" fill=\"{PAPER}\"/>\n"
    );
    svg.extend(frames.iter().map(frame));
    svg.extend(routes.iter().map(|route| edge(route, scene.needs_signposts())));
    svg.extend(figures.iter().map(block));
    svg + "</svg>\n"
}

fn frame(frame: &Frame) -> String {
    let (Frame { corner: (left, top), width, height, title }, (x, y)) = (frame, frame.title_at());
    let area = format!("x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"8\"");
    let rect = format!("<rect class=\"frame\" {area} fill=\"none\" stroke=\"{FADED}\"/>");
    let look = format!("font-weight=\"bold\" fill=\"{LINE}\"");
    let title = format!("<text class=\"title\" x=\"{x}\" y=\"{y}\" {look}>{}</text>", escaped(title));
    format!("<g class=\"procedure\">{rect}{title}</g>\n")
}

fn block(figure: &Figure) -> String {
    let code: String = figure.code().iter().map(code).collect();
    let Some(node) = figure.node else {
        return format!("<g class=\"omitted\">{code}</g>\n");
    };
    let classes = classes(&[
        node.ends_in_test().then_some("test"),
        node.is_unreachable().then_some("unreachable"),
        node.notes.is_visited.then_some("visited"),
    ]);
    let (fill, stroke) = palette::of_node(node);
    let name = figure.name().map_or_else(String::new, |((x, y), name)| {
        let look = format!("font-size=\"{SMALL_FONT}\" font-weight=\"bold\" fill=\"{stroke}\"");
        format!("<text class=\"code name\" x=\"{x}\" y=\"{y}\" {look}>{name}</text>")
    });
    let (stroke, stroke_width) = if node.notes.is_visited { (CHANGED, 2.5) } else { (stroke, 1.2) };
    let paint = format!("class=\"shape\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{stroke_width}\"");
    let shape = match figure.hexagon() {
        Some(corners) => format!("<path {paint} d=\"{}\"/>", polygon(&corners)),
        None => {
            let (left, top) = (figure.top.0 - figure.half_width, figure.top.1);
            let (width, height) = (2 * figure.half_width, figure.height);
            format!("<rect {paint} x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"3\"/>")
        }
    };
    let notes: String = figure.notes().map(note).collect();
    format!("<g class=\"block{classes}\" data-label=\"{}\">{shape}{name}{code}{notes}</g>\n", node.first().label)
}

fn code(code: &Code) -> String {
    let ((x, y), anchor) = (code.at, anchor(code.anchor));
    let ink = code.member.map_or(LINE, |member| if member.is_unreachable { FADED } else { INK });
    let mut text = format!("<text class=\"code\" x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" fill=\"{ink}\">");
    for (index, line) in code.lines.iter().map(|line| escaped(line)).enumerate() {
        text += &if index == 0 { line } else { format!("<tspan x=\"{x}\" dy=\"{CODE_LINE}\">{line}</tspan>") };
    }
    if let Some(member) = code.member {
        let down = if member.is_after_call { 4 } else { -5 };
        text += &format!("<tspan dy=\"{down}\" font-size=\"{SMALL_FONT}\">{}</tspan>", member.label);
    }
    text + "</text>"
}

fn note(((x, y), note): (Point, &Note)) -> String {
    let look = match note.is_changed {
        true => format!("class=\"facts changed\" fill=\"{CHANGED}\" font-weight=\"bold\""),
        false => format!("class=\"facts\" fill=\"{FACTS}\""),
    };
    format!("<text {look} x=\"{x}\" y=\"{y}\" font-size=\"{SMALL_FONT}\">{}</text>", escaped(&note.text))
}

fn edge(route: &Route, has_signposts: bool) -> String {
    let classes = classes(&[route.kind.word(), route.is_back.then_some("back"), route.is_dead.then_some("dead")]);
    let colour = palette::of_link(route.kind, route.is_dead);
    let dashes = if route.is_dead { " stroke-dasharray=\"4 3\"" } else { "" };
    let paint = format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.3\"{dashes}");
    let mut svg = format!("<g class=\"edge{classes}\"><path class=\"line\" d=\"{}\" {paint}/>", rounded(&route.line()));
    for corners in route.arrowheads(has_signposts) {
        svg += &format!("<path class=\"arrow\" d=\"{}\" fill=\"{colour}\"/>", polygon(&corners));
    }
    if let Some(((x, y), side, word)) = route.label() {
        let look = format!("text-anchor=\"{}\" font-size=\"{SMALL_FONT}\" fill=\"{colour}\"", anchor(side));
        svg += &format!("<text class=\"edge-label\" x=\"{x}\" y=\"{y}\" {look}>{word}</text>");
    }
    svg + "</g>\n"
}

/// Each after a space.
fn classes(names: &[Option<&str>]) -> String {
    names.iter().flatten().flat_map(|name| [" ", name]).collect()
}

fn anchor(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    }
}

fn polygon(corners: &[Point]) -> String {
    format!("M{}z", corners.iter().map(|(x, y)| format!("{x} {y}")).collect::<Vec<_>>().join("L"))
}

/// A path through the points, with rounded corners.
fn rounded(points: &[Point]) -> String {
    let at = |(x, y): Point| format!("{x} {y}");
    let mut path = format!("M{}", at(points[0]));
    for corner in points.windows(3) {
        let [before, after] = [corner[0], corner[2]].map(|neighbour| at(towards(corner[1], neighbour, CORNER)));
        path += &format!("L{before}Q{} {after}", at(corner[1]));
    }
    path + "L" + &at(points[points.len() - 1])
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
