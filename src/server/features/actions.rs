//! Code actions. An action's edit reaches the editor in one of three ways:
//!
//! - through `codeAction/resolve`, if the editor offers that;
//! - with the action, if it is quick to compute;
//! - through a command, after which the server asks the editor to apply it.
//!
//! For the first and the last, the action carries a [`Locator`], which is void once the text changes.

use ls_types::{CodeActionKind, CodeActionTriggerKind, Command, Range};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::diagnostics::SOURCE;
use super::edits::{WorkspaceEdit, workspace_edit};
use crate::ide::actions::source::{SourceAction, source_actions, source_edits};
use crate::ide::actions::{Action, Wanted, actions_at};
use crate::server::document::{Revision, View};
use crate::server::protocol::errors::{self, Result};
use crate::server::protocol::uri::Uri;
use crate::text::{self, Span};

pub const APPLY_COMMAND: &str = "while-analyzer.applyAction";

pub const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE, CodeActionKind::SOURCE];

/// Up to this size, the edits of the actions on the whole file are quick to compute.
pub const SMALL_FILE_BYTES: usize = 8 << 10;

/// Enough to find an action again.
#[derive(Serialize, Deserialize)]
pub struct Locator {
    pub uri: Uri,
    pub revision: Revision,
    pub action: Which,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Which {
    /// `index` counts the earlier actions with the same title.
    Local {
        start: u32,
        end: u32,
        title: String,
        index: usize,
    },
    Source(String),
}

#[derive(Deserialize)]
pub struct ActionParams {
    range: Range,
    #[serde(default)]
    context: Context,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Context {
    /// Those of other servers may hold anything.
    diagnostics: Vec<Value>,
    only: Option<Vec<CodeActionKind>>,
    trigger_kind: Option<CodeActionTriggerKind>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Offer {
    Action(Box<CodeAction>),
    Command(Command),
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeAction {
    title: String,
    kind: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagnostics: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<WorkspaceEdit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<Command>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_preferred: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Value>,
}

pub fn code_actions(view: &mut View, ActionParams { range, context }: ActionParams) -> Result<Vec<Offer>> {
    let is_wanted = |kind: &str| context.only.as_ref().is_none_or(|only| only.iter().any(|asked| covers(asked, kind)));
    let is_automatic = context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let mut offered = Vec::new();

    if is_wanted(CodeActionKind::QUICKFIX.as_str()) || is_wanted(CodeActionKind::REFACTOR_REWRITE.as_str()) {
        let span @ Span { start, end } = view.positions.span(range);
        let can_wait = view.capabilities.resolves_actions && view.program.text().len() > SMALL_FILE_BYTES;
        let wanted = if is_automatic && can_wait { Wanted::Titles } else { Wanted::Edits };
        let mut titles = Vec::new();
        for action in actions_at(view.program, view.settings, span, wanted) {
            let index = titles.iter().filter(|title| **title == action.title).count();
            titles.push(action.title.clone());
            let which = Which::Local { start, end, title: action.title.clone(), index };
            let literal = describe(view, &action, &context.diagnostics);
            if is_wanted(&literal.kind) {
                offered.extend(offer(view, literal, which, true, |_| Some(action.edits)));
            }
        }
    }

    // They apply everywhere, so they would light the editor's bulb on every line.
    if is_automatic && context.only.is_none() {
        return Ok(offered);
    }
    let has_no_other_way = !view.capabilities.applies_edits && context.only.is_some();
    let at_once = view.program.text().len() <= SMALL_FILE_BYTES || has_no_other_way;
    for SourceAction { kind, title } in source_actions(view.program).into_iter().filter(|it| is_wanted(&it.kind)) {
        let literal = CodeAction { title, kind: kind.clone(), ..Default::default() };
        let edits = |view: &View| whole_file_edits(view, &kind).ok().filter(|edits| !edits.is_empty());
        offered.extend(offer(view, literal, Which::Source(kind.clone()), at_once, edits));
    }
    Ok(offered)
}

/// Kinds form a hierarchy: `source` covers `source.labels.add`, and the empty kind covers all.
fn covers(asked: &CodeActionKind, kind: &str) -> bool {
    let rest = kind.strip_prefix(asked.as_str());
    rest.is_some_and(|rest| rest == kind || rest.is_empty() || rest.starts_with('.'))
}

fn describe(view: &mut View, action: &Action, shown: &[Value]) -> CodeAction {
    let fixed = action.fixes.map(|(code, span)| {
        let range = json!(view.positions.range(span));
        let is_fixed = |it: &&Value| it["source"] == SOURCE && it["code"] == code.name() && it["range"] == range;
        shown.iter().filter(is_fixed).cloned().collect::<Vec<_>>()
    });
    let kind = if fixed.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE };
    CodeAction {
        title: action.title.clone(),
        kind: kind.as_str().into(),
        diagnostics: fixed.unwrap_or_default(),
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
) -> Option<Offer> {
    let can = view.capabilities;
    let locator = json!(Locator { uri: view.uri.clone(), revision: view.revision, action });
    let command = |locator| Command::new(literal.title.clone(), APPLY_COMMAND.into(), Some(vec![locator]));
    if can.resolves_actions {
        literal.data = Some(locator);
    } else if can.applies_edits && !can.action_literals {
        return Some(Offer::Command(command(locator)));
    } else if at_once {
        let edits = edits(view)?;
        literal.edit = Some(workspace_edit(view, edits));
    } else {
        literal.command = Some(can.applies_edits.then(|| command(locator))?);
    }
    Some(Offer::Action(literal.into()))
}

pub fn whole_file_edits(view: &View, kind: &str) -> Result<Vec<text::TextEdit>> {
    source_edits(view.program, view.settings, kind, |_| {}).map_err(errors::failed)
}
