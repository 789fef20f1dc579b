//! Actions on the whole file. Listing them is free; their edits are computed on request.

use super::claims;
use crate::ide::definitions::template;
use crate::program::Program;
use crate::rewrite::{OptimizeError, Pass, Progress, optimize};
use crate::settings::Settings;
use crate::syntax::Feature;
use crate::text::{TextEdit, edits_between};

pub const OPTIMIZE: &str = "source.optimize";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceAction {
    /// Names the action, for the editor and for [`source_edits`].
    pub kind: String,
    pub title: String,
}

pub fn source_actions(program: &Program) -> Vec<SourceAction> {
    if program.has_errors() || program.root().summary.length.block == 0 {
        return super::labels::source_actions(program);
    }
    let mut actions = Vec::new();
    if !program.is_exercise() {
        actions.push(SourceAction { kind: OPTIMIZE.into(), title: "Optimize the whole file".into() });
    }
    actions.extend(claims::source_actions(program));
    actions.extend(super::labels::source_actions(program));
    if !program.has(Feature::Procedure) {
        actions.push(SourceAction { kind: template::KIND.into(), title: template::TITLE.into() });
    }
    actions
}

/// No edits if there is nothing to do, or no such action. Only [`OPTIMIZE`] can take long.
pub fn source_edits(
    program: &Program,
    settings: &Settings,
    kind: &str,
    report: impl FnMut(Progress),
) -> Result<Vec<TextEdit>, OptimizeError> {
    if let Some(name) = kind.strip_prefix(claims::PREFIX) {
        return Ok(claims::source_edits(program, &settings.tables, name));
    }
    match kind {
        OPTIMIZE if !program.is_exercise() => {
            Ok(edits_between(program.text(), &optimize(program.text(), &Pass::ALL, report)?.text))
        }
        template::KIND => Ok(Vec::from_iter((!program.has_errors()).then(|| template::edit(program)))),
        _ => Ok(super::labels::source_edits(program, kind).unwrap_or_default()),
    }
}
