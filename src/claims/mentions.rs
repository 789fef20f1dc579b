//! The labels and variables in a claim.
//!
//! They are found by the tokens alone, so that a renamed one is also followed into a formula or a slip.

use super::tokens::Tokens;
use crate::framework::{Notation, Shape};
use crate::parse::token::TokenKind::{
    self, CloseBrace, CloseBracket, CloseParen, Comma, OpenBrace, OpenBracket, OpenParen,
};
use crate::syntax::Label;
use crate::text::Span;

pub fn mentions(text: &str, claim: Span, notation: Notation) -> (Vec<(Label, Span)>, Vec<Span>) {
    let mut reader = Tokens::new(&text[..claim.end as usize], claim.start);
    let (mut labels, mut variables, mut depth) = (Vec::new(), Vec::new(), 0_usize);
    let mut previous = None;
    while reader.next.kind != TokenKind::EndOfFile {
        let token = reader.bump();
        let starts_element = matches!(previous, Some(OpenBrace | OpenBracket | Comma));
        let is_label = match notation {
            _ if depth == 0 => previous == Some(OpenParen),
            Notation::Set(Shape::Definition) => previous == Some(Comma),
            Notation::Set(Shape::Label) => true,
            Notation::Set(Shape::Any) => {
                (starts_element || previous == Some(OpenParen))
                    && matches!(reader.next.kind, Comma | CloseParen | CloseBrace | CloseBracket)
            }
            Notation::Set(Shape::Variable | Shape::Expression | Shape::Copy) | Notation::Values { .. } => false,
        };
        // In `{x=UNDEF, y={neg,pos}}`, only the first name of each element is a variable.
        let is_variable = match notation {
            Notation::Set(_) => depth > 0,
            Notation::Values { .. } => depth == 1 && starts_element,
        };
        match token.kind {
            // The braces of `LV_{out}` hold no set.
            OpenBrace if text[..token.span.start as usize].ends_with('_') => {}
            OpenBrace | OpenBracket => depth += 1,
            OpenParen if depth > 0 && matches!(notation, Notation::Values { .. }) => depth += 1,
            CloseParen if depth > 1 && matches!(notation, Notation::Values { .. }) => depth -= 1,
            CloseBrace | CloseBracket => depth = depth.saturating_sub(1),
            TokenKind::Number if is_label => {
                labels.extend(token.span.of(text).parse().ok().map(|label| (label, token.span)))
            }
            TokenKind::Name(_) if is_variable => variables.push(token.span),
            _ => {}
        }
        previous = Some(token.kind);
    }
    (labels, variables)
}

/// For an answer about the flow graph, in which each number is a label.
pub fn numbers(text: &str, answer: Span) -> Vec<(Label, Span)> {
    let (mut reader, mut labels) = (Tokens::new(&text[..answer.end as usize], answer.start), Vec::new());
    while reader.next.kind != TokenKind::EndOfFile {
        let span = reader.bump().span;
        labels.extend(span.of(text).parse().ok().map(|label| (label, span)));
    }
    labels
}
