//! The edit of a code action that the user has picked: `codeAction/resolve` and `workspace/executeCommand`.

use std::sync::atomic::{AtomicU32, Ordering};

use ls_types::{ApplyWorkspaceEditResponse, ExecuteCommandParams, MessageType, ProgressToken};
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::actions::{APPLY_COMMAND, Locator, SMALL_FILE_BYTES, Which, whole_file_edits};
use super::edits::{WorkspaceEdit, workspace_edit};
use super::optimize;
use crate::ide::actions::source::OPTIMIZE;
use crate::ide::actions::{Wanted, actions_at};
use crate::server::document::{Revision, View};
use crate::server::protocol::errors::{self, ErrorCode, Result};
use crate::server::protocol::message::{EditorRequest, read_params};
use crate::server::step::{EditorQuestion, Job, Step};
use crate::text::{Span, TextEdit, edits_between};

/// How the edit reaches the editor.
enum Delivery {
    InAction(Map<String, Value>),
    ApplyEdit,
}

pub fn resolve_action(action: Map<String, Value>) -> Result<Step> {
    match action.get("data").filter(|data| !data.is_null()).cloned() {
        Some(locator) => resolve(locator, None, Delivery::InAction(action)),
        None => Step::reply(action),
    }
}

pub fn execute_command(mut params: ExecuteCommandParams) -> Result<Step> {
    if params.command != APPLY_COMMAND {
        return Err(ErrorCode::InvalidParams.because(format!("There is no command {}.", params.command)));
    }
    let locator = params.arguments.pop().unwrap_or_default();
    resolve(locator, params.work_done_progress_params.work_done_token, Delivery::ApplyEdit)
}

fn resolve(locator: Value, token: Option<ProgressToken>, delivery: Delivery) -> Result<Step> {
    let Locator { uri, revision, action } =
        read_params(locator).map_err(|_| ErrorCode::InvalidParams.because("This is no action of this server."))?;
    Ok(Step::on_document(uri, move |view| {
        still_current(view, revision)?;
        let edits = match action {
            Which::Source(kind) if kind == OPTIMIZE && !view.program.is_exercise() => {
                return Ok(optimize_in_a_job(view, token, delivery));
            }
            Which::Source(kind) => whole_file_edits(view, &kind)?,
            Which::Local { start, end, title, index } => {
                // The locator has been through the editor, so its offsets are not trusted.
                let range = view.positions.range(Span::new(start, end));
                let found = actions_at(
                    view.program,
                    view.settings,
                    view.positions.span(range),
                    Wanted::EditsOf(&title, index.saturating_add(1)),
                );
                let action = found.into_iter().filter(|action| action.title == title).nth(index);
                action.ok_or_else(|| errors::failed("This action cannot be carried out here."))?.edits
            }
        };
        deliver(view, edits, delivery)
    }))
}

fn still_current(view: &View, revision: Revision) -> Result<()> {
    if view.revision == revision { Ok(()) } else { Err(errors::outdated()) }
}

fn optimize_in_a_job(view: &View, token: Option<ProgressToken>, delivery: Delivery) -> Step {
    let (uri, revision, text) = (view.uri.clone(), view.revision, view.program.text().to_owned());
    let needs_a_bar = token.is_none() && view.capabilities.shows_progress && text.len() > SMALL_FILE_BYTES;
    let job = move |token| {
        let job = Job::new(optimize::TITLE, token, move |progress| {
            let edits = edits_between(&text, &optimize::all_passes(&text, progress)?.text);
            Ok(Step::on_document(uri, move |view| {
                still_current(view, revision)?;
                deliver(view, edits, delivery)
            }))
        });
        Step::Job(Job { stops_on_edit: true, ..job })
    };
    if !needs_a_bar {
        return job(token);
    }
    let token = new_token();
    let request = EditorRequest { method: "window/workDoneProgress/create", params: Some(json!({"token": token})) };
    let then = Box::new(move |created: Result<Value>| Ok(job(created.is_ok().then_some(token))));
    Step::Editor(EditorQuestion { request, is_optional: true, then })
}

fn new_token() -> ProgressToken {
    static MADE: AtomicU32 = AtomicU32::new(0);
    ProgressToken::String(format!("while-analyzer/{}", MADE.fetch_add(1, Ordering::Relaxed)))
}

fn deliver(view: &mut View, edits: Vec<TextEdit>, delivery: Delivery) -> Result<Step> {
    #[derive(Serialize)]
    struct Resolved {
        #[serde(flatten)]
        action: Map<String, Value>,
        edit: WorkspaceEdit,
    }
    if edits.is_empty() {
        view.outbox.show_message(MessageType::INFO, "There is nothing to change.");
    }
    let edit = workspace_edit(view, edits);
    match delivery {
        Delivery::InAction(mut action) => {
            action.remove("edit");
            Step::reply(Resolved { action, edit })
        }
        Delivery::ApplyEdit => {
            let request = EditorRequest { method: "workspace/applyEdit", params: Some(json!({"edit": edit})) };
            Ok(Step::Editor(EditorQuestion { request, is_optional: false, then: Box::new(applied) }))
        }
    }
}

fn applied(answer: Result<Value>) -> Result<Step> {
    match read_params(answer?)? {
        ApplyWorkspaceEditResponse { applied: true, .. } => Step::reply(()),
        refusal => Err(errors::failed(refusal.failure_reason.unwrap_or("the editor refused the edit".into()))),
    }
}
