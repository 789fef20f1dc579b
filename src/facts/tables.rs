//! The facts of any analysis, in an order that depends on the text alone.
//!
//! Ids depend on past edits, so variables go by name, definitions by label, and expressions by where
//! they are first evaluated in the text. Finding those orders costs one pass over the blocks.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::describe::{Described, with_analysis};
use super::{BlockFacts, Element, Site, block_text};
use crate::collections::IdSet;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::render::Cell;
use crate::settings::{AnalysisName, TableOptions};
use crate::syntax::{BlockId, TermId, Variable};

/// Make one for each request, and ask it about as many analyses and blocks as needed.
pub struct Tables<'a> {
    pub program: &'a Program,
    pub options: &'a TableOptions,
    /// By the id that the analyses use: the rank of the first occurrence, and the term written there.
    first_written: OnceCell<FxHashMap<TermId, (usize, TermId)>>,
    block_indexes: OnceCell<FxHashMap<BlockId, usize>>,
    variables: OnceCell<Vec<Variable>>,
}

impl<'a> Tables<'a> {
    pub fn new(program: &'a Program, options: &'a TableOptions) -> Tables<'a> {
        Tables {
            program,
            options,
            first_written: OnceCell::new(),
            block_indexes: OnceCell::new(),
            variables: OnceCell::new(),
        }
    }

    /// The facts of the block with this index in text order, which must exist.
    pub fn facts(&self, name: AnalysisName, block: usize) -> BlockFacts {
        self.facts_in(name, block..block + 1).remove(0)
    }

    /// Much cheaper than asking for each block on its own. The range may run past the last block.
    pub fn facts_in(&self, name: AnalysisName, blocks: Range<usize>) -> Vec<BlockFacts> {
        with_analysis!(name, self.options, |analysis| self.collect(analysis, blocks))
    }

    /// A set of expressions, in order and as first written.
    pub fn expressions(&self, keys: &IdSet<TermId>) -> Vec<Element> {
        let mut found = Vec::new();
        keys.for_each(|key| found.extend(self.first_written().get(&key).copied()));
        found.sort_unstable();
        found.into_iter().map(|(_, term)| Element::Expression(term)).collect()
    }

    /// The textbook's AExp*: every expression of the program that is tracked.
    pub fn all_expressions(&self) -> Vec<Element> {
        self.expressions(&self.first_written().keys().copied().collect())
    }

    /// The first two cells of a block's row: its label and its text.
    pub fn block_cells(&self, block: usize) -> [Cell; 2] {
        let block = &self.program.graph().blocks[block];
        [Cell::name(block.label), Cell::code(block_text(self.program, block))]
    }

    /// An expression as it is first written, given the id that the analyses use; `None` if no block has it.
    pub fn as_written(&self, key: TermId) -> Option<TermId> {
        self.first_written().get(&key).map(|(_, term)| *term)
    }

    /// Ordered by name.
    pub fn variables(&self) -> &[Variable] {
        self.variables.get_or_init(|| self.program.variables())
    }

    pub fn index_of(&self, block: BlockId) -> usize {
        let blocks = self.program.graph().blocks.iter().enumerate();
        self.block_indexes.get_or_init(|| blocks.map(|(index, block)| (block.id, index)).collect())[&block]
    }

    pub fn site(&self, block: usize) -> Site {
        Site { label: self.program.graph().blocks[block].label, block }
    }

    fn collect<A: Described>(&self, analysis: A, blocks: Range<usize>) -> Vec<BlockFacts> {
        let solution = Solution::new(self.program, analysis);
        let mut all = Vec::new();
        solution.for_each(blocks, |at, block, facts| {
            let on_edge = |outcome| A::show(&solution.on_edge(block, &facts, outcome), self);
            let has_branches = A::HAS_BRANCHES && self.program.graph().is_test(at.block as usize);
            let branches = has_branches.then(|| [true, false].map(on_edge));
            all.push(BlockFacts { entry: A::show(&facts.entry, self), exit: A::show(&facts.exit, self), branches });
        });
        all
    }

    fn first_written(&self) -> &FxHashMap<TermId, (usize, TermId)> {
        self.first_written.get_or_init(|| {
            let mut first = FxHashMap::default();
            let nodes = self.program.graph().blocks.iter().flat_map(|block| &block.nodes);
            for (rank, node) in nodes.enumerate() {
                if let Some(key) = self.options.tracked().key(node.term, self.program.terms()) {
                    first.entry(key).or_insert((rank, node.term));
                }
            }
            first
        })
    }
}
