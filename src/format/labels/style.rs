//! How a file spells its labels, so that new ones look the same.

use crate::flow::PlacedBlock;
use crate::parse::token::{TokenKind, in_digits_like};
use crate::program::Program;
use crate::syntax::{Feature, Label};
use crate::text::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// `1: skip`.
    Margin,
    /// `[skip]¹` or `[skip]₁`, in digits like this one.
    Small(&'static str),
    /// What stands before and after the digits that follow `]`.
    After(&'static str, &'static str),
}

impl Style {
    pub const PLAIN: Style = Style::After("", "");
    pub const RAISED: Style = Style::After("^", "");

    /// That of the first label which could have any. `int x = 1` can have one only in the margin.
    pub fn of(program: &Program) -> Style {
        let is_free = |block: &&PlacedBlock| !block.features.has(Feature::Declaration) && !block.action.is_linkage();
        let mut labelled = program.graph().blocks.iter().filter(|block| block.written_label.is_some());
        labelled.find(is_free).map_or(Style::PLAIN, |block| Style::of_block(program, block))
    }

    fn of_block(program: &Program, block: &PlacedBlock) -> Style {
        if block.label_span.start < block.code.start {
            return Style::Margin;
        }
        let tokens: Vec<_> =
            program.syntax().tokens(Span::new(block.code_span().end, block.whole_span().end)).collect();
        match tokens.iter().map(|token| token.kind).collect::<Vec<_>>()[1..] {
            [TokenKind::Superscript] => Style::Small("⁰"),
            [TokenKind::Subscript] => Style::Small("₀"),
            [TokenKind::Caret, TokenKind::OpenBrace, ..] => Style::After("^{", "}"),
            [TokenKind::Caret, ..] => Style::RAISED,
            [TokenKind::Name(_), TokenKind::OpenBrace, ..] => Style::After("_{", "}"),
            [TokenKind::Name(_), ..] if tokens[1].span.of(program.text()).starts_with('ℓ') => Style::After("ℓ", ""),
            [TokenKind::Name(_), ..] => Style::After("_", ""),
            [TokenKind::OpenBracket, ..] if tokens[0].span.end < tokens[1].span.start => Style::After(" [", "]"),
            [TokenKind::OpenBracket, ..] => Style::After("[", "]"),
            _ => Style::PLAIN,
        }
    }

    /// What follows the `]` of a block.
    pub fn after_block(self, label: Label) -> String {
        match self {
            Style::Margin => label.to_string(),
            Style::Small(model) => in_digits_like(model, label),
            Style::After(before, after) => format!("{before}{label}{after}"),
        }
    }

    /// What follows `is` or `end`.
    pub fn after_word(self, label: Label) -> String {
        match self {
            Style::Small(_) | Style::After("^{" | "[" | " [", _) => self.after_block(label),
            Style::Margin | Style::After(..) => Style::RAISED.after_block(label),
        }
    }

    /// What follows the `]` of a call.
    pub fn after_call(self, call: Label, after: Label) -> String {
        match self {
            Style::Small(_) => in_digits_like("⁰", call) + &in_digits_like("₀", after),
            Style::After("^{" | "_{", _) => format!("^{{{call}}}_{{{after}}}"),
            Style::After("^" | "_", _) => format!("^{call}_{after}"),
            Style::After(open, "]") => format!("{open}{call},{after}]"),
            Style::Margin | Style::After(..) => format!("{call},{after}"),
        }
    }
}
