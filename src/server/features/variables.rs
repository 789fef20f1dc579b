//! The features about a variable: definitions, references, highlights, rename and completion.

use ls_types::*;
use serde::Deserialize;

use super::edits::{WorkspaceEdit, workspace_edit};
use super::params::At;
use crate::ide::completion::{Completion, CompletionKind, completions};
use crate::ide::mentions::{Mention, Role};
use crate::ide::{navigation, rename};
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};
use crate::server::protocol::uri::Location;

#[derive(Deserialize)]
pub struct ReferenceParams {
    position: Position,
    context: ReferenceContext,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RenameParams {
    position: Position,
    new_name: String,
}

pub fn definitions(view: &mut View, At { position }: At) -> Result<Vec<Location>> {
    let spans = navigation::definitions(view.program, view.positions.offset(position));
    Ok(spans.into_iter().map(|span| view.location(span)).collect())
}

/// Assignments always count: a variable needs no declaration, and has no single definition.
pub fn references(view: &mut View, ReferenceParams { position, context }: ReferenceParams) -> Result<Vec<Location>> {
    let mut mentions = navigation::occurrences(view.program, view.positions.offset(position));
    mentions.retain(|mention| context.include_declaration || mention.role != Role::Declaration);
    Ok(mentions.into_iter().map(|mention| view.location(mention.span)).collect())
}

pub fn highlights(view: &mut View, At { position }: At) -> Result<Vec<DocumentHighlight>> {
    let mentions = navigation::occurrences(view.program, view.positions.offset(position));
    let convert = |mention: Mention| DocumentHighlight {
        range: view.positions.range(mention.span),
        kind: Some(match mention.role {
            Role::Read => DocumentHighlightKind::READ,
            Role::Write => DocumentHighlightKind::WRITE,
            Role::Declaration | Role::Claim => DocumentHighlightKind::TEXT,
        }),
    };
    Ok(mentions.into_iter().map(convert).collect())
}

pub fn prepare_rename(view: &mut View, At { position }: At) -> Result<PrepareRenameResponse> {
    let span = rename::prepare_rename(view.program, view.positions.offset(position)).map_err(errors::failed)?;
    Ok(PrepareRenameResponse::Range(view.positions.range(span)))
}

pub fn rename(view: &mut View, RenameParams { position, new_name }: RenameParams) -> Result<WorkspaceEdit> {
    let edits = rename::rename(view.program, view.positions.offset(position), &new_name).map_err(errors::failed)?;
    Ok(workspace_edit(view, edits))
}

pub fn complete(view: &mut View, At { position }: At) -> Result<Vec<CompletionItem>> {
    let convert = |completion: Completion| CompletionItem {
        label: completion.text,
        kind: Some(match completion.kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Procedure => CompletionItemKind::FUNCTION,
            CompletionKind::Target => CompletionItemKind::REFERENCE,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        ..Default::default()
    };
    Ok(completions(view.program, view.positions.offset(position)).into_iter().map(convert).collect())
}
