//! Finds blocks by descending the tree, so that a request about a few lines needs no flow graph.

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use super::Program;
use crate::flow::PlacedBlock;
use crate::syntax::{Block, Label, Node, Offset, Stmt};
use crate::text::Span;

impl Program {
    pub fn block_count(&self) -> usize {
        self.root().summary.length.block as usize
    }

    /// The block with this index in text order, which must exist.
    pub fn block(&self, index: usize) -> &Rc<Block> {
        match self.graph.get() {
            Some(graph) => &graph.blocks[index].block,
            None => self.locate(index).1,
        }
    }

    /// The same with its label and its place in the text.
    pub fn placed(&self, index: usize) -> PlacedBlock {
        if let Some(graph) = self.graph.get() {
            return graph.blocks[index].clone();
        }
        let (at, block) = self.locate(index);
        let (item, label) = (at.item as usize, self.label_at(at, block));
        PlacedBlock { block: block.clone(), label, item, origin: self.items()[item].span.start }
    }

    /// The block of an item, or else the first block after it.
    pub fn block_from_item(&self, item: usize) -> usize {
        match self.graph.get() {
            Some(graph) => graph.block_from_item(item),
            None => blocks_before(self.root(), Offset::default(), item as u32) as usize,
        }
    }

    /// The blocks that a span touches, counting the `if`, `while` or `1:` before each as part of it.
    pub fn blocks_touching(&self, span: Span) -> Range<usize> {
        let items = self.items();
        let end = self.block_from_item(items.partition_point(|item| item.span.start <= span.end));
        let mut start = self.block_from_item(items.partition_point(|item| item.span.end < span.start));
        while start < end && self.placed(start).whole_span().end < span.start {
            start += 1;
        }
        start..end.max(start)
    }

    /// It has a true and a false edge.
    pub fn is_test(&self, block: usize) -> bool {
        match self.block(block) {
            broken if broken.is_broken() => self.graph().is_test(block),
            readable => readable.action.is_test(),
        }
    }

    /// The first block with a label. It is found at once if the labels rise through the text.
    pub fn find_label(&self, label: Label) -> Option<usize> {
        let found = match label.checked_sub(self.root().summary.highest_label.saturating_add(1)) {
            Some(nth) => find(self.root(), Offset::default(), &|at, stmt| {
                (at.unlabelled..at.unlabelled + stmt.length().unlabelled).contains(&nth)
            }),
            None => find(self.root(), Offset::default(), &|_, stmt| match stmt {
                Stmt::Block(block) => block.written_label == Some(label),
                _ => stmt.summary().highest_label >= label,
            }),
        };
        found.map(|(at, _)| at.block as usize)
    }

    fn locate(&self, index: usize) -> (Offset, &Rc<Block>) {
        let holds = |at: Offset, stmt: &Stmt| (at.block..at.block + stmt.length().block).contains(&(index as u32));
        find(self.root(), Offset::default(), &holds).expect("a block's index is less than their number")
    }
}

/// The first block that `fits`, looking only into the statements that do.
fn find<'a>(node: &'a Node, at: Offset, fits: &impl Fn(Offset, &Stmt) -> bool) -> Option<(Offset, &'a Rc<Block>)> {
    if let Some(test) = node.kind.test().filter(|test| fits(at, &Stmt::Block(Rc::clone(test)))) {
        return Some((at, test));
    }
    let found = node.try_each_part(at, |at, part| {
        let found = match part {
            Stmt::Block(block) if fits(at, part) => Some((at, block)),
            Stmt::Node(inner) if fits(at, part) => find(inner, at, fits),
            _ => None,
        };
        found.map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    found.break_value()
}

fn blocks_before(node: &Node, at: Offset, item: u32) -> u32 {
    let mut count = u32::from(node.kind.test().is_some() && at.item < item);
    node.each_part(at, |at, part| match part {
        _ if at.item + part.length().item <= item => count += part.length().block,
        Stmt::Node(inner) if at.item < item => count += blocks_before(inner, at, item),
        _ => {}
    });
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::any_text;

    #[test]
    fn the_tree_gives_what_the_graph_has() {
        for seed in 0..60 {
            let mut text = any_text(seed, 40);
            if seed % 3 == 0 {
                text.remove(text.floor_char_boundary(text.len() / 2));
            }
            let (program, other) = (Program::new(text.clone()), Program::new(text.clone()));
            let graph = other.graph();
            for (index, block) in graph.blocks.iter().enumerate() {
                let placed = program.placed(index);
                assert_eq!((placed.id, placed.label, placed.origin), (block.id, block.label, block.origin), "{text}");
                let first = graph.blocks.iter().position(|other| other.label == block.label);
                assert_eq!(program.find_label(block.label), first, "{text}");
                assert_eq!(other.is_test(index), graph.is_test(index), "{text}");
            }
            for start in (0..text.len() as u32).step_by(3) {
                let span = Span::new(start, start + start % 7);
                let is_touched = |index: &usize| {
                    graph.blocks[*index].whole_span().end >= span.start && graph.blocks[*index].origin <= span.end
                };
                assert!(program.blocks_touching(span).eq((0..graph.blocks.len()).filter(is_touched)), "{text}");
            }
            assert!(program.graph.get().is_none());
        }
    }
}
