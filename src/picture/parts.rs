//! The statements as nested figures, each measured to the left and right of its vertical axis.
//!
//! Control enters a figure at the top of its axis and leaves at the bottom, so figures stack without
//! any edge crossing another, and an edit moves only what it must.

use unicode_width::UnicodeWidthStr;

use super::Note;
use super::scene::{Node, Scene, wrapped};
use crate::flow::StatementKind;

/// In pixels, of a monospaced font whose characters are 0.6 times as wide as that.
pub const CODE_FONT: i64 = 14;
pub const SMALL_FONT: i64 = 11;
pub const CODE_LINE: i64 = 18;
pub const NOTE_LINE: i64 = 14;
/// From the axis to the notes on its right.
pub const NOTE_INSET: i64 = 9;
/// How far the sides of a test stick out.
pub const TEST_POINT: i64 = 11;
const CODE_COLUMNS: usize = 48;
const NOTE_COLUMNS: usize = 40;
const PADDING: i64 = 11;
/// Between an edge and what it passes.
const CLEARANCE: i64 = 20;
/// Room for `true` or `false` on an edge that leaves a test sideways.
const LABELLED_STUB: i64 = 44;

#[derive(Default)]
pub struct Sequence<'a> {
    pub parts: Vec<Part<'a>>,
    pub left: i64,
    pub right: i64,
}

/// The lanes are distances from the axis.
pub enum Part<'a> {
    Simple(Figure<'a>),
    /// The body is on the axis, and the false edge passes it on the right. A loop returns on the left.
    Guarded {
        test: Figure<'a>,
        body: Sequence<'a>,
        return_lane: Option<i64>,
        false_lane: i64,
    },
    /// The branches stand side by side.
    Fork {
        test: Figure<'a>,
        branches: [Sequence<'a>; 2],
        lanes: [i64; 2],
    },
}

/// One box with its notes.
pub struct Figure<'a> {
    /// `None` for the box that stands for blocks left out.
    pub node: Option<&'a Node>,
    pub code: Vec<String>,
    /// The lines of the notes, and whether each has changed.
    pub above: Vec<(String, bool)>,
    pub below: Vec<(String, bool)>,
    pub half_width: i64,
    pub height: i64,
}

impl<'a> Sequence<'a> {
    pub fn of_body(scene: &'a Scene, body: usize) -> Sequence<'a> {
        let (mut sequence, mut left_out) = (Sequence::default(), 0);
        sequence.add_body(scene, body, &mut left_out);
        sequence.add_left_out(&mut left_out);
        sequence
    }

    fn add_body(&mut self, scene: &'a Scene, body: usize, left_out: &mut usize) {
        let outline = scene.program.outline();
        for statement in outline.bodies[body].statements.iter().map(|index| &outline.statements[*index]) {
            if matches!(statement.kind, StatementKind::Group | StatementKind::Blockless) {
                statement.bodies.iter().for_each(|inside| self.add_body(scene, *inside, left_out));
                continue;
            }
            let Some(node) = scene.node(statement.blocks.start) else {
                *left_out += statement.blocks.len();
                continue;
            };
            self.add_left_out(left_out);
            let figure = Figure::of_node(node);
            let mut bodies = statement.bodies.iter().map(|body| Sequence::of_body(scene, *body));
            self.push(match (bodies.next(), bodies.next().filter(|otherwise| !otherwise.parts.is_empty())) {
                (None, _) => Part::Simple(figure),
                (Some(body), None) => Part::guarded(figure, body, statement.kind == StatementKind::While),
                (Some(then), Some(otherwise)) => Part::fork(figure, then, otherwise),
            });
        }
    }

    fn add_left_out(&mut self, count: &mut usize) {
        match std::mem::take(count) {
            0 => {}
            1 => self.push(Part::Simple(Figure::new(None, "… 1 block …", 0))),
            count => self.push(Part::Simple(Figure::new(None, &format!("… {count} blocks …"), 0))),
        }
    }

    fn push(&mut self, part: Part<'a>) {
        let (left, right) = match &part {
            Part::Simple(figure) => (figure.half_width, figure.right()),
            Part::Guarded { test, body, return_lane, false_lane } => {
                (return_lane.unwrap_or(body.left.max(test.half_width)), *false_lane)
            }
            Part::Fork { branches: [then, otherwise], lanes, .. } => (lanes[0] + then.left, lanes[1] + otherwise.right),
        };
        (self.left, self.right) = (self.left.max(left), self.right.max(right));
        self.parts.push(part);
    }
}

impl<'a> Part<'a> {
    fn guarded(test: Figure<'a>, body: Sequence<'a>, is_loop: bool) -> Part<'a> {
        let return_lane = is_loop.then_some(test.half_width.max(body.left) + CLEARANCE);
        let false_lane = test.false_lane().max(body.right + CLEARANCE);
        Part::Guarded { test, body, return_lane, false_lane }
    }

    fn fork(test: Figure<'a>, then: Sequence<'a>, otherwise: Sequence<'a>) -> Part<'a> {
        let apart = then.right + CLEARANCE + otherwise.left;
        let false_lane = test.false_lane().max(apart / 2);
        let true_lane = (test.half_width + LABELLED_STUB).max(apart - false_lane);
        Part::Fork { test, branches: [then, otherwise], lanes: [true_lane, false_lane] }
    }
}

impl<'a> Figure<'a> {
    fn of_node(node: &'a Node) -> Figure<'a> {
        let label_width = text_width(&node.label.to_string(), SMALL_FONT);
        let points = if node.is_test { TEST_POINT } else { 0 };
        let mut figure = Figure::new(Some(node), &format!("[{}]", node.code), label_width + points);
        (figure.above, figure.below) = (note_lines(&node.notes.above), note_lines(&node.notes.below));
        figure
    }

    fn new(node: Option<&'a Node>, code: &str, more_width: i64) -> Figure<'a> {
        let code = wrapped(code, CODE_COLUMNS);
        let width = code.iter().map(|line| text_width(line, CODE_FONT)).max().unwrap_or(0) + more_width;
        let height = code.len() as i64 * CODE_LINE + 14;
        Figure { node, code, above: Vec::new(), below: Vec::new(), half_width: width / 2 + PADDING, height }
    }

    fn right(&self) -> i64 {
        let notes = self.above.iter().chain(&self.below).map(|(line, _)| NOTE_INSET + text_width(line, SMALL_FONT));
        notes.fold(self.half_width, i64::max)
    }

    fn false_lane(&self) -> i64 {
        (self.half_width + LABELLED_STUB).max(self.right() + CLEARANCE / 2)
    }
}

pub fn text_width(text: &str, font: i64) -> i64 {
    // A little more than 0.6, which some fonts exceed.
    (text.width() as i64 * font * 61 + 99) / 100
}

fn note_lines(notes: &[Note]) -> Vec<(String, bool)> {
    let mut lines = Vec::new();
    for note in notes {
        for (index, line) in wrapped(&note.text, NOTE_COLUMNS).into_iter().enumerate() {
            // No-break spaces, since SVG drops leading plain ones.
            lines.push((if index == 0 { line } else { format!("\u{a0}\u{a0}{line}") }, note.is_changed));
        }
    }
    lines
}
