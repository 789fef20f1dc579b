//! From text to tree, and from one version of the tree to the next.
//!
//! 1. The `lexer` hides the spellings.
//! 2. The `reader` cuts tokens into items, with the chumsky `grammar` for each block.
//! 3. `pairing` matches closers and `else` with their statements.
//! 4. `layout` decides where the other bodies end, and builds the tree.
//! 5. `procedures` gives names their scope, and connects calls with their procedures.
//! 6. `jumps` finds the target of each `goto`.
//!
//! An edit goes through the same steps: it `reread`s the items that it touched, and builds the tree
//! around the subtrees that it can `reuse`. Opening a file is an edit of the empty text. Step 5 looks at
//! the whole file, so one with procedures is read afresh.

mod grammar;
mod item;
mod jumps;
mod layout;
mod lexer;
mod lower;
mod pairing;
mod percent;
mod procedures;
mod reader;
mod reread;
mod reuse;
mod sequence;
#[cfg(test)]
mod tests;
pub mod token;
mod update;

use std::rc::Rc;

pub use item::{Bracket, Item, ItemKind};
pub use jumps::{Goto, Jumps, Target, label_named};
pub use lexer::{Lexer, Percent, comment_words, continues_name, is_blank, is_line_comment};
pub use lower::{INPUT, lone_expression};
pub use percent::is_set_apart;
pub use procedures::Procedures;
use rustc_hash::FxHashMap;

use self::pairing::CloserColumns;
use self::reread::{Interruption, Shift};
use self::token::{Token, TokenKind};
use crate::syntax::{Label, Memo, Node, Problem, Stmt, Terms};
use crate::text::{Span, TextEdit, apply_edits};

pub const MAX_TEXT_BYTES: usize = 16 << 20;
pub const OPTIONS_MARK: &str = "while-analyzer:";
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
    /// The comments that start with [`OPTIONS_MARK`].
    option_lines: Vec<Span>,
    percent: Percent,
    /// The comments that may start the definition of an analysis.
    definitions: Vec<Span>,
    memo: Memo,
    /// The `%` comments that could have been a remainder.
    possible_remainders: Vec<Span>,
    label_uses: FxHashMap<Label, u32>,
    repeated_labels: u32,
    items_with_targets: usize,
    jumps: Jumps,
    /// Some item is a header or a call, or has the label of an exit.
    has_links: bool,
    procedures: Procedures,
    closer_columns: CloserColumns,
    root: Rc<Node>,
    /// Why a text past a limit was not parsed. Its tree is empty.
    refusal: Option<Problem>,
}

impl Syntax {
    pub fn new(text: String, terms: &mut Terms) -> Syntax {
        let everything = Shift { removed: Span::at(0), inserted: text.len() as u32 };
        let mut syntax = Syntax::unparsed(text, None);
        if syntax.text.len() > MAX_TEXT_BYTES {
            return Syntax::unparsed(syntax.text, Some(Problem::limit(Span::at(0), TOO_LARGE)));
        }
        loop {
            match syntax.update(everything, terms).and_then(|()| syntax.link(terms)) {
                Ok(()) => return syntax,
                Err(Interruption::Percent) => syntax.percent = Percent::Comment,
                Err(Interruption::TooDeep(item)) => {
                    return Syntax::unparsed(syntax.text, Some(Problem::limit(item, TOO_DEEP)));
                }
            }
        }
    }

    /// `span` must lie on character boundaries of the text. If it says no, only the text is up to date, and must be
    /// read afresh.
    #[must_use]
    pub fn edit(&mut self, span: Span, replacement: &str, terms: &mut Terms) -> bool {
        self.memo = Memo::default();
        self.text.replace_range(span.range(), replacement);
        let shift = Shift { removed: span, inserted: replacement.len() as u32 };
        let is_within_limits = self.refusal.is_none() && self.text.len() <= MAX_TEXT_BYTES;
        let is_updated = is_within_limits && !self.has_links && self.update(shift, terms).is_ok();
        // The edit may have made the first link.
        is_updated && !self.has_links && self.percent_means_the_same()
    }

    /// Tries out edits that are in text order. Only the structure of the result is of use, since
    /// its new blocks take their ids from `terms`.
    pub fn with_edits(&self, edits: &[TextEdit], terms: &mut Terms) -> Syntax {
        // An edit costs about as much as reading this many items.
        const ITEMS_PER_EDIT: usize = 200;
        if self.has_links || edits.len() * ITEMS_PER_EDIT > self.items.len() {
            return Syntax::new(apply_edits(&self.text, edits), terms);
        }
        let mut edited = self.clone();
        for edit in edits.iter().rev() {
            if !edited.edit(edit.span, &edit.text, terms) {
                return Syntax::new(apply_edits(&self.text, edits), terms);
            }
        }
        edited
    }

    pub fn text(&self) -> &str {
        &self.text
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

    pub fn option_lines(&self) -> &[Span] {
        &self.option_lines
    }

    pub fn percent(&self) -> Percent {
        self.percent
    }

    pub fn definition_comments(&self) -> &[Span] {
        &self.definitions
    }

    /// For what depends on the text alone, until the next edit.
    pub fn memo(&self) -> &Memo {
        &self.memo
    }

    pub fn possible_remainders(&self) -> &[Span] {
        &self.possible_remainders
    }

    /// Where a real comment starts inside one that could have been a remainder, as in `x := a % 2; % odd?`.
    pub fn percent_after_remainder(&self, comment: Span) -> Option<Span> {
        let item = self.items[..self.items.partition_point(|item| item.span.start < comment.start)].last()?;
        percent::stray_from(&self.text[..comment.end as usize], item.span.start)
            .filter(|stray| comment.contains(*stray))
    }

    /// The tokens of a stretch that starts outside any token or comment, with spans of the file.
    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + use<'_> {
        let tokens = Lexer::new(span.of(&self.text), 0).with(self.percent);
        tokens.map(move |token| Token { span: token.span.offset_by(span.start), ..token })
    }

    /// The name or first number, and the colon, of each `L:`, `1:` and `4,5:` that an item starts with.
    pub fn prefixes(&self, item: &Item) -> impl Iterator<Item = [Token; 2]> + use<'_> {
        let mut tokens = self.tokens(item.span);
        let next_prefix = move || {
            let (first, second) = (tokens.next()?, tokens.next()?);
            let is_pair = first.kind == TokenKind::Number && second.kind == TokenKind::Comma;
            Some([first, if is_pair { tokens.nth(1)? } else { second }])
        };
        std::iter::from_fn(next_prefix).take_while(|[first, colon]| {
            colon.kind == TokenKind::Colon && matches!(first.kind, TokenKind::Name(_) | TokenKind::Number)
        })
    }

    /// The first token of an item after its prefixes. A lone `L:` has none.
    pub fn first_word(&self, item: &Item) -> Option<Token> {
        let start = self.prefixes(item).last().map_or(item.span.start, |[_, colon]| colon.span.end);
        self.tokens(Span::new(start, item.span.end)).next()
    }

    /// The name of each `L:` that an item starts with.
    pub fn targets_before(&self, item: &Item) -> impl Iterator<Item = Span> + use<'_> {
        let prefixes = item.has_targets.then(|| self.prefixes(item)).into_iter().flatten();
        prefixes.filter(|[first, _]| first.kind.is_name()).map(|[name, _]| name.span)
    }

    pub fn jumps(&self) -> &Jumps {
        &self.jumps
    }

    pub fn procedures(&self) -> &Procedures {
        &self.procedures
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
        self.refusal.is_none()
            && !self.root.summary.has_errors
            && self.jumps.problems.is_empty()
            && self.procedures.problems.is_empty()
    }

    fn unparsed(text: String, refusal: Option<Problem>) -> Syntax {
        Syntax {
            text,
            items: Vec::new(),
            comments: Vec::new(),
            claims: Vec::new(),
            option_lines: Vec::new(),
            label_uses: FxHashMap::default(),
            repeated_labels: 0,
            items_with_targets: 0,
            jumps: Jumps::default(),
            has_links: false,
            procedures: Procedures::default(),
            percent: Percent::Remainder,
            definitions: Vec::new(),
            memo: Memo::default(),
            possible_remainders: Vec::new(),
            closer_columns: CloserColumns::default(),
            root: Rc::new(Node::root(Stmt::Empty)),
            refusal,
        }
    }
}

/// Also one whose mark is misspelt, which gets a warning.
fn is_option_line(comment: &str) -> bool {
    let words = comment.trim_start_matches(['/', '#', '%', '(', '*']).trim_start();
    let after = |mark: &str| words.split_at_checked(mark.len()).filter(|(start, _)| start.eq_ignore_ascii_case(mark));
    let has_flag = |(_, rest): (&str, &str)| rest.trim_start_matches([' ', ':']).starts_with("--");
    after(OPTIONS_MARK).is_some() || ["while-analyzer", "while-analyser"].into_iter().filter_map(after).any(has_flag)
}

/// A quick sieve, so that a keystroke need not look at every comment. Whatever its analysis, a claim has a set, or `=`
/// after a label or a part of the flow graph.
fn may_hold_a_claim(comment: &str) -> bool {
    let follows_heading = |(before, _): (&str, &str)| {
        let has_label = before.contains([')', ']']) && before.contains(|c: char| c.is_ascii_digit());
        let is_graph_part = |word: &str| ["init", "final", "flow"].iter().any(|part| part.eq_ignore_ascii_case(word));
        has_label || before.split(|c: char| !c.is_alphabetic()).any(is_graph_part)
    };
    comment.contains(['{', '∅', 'Ø', 'ø', '⌀']) || comment.rsplit_once('=').is_some_and(follows_heading)
}
