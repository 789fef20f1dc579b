//! Every place where the text names a variable: in blocks, declarations, the header and claims.

use std::borrow::Cow;

use crate::claims::claims;
use crate::parse::token::{Token, TokenKind, Word, without_ligatures};
use crate::parse::{Item, ItemKind, Lexer};
use crate::program::Program;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub span: Span,
    pub role: Role,
    /// The index of the block in which it stands.
    pub block: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    Write,
    /// In `int x;` or `program P(x);`.
    Declaration,
    Claim,
}

impl Mention {
    pub fn name<'a>(&self, program: &'a Program) -> Cow<'a, str> {
        without_ligatures(self.span.of(program.text()))
    }
}

/// A cursor just behind a name is on it too.
pub fn mention_at(program: &Program, offset: u32) -> Option<Mention> {
    mentions_touching(program, Span::at(offset)).pop()
}

/// In text order.
pub fn all_mentions(program: &Program) -> Vec<Mention> {
    mentions_touching(program, Span::new(0, program.text().len() as u32))
}

/// In text order.
pub fn mentions_touching(program: &Program, span: Span) -> Vec<Mention> {
    let (items, blocks) = (program.items(), &program.graph().blocks);
    let first = items.partition_point(|item| item.span.end < span.start);
    let mut next_block = blocks.partition_point(|block| block.item < first);
    let mut found = Vec::new();
    for item in items[first..].iter().take_while(|item| item.span.start <= span.end) {
        let block = item.block.is_some().then_some(next_block);
        next_block += usize::from(block.is_some());
        each_name_in(program, item, |span, role| found.push(Mention { span, role, block }));
    }
    if program.syntax().claims().iter().any(|comment| comment.touches(span)) {
        let names = claims(program.syntax()).into_iter().flat_map(|claim| claim.variables);
        found.extend(names.map(|span| Mention { span, role: Role::Claim, block: None }));
        found.sort_by_key(|mention| mention.span);
    }
    found.retain(|mention| mention.span.touches(span));
    found
}

/// The tokens of an item, with spans of the file.
pub fn tokens_of<'a>(program: &'a Program, item: &Item) -> impl Iterator<Item = Token> + use<'a> {
    let origin = item.span.start;
    Lexer::new(item.span.of(program.text()), 0).map(move |token| Token { span: token.span.offset_by(origin), ..token })
}

fn each_name_in(program: &Program, item: &Item, mut visit: impl FnMut(Span, Role)) {
    match &item.block {
        Some(block) if block.is_broken() => each_name_in_broken(program, item, visit),
        Some(block) => {
            if block.assigned().is_some() {
                visit(block.target.offset_by(item.span.start), Role::Write);
            }
            block.uses(program.terms()).for_each(|(_, span)| visit(span.offset_by(item.span.start), Role::Read));
        }
        None if item.shape.kind == ItemKind::Declaration => {
            // A variable follows `int`, `(` or `,`. A program's name and a type follow something else.
            let mut is_variable_next = false;
            for (index, token) in tokens_of(program, item).skip_while(|token| !token.kind.is_name()).enumerate() {
                if is_variable_next && token.kind.is_name() {
                    visit(token.span, Role::Declaration);
                }
                is_variable_next = matches!(
                    (index, token.kind),
                    (0, TokenKind::Name(Word::Declare)) | (_, TokenKind::OpenParen | TokenKind::Comma)
                );
            }
        }
        None => {}
    }
}

/// A broken statement may be prose, so only the names that the program uses elsewhere count.
fn each_name_in_broken(program: &Program, item: &Item, mut visit: impl FnMut(Span, Role)) {
    let mut tokens = tokens_of(program, item).peekable();
    while let Some(Token { kind, span, .. }) = tokens.next() {
        if kind.is_name() && program.find_variable(&without_ligatures(span.of(program.text()))).is_some() {
            let is_assigned = tokens.peek().is_some_and(|next| next.kind == TokenKind::Assign);
            visit(span, if is_assigned { Role::Write } else { Role::Read });
        }
    }
}
