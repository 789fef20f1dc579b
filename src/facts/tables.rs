//! One program under one set of table options, and the order in which its facts are listed.
//!
//! Ids depend on past edits, so variables go by name, labels by number, and expressions by where
//! they are first evaluated in the text.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::lookup::Lookup;
use super::{Element, Site, State};
use crate::collections::IdSet;
use crate::flow::PlacedBlock;
use crate::program::Program;
use crate::settings::TableOptions;
use crate::syntax::{Block, BlockId, Label, TermId, Variable};

/// Make one for each request, and ask about as many analyses and blocks as needed.
pub struct Tables<'a> {
    pub program: &'a Program,
    pub options: &'a TableOptions,
    /// By `key`.
    first_written: Lookup<TermId, Written>,
    /// The same for variables and numbers, which are many and rarely asked for.
    leaves: Lookup<TermId, Written>,
    block_indexes: Lookup<BlockId, usize>,
    labelled: Lookup<Label, usize>,
    variables: OnceCell<Vec<Variable>>,
}

/// A block, one of its nodes, and the term that is written there.
type Written = (usize, usize, TermId);

impl<'a> Tables<'a> {
    pub fn new(program: &'a Program, options: &'a TableOptions) -> Tables<'a> {
        Tables {
            program,
            options,
            first_written: Lookup::default(),
            leaves: Lookup::default(),
            block_indexes: Lookup::default(),
            labelled: Lookup::default(),
            variables: OnceCell::new(),
        }
    }

    pub fn block(&self, block: usize) -> &'a PlacedBlock {
        &self.program.graph().blocks[block]
    }

    pub fn block_count(&self) -> usize {
        self.program.block_count()
    }

    pub fn index_of(&self, block: BlockId) -> usize {
        let search = || self.program.search(block, |index, _| Some(index));
        let all = || self.program.graph().blocks.iter().map(|block| block.id).zip(0..);
        self.block_indexes.get(block, search, all).expect("facts name only blocks of their program")
    }

    pub fn find_label(&self, label: Label) -> Option<usize> {
        let all = || self.program.graph().blocks.iter().map(|block| block.label).zip(0..);
        self.labelled.get(label, || self.program.find_label(label), all)
    }

    pub fn label(&self, block: usize) -> Element {
        Element::Label(Site { label: self.program.placed(block).label, block })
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
            None if self.options.commutative => Element::Expression(self.as_written(term).unwrap_or(term)),
            None => Element::Expression(term),
        }
    }

    /// A term as it is first written; `None` if no block has it.
    pub fn as_written(&self, term: TermId) -> Option<TermId> {
        self.first_written(self.key(term)).map(|(_, _, term)| term)
    }

    /// AExp(B): the expressions that a block evaluates, as far as they are tracked.
    pub fn evaluated_by(&self, block: usize) -> Vec<Element> {
        let evaluated = self.options.tracked().evaluated_by(self.program.block(block), self.program.terms());
        evaluated.map(|term| self.expression(term)).collect()
    }

    /// AExp*: those of all blocks.
    pub fn all_expressions(&self) -> Vec<Element> {
        let is_tracked = |key: &TermId| self.options.tracked().key(*key, self.program.terms()).is_some();
        let keys = self.first_written.all(|| self.all_written(false)).keys();
        self.expressions(&keys.copied().filter(is_tracked).collect())
    }

    /// A set of expressions, in order and as first written.
    pub fn expressions(&self, keys: &IdSet<TermId>) -> Vec<Element> {
        let mut found = Vec::new();
        keys.for_each(|key| found.extend(self.first_written(key)));
        found.sort_unstable();
        found.into_iter().map(|(_, _, term)| Element::Expression(term)).collect()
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
        let rank = |term: &TermId| self.first_written(self.key(*term));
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

    fn first_written(&self, key: TermId) -> Option<Written> {
        let terms = self.program.terms();
        if terms.size(key) == 1 {
            return self.leaves.all(|| self.all_written(true)).get(&key).copied();
        }
        let in_block = |index, block: &Block| self.written_in(index, block, false).find(|(other, _)| *other == key);
        let search = || self.program.search(terms.commuted(key), in_block).map(|(_, written)| written);
        self.first_written.get(key, search, || self.all_written(false))
    }

    fn all_written(&self, of_leaves: bool) -> impl Iterator<Item = (TermId, Written)> {
        let blocks = self.program.graph().blocks.iter().enumerate();
        blocks.flat_map(move |(index, block)| self.written_in(index, block, of_leaves))
    }

    fn written_in(&self, index: usize, block: &Block, of_leaves: bool) -> impl Iterator<Item = (TermId, Written)> {
        let terms = block.nodes.iter().map(|node| node.term).enumerate();
        let wanted = terms.filter(move |(_, term)| (self.program.terms().size(*term) == 1) == of_leaves);
        wanted.map(move |(node, term)| (self.key(term), (index, node, term)))
    }
}
