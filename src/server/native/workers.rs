//! The open documents: which worker owns each.
//!
//! Nothing here waits, and no guard of the map leaves this file.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use dashmap::DashMap;
use ls_types::MessageType;
use tokio::sync::oneshot;

use super::worker::{Mailbox, Task, Watch};
use crate::server::document::Opening;
use crate::server::protocol::errors::Result;
use crate::server::protocol::uri::Uri;
use crate::server::slot::{Slot, Update};
use crate::server::step::{Question, Step};
use crate::settings::Settings;

/// An answer about an older text is still of use, so a question goes on for this long after it was asked.
const PATIENCE: Duration = Duration::from_millis(100);
/// Nor does a busy machine make a question about a small program fail, since that takes fewer steps than this.
const LEAST_STEPS: u32 = 50;

#[derive(Clone, Default)]
pub struct Workers(Arc<DashMap<Uri, Entry>>);

struct Entry {
    mailbox: Mailbox,
    /// The number of the document's latest opening.
    opening: u64,
}

impl Workers {
    pub fn update(&self, uri: Uri, update: Update) {
        match update {
            Update::Open(opening) => self.open(opening),
            Update::Close => self.close(uri),
            Update::Change { .. } | Update::Configure(_) => self.send(&uri, Task::Update(update)),
        }
    }

    pub fn configure(&self, settings: &Arc<Settings>) {
        for entry in self.0.iter() {
            entry.mailbox.send(Task::Update(Update::Configure(settings.clone())));
        }
    }

    /// Runs the question on the document's worker, after every edit received so far.
    pub async fn ask(&self, uri: &Uri, question: Question) -> Result<Step> {
        let (sender, answer) = oneshot::channel();
        let if_closed = question.if_closed;
        // `$/cancelRequest` drops this future, and with it this handle.
        let asker = Arc::new(());
        let is_cancelled = cancelled_or_outdated(Arc::downgrade(&asker), self.watch(uri));
        let task = move |slot: &mut Slot| {
            if !sender.is_closed() {
                let _ = sender.send(slot.ask(question, is_cancelled));
            }
        };
        self.send(uri, Task::Run(Box::new(task)));
        answer.await.unwrap_or_else(|_| if_closed())
    }

    pub fn watch(&self, uri: &Uri) -> Watch {
        self.0.get(uri).map(|entry| entry.mailbox.watch()).unwrap_or_default()
    }

    fn open(&self, opening: Opening) {
        let new_entry = || Mailbox::of_new_worker().map(|mailbox| Entry { mailbox, opening: 0 });
        match self.0.entry(opening.uri.clone()).or_try_insert_with(new_entry) {
            Ok(mut entry) => {
                entry.opening = opening.number;
                entry.mailbox.send(Task::Update(Update::Open(opening)));
            }
            Err(error) => {
                opening.outbox.show_message(MessageType::ERROR, format!("Cannot analyse one more file: {error}."));
            }
        }
    }

    /// The worker stays in the map until it has cleared its diagnostics. If the document is opened
    /// again before that, the same worker goes on, so the old and the new results cannot cross.
    fn close(&self, uri: Uri) {
        let Some(entry) = self.0.get(&uri) else { return };
        let (map, opening) = (self.0.clone(), entry.opening);
        let retire = move |_: &mut Slot| drop(map.remove_if(&uri, |_, entry| entry.opening == opening));
        entry.mailbox.send(Task::Update(Update::Close));
        entry.mailbox.send(Task::Run(Box::new(retire)));
    }

    fn send(&self, uri: &Uri, task: Task) {
        if let Some(entry) = self.0.get(uri) {
            entry.mailbox.send(task);
        }
    }
}

/// A question stops when it is cancelled, or when it keeps a newer text waiting.
fn cancelled_or_outdated(asker: Weak<()>, document: Watch) -> impl FnMut() -> bool {
    let (asked, mut steps) = (Instant::now(), 0_u32);
    move || {
        steps = steps.saturating_add(1);
        asker.strong_count() == 0 || steps > LEAST_STEPS && document.has_changed() && asked.elapsed() > PATIENCE
    }
}
