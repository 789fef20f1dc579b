//! The thread that owns one document, and does its tasks in order.
//!
//! Diagnostics are computed once no edit is waiting, so a burst is analysed once and nothing is
//! ever delayed by a timer. An edit that arrives meanwhile cancels the analysis.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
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
        let mailbox = Self { tasks, outdated: Arc::default() };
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
        let _ = self.tasks.send(task);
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
