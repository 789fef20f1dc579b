//! All that the server keeps for one URI: the document while it is open, and whether its diagnostics are due.

use std::sync::Arc;

use super::document::{Change, Document, Opening};
use super::features::diagnostics;
use super::memory;
use super::protocol::errors::{self, ErrorCode, Result};
use super::step::{Question, Step};
use crate::settings::Settings;

/// Anything that changes the diagnostics.
pub enum Update {
    Open(Opening),
    Change { version: i32, changes: Vec<Change> },
    Configure(Arc<Settings>),
    Close,
}

#[derive(Default)]
pub struct Slot {
    document: Option<Document>,
    pub is_due: bool,
}

impl Slot {
    pub fn is_open(&self) -> bool {
        self.document.is_some()
    }

    /// Analyses nothing, so that a burst of updates can be analysed once.
    pub fn update(&mut self, update: Update) {
        match (update, &mut self.document) {
            (Update::Open(opening), _) => self.document = Some(Document::new(opening)),
            (Update::Change { version, changes }, Some(document)) => document.change(version, changes),
            (Update::Configure(settings), Some(document)) => document.configure(settings),
            (Update::Close, Some(document)) => {
                diagnostics::clear(document);
                self.document = None;
            }
            (_, None) => {}
        }
        self.is_due = self.is_open();
    }

    /// If it is cancelled, the diagnostics stay due.
    pub fn publish(&mut self, is_cancelled: impl Fn() -> bool + Clone + 'static) {
        self.is_due = false;
        let Some(document) = &mut self.document else { return };
        let mut outcome = document.with_view(is_cancelled.clone(), diagnostics::publish);
        if outcome.as_ref().is_err_and(|error| error.code == ErrorCode::InternalError) {
            // After a panic, this starts from the text alone.
            outcome = document.with_view(is_cancelled, diagnostics::publish);
        }
        match outcome {
            Ok(()) => {}
            Err(error) if error.code == ErrorCode::RequestCancelled => self.is_due = true,
            Err(error) => diagnostics::publish_failure(document, &error),
        }
    }

    pub fn ask(&mut self, question: Question, is_outdated: impl FnMut() -> bool + 'static) -> Result<Step> {
        let Some(document) = &mut self.document else { return (question.if_closed)() };
        memory::check_room_for_a_request(document.text_bytes())?;
        document.with_view(is_outdated, question.ask).map_err(errors::outdated_if_cancelled)
    }
}
