//! How a file spells the things that a rewrite adds.

use crate::flow::{PlacedBlock, StatementKind};
use crate::parse::token::{TokenKind, Word, superscript};
use crate::parse::{Bracket, Item, ItemKind, Lexer, is_blank};
use crate::program::Program;
use crate::syntax::{Action, Feature, Label};
use crate::text::{Span, line_break_of};

pub struct Style {
    pub line_break: &'static str,
    /// `;`, or nothing in a file that separates its statements by line breaks alone.
    pub separator: &'static str,
    /// With the spaces around it.
    pub assign: String,
    /// `var` or `int`.
    pub declare: String,
    pub minus: char,
    pub group: (&'static str, &'static str),
    /// A new group takes in the `;` after its last statement, as in C.
    pub groups_semicolon: bool,
    pub is_upper_case: bool,
    has_brackets: bool,
    labels: Labels,
}

enum Labels {
    None,
    /// `1: x := a`
    Prefix,
    /// What stands before and after the digits, behind the `]`.
    Suffix(&'static str, &'static str),
    Superscript,
}

impl Style {
    pub fn of(program: &Program) -> Style {
        let (text, blocks, outline) = (program.text(), &program.graph().blocks, program.outline());
        let has_sequences = outline.bodies.iter().any(|body| body.statements.len() > 1);
        let readable = || blocks.iter().filter(|block| !block.is_broken());
        // The labels of `is`, `end` and calls have spellings of their own.
        let plain_blocks = || readable().filter(|block| !block.action.is_linkage());
        let labelled = plain_blocks().chain(readable()).find(|block| block.written_label.is_some());
        let keyword = first_word(
            program,
            |item| matches!(item.shape.kind, ItemKind::If | ItemKind::While),
            |kind| matches!(kind, TokenKind::If | TokenKind::While),
        );
        let declare =
            first_word(program, |item| item.declaration.is_some(), |kind| kind == TokenKind::Name(Word::Declare));
        let is_like_c = program.has(Feature::Equation) || program.graph().procedures.iter().any(|it| it.is_c_style);
        let usual_assign = if is_like_c && !program.has(Feature::ColonEquals) { " = " } else { " := " };
        Style {
            line_break: line_break_of(text),
            separator: if has_sequences && !program.items().iter().any(|item| item.shape.has_semicolon) {
                ""
            } else {
                ";"
            },
            assign: blocks
                .iter()
                .find(|block| matches!(block.action, Action::Assign(_)))
                .map_or(usual_assign.into(), |block| assign_of(block, text)),
            declare: declare.unwrap_or("var").to_owned(),
            minus: if text.contains('−') { '−' } else { '-' },
            group: group_of(program),
            groups_semicolon: false,
            is_upper_case: keyword.is_some_and(|word| word.chars().all(char::is_uppercase)),
            has_brackets: labelled
                .or(plain_blocks().next())
                .is_some_and(|block| block.whole_span().of(text).starts_with('[')),
            labels: labelled.map_or(Labels::None, |block| labels_of(block, text)),
        }
    }

    pub fn has_labels(&self) -> bool {
        !matches!(self.labels, Labels::None)
    }

    pub fn writes_brackets(&self) -> bool {
        self.has_brackets || matches!(self.labels, Labels::Suffix(..) | Labels::Superscript)
    }

    /// The `1:` that goes before a new block, if the file writes labels so.
    pub fn prefix(&self, label: Option<Label>) -> Option<String> {
        label.filter(|_| matches!(self.labels, Labels::Prefix)).map(|label| format!("{label}:"))
    }

    /// A new block with its brackets, and its label unless that is a prefix.
    pub fn block(&self, code: &str, label: Option<Label>) -> String {
        let digits = label.map(|label| label.to_string()).unwrap_or_default();
        match self.labels {
            Labels::Suffix(before, after) => format!("[{code}]{before}{digits}{after}"),
            Labels::Superscript => format!("[{code}]{}", label.map(superscript).unwrap_or_default()),
            _ if self.has_brackets => format!("[{code}]"),
            _ => code.to_owned(),
        }
    }

    pub fn keyword(&self, word: &str) -> String {
        if self.is_upper_case { word.to_uppercase() } else { word.to_owned() }
    }
}

/// The first keyword of some kind in the items of some kind.
fn first_word(program: &Program, has_it: fn(&Item) -> bool, is_wanted: fn(TokenKind) -> bool) -> Option<&str> {
    let mut tokens =
        program.items().iter().filter(|item| has_it(item)).flat_map(|item| program.syntax().tokens(item.span));
    tokens.find(|token| is_wanted(token.kind)).map(|token| token.span.of(program.text()))
}

fn assign_of(block: &PlacedBlock, text: &str) -> String {
    let after_target = Span::new(block.place(block.target).end, block.code_span().end).of(text);
    let symbol = Lexer::new(after_target, 0).next_token().span.of(after_target);
    let gap = if after_target.starts_with(is_blank) { " " } else { "" };
    format!("{gap}{symbol}{gap}")
}

fn labels_of(block: &PlacedBlock, text: &str) -> Labels {
    if block.label_span.start < block.whole.start.max(block.code.start) {
        return Labels::Prefix;
    }
    let before = Span::new(block.code_span().end, block.place(block.label_span).start).of(text);
    let forms = [("^{", "}"), ("^", ""), (" [", "]"), ("[", "]"), (" ", "")];
    match forms.into_iter().find(|(opener, _)| before.ends_with(opener)) {
        _ if !block.place(block.label_span).of(text).is_ascii() => Labels::Superscript,
        Some((opener, closer)) => Labels::Suffix(opener, closer),
        None => Labels::Suffix("", ""),
    }
}

/// The first group that is a body shows the way; a `begin` around the whole program does not.
fn group_of(program: &Program) -> (&'static str, &'static str) {
    let outline = program.outline();
    let first =
        outline.statements.iter().find(|statement| statement.kind == StatementKind::Group && statement.parent != 0);
    match first.map(|group| program.items()[group.items.start].shape.kind) {
        Some(ItemKind::Open(Bracket::Brace)) => ("{", "}"),
        Some(ItemKind::Begin) => ("begin", "end"),
        _ => ("(", ")"),
    }
}
