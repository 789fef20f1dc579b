//! Actions on the whole file. Listing them is free; their edits are computed on request.

use std::sync::atomic::AtomicBool;

use crate::program::Program;
use crate::rewrite::{OptimizeError, Pass, Progress, optimize};
use crate::settings::Settings;
use crate::text::{TextEdit, edits_between};

pub const OPTIMIZE: &str = "source.optimize";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceAction {
    /// Names the action, for the editor and for [`source_edits`].
    pub kind: String,
    pub title: String,
}

pub fn source_actions(program: &Program) -> Vec<SourceAction> {
    if program.has_errors() || program.root().size.extent.block == 0 {
        return Vec::new();
    }
    vec![SourceAction { kind: OPTIMIZE.into(), title: "Optimize the whole file".into() }]
}

/// No edits if there is nothing to do, or no such action. Only [`OPTIMIZE`] can take long.
pub fn source_edits(
    program: &Program,
    _settings: &Settings,
    kind: &str,
    cancel: &AtomicBool,
    report: impl FnMut(Progress),
) -> Result<Vec<TextEdit>, OptimizeError> {
    match kind {
        OPTIMIZE => Ok(edits_between(program.text(), &optimize(program.text(), &Pass::ALL, cancel, report)?.text)),
        _ => Ok(Vec::new()),
    }
}
