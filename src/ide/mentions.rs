//! Every place where the text names a variable: in blocks, declarations, the header and claims.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::claims::claims;
use crate::parse::token::{TokenKind, Word, without_ligatures};
use crate::parse::{Item, ItemKind};
use crate::program::Program;
use crate::syntax::{Feature, Variable};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub span: Span,
    pub role: Role,
    /// The index of the block in which it stands.
    pub block: Option<usize>,
    /// The index of the procedure in which it stands, or which its claim is about.
    pub scope: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    Write,
    /// In `int x;`, in `program P(x);`, or as a parameter.
    Declaration,
    /// In a claim, the options line or a definition.
    Claim,
}

impl Mention {
    pub fn name<'a>(&self, program: &'a Program) -> Cow<'a, str> {
        without_ligatures(self.span.of(program.text()))
    }

    /// `None` if no block has it.
    pub fn variable(&self, program: &Program) -> Option<Variable> {
        program.find_in_scope(&self.name(program), self.scope)
    }

    /// Equal for all mentions of one variable: its name, and the procedure whose local it is.
    pub fn identity<'a>(&self, program: &'a Program) -> (Cow<'a, str>, Option<usize>) {
        let name = self.name(program);
        let owner = program.owner_of(&name, self.scope);
        (name, owner)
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
    let items = program.items();
    let first = items.partition_point(|item| item.span.end < span.start);
    let mut found = Vec::new();
    for (item, index) in items[first..].iter().take_while(|item| item.span.start <= span.end).zip(first..) {
        let (first_block, scope) = (program.block_from_item(index), program.syntax().procedures().around(index));
        each_name_in(program, item, scope, |span, role, nth| {
            let (span, block) = (span.offset_by(item.span.start), nth.map(|nth| first_block + nth));
            found.push(Mention { span, role, block, scope });
        });
    }
    if program.syntax().claims().iter().any(|comment| comment.touches(span)) {
        let procedures = if program.has(Feature::Procedure) { &program.graph().procedures[..] } else { &[] };
        let in_procedures = procedures.iter().enumerate().flat_map(|(scope, procedure)| {
            program.graph().blocks[procedure.blocks.clone()].iter().map(move |block| (block.label, scope))
        });
        let scopes: FxHashMap<_, _> = in_procedures.collect();
        for claim in claims(program.syntax()) {
            let scope = claim.question.and_then(|question| scopes.get(&question.label()?).copied());
            found.extend(claim.variables.into_iter().map(|span| Mention {
                span,
                role: Role::Claim,
                block: None,
                scope,
            }));
        }
    }
    let in_comment = |span: &Span| Mention {
        span: *span,
        role: Role::Claim,
        block: None,
        scope: program.syntax().procedures().main,
    };
    found.extend(program.options_line().variables.iter().map(in_comment));
    found.extend(super::definitions::words(program).iter().map(in_comment).filter(|it| it.variable(program).is_some()));
    found.sort_by_key(|mention| mention.span);
    found.retain(|mention| mention.span.touches(span));
    found
}

/// Gives each name's span in the item, its role, and which of the item's blocks has it.
fn each_name_in(
    program: &Program,
    item: &Item,
    scope: Option<usize>,
    mut visit: impl FnMut(Span, Role, Option<usize>),
) {
    let tokens =
        || program.syntax().tokens(item.span).map(|token| (token.kind, token.span.relative_to(item.span.start)));
    match (&item.declaration, &item.block) {
        // A broken statement may be prose, so only the names that the program uses elsewhere count.
        (_, Some(block)) if block.is_broken() => {
            let mut tokens = tokens().filter(|(_, span)| span.start >= block.whole.start).peekable();
            while let Some((kind, span)) = tokens.next() {
                let name = without_ligatures(span.offset_by(item.span.start).of(program.text()));
                if kind.is_name() && program.find_in_scope(&name, scope).is_some() {
                    let is_assigned = tokens.peek().is_some_and(|(next, _)| *next == TokenKind::Assign);
                    visit(span, if is_assigned { Role::Write } else { Role::Read }, Some(0));
                }
            }
        }
        (Some(declaration), block) if item.shape.kind != ItemKind::Simple => {
            declaration.names.iter().for_each(|name| visit(name.span, Role::Declaration, block.as_ref().map(|_| 0)));
        }
        (None, None) if item.shape.kind == ItemKind::Declaration && is_program_header(program, item) => {
            let parameters = tokens().skip_while(|(kind, _)| *kind != TokenKind::OpenParen).collect::<Vec<_>>();
            for pair in
                parameters.windows(2).filter(|pair| matches!(pair[0].0, TokenKind::OpenParen | TokenKind::Comma))
            {
                if pair[1].0.is_name() {
                    visit(pair[1].1, Role::Declaration, None);
                }
            }
        }
        _ => {
            for (nth, block) in item.blocks().enumerate() {
                let named_defs = block.written_defs().filter(|(_, span)| !span.is_empty());
                named_defs.for_each(|(_, span)| visit(span, Role::Write, Some(nth)));
                block.uses(program.terms()).for_each(|(_, span)| visit(span, Role::Read, Some(nth)));
            }
        }
    }
}

fn is_program_header(program: &Program, item: &Item) -> bool {
    program.syntax().first_word(item).is_some_and(|word| word.kind == TokenKind::Name(Word::Program))
}
