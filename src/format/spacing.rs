//! The spaces between the tokens of one item.

use crate::arithmetic::Arithmetic;
use crate::parse::token::{MINUS, Token, TokenKind};
use crate::parse::{Item, Lexer};
use crate::program::Program;
use crate::syntax::{Action, Operator};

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
    Other,
}

/// A token with what its neighbours make of it.
#[derive(Clone, Copy)]
pub struct Word {
    pub token: Token,
    role: Role,
}

/// The tokens of an item, with spans in the file.
pub fn words_of(item: &Item, text: &str) -> Vec<Word> {
    let place = |token: Token| Token { span: token.span.offset_by(item.span.start), ..token };
    let tokens = Lexer::new(item.span.of(text), 0).map(place);
    let mut words: Vec<_> = tokens.map(|token| Word { token, role: Role::Other }).collect();
    let write = item.block.as_ref().filter(|block| block.action == Action::Write);
    let write_keyword = write.map(|block| item.span.start + block.code.start);
    for index in 1..words.len() {
        let (before, token) = (words[index - 1].token, words[index].token);
        let follows_operand = (before.kind.is_operand() || before.kind == TokenKind::CloseParen)
            && Some(before.span.start) != write_keyword;
        words[index].role = match token.kind {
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
            for pair in words_of(item, program.text()).windows(2) {
                let gap = &program.text()[pair[0].token.span.end as usize..pair[1].token.span.start as usize];
                match pair[1].role {
                    Role::Sum => sums.add(gap),
                    Role::Product => products.add(gap),
                    Role::Prefix | Role::Other => {}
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
            (MINUS, MINUS) if left.role == Role::Prefix => had_space,
            _ if left.role == Role::Prefix => false,
            _ if left.role == Role::Sum || right.role == Role::Sum => self.around_sums,
            _ if left.role == Role::Product || right.role == Role::Product => self.around_products,
            (OpenParen | OpenBracket | OpenBrace | Caret, _) => false,
            (_, CloseParen | CloseBracket | CloseBrace | Caret | Superscript | Comma | Dot) => false,
            (CloseBracket, Number) | (Number, Colon) => false,
            // `print(x)`, `[skip] [1]` and `x : int` are spellings.
            (Name(_), OpenParen | Colon) | (CloseBracket, OpenBracket) => had_space,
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
