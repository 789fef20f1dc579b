//! The thread that owns one document, and does its tasks in order.
//!
//! Diagnostics are computed once no edit is waiting, so a burst is analysed once and nothing is
//! ever delayed by a timer. An edit that arrives meanwhile cancels the analysis.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::server::slot::{Slot, Update};

pub enum Task {
    Update(Update),
    Run(Box<dyn FnOnce(&mut Slot) + Send>),
}

/// The way to a worker, which ends when this is dropped.
pub struct Mailbox {
    tasks: Sender<Task>,
    outdated: Arc<AtomicBool>,
    /// How often a task that changes the text has been sent.
    text_changes: Arc<AtomicU64>,
}

/// Tells whether the editor has changed or closed a document since this was made.
#[derive(Clone, Default)]
pub struct Watch {
    text_changes: Arc<AtomicU64>,
    at_first: u64,
}

struct Worker {
    incoming: Receiver<Task>,
    /// Set when a task is sent that makes the running analysis useless.
    outdated: Arc<AtomicBool>,
    queue: VecDeque<Task>,
    queued_updates: usize,
    slot: Slot,
}

impl Mailbox {
    pub fn of_new_worker() -> io::Result<Self> {
        let (tasks, incoming) = mpsc::channel();
        let mailbox = Self { tasks, outdated: Arc::default(), text_changes: Arc::default() };
        let outdated = mailbox.outdated.clone();
        let thread = std::thread::Builder::new().name("document".into()).stack_size(crate::STACK_BYTES);
        thread.spawn(move || {
            Worker { incoming, outdated, queue: VecDeque::new(), queued_updates: 0, slot: Slot::default() }.run();
        })?;
        Ok(mailbox)
    }

    pub fn send(&self, task: Task) {
        if let Task::Update(update) = &task {
            // The flag goes first. Set afterwards, it could cancel the analysis of this very task.
            self.outdated.store(true, Ordering::SeqCst);
            if !matches!(update, Update::Configure(_)) {
                self.text_changes.fetch_add(1, Ordering::Relaxed);
            }
        }
        let _ = self.tasks.send(task);
    }

    pub fn watch(&self) -> Watch {
        Watch { text_changes: self.text_changes.clone(), at_first: self.text_changes.load(Ordering::Relaxed) }
    }
}

impl Watch {
    pub fn has_changed(&self) -> bool {
        self.text_changes.load(Ordering::Relaxed) != self.at_first
    }
}

impl Worker {
    fn run(mut self) {
        loop {
            self.outdated.store(false, Ordering::SeqCst);
            while let Ok(task) = self.incoming.try_recv() {
                self.enqueue(task);
            }
            if self.slot.is_due && self.queued_updates == 0 {
                let outdated = self.outdated.clone();
                self.slot.publish(move || outdated.load(Ordering::Relaxed));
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
        self.queued_updates += usize::from(matches!(task, Task::Update(_)));
        self.queue.push_back(task);
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Update(update) => {
                self.queued_updates -= 1;
                self.slot.update(update);
            }
            Task::Run(work) => work(&mut self.slot),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::server::document::{Change, Opening};
    use crate::server::protocol::outbox::Outbox;
    use crate::server::step::{Question, Step};

    fn open() -> (Mailbox, Receiver<String>) {
        let (mailbox, (outbox, sent)) = (Mailbox::of_new_worker().unwrap(), Outbox::collecting());
        mailbox.send(Task::Update(Update::Open(Opening::of("skip", outbox))));
        (mailbox, sent)
    }

    fn change(version: i32) -> Task {
        Task::Update(Update::Change { version, changes: vec![Change::Whole(format!("x := {version}"))] })
    }

    /// Keeps the worker busy until the result is dropped.
    fn occupy(mailbox: &Mailbox) -> Sender<()> {
        let ((started, has_started), (release, released)) = (mpsc::channel(), mpsc::channel());
        mailbox.send(Task::Run(Box::new(move |_| {
            started.send(()).unwrap();
            let _ = released.recv();
        })));
        has_started.recv().unwrap();
        release
    }

    /// The versions published for the document, once its worker has caught up.
    fn published(mailbox: &Mailbox, sent: &Receiver<String>) -> Vec<Value> {
        drop(occupy(mailbox));
        sent.try_iter().map(|text| serde_json::from_str::<Value>(&text).unwrap()["params"]["version"].take()).collect()
    }

    #[test]
    fn a_burst_of_edits_is_analysed_once() {
        let (mailbox, sent) = open();
        let busy = occupy(&mailbox);
        for version in 2..=100 {
            mailbox.send(change(version));
        }
        drop(busy);
        assert_eq!(published(&mailbox, &sent), [1, 100]);
    }

    #[test]
    fn an_edit_cancels_running_work_and_a_question_does_not() {
        let (mailbox, _) = open();
        let _busy = occupy(&mailbox);
        mailbox.send(Task::Run(Box::new(|_| {})));
        assert!(!mailbox.outdated.load(Ordering::SeqCst));
        mailbox.send(change(2));
        assert!(mailbox.outdated.load(Ordering::SeqCst));
    }

    #[test]
    fn a_busy_document_does_not_delay_another() {
        let _busy = occupy(&open().0);
        let (mailbox, sent) = open();
        assert_eq!(published(&mailbox, &sent), [1]);
    }

    #[test]
    fn the_worker_goes_on_after_a_panic() {
        let (mailbox, sent) = open();
        drop(occupy(&mailbox));
        let question = Question { ask: Box::new(|_| panic!("out of cheese")), if_closed: || Step::reply(()) };
        mailbox.send(Task::Run(Box::new(|slot| drop(slot.ask(question, || false)))));
        mailbox.send(change(2));
        assert_eq!(published(&mailbox, &sent), [1, 2]);
    }
}
