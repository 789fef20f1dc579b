//! Work that may take seconds. It gets a thread of its own, so that its document stays responsive.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dashmap::DashMap;
use ls_types::ProgressToken;
use tokio::sync::oneshot;

use super::worker::Watch;
use crate::server::protocol::errors::{self, Result};
use crate::server::protocol::outbox::Outbox;
use crate::server::protocol::progress::Progress;
use crate::server::step::{Job, Step};

/// The running jobs that the user can cancel from a progress bar.
#[derive(Clone, Default)]
pub struct Jobs(Arc<DashMap<ProgressToken, Arc<AtomicBool>>>);

/// Stops the job when its request is dropped, which is how `$/cancelRequest` arrives.
struct Running<'a> {
    jobs: &'a Jobs,
    token: Option<ProgressToken>,
    is_cancelled: Arc<AtomicBool>,
    progress: Arc<Progress>,
}

impl Jobs {
    pub async fn run(&self, job: Job, document: Watch, outbox: Outbox) -> Result<Step> {
        let (is_cancelled, progress) = (Arc::new(AtomicBool::new(false)), Arc::new(Progress::new(outbox)));
        let token = job.token.clone();
        if let Some(token) = &token {
            self.0.insert(token.clone(), is_cancelled.clone());
        }
        let running = Running { jobs: self, token, is_cancelled: is_cancelled.clone(), progress: progress.clone() };

        let (sender, outcome) = oneshot::channel();
        let thread = std::thread::Builder::new().name("job".into()).stack_size(crate::STACK_BYTES);
        let started = thread.spawn(move || {
            let stops_on_edit = job.stops_on_edit;
            let must_stop = move || is_cancelled.load(Ordering::Relaxed) || stops_on_edit && document.has_changed();
            let _ = sender.send(job.run(&progress, must_stop));
        });
        started.map_err(|error| errors::failed(format!("cannot start the work: {error}")))?;
        let next = outcome.await.map_err(errors::bug)?;
        if running.is_cancelled.load(Ordering::Relaxed) { next } else { next.map_err(errors::outdated_if_cancelled) }
    }

    pub fn cancel(&self, token: &ProgressToken) {
        if let Some(is_cancelled) = self.0.get(token) {
            is_cancelled.store(true, Ordering::Relaxed);
        }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        self.progress.end();
        if let Some(token) = &self.token {
            self.jobs.0.remove(token);
        }
    }
}
