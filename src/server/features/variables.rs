//! The features about a variable: definitions, references, highlights, rename and completion.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::edits::workspace_edit;
use crate::ide::completion::{Completion, CompletionKind, completions};
use crate::ide::mentions::{Mention, Role};
use crate::ide::{navigation, rename};
use crate::server::document::View;
use crate::server::errors;

pub fn definitions(view: &mut View, position: Position) -> GotoDefinitionResponse {
    let spans = navigation::definitions(view.program, view.positions.offset(position));
    GotoDefinitionResponse::Array(spans.into_iter().map(|span| view.location(span)).collect())
}

/// Assignments always count: a variable needs no declaration, and has no single definition.
pub fn references(view: &mut View, position: Position, context: ReferenceContext) -> Vec<Location> {
    let mut mentions = navigation::occurrences(view.program, view.positions.offset(position));
    mentions.retain(|mention| context.include_declaration || mention.role != Role::Declaration);
    mentions.into_iter().map(|mention| view.location(mention.span)).collect()
}

pub fn highlights(view: &mut View, position: Position) -> Vec<DocumentHighlight> {
    let mentions = navigation::occurrences(view.program, view.positions.offset(position));
    let convert = |mention: Mention| DocumentHighlight {
        range: view.positions.range(mention.span),
        kind: Some(match mention.role {
            Role::Read => DocumentHighlightKind::READ,
            Role::Write => DocumentHighlightKind::WRITE,
            Role::Declaration | Role::Claim => DocumentHighlightKind::TEXT,
        }),
    };
    mentions.into_iter().map(convert).collect()
}

pub fn prepare_rename(view: &mut View, position: Position) -> Result<PrepareRenameResponse> {
    let span = rename::prepare_rename(view.program, view.positions.offset(position)).map_err(errors::failed)?;
    Ok(PrepareRenameResponse::Range(view.positions.range(span)))
}

pub fn rename(view: &mut View, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let edits = rename::rename(view.program, view.positions.offset(position), new_name).map_err(errors::failed)?;
    Ok(workspace_edit(view, edits))
}

pub fn complete(view: &mut View, position: Position) -> CompletionResponse {
    let convert = |completion: Completion| CompletionItem {
        label: completion.text,
        kind: Some(match completion.kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        ..Default::default()
    };
    CompletionResponse::Array(
        completions(view.program, view.positions.offset(position)).into_iter().map(convert).collect(),
    )
}
