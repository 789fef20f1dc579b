//! Semantic tokens.

use ls_types::*;

use super::params::{Nothing, Within};
use crate::ide::semantic_tokens::{SemanticKind, semantic_tokens};
use crate::server::document::View;
use crate::server::protocol::errors::Result;
use crate::text::Span;

/// Editors ask again after every edit. For a longer stretch, their own grammar has to do.
const MOST_BYTES: u32 = 512 << 10;

const TYPES: [&str; 9] =
    ["keyword", "variable", "number", "label", "operator", "string", "comment", "macro", "function"];
const MODIFIERS: [&str; 2] = ["modification", "declaration"];

pub fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions { legend, range: Some(true), full, ..Default::default() }
}

pub fn of_all(view: &mut View, _: Nothing) -> Result<Option<SemanticTokens>> {
    Ok(tokens(view, Span::new(0, view.program.text().len() as u32)))
}

pub fn of_range(view: &mut View, Within { range }: Within) -> Result<Option<SemanticTokens>> {
    Ok(tokens(view, view.positions.span(range)))
}

fn tokens(view: &mut View, span: Span) -> Option<SemanticTokens> {
    if span.end - span.start > MOST_BYTES {
        return None;
    }
    let mut previous = Position::default();
    let data = semantic_tokens(view.program, span).into_iter().map(|token| {
        let Range { start, end } = view.positions.range(token.span);
        let Position { line, character } = std::mem::replace(&mut previous, start);
        let (name, modifier) = names(token.kind);
        SemanticToken {
            delta_line: start.line - line,
            delta_start: start.character - if start.line == line { character } else { 0 },
            length: end.character - start.character,
            token_type: TYPES.iter().take_while(|other| **other != name).count() as u32,
            token_modifiers_bitset: MODIFIERS
                .iter()
                .position(|other| Some(*other) == modifier)
                .map_or(0, |bit| 1 << bit),
        }
    });
    Some(SemanticTokens { result_id: None, data: data.collect() })
}

fn names(kind: SemanticKind) -> (&'static str, Option<&'static str>) {
    match kind {
        SemanticKind::Keyword => ("keyword", None),
        SemanticKind::Variable => ("variable", None),
        SemanticKind::AssignedVariable => ("variable", Some("modification")),
        SemanticKind::DeclaredVariable => ("variable", Some("declaration")),
        SemanticKind::Procedure => ("function", None),
        SemanticKind::Number => ("number", None),
        SemanticKind::Label => ("label", None),
        SemanticKind::Operator => ("operator", None),
        SemanticKind::Text => ("string", None),
        SemanticKind::Comment => ("comment", None),
        SemanticKind::Claim => ("macro", None),
    }
}
