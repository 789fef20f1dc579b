//! What remains to be done for a request.
//!
//! A feature never waits. It names what it needs next, with a function that goes on from there. So the same code
//! serves a host that has threads and one that has none.

use ls_types::ProgressToken;
use serde::Serialize;
use serde_json::Value;

use super::document::View;
use super::protocol::capped::Capped;
use super::protocol::errors::{self, Result};
use super::protocol::message::EditorRequest;
use super::protocol::progress::Progress;
use super::protocol::uri::Uri;
use crate::cancel;

/// An answer is held in memory, and no editor could show a larger one.
const MOST_REPLY_BYTES: usize = 128 << 20;

pub enum Step {
    /// The result, as JSON.
    Reply(String),
    /// Needs the document, after every edit that came before.
    Document(Uri, Question),
    /// May take seconds, and needs no document.
    Job(Job),
    /// Needs the editor's answer.
    Editor(EditorQuestion),
}

pub struct Question {
    pub ask: Ask,
    pub if_closed: fn() -> Result<Step>,
}

pub struct Job {
    pub title: &'static str,
    /// With a token, the editor shows the progress.
    pub token: Option<ProgressToken>,
    /// Its result is of no use once the document that was last asked has changed.
    pub stops_on_edit: bool,
    pub work: Work,
}

pub struct EditorQuestion {
    pub request: EditorRequest,
    /// The work can go on without the answer, so a host may stop waiting for it.
    pub is_optional: bool,
    pub then: Continuation,
}

type Ask = Box<dyn FnOnce(&mut View) -> Result<Step> + Send>;
type Work = Box<dyn FnOnce(&Progress) -> Result<Step> + Send>;
pub type Continuation = Box<dyn FnOnce(Result<Value>) -> Result<Step> + Send>;

impl Step {
    pub fn reply(result: impl Serialize) -> Result<Step> {
        let json = Capped::collect(MOST_REPLY_BYTES, |out| Ok(serde_json::to_writer(out, &result)?));
        json.map(Step::Reply).ok_or_else(|| errors::failed("the answer is too large to send, at more than 128 MiB"))
    }

    /// Fails if the document is not open.
    pub fn on_document(uri: Uri, ask: impl FnOnce(&mut View) -> Result<Step> + Send + 'static) -> Step {
        Step::Document(uri, Question { ask: Box::new(ask), if_closed: || Err(errors::not_open()) })
    }
}

impl Job {
    pub fn new(
        title: &'static str,
        token: Option<ProgressToken>,
        work: impl FnOnce(&Progress) -> Result<Step> + Send + 'static,
    ) -> Job {
        Job { title, token, stops_on_edit: false, work: Box::new(work) }
    }

    pub fn run(self, progress: &Progress, is_cancelled: impl FnMut() -> bool + 'static) -> Result<Step> {
        progress.begin(self.title, self.token);
        let next =
            errors::catch_panic(|| cancel::catch(is_cancelled, || (self.work)(progress)).map_err(errors::cancelled)?);
        progress.end();
        next
    }
}
