//! The progress bar of long work.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ls_types::*;

use super::outbox::Outbox;

/// A token is good only until its request is answered. A cancelled request is answered at once, while its work may
/// still go on or not even have begun. So another thread can end the bar.
pub struct Progress {
    bar: Mutex<Bar>,
    outbox: Outbox,
}

enum Bar {
    NotBegun,
    Shown(ProgressToken),
    Ended,
}

impl Progress {
    pub fn new(outbox: Outbox) -> Progress {
        Progress { bar: Mutex::new(Bar::NotBegun), outbox }
    }

    /// Without a token, nothing is shown.
    pub fn begin(&self, title: &str, token: Option<ProgressToken>) {
        let mut bar = self.bar();
        if let (Bar::NotBegun, Some(token)) = (&*bar, token) {
            *bar = Bar::Shown(token);
            let begin = WorkDoneProgressBegin { title: title.into(), cancellable: Some(true), ..Default::default() };
            self.send(&bar, WorkDoneProgress::Begin(begin));
        }
    }

    pub fn report(&self, message: String) {
        let report = WorkDoneProgressReport { message: Some(message), ..Default::default() };
        self.send(&self.bar(), WorkDoneProgress::Report(report));
    }

    pub fn end(&self) {
        let mut bar = self.bar();
        self.send(&bar, WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        *bar = Bar::Ended;
    }

    fn bar(&self) -> MutexGuard<'_, Bar> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, bar: &Bar, progress: WorkDoneProgress) {
        if let Bar::Shown(token) = bar {
            let value = ProgressParamsValue::WorkDone(progress);
            self.outbox.notify("$/progress", ProgressParams { token: token.clone(), value });
        }
    }
}
