//! Code actions. An action's edit reaches the editor in one of three ways:
//!
//! - through `codeAction/resolve`, if the editor offers that;
//! - with the action, if it is quick to compute;
//! - through a command, after which the server asks the editor to apply it.
//!
//! For the first and the last, the action carries a [`Ticket`], which is void once the text changes.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::edits::workspace_edit;
use super::optimize;
use crate::cancel;
use crate::ide::actions::source::{OPTIMIZE, SourceAction, source_actions, source_edits};
use crate::ide::actions::{Action, actions};
use crate::server::backend::Backend;
use crate::server::document::View;
use crate::server::errors;
use crate::server::transport::output;
use crate::text::{self, Span, edits_between};

pub const APPLY_COMMAND: &str = "while-analyzer.applyAction";

pub const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE, CodeActionKind::SOURCE];

/// Up to this size, the edits of the actions on the whole file are quick to compute.
const SMALL_FILE_BYTES: usize = 8 << 10;

/// Enough to find an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Uri,
    revision: u64,
    action: Which,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Which {
    Local { start: u32, end: u32, index: usize },
    Source(String),
}

pub fn code_actions(view: &mut View, range: Range, context: &CodeActionContext) -> CodeActionResponse {
    let is_wanted = |kind: &str| context.only.as_ref().is_none_or(|only| only.iter().any(|asked| covers(asked, kind)));
    let mut offered = Vec::new();

    if is_wanted(CodeActionKind::QUICKFIX.as_str()) || is_wanted(CodeActionKind::REFACTOR_REWRITE.as_str()) {
        let span @ Span { start, end } = view.positions.span(range);
        for (index, action) in actions(view.program, view.settings, span).into_iter().enumerate() {
            let literal = describe(view, &action, &context.diagnostics);
            if literal.kind.as_ref().is_some_and(|kind| is_wanted(kind.as_str())) {
                offered.extend(offer(view, literal, Which::Local { start, end, index }, true, |_| Some(action.edits)));
            }
        }
    }

    // They apply everywhere, so they would light the editor's bulb on every line.
    if context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC) && context.only.is_none() {
        return offered;
    }
    let has_no_other_way = !view.capabilities.applies_edits && context.only.is_some();
    let at_once = view.program.text().len() <= SMALL_FILE_BYTES || has_no_other_way;
    for SourceAction { kind, title } in source_actions(view.program).into_iter().filter(|it| is_wanted(&it.kind)) {
        let literal = CodeAction { title, kind: Some(kind.clone().into()), ..Default::default() };
        let edits = |view: &View| whole_file_edits(view, &kind).ok().filter(|edits| !edits.is_empty());
        offered.extend(offer(view, literal, Which::Source(kind.clone()), at_once, edits));
    }
    offered
}

impl Backend {
    pub(in crate::server) async fn resolve_action(&self, mut action: CodeAction) -> Result<CodeAction> {
        if let Some(ticket) = action.data.clone() {
            action.edit = Some(self.redeem(ticket, None).await?);
        }
        Ok(action)
    }

    pub(in crate::server) async fn apply_action(&self, mut params: ExecuteCommandParams) -> Result<()> {
        if params.command != APPLY_COMMAND {
            return Err(Error::invalid_params(format!("There is no command {}.", params.command)));
        }
        let ticket = params.arguments.pop().unwrap_or_default();
        let edit = self.redeem(ticket, params.work_done_progress_params.work_done_token).await?;
        match self.client.apply_edit(edit).await? {
            ApplyWorkspaceEditResponse { applied: true, .. } => Ok(()),
            refusal => Err(errors::failed(refusal.failure_reason.unwrap_or("the editor refused the edit".into()))),
        }
    }

    async fn redeem(&self, ticket: Value, token: Option<ProgressToken>) -> Result<WorkspaceEdit> {
        let Ticket { uri, revision, action } =
            serde_json::from_value(ticket).map_err(|_| Error::invalid_params("This is no action of this server."))?;
        let still_current = move |view: &View| if view.revision == revision { Ok(()) } else { Err(errors::outdated()) };

        let mut optimized = Vec::new();
        if matches!(&action, Which::Source(kind) if kind == OPTIMIZE) {
            let copy = move |view: &mut View| still_current(view).map(|()| view.program.text().to_owned());
            let has_changed = self.documents.watch(&uri);
            let text = self.documents.require(&uri, copy).await?;
            let token = match token {
                None if self.capabilities().shows_progress && text.len() > SMALL_FILE_BYTES => {
                    self.jobs.new_token(&self.client).await
                }
                token => token,
            };
            let work = move |job: &_| {
                let result = cancel::catch(has_changed, || optimize::all_passes(&text, job));
                Ok(edits_between(&text, &result.map_err(|_| errors::outdated())??.text))
            };
            optimized = self.jobs.run(optimize::TITLE, token, work).await?;
        }

        let finish = move |view: &mut View| {
            still_current(view)?;
            let edits = match action {
                Which::Source(kind) if kind == OPTIMIZE => optimized,
                Which::Source(kind) => whole_file_edits(view, &kind)?,
                Which::Local { start, end, index } => {
                    // The ticket has been through the editor, so its offsets are not trusted.
                    let span = view.positions.range(Span::new(start, end));
                    let found = actions(view.program, view.settings, view.positions.span(span));
                    found.into_iter().nth(index).ok_or_else(errors::outdated)?.edits
                }
            };
            if edits.is_empty() {
                output::show_message(MessageType::INFO, "There is nothing to change.");
            }
            Ok(workspace_edit(view, edits))
        };
        self.documents.require(&uri, finish).await
    }
}

/// Kinds form a hierarchy: `source` covers `source.labels.add`, and the empty kind covers all.
fn covers(asked: &CodeActionKind, kind: &str) -> bool {
    let rest = kind.strip_prefix(asked.as_str());
    rest.is_some_and(|rest| rest == kind || rest.is_empty() || rest.starts_with('.'))
}

fn describe(view: &mut View, action: &Action, shown: &[Diagnostic]) -> CodeAction {
    let fixed = action.fixes.map(|(code, span)| {
        let (code, range) = (Some(NumberOrString::String(code.name().into())), view.positions.range(span));
        shown.iter().filter(|it| it.code == code && it.range == range).cloned().collect::<Vec<_>>()
    });
    CodeAction {
        title: action.title.clone(),
        kind: Some(if fixed.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE }),
        diagnostics: fixed.filter(|fixed| !fixed.is_empty()),
        is_preferred: action.is_preferred.then_some(true),
        ..Default::default()
    }
}

/// Chooses the way for the action's edit. There may be none.
fn offer(
    view: &mut View,
    mut literal: CodeAction,
    action: Which,
    at_once: bool,
    edits: impl FnOnce(&View) -> Option<Vec<text::TextEdit>>,
) -> Option<CodeActionOrCommand> {
    let can = view.capabilities;
    let ticket = json!(Ticket { uri: view.uri.clone(), revision: view.revision, action });
    let command = |ticket| Command::new(literal.title.clone(), APPLY_COMMAND.into(), Some(vec![ticket]));
    if can.resolves_actions {
        literal.data = Some(ticket);
    } else if can.applies_edits && !can.action_literals {
        return Some(command(ticket).into());
    } else if at_once {
        let edits = edits(view)?;
        literal.edit = Some(workspace_edit(view, edits));
    } else {
        literal.command = Some(can.applies_edits.then(|| command(ticket))?);
    }
    Some(literal.into())
}

fn whole_file_edits(view: &View, kind: &str) -> Result<Vec<text::TextEdit>> {
    source_edits(view.program, view.settings, kind, |_| {}).map_err(errors::failed)
}
