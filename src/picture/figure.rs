//! One box with its notes: its size, and where each text stands in it.
//!
//! Control enters at the top of the box's vertical *axis*. The notes stand to the right of that axis, above and below.

use super::Note;
use super::node::{Member, Node};
use super::wrap::wrapped;

/// In pixels, of a monospaced font whose characters are 0.6 times as wide as that.
pub const CODE_FONT: i64 = 14;
pub const SMALL_FONT: i64 = 11;
pub const CODE_LINE: i64 = 18;
pub const NOTE_LINE: i64 = 14;
/// From the axis to the notes on its right.
const NOTE_INSET: i64 = 9;
/// Of each line of a note but the first.
const NOTE_INDENT: i64 = 13;
/// How far the sides of a test stick out.
const TEST_POINT: i64 = 11;
const CODE_COLUMNS: usize = 48;
const NOTE_COLUMNS: usize = 40;
const PADDING: i64 = 11;
/// Above and below each block of a box, and again at the box's top and bottom.
const SPACING: i64 = 2;
const RIM: i64 = 5;

pub type Point = (i64, i64);
/// How many columns a text takes, which depends on the format.
pub type Columns = fn(&str) -> usize;

pub struct Figure<'a> {
    /// `None` for the text that stands for blocks left out.
    pub node: Option<&'a Node>,
    /// The lines of each block.
    code: Vec<Vec<String>>,
    above: Vec<NoteLine>,
    below: Vec<NoteLine>,
    /// The room at the left for the name of a basic block.
    name_width: i64,
    pub half_width: i64,
    pub height: i64,
    /// From the axis to the right end of the box or the notes.
    pub right: i64,
    /// The middle of the box's upper side, once it has been laid out.
    pub top: Point,
}

struct NoteLine {
    note: Note,
    /// From the axis.
    inset: i64,
}

/// The code of one block.
pub struct Code<'a> {
    /// On the baseline of the first line.
    pub at: Point,
    pub anchor: Anchor,
    pub lines: &'a [String],
    pub member: Option<&'a Member>,
}

/// The part of a text that its place refers to.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl<'a> Figure<'a> {
    pub fn of_node(node: &'a Node, columns: Columns) -> Figure<'a> {
        let (mut code, mut width) = (Vec::new(), 0);
        for member in &node.members {
            let lines = wrapped(&format!("[{}]", member.code), CODE_COLUMNS);
            let label_width = text_width(member.label.to_string().len(), SMALL_FONT);
            let widest = lines.iter().map(|line| columns(line)).max().unwrap_or(0);
            width = width.max(text_width(widest, CODE_FONT) + label_width);
            code.push(lines);
        }
        let mut figure = Figure::new(Some(node), code, width);
        if node.is_basic_block {
            figure.name_width = text_width(node.name.len(), SMALL_FONT) + PADDING;
            figure.half_width += figure.name_width / 2;
        } else if figure.is_pointed() {
            figure.half_width = (width + TEST_POINT) / 2 + PADDING;
        }
        (figure.above, figure.below) = (note_lines(&node.notes.above), note_lines(&node.notes.below));
        let ends = figure.above.iter().chain(&figure.below);
        let ends = ends.map(|line| line.inset + text_width(columns(&line.note.text), SMALL_FONT));
        figure.right = ends.fold(figure.half_width, i64::max);
        figure
    }

    pub fn of_gap(blocks: usize) -> Figure<'a> {
        let text = if blocks == 1 { "… 1 block …".to_owned() } else { format!("… {blocks} blocks …") };
        let width = text_width(text.chars().count(), CODE_FONT);
        Figure::new(None, vec![vec![text]], width)
    }

    fn new(node: Option<&'a Node>, code: Vec<Vec<String>>, width: i64) -> Figure<'a> {
        let height = code.iter().map(|lines| code_height(lines)).sum::<i64>() + 2 * RIM;
        let (half_width, above, below) = (width / 2 + PADDING, Vec::new(), Vec::new());
        Figure { node, code, above, below, name_width: 0, half_width, height, right: half_width, top: (0, 0) }
    }

    pub fn height_above(&self) -> i64 {
        self.above.len() as i64 * NOTE_LINE
    }

    pub fn height_below(&self) -> i64 {
        self.below.len() as i64 * NOTE_LINE
    }

    /// How far below the top an edge arrives at a side: at the first block.
    pub fn side_entry(&self) -> i64 {
        RIM + code_height(&self.code[0]) / 2
    }

    /// How far below the top an edge leaves by a side: at the last block.
    pub fn side_exit(&self) -> i64 {
        self.height - RIM - code_height(&self.code[self.code.len() - 1]) / 2
    }

    /// A test on its own is a hexagon, and any other box a rectangle.
    pub fn hexagon(&self) -> Option<[Point; 6]> {
        let (x, top) = self.top;
        let (left, right, middle, bottom) =
            (x - self.half_width, x + self.half_width, top + self.height / 2, top + self.height);
        let (inner_left, inner_right) = (left + TEST_POINT, right - TEST_POINT);
        self.is_pointed().then_some([
            (left, middle),
            (inner_left, top),
            (inner_right, top),
            (right, middle),
            (inner_right, bottom),
            (inner_left, bottom),
        ])
    }

    /// The name of a basic block, with the start of its baseline.
    pub fn name(&self) -> Option<(Point, &str)> {
        let at = (self.top.0 - self.half_width + PADDING - SPACING, self.top.1 + CODE_LINE + SPACING);
        self.node.filter(|node| node.is_basic_block).map(|node| (at, node.name.as_str()))
    }

    pub fn code(&self) -> Vec<Code<'_>> {
        let (x, anchor) = match self.is_list() {
            true => (self.top.0 - self.half_width + PADDING + self.name_width, Anchor::Start),
            false => (self.top.0, Anchor::Middle),
        };
        let (mut all, mut baseline) = (Vec::new(), self.top.1 + RIM + CODE_LINE - SPACING);
        for (index, lines) in self.code.iter().enumerate() {
            all.push(Code { at: (x, baseline), anchor, lines, member: self.node.map(|node| &node.members[index]) });
            baseline += code_height(lines);
        }
        all
    }

    /// Each line, with the start of its baseline.
    pub fn notes(&self) -> impl Iterator<Item = (Point, &Note)> {
        let (x, top) = self.top;
        let baselines = |first: i64| (0..).map(move |line| first + line * NOTE_LINE);
        let above = baselines(top - self.height_above() + NOTE_LINE - 8).zip(&self.above);
        let lines = above.chain(baselines(top + self.height + NOTE_LINE).zip(&self.below));
        lines.map(move |(y, line)| ((x + line.inset, y), &line.note))
    }

    fn is_list(&self) -> bool {
        self.node.is_some_and(|node| node.is_basic_block || node.members.len() > 1)
    }

    fn is_pointed(&self) -> bool {
        self.node.is_some_and(Node::ends_in_test) && !self.is_list()
    }
}

pub fn text_width(columns: usize, font: i64) -> i64 {
    // A little more than 0.6, which some fonts exceed.
    (columns as i64 * font * 61 + 99) / 100
}

fn code_height(lines: &[String]) -> i64 {
    lines.len() as i64 * CODE_LINE + 2 * SPACING
}

fn note_lines(notes: &[Note]) -> Vec<NoteLine> {
    let mut lines = Vec::new();
    for note in notes {
        for (index, text) in wrapped(&note.text, NOTE_COLUMNS).into_iter().enumerate() {
            let inset = if index == 0 { NOTE_INSET } else { NOTE_INSET + NOTE_INDENT };
            lines.push(NoteLine { note: Note { text, is_changed: note.is_changed }, inset });
        }
    }
    lines
}
