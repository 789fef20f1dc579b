//! The thread that owns one document, and does its tasks in order.
//!
//! Diagnostics are computed once no edit is waiting, so a burst is analysed once and nothing is
//! ever delayed by a timer. An edit that arrives meanwhile cancels the analysis.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use tower_lsp_server::jsonrpc::ErrorCode;
use tower_lsp_server::ls_types::Uri;

use super::capabilities::Capabilities;
use super::document::{Change, Document};
use super::errors;
use super::features::diagnostics;
use crate::settings::Settings;

pub enum Task {
    Open(Opening),
    Change { version: i32, changes: Vec<Change> },
    Configure(Arc<Settings>),
    Close { then: Box<dyn FnOnce() + Send> },
    Ask(Box<dyn FnOnce(&mut Document) + Send>),
}

pub struct Opening {
    pub uri: Uri,
    pub version: i32,
    pub content: Change,
    pub capabilities: Capabilities,
    pub settings: Arc<Settings>,
}

/// The way to a worker, which ends when this is dropped.
pub struct Mailbox {
    tasks: Sender<Task>,
    outdated: Arc<AtomicBool>,
    /// How often a task that changes the text has been sent.
    text_changes: Arc<AtomicU64>,
}

struct Worker {
    incoming: Receiver<Task>,
    /// Set when a task is sent that makes the running analysis useless.
    outdated: Arc<AtomicBool>,
    queue: VecDeque<Task>,
    queued_changes: usize,
    document: Option<Document>,
    unpublished: bool,
}

impl Task {
    fn changes_diagnostics(&self) -> bool {
        !matches!(self, Self::Ask(_))
    }
}

impl Mailbox {
    pub fn of_new_worker() -> io::Result<Self> {
        let (tasks, incoming) = mpsc::channel();
        let mailbox = Self { tasks, outdated: Arc::default(), text_changes: Arc::default() };
        let outdated = mailbox.outdated.clone();
        let thread = std::thread::Builder::new().name("document".into()).stack_size(crate::STACK_BYTES);
        thread.spawn(move || {
            let queue = VecDeque::new();
            Worker { incoming, outdated, queue, queued_changes: 0, document: None, unpublished: false }.run();
        })?;
        Ok(mailbox)
    }

    pub fn send(&self, task: Task) {
        // The flag goes first. Set afterwards, it could cancel the analysis of this very task.
        if task.changes_diagnostics() {
            self.outdated.store(true, Ordering::SeqCst);
        }
        if !matches!(task, Task::Ask(_) | Task::Configure(_)) {
            self.text_changes.fetch_add(1, Ordering::Relaxed);
        }
        let _ = self.tasks.send(task);
    }

    /// Gives a test of whether the editor has changed the text since this call.
    pub fn watch(&self) -> impl Fn() -> bool + Send + use<> {
        let (changes, now) = (self.text_changes.clone(), self.text_changes.load(Ordering::Relaxed));
        move || changes.load(Ordering::Relaxed) != now
    }
}

impl Worker {
    fn run(mut self) {
        loop {
            self.outdated.store(false, Ordering::SeqCst);
            while let Ok(task) = self.incoming.try_recv() {
                self.enqueue(task);
            }
            if self.unpublished && self.queued_changes == 0 {
                self.publish();
            } else if let Some(task) = self.queue.pop_front() {
                self.perform(task);
            } else if let Ok(task) = self.incoming.recv() {
                self.enqueue(task);
            } else {
                return;
            }
        }
    }

    fn enqueue(&mut self, task: Task) {
        self.queued_changes += usize::from(task.changes_diagnostics());
        self.queue.push_back(task);
    }

    fn perform(&mut self, task: Task) {
        self.queued_changes -= usize::from(task.changes_diagnostics());
        self.unpublished |= task.changes_diagnostics();
        match (task, &mut self.document) {
            (Task::Open(opening), _) => self.document = Some(Document::new(opening)),
            (Task::Change { version, changes }, Some(document)) => document.change(version, changes),
            (Task::Configure(settings), Some(document)) => document.configure(settings),
            (Task::Ask(question), Some(document)) => question(document),
            (Task::Close { then }, document) => {
                if let Some(document) = document.take() {
                    diagnostics::clear(document.uri());
                }
                then();
            }
            (_, None) => {}
        }
    }

    fn publish(&mut self) {
        self.unpublished = false;
        let Some(document) = &mut self.document else { return };
        let mut attempt = || document.with_view(|view| diagnostics::publish(view, &self.outdated));
        // After a panic, the second attempt starts from the text alone.
        let outcome = attempt().or_else(|error| match error.code {
            ErrorCode::InternalError => attempt(),
            _ => Err(error),
        });
        match outcome {
            Ok(()) => {}
            Err(error) if error.code == ErrorCode::RequestCancelled => self.unpublished = true,
            Err(error) => {
                errors::log(&error.message);
                diagnostics::publish_failure(document.uri(), document.version(), &error);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::server::transport::output::WRITTEN;

    fn open(uri: &str) -> Mailbox {
        let mailbox = Mailbox::of_new_worker().unwrap();
        let (capabilities, settings) = Default::default();
        let content = Change::Whole("skip".into());
        mailbox.send(Task::Open(Opening { uri: uri.parse().unwrap(), version: 1, content, capabilities, settings }));
        mailbox
    }

    fn change(version: i32) -> Task {
        Task::Change { version, changes: vec![Change::Whole(format!("x := {version}"))] }
    }

    /// Keeps the worker busy until the result is dropped.
    fn occupy(mailbox: &Mailbox) -> Sender<()> {
        let ((started, has_started), (release, released)) = (mpsc::channel(), mpsc::channel());
        mailbox.send(Task::Ask(Box::new(move |_| {
            started.send(()).unwrap();
            let _ = released.recv();
        })));
        has_started.recv().unwrap();
        release
    }

    /// The versions published for the document, once its worker has caught up.
    fn published(mailbox: &Mailbox, uri: &str) -> Vec<Option<i64>> {
        drop(occupy(mailbox));
        let written = WRITTEN.lock().unwrap();
        let params = written.iter().map(|message| &message["params"]).filter(|params| params["uri"] == uri);
        params.map(|params| params["version"].as_i64()).collect()
    }

    #[test]
    fn a_burst_of_edits_is_analysed_once() {
        let mailbox = open("untitled:burst");
        let busy = occupy(&mailbox);
        (2..=100).for_each(|version| mailbox.send(change(version)));
        drop(busy);
        assert_eq!(published(&mailbox, "untitled:burst"), [Some(1), Some(100)]);
    }

    #[test]
    fn an_edit_cancels_running_work_and_a_question_does_not() {
        let mailbox = open("untitled:cancel");
        let _busy = occupy(&mailbox);
        mailbox.send(Task::Ask(Box::new(|_| {})));
        assert!(!mailbox.outdated.load(Ordering::SeqCst));
        mailbox.send(change(2));
        assert!(mailbox.outdated.load(Ordering::SeqCst));
    }

    #[test]
    fn a_busy_document_does_not_delay_another() {
        let _busy = occupy(&open("untitled:busy"));
        assert_eq!(published(&open("untitled:idle"), "untitled:idle"), [Some(1)]);
    }

    #[test]
    fn the_worker_goes_on_after_a_panic() {
        let mailbox = open("untitled:panic");
        drop(occupy(&mailbox));
        mailbox.send(Task::Ask(Box::new(|document| drop(document.with_view::<()>(|_| panic!("out of cheese"))))));
        mailbox.send(change(2));
        assert_eq!(published(&mailbox, "untitled:panic"), [Some(1), Some(2)]);
    }
}
