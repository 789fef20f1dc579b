//! `while/optimize`.

use ls_types::ProgressToken;
use serde::Deserialize;
use serde_json::json;

use super::exercise::refuse_spoilers;
use crate::rewrite::{self, Optimized, Pass};
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};
use crate::server::protocol::progress::Progress;
use crate::server::step::{Job, Step};

pub const TITLE: &str = "Optimizing";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OptimizeParams {
    work_done_token: Option<ProgressToken>,
}

pub fn optimize(view: &mut View, params: OptimizeParams) -> Result<Step> {
    refuse_spoilers(view)?;
    let (version, text) = (view.version, view.program.text().to_owned());
    Ok(Step::Job(Job::new(TITLE, params.work_done_token, move |progress| {
        let optimized = all_passes(&text, progress)?;
        // Editors show it in a small notification.
        let summary: Vec<_> = optimized.summary.lines().filter(|line| !line.ends_with("no change")).collect();
        Step::reply(json!({"version": version, "text": optimized.text, "summary": summary.join("\n")}))
    })))
}

pub fn all_passes(text: &str, progress: &Progress) -> Result<Optimized> {
    let mut reported_round = 0;
    let report = |rewrite::Progress { round, changes }| {
        if std::mem::replace(&mut reported_round, round) != round {
            progress.report(format!("round {round}, {changes} changes so far"));
        }
    };
    rewrite::optimize(text, &Pass::ALL, report).map_err(errors::failed)
}
