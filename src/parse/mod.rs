//! From text to tree, and from one version of the tree to the next.
//!
//! 1. The `lexer` hides the spellings.
//! 2. The `reader` cuts tokens into items, with the chumsky `grammar` for each block.
//! 3. `pairing` matches closers and `else` with their statements.
//! 4. `layout` decides where the other bodies end, and builds the tree.
//!
//! An edit goes through the same steps: it `reread`s the items that it touched, and builds the tree
//! around the subtrees that it can `reuse`. Opening a file is an edit of the empty text.

mod grammar;
mod item;
mod layout;
mod lexer;
mod lower;
mod pairing;
mod reader;
mod reread;
mod reuse;
mod sequence;
#[cfg(test)]
mod tests;
pub mod token;

use std::ops::Range;
use std::rc::Rc;

pub use item::{Bracket, Item, ItemKind};
pub use lexer::{Lexer, continues_name, is_blank, is_line_comment};
pub use lower::lone_expression;
use rustc_hash::FxHashMap;

use self::item::TooDeep;
use self::pairing::CloserColumns;
use self::reread::{Reread, Shift};
use self::reuse::Reusable;
use crate::syntax::{Label, Node, Problem, Stmt, Terms};
use crate::text::{Span, TextEdit, apply_edits};

pub const MAX_TEXT_BYTES: usize = 16 << 20;
pub const TOO_LARGE: &str = "this file is larger than the limit of 16 MiB";
const TOO_DEEP: &str = "statements are nested deeper here than the limit of 1,000 levels";

/// A text and its tree.
#[derive(Clone)]
pub struct Syntax {
    text: String,
    items: Vec<Item>,
    comments: Vec<Span>,
    /// The comments that may hold a claim.
    claims: Vec<Span>,
    label_uses: FxHashMap<Label, u32>,
    repeated_labels: u32,
    closer_columns: CloserColumns,
    root: Rc<Node>,
    /// Why a text past a limit was not parsed. Its tree is empty.
    refusal: Option<Problem>,
}

impl Syntax {
    pub fn new(text: String, terms: &mut Terms) -> Syntax {
        let everything = Shift { removed: Span::at(0), inserted: text.len() as u32 };
        let mut syntax = Syntax::unparsed(text, None);
        match syntax.update(everything, terms) {
            Ok(()) => syntax,
            Err(refusal) => Syntax::unparsed(syntax.text, Some(refusal)),
        }
    }

    /// `span` must lie on character boundaries of the text.
    pub fn edit(&mut self, span: Span, replacement: &str, terms: &mut Terms) {
        self.text.replace_range(span.range(), replacement);
        let shift = Shift { removed: span, inserted: replacement.len() as u32 };
        if self.refusal.is_some() || self.update(shift, terms).is_err() {
            *self = Syntax::new(self.take_text(), terms);
        }
    }

    /// Tries out edits that are in text order. Only the structure of the result is of use, since
    /// its new blocks take their ids from `terms`.
    pub fn with_edits(&self, edits: &[TextEdit], terms: &mut Terms) -> Syntax {
        // An edit costs about as much as reading this many items.
        const ITEMS_PER_EDIT: usize = 200;
        if edits.len() * ITEMS_PER_EDIT > self.items.len() {
            return Syntax::new(apply_edits(&self.text, edits), terms);
        }
        let mut edited = self.clone();
        edits.iter().rev().for_each(|edit| edited.edit(edit.span, &edit.text, terms));
        edited
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Frees the tree too, so that a new one need not be built beside it.
    pub fn take_text(&mut self) -> String {
        std::mem::replace(self, Syntax::unparsed(String::new(), None)).text
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    pub fn claims(&self) -> &[Span] {
        &self.claims
    }

    pub fn root(&self) -> &Rc<Node> {
        &self.root
    }

    pub fn refusal(&self) -> Option<&Problem> {
        self.refusal.as_ref()
    }

    pub fn has_repeated_labels(&self) -> bool {
        self.repeated_labels > 0
    }

    pub fn is_repeated(&self, label: Label) -> bool {
        self.label_uses.get(&label).is_some_and(|uses| *uses > 1)
    }

    pub fn has_errors(&self) -> bool {
        !self.is_readable() || self.has_repeated_labels()
    }

    /// It has no errors, apart perhaps from repeated labels.
    pub fn is_readable(&self) -> bool {
        self.refusal.is_none() && !self.root.summary.has_errors
    }

    fn unparsed(text: String, refusal: Option<Problem>) -> Syntax {
        Syntax {
            text,
            items: Vec::new(),
            comments: Vec::new(),
            claims: Vec::new(),
            label_uses: FxHashMap::default(),
            repeated_labels: 0,
            closer_columns: CloserColumns::default(),
            root: Rc::new(Node::root(Stmt::Empty)),
            refusal,
        }
    }

    fn update(&mut self, shift: Shift, terms: &mut Terms) -> Result<(), Problem> {
        if self.text.len() > MAX_TEXT_BYTES {
            return Err(Problem::limit(Span::at(0), TOO_LARGE));
        }
        let Reread { replaced, mut items, old_stretch, comments } =
            reread::reread(&self.text, &self.items, shift, terms).map_err(|span| Problem::limit(span, TOO_DEEP))?;
        let claims = comments.iter().copied().filter(|comment| may_hold_a_claim(comment.of(&self.text))).collect();
        splice_spans(&mut self.claims, old_stretch, claims, shift);
        splice_spans(&mut self.comments, old_stretch, comments, shift);
        for item in &mut self.items[replaced.end..] {
            item.span = shift.apply_to_span(item.span);
        }
        if replaced.is_empty() && items.is_empty() {
            return Ok(());
        }

        self.count_labels(replaced.clone(), &items);
        let keeps_pairing = pairing::carry_over(&self.items, replaced.clone(), &mut items, self.closer_columns);
        let inserted = replaced.start..replaced.start + items.len();
        if self.items.is_empty() {
            self.items = items;
        } else {
            self.items.splice(replaced.clone(), items);
        }
        self.rebuild(replaced.end, inserted, keeps_pairing)
            .map_err(|TooDeep(item)| Problem::limit(self.items[item].span, TOO_DEEP))
    }

    fn rebuild(&mut self, old_end: usize, inserted: Range<usize>, keeps_pairing: bool) -> Result<(), TooDeep> {
        let mut damaged = inserted.clone();
        if !keeps_pairing {
            self.closer_columns =
                pairing::pair(&mut self.items, |item| damaged = damaged.start.min(item)..damaged.end.max(item + 1))?;
        }
        let reusable = Reusable::around(&self.root, damaged.start..old_end + (damaged.end - inserted.end), damaged.end);
        self.root = Rc::new(layout::build(&self.items, reusable)?);
        Ok(())
    }

    fn count_labels(&mut self, replaced: Range<usize>, new: &[Item]) {
        let label_of = |item: &Item| item.block.as_ref()?.written_label;
        for label in self.items[replaced].iter().filter_map(label_of) {
            if let Some(uses @ 2..) = self.label_uses.remove(&label) {
                self.label_uses.insert(label, uses - 1);
                self.repeated_labels -= 1;
            }
        }
        for label in new.iter().filter_map(label_of) {
            let uses = self.label_uses.entry(label).or_default();
            self.repeated_labels += u32::from(*uses > 0);
            *uses += 1;
        }
    }
}

fn splice_spans(spans: &mut Vec<Span>, old_stretch: Span, new: Vec<Span>, shift: Shift) {
    let [start, end] =
        [old_stretch.start, old_stretch.end].map(|offset| spans.partition_point(|span| span.start < offset));
    for span in &mut spans[end..] {
        *span = shift.apply_to_span(*span);
    }
    spans.splice(start..end, new);
}

/// A quick sieve, so that a keystroke need not look at every comment. A claim has a word such as `AEentry`, and a set or `=`.
fn may_hold_a_claim(comment: &str) -> bool {
    let names_an_analysis = |word: &str| {
        let starts_with = |name: &&str| word.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        ["ae", "rd", "lv", "vb", "cp", "copies"].iter().any(starts_with)
    };
    comment.contains(['=', '{', '∅', 'Ø', 'ø', '⌀'])
        && comment.split(|c: char| !c.is_alphanumeric()).any(names_an_analysis)
}
