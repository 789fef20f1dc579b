//! Does what the session says: each step on the right thread, and none of them waiting for another.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use futures_util::FutureExt;
use ls_types::{InitializeParams, InitializeResult};
use serde_json::Value;
use tower_lsp_server::jsonrpc::{self, Request};
use tower_lsp_server::{Client, ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::jobs::Jobs;
use super::worker::Watch;
use super::workers::Workers;
use super::{editor_process, frames};
use crate::server::protocol::errors::{self, Result};
use crate::server::protocol::message::{EditorRequest, Id, encode_response};
use crate::server::protocol::outbox::Outbox;
use crate::server::session::{Effect, Session};
use crate::server::step::{EditorQuestion, Step};

/// The session has the table of methods, so the library sees them all under this name.
pub const ANY_REQUEST: &str = "request";

/// After this, work goes on without an answer that it can do without.
const WAIT_FOR_EDITOR: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub struct Host {
    session: Arc<Mutex<Session>>,
    workers: Workers,
    jobs: Jobs,
    editor: Client,
    outbox: Outbox,
}

pub fn service() -> (LspService<Host>, ClientSocket) {
    let outbox = Outbox::new(frames::write);
    let session = Arc::new(Mutex::new(Session::new(outbox.clone())));
    let host = |editor| Host { session, workers: Workers::default(), jobs: Jobs::default(), editor, outbox };
    LspService::build(host).custom_method(ANY_REQUEST, Host::request).finish()
}

impl Host {
    pub fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The session stays locked until its effects are under way, so a document that is opened misses no setting.
    /// Returns an effect that is for the dispatcher.
    pub fn with_session(&self, change: impl FnOnce(&mut Session) -> Vec<Effect>) -> Option<Effect> {
        let mut session = self.session();
        let effects = change(&mut session);
        self.apply(effects)
    }

    fn apply(&self, effects: Vec<Effect>) -> Option<Effect> {
        let mut for_dispatcher = None;
        for effect in effects {
            match effect {
                Effect::Update(uri, update) => self.workers.update(uri, update),
                Effect::Configure(settings) => self.workers.configure(&settings),
                Effect::Request(request) => drop(tokio::spawn(self.ask_editor(request))),
                Effect::FetchSettings(request, number) => {
                    let (host, answer) = (self.clone(), self.ask_editor(request));
                    let fetch = async move {
                        let answer = answer.await;
                        host.with_session(|session| session.settings_fetched(number, answer));
                    };
                    tokio::spawn(fetch.boxed());
                }
                Effect::CancelJob(token) => self.jobs.cancel(&token),
                Effect::CancelRequest(_) | Effect::Exit => for_dispatcher = Some(effect),
            }
        }
        for_dispatcher
    }

    /// Gives the text of the response. `$/cancelRequest` drops this future, which stops the step that it waits for.
    async fn request(&self, (id, method, params): (Id, String, Value)) -> jsonrpc::Result<String> {
        let step = self.session().request(&method, params);
        if let Some(process_id) = self.session().editor_process.take() {
            editor_process::exit_when_gone(process_id);
        }
        Ok(encode_response(&id, self.follow(step).await))
    }

    async fn follow(&self, mut step: Result<Step>) -> Result<String> {
        let mut document = Watch::default();
        loop {
            step = match step? {
                Step::Reply(json) => return Ok(json),
                Step::Document(uri, question) => {
                    document = self.workers.watch(&uri);
                    self.workers.ask(&uri, question).await
                }
                Step::Job(job) => self.jobs.run(job, document.clone(), self.outbox.clone()).await,
                Step::Editor(EditorQuestion { request, is_optional, then }) => {
                    let patience = if is_optional { WAIT_FOR_EDITOR } else { Duration::MAX };
                    let answer = tokio::time::timeout(patience, self.ask_editor(request)).await;
                    then(answer.unwrap_or_else(|_| Err(errors::failed("the editor does not answer"))))
                }
            };
        }
    }

    fn ask_editor(&self, question: EditorRequest) -> impl Future<Output = Result<Value>> + use<> {
        let mut request = Request::build(question.method).id(self.editor.next_request_id());
        if let Some(params) = question.params {
            request = request.params(params);
        }
        let response = self.editor.clone().call(request.finish());
        async move {
            let response = response.await.ok().flatten().ok_or_else(|| errors::failed("the editor is gone"))?;
            response.into_parts().1.map_err(|error| errors::failed(error.message))
        }
    }
}

impl LanguageServer for Host {
    async fn initialize(&self, _: InitializeParams) -> jsonrpc::Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> jsonrpc::Result<()> {
        Ok(())
    }
}
