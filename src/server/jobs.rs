//! Work that may take seconds. It gets a thread of its own, so that its document stays responsive.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

use dashmap::DashMap;
use tokio::sync::oneshot;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::notification::{Notification, Progress};
use tower_lsp_server::ls_types::*;

use super::errors;
use super::transport::output;

/// After this, the job starts without one.
const WAIT_FOR_PROGRESS_BAR: Duration = Duration::from_secs(3);

/// The running jobs that the user can cancel from a progress bar.
#[derive(Default)]
pub struct Jobs {
    by_token: DashMap<ProgressToken, Arc<AtomicBool>>,
    tokens_made: AtomicU32,
}

/// What a job sees of the outside.
pub struct Job {
    cancel: Arc<AtomicBool>,
    token: Option<ProgressToken>,
}

/// Stops the job when its request is dropped, which is how `$/cancelRequest` arrives.
struct Running<'a> {
    jobs: &'a Jobs,
    cancel: Arc<AtomicBool>,
    token: Option<ProgressToken>,
}

impl Jobs {
    /// With a token, the editor shows the job's progress under `title`.
    pub async fn run<T: Send + 'static>(
        &self,
        title: &'static str,
        token: Option<ProgressToken>,
        work: impl FnOnce(&Job) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let job = Job { cancel: Arc::default(), token: token.clone() };
        if let Some(token) = &token {
            self.by_token.insert(token.clone(), job.cancel.clone());
        }
        let _running = Running { jobs: self, cancel: job.cancel.clone(), token };

        let (sender, outcome) = oneshot::channel();
        let thread = std::thread::Builder::new().name("job".into()).stack_size(crate::STACK_BYTES);
        let started = thread.spawn(move || {
            let begin = WorkDoneProgressBegin { title: title.into(), cancellable: Some(true), ..Default::default() };
            job.send(WorkDoneProgress::Begin(begin));
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let flag = job.cancel.clone();
                crate::cancel::catch(move || flag.load(Ordering::Relaxed), || work(&job)).map_err(errors::cancelled)?
            }));
            job.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
            let _ = sender.send(outcome.unwrap_or_else(|payload| Err(errors::panicked(&*payload))));
        });
        started.map_err(|error| errors::failed(format!("Cannot start the work: {error}.")))?;
        outcome.await.unwrap_or_else(|_| Err(Error::internal_error()))
    }

    /// Asks the editor for a progress bar, for a request that came without one.
    pub async fn new_token(&self, client: &Client) -> Option<ProgressToken> {
        let number = self.tokens_made.fetch_add(1, Ordering::Relaxed);
        let token = ProgressToken::String(format!("while-analyzer/{number}"));
        let created = tokio::time::timeout(WAIT_FOR_PROGRESS_BAR, client.create_work_done_progress(token.clone()));
        matches!(created.await, Ok(Ok(()))).then_some(token)
    }

    pub fn cancel(&self, token: &ProgressToken) {
        if let Some(cancel) = self.by_token.get(token) {
            cancel.store(true, Ordering::Relaxed);
        }
    }
}

impl Job {
    pub fn report(&self, message: String) {
        let report = WorkDoneProgressReport { message: Some(message), ..Default::default() };
        self.send(WorkDoneProgress::Report(report));
    }

    fn send(&self, progress: WorkDoneProgress) {
        if let Some(token) = self.token.clone() {
            let value = ProgressParamsValue::WorkDone(progress);
            output::notify(Progress::METHOD, ProgressParams { token, value });
        }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
        if let Some(token) = &self.token {
            self.jobs.by_token.remove(token);
        }
    }
}
