//! Semantic tokens for a definition, so that it reads as code within its comment.

use super::vocabulary::{Class, Term, term};
use crate::definition::{Kind, Meaning, Source, Token};
use crate::ide::semantic_tokens::SemanticKind;
use crate::program::Program;
use crate::registry::Registry;
use crate::text::Span;

/// In text order. All else in a definition keeps the colour of its comment.
pub fn colours(program: &Program, span: Span) -> Vec<(Span, SemanticKind)> {
    let mut found = Vec::new();
    for defined in Registry::of_text(program.syntax()).definitions().filter(|it| it.source.span.touches(span)) {
        let source = &defined.source;
        found.extend([(source.keyword, SemanticKind::Keyword), (source.name, SemanticKind::Claim)]);
        found.extend((!source.title.is_empty()).then_some((source.title, SemanticKind::Text)));
        found.extend(
            source.tokens.iter().filter_map(|token| Some((token.span, colour(source, token, program.text())?))),
        );
    }
    found
}

fn colour(source: &Source, token: &Token, text: &str) -> Option<SemanticKind> {
    Some(match token.kind {
        Kind::Note | Kind::Stray => return None,
        Kind::Name => match term(source, token, text) {
            Some(Term::Own(Meaning::Label)) => SemanticKind::Label,
            Some(Term::Own(_)) | None => SemanticKind::Variable,
            Some(Term::Notation(entry)) if entry.class == Class::Set => SemanticKind::Procedure,
            Some(Term::Notation(_)) => SemanticKind::Keyword,
        },
        Kind::Number => SemanticKind::Number,
        Kind::Word => SemanticKind::Text,
        Kind::Question | Kind::Truth(_) | Kind::If | Kind::Then | Kind::Else => SemanticKind::Keyword,
        Kind::Operator(_) | Kind::Not if token.span.of(text).starts_with(char::is_alphabetic) => SemanticKind::Keyword,
        Kind::Operator(_) | Kind::Not | Kind::Assign | Kind::Bar | Kind::EmptySet => SemanticKind::Operator,
        Kind::Open(_) | Kind::Close(_) | Kind::Comma | Kind::Semicolon | Kind::Caret => SemanticKind::Operator,
    })
}
