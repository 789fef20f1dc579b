//! The subtrees of the previous version that an edit left alone.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::{Node, Offset, Stmt};

/// Subtrees by the index that their first item has now.
#[derive(Default)]
pub struct Reusable(FxHashMap<usize, Rc<Node>>);

impl Reusable {
    /// `damaged` are the old items that changed, and `new_end` is where their replacement ends.
    pub fn around(old_root: &Node, damaged: Range<usize>, new_end: usize) -> Reusable {
        let mut reusable = Reusable::default();
        reusable.collect(old_root, Offset::default(), &damaged, new_end);
        reusable
    }

    /// The largest subtree that starts at an item and `fits`.
    pub fn take(&mut self, item: usize, fits: impl Fn(&Node) -> bool) -> Option<Rc<Node>> {
        loop {
            let node = self.0.remove(&item)?;
            if fits(&node) {
                return Some(node);
            }
            node.each_part(Offset::default(), |at, part| {
                if let Stmt::Node(part) = part {
                    self.0.insert(item + at.item as usize, part.clone());
                }
            });
        }
    }

    fn collect(&mut self, node: &Node, at: Offset, damaged: &Range<usize>, new_end: usize) {
        node.each_part(at, |at, part| {
            let Stmt::Node(part) = part else { return };
            let start = at.item as usize;
            // The item just after a subtree decided where it ends, so that must be intact too.
            if start + (part.summary.length.item as usize) < damaged.start {
                self.0.insert(start, part.clone());
            } else if start >= damaged.end {
                self.0.insert(start - damaged.end + new_end, part.clone());
            } else {
                self.collect(part, at, damaged, new_end);
            }
        });
    }
}
