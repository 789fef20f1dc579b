//! `while/optimize`.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::ProgressToken;

use super::About;
use crate::rewrite::{Optimized, Pass, Progress, optimize};
use crate::server::backend::Backend;
use crate::server::errors;
use crate::server::jobs::Job;

pub const TITLE: &str = "Optimizing";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OptimizeParams {
    work_done_token: Option<ProgressToken>,
}

impl Backend {
    pub(in crate::server) async fn optimize(&self, about: About<OptimizeParams>) -> Result<Value> {
        let (version, text) = self.documents.copy(&about.text_document.uri).await?;
        let optimized = self.jobs.run(TITLE, about.params.work_done_token, move |job| all_passes(&text, job)).await?;
        // Editors show it in a small notification.
        let summary: Vec<_> = optimized.summary.lines().filter(|line| !line.ends_with("no change")).collect();
        Ok(json!({"version": version, "text": optimized.text, "summary": summary.join("\n")}))
    }
}

pub fn all_passes(text: &str, job: &Job) -> Result<Optimized> {
    let mut reported_round = 0;
    let report = |Progress { round, changes }| {
        if std::mem::replace(&mut reported_round, round) != round {
            job.report(format!("round {round}, {changes} changes so far"));
        }
    };
    optimize(text, &Pass::ALL, report).map_err(errors::failed)
}
