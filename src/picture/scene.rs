//! Which blocks are shown, and all that the renderers need to know about each.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::reach::Reach;
use super::{Coverage, Notes, Style};
use crate::facts::{BLOCKS_AT_ONCE, block_text};
use crate::parse::token::superscript;
use crate::program::Program;
use crate::syntax::Label;

/// More blocks than this are no longer a picture that anyone reads, or that follows typing.
pub const MOST_BLOCKS: usize = 300;
/// The shown part moves in steps of this many blocks, so that it stands still while the cursor moves a little.
const WINDOW_STEP: usize = 50;
const MOST_LINES: usize = 12;

pub struct Scene<'a> {
    pub program: &'a Program,
    /// In text order.
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub block: usize,
    pub label: Label,
    pub code: String,
    pub is_test: bool,
    pub is_unreachable: bool,
    reach: Reach,
    pub notes: Notes,
}

/// An edge of `flow`, or one that leaves the program.
pub struct Link {
    pub from: Label,
    pub to: Option<Label>,
    pub outcome: Option<bool>,
    pub is_dead: bool,
}

impl<'a> Scene<'a> {
    pub fn new(program: &'a Program, style: Style, mut notes: impl FnMut(Range<usize>) -> Vec<Notes>) -> Self {
        let graph = program.graph();
        let mut nodes = Vec::new();
        for stretch in shown_stretches(program, style.coverage) {
            let mut notes = notes(stretch.clone());
            notes.resize_with(stretch.len(), Notes::default);
            let reaches = Reach::shown(program, style, stretch.clone(), &notes);
            for ((index, notes), reach) in stretch.zip(notes).zip(reaches) {
                let block = &graph.blocks[index];
                nodes.push(Node {
                    block: index,
                    label: block.label,
                    code: block_text(program, block),
                    is_test: graph.is_test(index),
                    is_unreachable: !reach.is_entered,
                    reach,
                    notes,
                });
            }
        }
        Scene { program, nodes }
    }

    pub fn is_partial(&self) -> bool {
        self.nodes.len() < self.program.graph().blocks.len()
    }

    pub fn node(&self, block: usize) -> Option<&Node> {
        self.nodes.binary_search_by_key(&block, |node| node.block).ok().map(|index| &self.nodes[index])
    }

    /// The true edge comes first. Edges to blocks that are not shown are included.
    pub fn links_from(&self, node: &Node) -> Vec<Link> {
        let graph = self.program.graph();
        let outcomes: &[_] = if node.is_test { &[Some(true), Some(false)] } else { &[None] };
        let link = |&outcome| {
            let edge = graph.edges_from(node.block).iter().find(|edge| edge.outcome == outcome);
            let to = edge.map(|edge| graph.blocks[edge.to].label);
            Link { from: node.label, to, outcome, is_dead: node.never_leaves_by(outcome) }
        };
        outcomes.iter().map(link).collect()
    }
}

impl Node {
    pub fn never_leaves_by(&self, outcome: Option<bool>) -> bool {
        !self.reach.is_left_by(outcome)
    }

    /// `[x := a+b]¹` between its notes, for the formats in which a node is nothing but lines of text.
    pub fn lines(&self) -> Vec<String> {
        const COLUMNS: usize = 56;
        let block = format!("[{}]{}", self.code, superscript(self.label));
        let [above, below] = [&self.notes.above, &self.notes.below].map(|notes| notes.iter().map(|note| &note.text));
        above.chain([&block]).chain(below).flat_map(|text| wrapped(text, COLUMNS)).collect()
    }
}

/// Breaks at spaces where it can, and cuts what would be too many lines. Drops what XML cannot hold.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (String::new(), 0);
    for character in text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')) {
        if width >= columns {
            if lines.len() + 1 == MOST_LINES {
                line.push('…');
                break;
            }
            let rest = line.split_off(line.rfind(' ').map_or(line.len(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
            width = line.chars().filter_map(char::width).sum();
        }
        line.push(character);
        width += character.width().unwrap_or(0);
    }
    lines.push(line);
    lines
}

fn shown_stretches(program: &Program, coverage: Coverage) -> Vec<Range<usize>> {
    let blocks = &program.graph().blocks;
    let window = match coverage {
        Coverage::Around(offset) if blocks.len() > MOST_BLOCKS => {
            let nearest = blocks.partition_point(|block| block.whole_span().end < offset);
            let start = (nearest / WINDOW_STEP * WINDOW_STEP).saturating_sub(MOST_BLOCKS / 2);
            let start = start.min(blocks.len() - MOST_BLOCKS);
            start..start + MOST_BLOCKS
        }
        _ => 0..blocks.len(),
    };
    let mut stretches = Vec::new();
    if window.start > 0 {
        let outline = program.outline();
        for statement in outline.ancestors(outline.statement_of_block[window.start]) {
            let first = outline.statements[statement].blocks.start;
            if first < window.start && outline.statement_of_block[first] == statement {
                stretches.push(first..first + 1);
            }
        }
        stretches.reverse();
    }
    stretches.extend(window.clone().step_by(BLOCKS_AT_ONCE).map(|start| start..window.end.min(start + BLOCKS_AT_ONCE)));
    stretches
}
