//! Writes the layout as a TikZ picture, in ASCII. It needs no library of TikZ, and its styles stand at its head.

use super::figure::{Anchor, CODE_FONT, CODE_LINE, Figure, Point, SMALL_FONT};
use super::layout::{Frame, Layout};
use super::palette::{self, FACTS, FADED, INK, LINE};
use super::route::{CORNER, Route};
use super::scene::Scene;
use crate::render::latex::characters::{DEFINITION, Font, MACRO, escape, printed_width};

/// TeX's typewriter font is narrower than those of a screen. At this scale its 10 points fill the boxes.
const POINTS_PER_PIXEL: f64 = 0.64;
const FONT_POINTS_PER_PIXEL: f64 = 10.0 / CODE_FONT as f64;
/// In points. Beyond 8192, the arithmetic of the package `geometry` overflows. A longer picture is shrunk.
const LONGEST_SIDE: f64 = 8000.0;

/// Converts from the pixels of the layout.
struct Scale {
    shrink: f64,
}

pub fn render(scene: &Scene, is_standalone: bool) -> String {
    let layout = Layout::new(scene, printed_width);
    let scale = Scale { shrink: (LONGEST_SIDE / POINTS_PER_PIXEL / layout.width.max(layout.height) as f64).min(1.0) };
    let mut body = format!("\\useasboundingbox (0,0) rectangle {};\n", scale.point((layout.width, layout.height)));
    body.extend(layout.frames.iter().map(|procedure| frame(procedure, &scale)));
    body.extend(layout.routes.iter().map(|route| edge(route, scene.needs_signposts(), &scale)));
    body.extend(layout.figures.iter().map(|figure| block(figure, &scale)));

    let mut picture = format!("\\begin{{tikzpicture}}[{}]\n", styles(&scale));
    for colour in palette::ALL.iter().filter(|colour| body.contains(&format!("flow-{}", colour.name))) {
        picture += &format!("\\definecolor{{flow-{}}}{{HTML}}{{{}}}\n", colour.name, colour.hex.to_uppercase());
    }
    if body.contains(MACRO) {
        picture += &format!("{DEFINITION}\n");
    }
    picture += &body;
    picture += "\\end{tikzpicture}\n";
    if !is_standalone {
        return format!("% Needs \\usepackage{{tikz}}.\n{picture}");
    }
    let [width, height] = [layout.width, layout.height].map(|pixels| (scale.length(pixels) + 1.0).ceil());
    format!(
        "\\documentclass{{article}}\n\\usepackage[paperwidth={width}pt, paperheight={height}pt, margin=0pt]{{geometry}}\n\
         \\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent\n{picture}\\end{{document}}\n"
    )
}

fn styles(scale: &Scale) -> String {
    let font = |pixels: i64| {
        let points = (pixels as f64 * FONT_POINTS_PER_PIXEL).round();
        format!("font=\\fontsize{{{points}}}{{{points}}}\\normalfont\\ttfamily\\frenchspacing")
    };
    let styles = [
        "x=1pt, y=-1pt".to_owned(),
        format!("every node/.style={{inner sep=0pt, scale={}}}", rounded(scale.shrink, 4)),
        format!("code/.style={{{}}}", font(CODE_FONT)),
        format!("small/.style={{{}}}", font(SMALL_FONT)),
        format!("box/.style={{line width={}pt}}", rounded(0.7 * scale.shrink, 3)),
        format!("flow/.style={{box, rounded corners={}pt}}", scale.length(CORNER)),
        format!("dead/.style={{dash pattern=on {}pt off {}pt}}", scale.length(4), scale.length(3)),
    ];
    styles.join(",\n  ")
}

fn frame(frame: &Frame, scale: &Scale) -> String {
    let (left, top) = frame.corner;
    let [corner, opposite] = [(left, top), (left + frame.width, top + frame.height)].map(|point| scale.point(point));
    let title = text("code", LINE, Anchor::Start, &scale.point(frame.title_at()), &typewritten(&frame.title));
    format!("\\draw[flow, flow-{}] {corner} rectangle {opposite};\n{title}", FADED.name)
}

fn block(figure: &Figure, scale: &Scale) -> String {
    let mut tikz = String::new();
    if let Some(node) = figure.node {
        let (fill, stroke) = palette::of_node(node);
        let ((x, top), half_width) = (figure.top, figure.half_width);
        let shape = match figure.hexagon() {
            Some(corners) => scale.path(&corners) + " -- cycle",
            None => {
                let corners = [(x - half_width, top), (x + half_width, top + figure.height)];
                corners.map(|corner| scale.point(corner)).join(" rectangle ")
            }
        };
        tikz += &format!("\\filldraw[box, fill=flow-{}, draw=flow-{}] {shape};\n", fill.name, stroke.name);
        tikz.extend(figure.name().map(|(at, name)| text("small", stroke, Anchor::Start, &scale.point(at), name)));
    }
    for code in figure.code() {
        let ink = code.member.map_or(LINE, |member| if member.is_unreachable { FADED } else { INK });
        for (index, line) in code.lines.iter().enumerate() {
            let mut latex = typewritten(line);
            if let Some(member) = code.member.filter(|_| index + 1 == code.lines.len()) {
                let command = if member.is_after_call { "textsubscript" } else { "textsuperscript" };
                latex += &format!("\\{command}{{{}}}", member.label);
            }
            let at = scale.point((code.at.0, code.at.1 + index as i64 * CODE_LINE));
            tikz += &text("code", ink, code.anchor, &at, &latex);
        }
    }
    for (at, note) in figure.notes() {
        tikz += &text("small", FACTS, Anchor::Start, &scale.point(at), &typewritten(&note.text));
    }
    tikz
}

fn edge(route: &Route, has_signposts: bool, scale: &Scale) -> String {
    let colour = palette::of_link(route.kind, route.is_dead);
    let dead = if route.is_dead { ", dead" } else { "" };
    let mut tikz = format!("\\draw[flow, flow-{}{dead}] {};\n", colour.name, scale.path(&route.line()));
    for corners in route.arrowheads(has_signposts) {
        tikz += &format!("\\fill[flow-{}] {} -- cycle;\n", colour.name, scale.path(&corners));
    }
    tikz.extend(route.label().map(|(at, anchor, word)| text("small", colour, anchor, &scale.point(at), word)));
    tikz
}

fn text(style: &str, colour: palette::Colour, anchor: Anchor, at: &str, latex: &str) -> String {
    let anchor = match anchor {
        Anchor::Start => "base west",
        Anchor::Middle => "base",
        Anchor::End => "base east",
    };
    format!("\\node[{style}, flow-{}, anchor={anchor}] at {at} {{{latex}}};\n", colour.name)
}

/// Of several spaces in a string, TeX would keep only one.
fn typewritten(text: &str) -> String {
    escape(text, Font::Typewriter).replace("  ", "~~")
}

impl Scale {
    fn length(&self, pixels: i64) -> f64 {
        rounded(pixels as f64 * POINTS_PER_PIXEL * self.shrink, 2)
    }

    fn point(&self, (x, y): Point) -> String {
        format!("({},{})", self.length(x), self.length(y))
    }

    fn path(&self, points: &[Point]) -> String {
        points.iter().map(|point| self.point(*point)).collect::<Vec<_>>().join(" -- ")
    }
}

fn rounded(number: f64, digits: i32) -> f64 {
    (number * 10_f64.powi(digits)).round() / 10_f64.powi(digits)
}
