//! The open documents: which worker owns each.
//!
//! Nothing here waits, and no guard of the map leaves this file.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use dashmap::DashMap;
use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{MessageType, Uri};

use super::document::{Change, Document, View};
use super::errors;
use super::transport::output;
use super::worker::{Mailbox, Opening, Task};
use crate::cancel;
use crate::settings::Settings;

/// An answer about an older text is still of use, so a question goes on for this long after it was asked.
const PATIENCE: Duration = Duration::from_millis(100);
/// Nor does a busy machine make a question about a small program fail, since that takes fewer steps than this.
const LEAST_STEPS: u32 = 50;

#[derive(Clone, Default)]
pub struct Documents(Arc<DashMap<Uri, Entry>>);

struct Entry {
    mailbox: Mailbox,
    /// How often the document has been opened with this worker.
    openings: u64,
}

impl Documents {
    pub fn open(&self, opening: Opening) {
        let new_entry = || Mailbox::of_new_worker().map(|mailbox| Entry { mailbox, openings: 0 });
        match self.0.entry(opening.uri.clone()).or_try_insert_with(new_entry) {
            Ok(mut entry) => {
                entry.openings += 1;
                entry.mailbox.send(Task::Open(opening));
            }
            Err(error) => {
                output::show_message(MessageType::ERROR, format!("Cannot analyse one more file: {error}."));
            }
        }
    }

    pub fn change(&self, uri: &Uri, version: i32, changes: Vec<Change>) {
        self.send(uri, Task::Change { version, changes });
    }

    /// The worker stays in the map until it has cleared its diagnostics. If the document is opened
    /// again before that, the same worker goes on, so the old and the new results cannot cross.
    pub fn close(&self, uri: Uri) {
        let Some(entry) = self.0.get(&uri) else { return };
        let (map, openings) = (self.0.clone(), entry.openings);
        let retire = move || drop(map.remove_if(&uri, |_, entry| entry.openings == openings));
        entry.mailbox.send(Task::Close { then: Box::new(retire) });
    }

    pub fn configure(&self, settings: &Arc<Settings>) {
        for entry in self.0.iter() {
            entry.mailbox.send(Task::Configure(settings.clone()));
        }
    }

    /// Runs `question` on the document's worker, after every edit received so far.
    /// The result is `None` if the document is not open.
    pub async fn ask<T: Send + 'static>(
        &self,
        uri: &Uri,
        question: impl FnOnce(&mut View) -> Result<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (sender, answer) = oneshot::channel();
        // `$/cancelRequest` drops this future, and with it this handle.
        let asker = Arc::new(());
        let is_cancelled = pointless_once(Arc::downgrade(&asker), self.watch(uri));
        let task = move |document: &mut Document| {
            if !sender.is_closed() {
                let _ = sender.send(document.with_view(|view| {
                    cancel::catch(is_cancelled, || question(view)).unwrap_or_else(|_| Err(errors::outdated()))
                }));
            }
        };
        self.send(uri, Task::Ask(Box::new(task)));
        answer.await.ok().transpose()
    }

    /// As [`Self::ask`], for a request that has no empty answer.
    pub async fn require<T: Send + 'static>(
        &self,
        uri: &Uri,
        question: impl FnOnce(&mut View) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.ask(uri, question).await?.ok_or_else(errors::not_open)
    }

    /// Gives a test of whether the editor has changed or closed the document since this call.
    pub fn watch(&self, uri: &Uri) -> impl Fn() -> bool + Send + use<> {
        let has_changed = self.0.get(uri).map(|entry| entry.mailbox.watch());
        move || has_changed.as_ref().is_none_or(|has_changed| has_changed())
    }

    /// The version and the text, for a job.
    pub async fn copy(&self, uri: &Uri) -> Result<(i32, String)> {
        self.require(uri, |view| Ok((view.version, view.program.text().to_owned()))).await
    }

    fn send(&self, uri: &Uri, task: Task) {
        if let Some(entry) = self.0.get(uri) {
            entry.mailbox.send(task);
        }
    }
}

/// A question is given up when it is cancelled, or when it keeps a newer text waiting.
fn pointless_once(asker: Weak<()>, has_changed: impl Fn() -> bool) -> impl FnMut() -> bool {
    let (asked, mut steps) = (Instant::now(), 0_u32);
    move || {
        steps = steps.saturating_add(1);
        asker.strong_count() == 0 || steps > LEAST_STEPS && has_changed() && asked.elapsed() > PATIENCE
    }
}
