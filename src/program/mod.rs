//! One While program as it is edited: the way in for every feature.

mod arrays;
mod blocks;
mod index;
#[cfg(any(test, fuzzing))]
pub mod invariants;
mod neighbours;
mod scopes;
#[cfg(test)]
mod tests;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use self::arrays::Arrays;
pub use self::scopes::Results;
use crate::arithmetic::Int;
use crate::collections::IdSet;
use crate::flow::{Graph, Outline};
use crate::parse::{Item, Syntax};
use crate::settings::OptionsLine;
use crate::syntax::{Block, Def, Feature, Label, Memo, Node, Offset, Piece, Problem, Stmt, Terms, Variable};
use crate::text::{Span, TextEdit, apply_edits};

/// Terms that edits have made obsolete are dropped once there are about this many more than live ones.
const OBSOLETE_TERMS_TOLERATED: usize = 20_000;

pub struct Program {
    syntax: Syntax,
    terms: Terms,
    terms_when_opened: usize,
    graph: OnceCell<Graph>,
    /// How often the edges of a block have been asked for since the last edit.
    edges_asked: Cell<u32>,
    outline: OnceCell<Outline>,
    arrays: OnceCell<Arrays>,
    mentions: OnceCell<Rc<Mentions>>,
    memo: Memo,
    earlier: Option<Earlier>,
}

/// What was worked out for the last version that had its flow graph built.
pub struct Earlier {
    pub graph: Graph,
    pub memo: Memo,
}

/// How a stretch of the program uses its variables, in text order.
#[derive(Clone, Default)]
pub struct Mentions {
    pub all: IdSet<Variable>,
    /// Those that are assigned before they are first read. The others are the inputs.
    pub assigned_first: IdSet<Variable>,
    /// A broken statement may be the first to read any variable after it.
    has_broken_block: bool,
}

impl Program {
    /// Can be cancelled.
    pub fn new(text: String) -> Program {
        let mut terms = Terms::default();
        let syntax = Syntax::new(text, &mut terms);
        Program {
            syntax,
            terms_when_opened: terms.len(),
            terms,
            graph: OnceCell::new(),
            edges_asked: Cell::new(0),
            outline: OnceCell::new(),
            arrays: OnceCell::new(),
            mentions: OnceCell::new(),
            memo: Memo::default(),
            earlier: None,
        }
    }

    #[cfg(any(test, fuzzing))]
    pub fn edit(&mut self, span: Span, replacement: &str) {
        if !self.try_edit(span, replacement) {
            *self = Program::new(self.text().to_owned());
        }
    }

    /// Makes an edit unless that takes a whole parse. If it says no, only the text is up to date. A span that leaves the
    /// text or cuts a character is clamped.
    #[must_use]
    pub fn try_edit(&mut self, span: Span, replacement: &str) -> bool {
        let clamp = |offset: u32| self.text().floor_char_boundary(offset as usize) as u32;
        let span = Span::new(clamp(span.start), clamp(span.end.max(span.start)));
        let memo = std::mem::take(&mut self.memo);
        // A program with jumps has no graph only within a burst of edits.
        let before_burst = self.earlier.take().filter(|_| !self.is_structured());
        self.earlier = self.graph.take().map(|graph| Earlier { graph, memo }).or(before_burst);
        self.edges_asked.take();
        self.outline.take();
        self.arrays.take();
        self.mentions.take();
        self.syntax.edit(span, replacement, &mut self.terms)
            && self.terms.len() <= 2 * self.terms_when_opened + OBSOLETE_TERMS_TOLERATED
    }

    pub fn text(&self) -> &str {
        self.syntax.text()
    }

    pub fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn items(&self) -> &[Item] {
        self.syntax.items()
    }

    pub fn root(&self) -> &Node {
        self.syntax.root()
    }

    /// Built in one pass when first asked for. A keystroke in a structured program does without it.
    pub fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(&self.syntax))
    }

    /// Built in one pass when first asked for.
    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::new(&self.syntax))
    }

    #[cfg(test)]
    pub fn has_built_flat_views(&self) -> bool {
        self.graph.get().is_some() || self.outline.get().is_some()
    }

    /// For results that last until the next edit.
    pub fn memo(&self) -> &Memo {
        &self.memo
    }

    pub fn options_line(&self) -> Rc<OptionsLine> {
        self.memo.get_or_compute(|| OptionsLine::of(&self.syntax))
    }

    /// Its options line has `--exercise`, so no editor feature may give away what an analysis finds.
    pub fn is_exercise(&self) -> bool {
        self.options_line().is_exercise
    }

    /// Only if the edits since have left the flow as it was.
    pub fn earlier(&self) -> Option<&Earlier> {
        self.earlier.as_ref().filter(|earlier| earlier.graph.has_same_flow(self.graph()))
    }

    /// The position of a block. It counts the unlabelled blocks before it only if it is one itself.
    pub fn offset_of(&self, index: usize) -> Offset {
        let block = &self.graph().blocks[index];
        let unlabelled = block.label.saturating_sub(self.root().summary.highest_label.saturating_add(1));
        Offset { item: block.item as u32, block: index as u32, unlabelled }
    }

    pub fn has_errors(&self) -> bool {
        !self.is_readable() || self.syntax.has_repeated_labels()
    }

    /// It has no errors, apart perhaps from repeated labels.
    pub fn is_readable(&self) -> bool {
        self.syntax.is_readable() && self.arrays().problems.is_empty()
    }

    /// The errors that no item shows by itself, such as a jump to nowhere. Their spans are those of the file.
    pub fn name_problems(&self) -> impl Iterator<Item = &Problem> {
        self.syntax.jumps().problems.iter().chain(&self.syntax.procedures().problems).chain(&self.arrays().problems)
    }

    /// An error that is not in the tree, such as a jump to nowhere, leaves all of the flow in doubt.
    pub fn has_unresolved_flow(&self) -> bool {
        self.syntax.jumps().are_unclear || !self.syntax.procedures().problems.is_empty()
    }

    /// Takes constant time.
    pub fn has(&self, feature: Feature) -> bool {
        self.root().summary.features.has(feature)
    }

    /// Its flow follows from `if`, `while` and sequence alone, so it can be solved on its tree.
    pub fn is_structured(&self) -> bool {
        !self.has(Feature::Jump) && !self.has(Feature::Procedure)
    }

    /// Some block belongs to a procedure, with variables of its own.
    pub fn has_procedures(&self) -> bool {
        self.has(Feature::Procedure) && self.graph().procedures.iter().any(|procedure| procedure.entry.is_some())
    }

    pub fn is_array(&self, variable: Variable) -> bool {
        self.arrays().all.contains(variable)
    }

    /// Its declaration can stand anywhere, so no subtree may remember a result that depends on this.
    pub fn array_size(&self, variable: Variable) -> Option<&Int> {
        self.arrays().sizes.get(&variable)
    }

    pub fn has_sized_arrays(&self) -> bool {
        !self.arrays().sizes.is_empty()
    }

    fn arrays(&self) -> &Arrays {
        self.arrays.get_or_init(|| Arrays::of(self))
    }

    /// Some block writes, or the main procedure returns a value. See [`Program::results`].
    pub fn writes(&self) -> bool {
        self.root().summary.writes || self.main_procedure().is_some_and(|main| main.result.is_some())
    }

    pub fn mentions(&self) -> Rc<Mentions> {
        self.mentions.get_or_init(|| self.with_locals(Mentions::of(self.root(), &self.terms))).clone()
    }

    /// Ordered by name, and a global before the locals of that name.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = self.mentions().all.to_vec();
        variables.sort_by_key(|variable| (self.terms.name(*variable), self.terms.owner(*variable)));
        variables
    }

    /// In the scope of the main program.
    pub fn find_variable(&self, name: &str) -> Option<Variable> {
        self.find_in_scope(name, self.syntax.procedures().main)
    }

    /// The first block in the text that reads or assigns a variable.
    pub fn first_mention(&self, variable: Variable) -> Option<Offset> {
        let mut searched = (Offset::default(), self.root());
        loop {
            let mut first = None;
            searched.1.each_piece(searched.0, &mut |at, piece| {
                let mentions = |piece| match piece {
                    Piece::Block(block) => {
                        block.defines(variable) || block.uses(&self.terms).any(|(read, _)| read == variable)
                    }
                    Piece::Checkpoint(node) => Mentions::of(node, &self.terms).all.contains(variable),
                };
                first = first.or_else(|| mentions(piece).then_some((at, piece)));
            });
            match first? {
                (at, Piece::Block(_)) => return Some(at),
                (at, Piece::Checkpoint(node)) => searched = (at, node),
            }
        }
    }

    /// Whether the text has the same flow after these edits. Even an edit of a name or a comment can change it, by
    /// moving what follows to another column. Costs a full parse.
    pub fn keeps_flow_after(&self, edits: &[TextEdit]) -> bool {
        let edited = Program::new(apply_edits(self.text(), edits));
        edited.has_errors() == self.has_errors()
            && edited.graph().edges() == self.graph().edges()
            && (edited.graph().init(), &edited.graph().exits) == (self.graph().init(), &self.graph().exits)
    }

    /// The written or implied label of a block.
    pub fn label_at(&self, at: Offset, block: &Block) -> Label {
        self.root().label_at(at, block)
    }

    /// The nodes around an item with their positions, from the root inwards.
    pub fn path_to(&self, item: u32) -> Vec<(Offset, &Node)> {
        let root = (Offset::default(), self.root());
        let inwards = std::iter::successors(Some(root), |(at, node)| match node.part_at(*at, item)? {
            (at, Stmt::Node(part)) => Some((at, &**part)),
            _ => None,
        });
        inwards.collect()
    }
}

impl Mentions {
    fn of(checkpoint: &Node, terms: &Terms) -> Rc<Mentions> {
        checkpoint.remembered(|| {
            let mut mentions = Mentions::default();
            checkpoint.each_piece(Offset::default(), &mut |_, piece| match piece {
                Piece::Block(block) => mentions.add_block(block, terms),
                Piece::Checkpoint(node) => mentions.add(&Mentions::of(node, terms)),
            });
            mentions
        })
    }

    fn add_block(&mut self, block: &Block, terms: &Terms) {
        self.has_broken_block |= block.is_broken();
        block.uses(terms).for_each(|(variable, _)| self.all.insert(variable));
        for Def { variable, is_strong } in block.defs() {
            if is_strong && !self.has_broken_block && !self.all.contains(variable) {
                self.assigned_first.insert(variable);
            }
            self.all.insert(variable);
        }
    }

    fn add(&mut self, later: &Mentions) {
        if !self.has_broken_block {
            self.assigned_first = self.assigned_first.union(&later.assigned_first.difference(&self.all));
        }
        self.all = self.all.union(&later.all);
        self.has_broken_block |= later.has_broken_block;
    }
}
