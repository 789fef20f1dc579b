//! The spaces between the tokens of one item.

use super::margin::Prefixes;
use crate::arithmetic::Arithmetic;
use crate::parse::token::{MINUS, PERCENT, Token, TokenKind, is_double_minus};
use crate::parse::{Item, ItemKind, is_set_apart};
use crate::program::Program;
use crate::syntax::{Block, Operator};

/// Slides write `a+b`, programmers `a + b`, and some `a + b*c`. A file keeps what it mostly has.
#[derive(Clone, Copy)]
pub struct Spacing {
    around_sums: bool,
    around_products: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Sum,
    Product,
    /// The `-` of `-x`, or a `not` written as a symbol.
    Prefix,
    /// It goes on with a label, as the `_5` of `^4_5` and the `5` of `4,5:` do.
    Label,
    /// The `%` of `5  % init` and the first `-` of `a --b`. Their spaces get a warning, which must not vanish.
    PercentLikeComment,
    FirstOfTwoMinuses,
    Other,
}

/// A token with what its neighbours make of it.
#[derive(Clone, Copy)]
pub struct Word {
    pub token: Token,
    role: Role,
}

/// The tokens of an item, with spans in the file.
pub fn words_of(program: &Program, item: &Item) -> Vec<Word> {
    let text = program.text();
    let mut words: Vec<_> = program.syntax().tokens(item.span).map(|token| Word { token, role: Role::Other }).collect();
    let in_item = |offset: u32| offset - item.span.start;
    let prefixes_end = Prefixes::of(program, item).end;
    for index in 1..words.len() {
        let (before, token) = (words[index - 1].token, words[index].token);
        // In `write -x` the name is no operand.
        let is_keyword = |block: &Block| {
            let start = in_item(before.span.start);
            start <= block.code.start && block.nodes.iter().all(|node| node.span.start != start)
        };
        let follows_operand = match before.kind {
            TokenKind::Name(_) => !item.block.as_deref().is_some_and(is_keyword),
            kind => kind.is_operand() || matches!(kind, TokenKind::CloseParen | TokenKind::CloseBracket),
        };
        let is_label = match (&item.block, item.shape.kind) {
            _ if token.span.start < prefixes_end => before.kind != TokenKind::Colon,
            (Some(block), _) => (block.code.end..block.whole.end).contains(&in_item(token.span.start)),
            (None, kind) => matches!(kind, ItemKind::End | ItemKind::Close(_)) && before.kind != TokenKind::Colon,
        };
        words[index].role = match token.kind {
            _ if is_label => Role::Label,
            PERCENT
                if index + 2 == words.len()
                    && !item.shape.has_semicolon
                    && is_set_apart(&text[before.span.end as usize..token.span.start as usize]) =>
            {
                Role::PercentLikeComment
            }
            MINUS
                if follows_operand
                    && index + 2 < words.len()
                    && is_double_minus([before, token, words[index + 1].token, words[index + 2].token]) =>
            {
                Role::FirstOfTwoMinuses
            }
            MINUS if !follows_operand => Role::Prefix,
            TokenKind::Not if !token.span.of(text).starts_with(['n', 'N']) => Role::Prefix,
            // `a - -1` needs its spaces in any style.
            _ if words.get(index + 1).is_some_and(|next| next.token.kind == MINUS) => Role::Other,
            TokenKind::Operator(Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)) => Role::Sum,
            TokenKind::Operator(Operator::Arithmetic(_)) => Role::Product,
            _ => Role::Other,
        };
    }
    words
}

impl Spacing {
    pub fn of(program: &Program) -> Spacing {
        let (mut sums, mut products) = (Votes::default(), Votes::default());
        for item in program.items() {
            for pair in words_of(program, item).windows(2) {
                let gap = &program.text()[pair[0].token.span.end as usize..pair[1].token.span.start as usize];
                match pair[1].role {
                    Role::Sum => sums.add(gap),
                    Role::Product => products.add(gap),
                    _ => {}
                }
            }
        }
        // `a * b+c` would mislead.
        let around_sums = sums.are_for_spaces();
        Spacing { around_sums, around_products: around_sums && products.are_for_spaces() }
    }

    pub fn between(self, left: Word, right: Word) -> &'static str {
        use TokenKind::*;
        let had_space = left.token.span.end < right.token.span.start;
        let has_space = match (left.token.kind, right.token.kind) {
            // `[skip] [1]` is a spelling.
            (_, OpenBracket) if right.role == Role::Label => had_space,
            _ if right.role == Role::Label => false,
            _ if right.role == Role::PercentLikeComment => return "  ",
            _ if left.role == Role::FirstOfTwoMinuses => false,
            (MINUS, MINUS) if left.role == Role::Prefix => had_space,
            _ if left.role == Role::Prefix => false,
            _ if left.role == Role::Sum || right.role == Role::Sum => self.around_sums,
            _ if left.role == Role::Product || right.role == Role::Product => self.around_products,
            (OpenParen | OpenBracket, _) => false,
            // `print(x)`, `x : int` and `assert [b]1` are spellings, and `A[i]` must stay as it is.
            (Name(_), OpenParen | OpenBracket | Colon) => had_space,
            (_, CloseParen | CloseBracket | Comma | Colon | Semicolon) => false,
            _ => true,
        };
        if has_space { " " } else { "" }
    }
}

#[derive(Default)]
struct Votes {
    spaced: usize,
    tight: usize,
}

impl Votes {
    /// A gap with a line break or a comment says nothing.
    fn add(&mut self, gap: &str) {
        self.tight += usize::from(gap.is_empty());
        self.spaced += usize::from(!gap.is_empty() && gap.chars().all(|c| matches!(c, ' ' | '\t' | '\u{a0}')));
    }

    fn are_for_spaces(&self) -> bool {
        self.spaced >= self.tight
    }
}
