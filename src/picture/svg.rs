//! Writes the layout as SVG.
//!
//! Editors restyle the picture by its classes, which docs/protocol.md lists. So colours are presentation
//! attributes, which any stylesheet overrides, and there is no style or script for a strict policy to refuse.

use super::layout::{CORNER, Layout, Point, Route};
use super::parts::{CODE_FONT, CODE_LINE, Figure, NOTE_INSET, NOTE_LINE, SMALL_FONT, Sequence, TEST_POINT};
use super::scene::Scene;

const FONTS: &str = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const INK: &str = "#1f2328";
const LINE: &str = "#57606a";
const FADED: &str = "#a4abb3";
const TRUE: &str = "#1a7f37";
const FALSE: &str = "#cf222e";
const FACTS: &str = "#0550ae";
const CHANGED: &str = "#bc4c00";
const ARROW_LENGTH: i64 = 8;

pub fn render(scene: &Scene) -> String {
    let program = Sequence::of_body(scene, 0);
    let Layout { figures, routes, width, height } = Layout::new(&program);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"{CODE_FONT}\">\n\
         <rect class=\"background\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    svg.extend(routes.iter().map(edge));
    svg.extend(figures.iter().map(|(top, figure)| block(*top, figure)));
    svg + "</svg>\n"
}

fn block((x, top): Point, figure: &Figure) -> String {
    let Some(node) = figure.node else {
        return format!("<g class=\"omitted\">{}</g>\n", code((x, top), figure, LINE));
    };
    let flags = [(node.is_test, " test"), (node.is_unreachable, " unreachable"), (node.notes.is_visited, " visited")];
    let classes: String = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, class)| *class).collect();
    let (fill, stroke, ink) = match (node.is_unreachable, node.is_test) {
        (true, _) => ("#fff", FADED, FADED),
        (false, true) => ("#fff8e1", LINE, INK),
        (false, false) => ("#f6f8fa", LINE, INK),
    };
    let (stroke, stroke_width) = if node.notes.is_visited { (CHANGED, 2.5) } else { (stroke, 1.2) };
    let paint = format!("class=\"shape\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{stroke_width}\"");
    let (left, width, height) = (x - figure.half_width, 2 * figure.half_width, figure.height);
    let shape = if node.is_test {
        let (point, side, half) = (TEST_POINT, width - 2 * TEST_POINT, height / 2);
        let outline = format!("l{point} -{half}h{side}l{point} {half}l-{point} {half}h-{side}z");
        format!("<path {paint} d=\"M{left} {}{outline}\"/>", top + half)
    } else {
        format!("<rect {paint} x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"3\"/>")
    };
    let above = notes((x, top - 8 - (figure.above.len() as i64 - 1) * NOTE_LINE), &figure.above);
    let below = notes((x, top + height + NOTE_LINE), &figure.below);
    let code = code((x, top), figure, ink);
    format!("<g class=\"block{classes}\" data-label=\"{}\">{shape}{code}{above}{below}</g>\n", node.label)
}

fn code((x, top): Point, figure: &Figure, ink: &str) -> String {
    let mut text = format!("<text class=\"code\" x=\"{x}\" y=\"{}\" text-anchor=\"middle\" fill=\"{ink}\">", top + 21);
    for (index, line) in figure.code.iter().map(|line| escaped(line)).enumerate() {
        text += &if index == 0 { line } else { format!("<tspan x=\"{x}\" dy=\"{CODE_LINE}\">{line}</tspan>") };
    }
    text.extend(figure.node.map(|node| format!("<tspan dy=\"-5\" font-size=\"{SMALL_FONT}\">{}</tspan>", node.label)));
    text + "</text>"
}

fn notes((axis, baseline): Point, lines: &[(String, bool)]) -> String {
    let note = |(index, (line, is_changed)): (usize, &(String, bool))| {
        let (x, y) = (axis + NOTE_INSET, baseline + index as i64 * NOTE_LINE);
        let look = match is_changed {
            true => format!("class=\"facts changed\" fill=\"{CHANGED}\" font-weight=\"bold\""),
            false => format!("class=\"facts\" fill=\"{FACTS}\""),
        };
        format!("<text {look} x=\"{x}\" y=\"{y}\" font-size=\"{SMALL_FONT}\">{}</text>", escaped(line))
    };
    lines.iter().enumerate().map(note).collect()
}

fn edge(route: &Route) -> String {
    let (class, colour) = match route.outcome {
        Some(true) => (" true", TRUE),
        Some(false) => (" false", FALSE),
        None => ("", LINE),
    };
    let (dead, colour, dashes) =
        if route.is_dead { (" dead", FADED, " stroke-dasharray=\"4 3\"") } else { ("", colour, "") };
    let mut points = route.points.clone();
    let mut marks = String::new();
    if let (true, [.., before, tip]) = (route.has_arrow, &mut points[..]) {
        let ((x, y), base) = (*tip, towards(*tip, *before, ARROW_LENGTH));
        let (side_x, side_y) = ((base.1 - y) / 2, (base.0 - x) / 2);
        let corners = format!("L{} {}L{} {}z", base.0 + side_x, base.1 + side_y, base.0 - side_x, base.1 - side_y);
        marks += &format!("<path class=\"arrow\" d=\"M{x} {y}{corners}\" fill=\"{colour}\"/>");
        *tip = base;
    }
    if let (Some(outcome), [(x, y), (next_x, _), ..]) = (route.outcome, &route.points[..]) {
        let (x, y, anchor) = match next_x.cmp(x) {
            std::cmp::Ordering::Less => (x - 6, y - 5, "end"),
            std::cmp::Ordering::Equal => (x - 6, y + 14, "end"),
            std::cmp::Ordering::Greater => (x + 4, y - 5, "start"),
        };
        let look = format!("text-anchor=\"{anchor}\" font-size=\"{SMALL_FONT}\" fill=\"{colour}\"");
        marks += &format!("<text class=\"edge-label\" x=\"{x}\" y=\"{y}\" {look}>{outcome}</text>");
    }
    let paint = format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.3\"{dashes}");
    format!("<g class=\"edge{class}{dead}\"><path class=\"line\" d=\"{}\" {paint}/>{marks}</g>\n", rounded(&points))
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

fn towards(from: Point, to: Point, distance: i64) -> Point {
    (from.0 + (to.0 - from.0).signum() * distance, from.1 + (to.1 - from.1).signum() * distance)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
