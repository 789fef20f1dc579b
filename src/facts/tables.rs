//! One program under one set of table options, and the order in which its facts are listed.
//!
//! Ids depend on past edits, so variables go by name, labels by number, and expressions by where
//! they are first evaluated in the text. Finding those orders costs one pass over the blocks.

use std::cell::OnceCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Element, Site, State};
use crate::collections::IdSet;
use crate::flow::PlacedBlock;
use crate::program::Program;
use crate::settings::TableOptions;
use crate::syntax::{BlockId, TermId, Variable};

/// Make one for each request, and ask about as many analyses and blocks as needed.
pub struct Tables<'a> {
    pub program: &'a Program,
    pub options: &'a TableOptions,
    /// By `key`: the rank of the first occurrence, and the term written there.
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

    pub fn block(&self, block: usize) -> &'a PlacedBlock {
        &self.program.graph().blocks[block]
    }

    pub fn block_count(&self) -> usize {
        self.program.root().summary.length.block as usize
    }

    pub fn index_of(&self, block: BlockId) -> usize {
        let blocks = self.program.graph().blocks.iter().enumerate();
        self.block_indexes.get_or_init(|| blocks.map(|(index, block)| (block.id, index)).collect())[&block]
    }

    pub fn label(&self, block: usize) -> Element {
        Element::Label(Site { label: self.block(block).label, block })
    }

    /// `[9,4]`, for these call blocks.
    pub fn call_string(&self, calls: &[usize]) -> String {
        format!("[{}]", calls.iter().map(|call| self.block(*call).label.to_string()).collect::<Vec<_>>().join(","))
    }

    /// Var*, ordered by name.
    pub fn variables(&self) -> &[Variable] {
        self.variables.get_or_init(|| self.program.variables())
    }

    /// The one element for a term of the program and, with `commutative`, for its other orders.
    pub fn expression(&self, term: TermId) -> Element {
        match self.program.terms().as_variable(term) {
            Some(variable) => Element::Variable(variable),
            None => Element::Expression(self.as_written(term).unwrap_or(term)),
        }
    }

    /// A term as it is first written; `None` if no block has it.
    pub fn as_written(&self, term: TermId) -> Option<TermId> {
        self.first_written().get(&self.key(term)).map(|(_, term)| *term)
    }

    /// AExp(B): the expressions that a block evaluates, as far as they are tracked.
    pub fn evaluated_by(&self, block: usize) -> Vec<Element> {
        let evaluated = self.options.tracked().evaluated_by(self.block(block), self.program.terms());
        evaluated.map(|term| self.expression(term)).collect()
    }

    /// AExp*: those of all blocks.
    pub fn all_expressions(&self) -> Vec<Element> {
        let is_tracked = |key: &TermId| self.options.tracked().key(*key, self.program.terms()).is_some();
        self.expressions(&self.first_written().keys().copied().filter(is_tracked).collect())
    }

    /// A set of expressions, in order and as first written.
    pub fn expressions(&self, keys: &IdSet<TermId>) -> Vec<Element> {
        let mut found = Vec::new();
        keys.for_each(|key| found.extend(self.first_written().get(&key).copied()));
        found.sort_unstable();
        found.into_iter().map(|(_, term)| Element::Expression(term)).collect()
    }

    pub fn sorted(&self, mut elements: Vec<Element>) -> Vec<Element> {
        elements.sort_by(|left, right| self.compare(left, right));
        elements.dedup();
        elements
    }

    /// Leaves out the facts about variables that a block cannot name.
    pub fn in_scope(&self, mut state: State, block: usize) -> State {
        if self.program.has_procedures() {
            let scope = self.program.scope_of(block);
            let is_hidden = |variable| !self.program.is_visible(variable, scope);
            state.retain(|element| !element.mentions(is_hidden, self.program.terms()));
        }
        state
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        let name = |variable: &Variable| self.program.terms().name(*variable);
        let owner = |variable: &Variable| self.program.terms().owner(*variable);
        let rank = |term: &TermId| self.first_written().get(&self.key(*term)).map(|(rank, _)| *rank);
        let kind = |element: &Element| match element {
            Element::Unknown => 0,
            Element::Label(_) => 1,
            Element::Variable(_) | Element::Value(..) => 2,
            Element::Expression(_) => 3,
            Element::Word(_) => 4,
            Element::Tuple(_) => 5,
        };
        match (left, right) {
            (Element::Label(left), Element::Label(right)) => left.cmp(right),
            // Namesakes of different scopes are never listed together, but must stay apart.
            (Element::Variable(left), Element::Variable(right))
            | (Element::Value(left, _), Element::Value(right, _)) => {
                (name(left), owner(left)).cmp(&(name(right), owner(right)))
            }
            (Element::Expression(left), Element::Expression(right)) => rank(left).cmp(&rank(right)),
            (Element::Word(left), Element::Word(right)) => left.cmp(right),
            (Element::Tuple(left), Element::Tuple(right)) => {
                let mut orders = left.iter().zip(right.iter()).map(|(left, right)| self.compare(left, right));
                orders.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
            }
            _ => kind(left).cmp(&kind(right)),
        }
    }

    fn key(&self, term: TermId) -> TermId {
        if self.options.commutative { self.program.terms().commuted(term) } else { term }
    }

    fn first_written(&self) -> &FxHashMap<TermId, (usize, TermId)> {
        self.first_written.get_or_init(|| {
            let mut first = FxHashMap::default();
            let nodes = self.program.graph().blocks.iter().flat_map(|block| &block.nodes);
            for (rank, node) in nodes.enumerate() {
                first.entry(self.key(node.term)).or_insert((rank, node.term));
            }
            first
        })
    }
}
