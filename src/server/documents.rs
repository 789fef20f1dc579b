//! The open documents: which worker owns each.
//!
//! Nothing here waits, and no guard of the map leaves this file.

use std::sync::Arc;

use dashmap::DashMap;
use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{MessageType, Uri};

use super::document::{Change, Document, View};
use super::errors;
use super::transport::output;
use super::worker::{Mailbox, Opening, Task};
use crate::settings::Settings;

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
        let task = move |document: &mut Document| {
            // A cancelled request has dropped the other end.
            if !sender.is_closed() {
                let _ = sender.send(document.with_view(question));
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
