//! Hands the messages to the host, strictly in order.

use std::io::BufRead;
use std::process::ExitCode;

use futures_util::future::{self, BoxFuture};
use futures_util::{FutureExt, Sink, SinkExt};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedSender;
use tower_lsp_server::LspService;
use tower_lsp_server::jsonrpc::{self, Request, Response};
use tower_service::Service;

use super::frames::{self, Envelope, Frame, MAX_BODY};
use super::host::{ANY_REQUEST, Host};
use crate::server::protocol::errors::{self, Error, ErrorCode, Result};
use crate::server::protocol::message::{self, Id, Message, encode_response};
use crate::server::session::Effect;

/// The rest of a request's work, which ends with the text of its response.
pub type Reply = BoxFuture<'static, String>;

pub struct Dispatcher<R> {
    pub service: LspService<Host>,
    pub responses_from_editor: R,
    pub replies: UnboundedSender<Reply>,
}

impl<R: Sink<Response> + Unpin> Dispatcher<R> {
    /// Runs until `exit` or the end of input. As LSP asks, it is a success only after `shutdown`.
    pub fn run(mut self, mut input: impl BufRead) -> ExitCode {
        // The lifecycle is the session's. The library only needs to be told that it may begin.
        let initialize = Request::build("initialize").id(0).params(json!({"capabilities": {}}));
        self.service.call(initialize.finish()).now_or_never();

        while let Ok(frame) = frames::read(&mut input) {
            match frame {
                Frame::Body(body) => match message::decode(body) {
                    Message::Request { id, method, params } => self.request(id, method, params),
                    Message::Notification { method, params } => {
                        match self.service.inner().with_session(|session| session.notification(&method, params)) {
                            Some(Effect::Exit) => break,
                            Some(Effect::CancelRequest(id)) => self.cancel(id),
                            _ => {}
                        }
                    }
                    Message::Response { id, result } => self.response(&id, result),
                    Message::Malformed { id, error } => self.refuse(&id, error),
                },
                Frame::Oversized(envelope) => self.oversized(envelope),
                Frame::NoLength => {
                    self.refuse(&Id::Null, ErrorCode::ParseError.because("The header has no Content-Length."));
                }
            }
        }
        if self.service.inner().session().is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// Runs the request up to its first wait, before the next message is read. By then it has
    /// queued its work with the document, which is what keeps edits and requests in order.
    fn request(&mut self, id: Id, method: String, params: Value) {
        let call = Value::Array(vec![id.clone(), method.into(), params]);
        let response = self.service.call(Request::build(ANY_REQUEST).id(library_id(&id)).params(call).finish());
        let mut reply = async move {
            match response.await.ok().flatten().map(|response| response.into_parts().1) {
                Some(Ok(Value::String(text))) => text,
                // The request has been cancelled, or its id is still in use.
                Some(Err(error)) => json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string(),
                _ => encode_response(&id, Err(errors::bug("a request got no response"))),
            }
        }
        .boxed();
        match (&mut reply).now_or_never() {
            Some(text) => self.write(text),
            None => drop(self.replies.send(reply)),
        }
    }

    fn cancel(&mut self, id: Id) {
        self.service.call(Request::build("$/cancelRequest").params(json!({"id": id})).finish()).now_or_never();
    }

    fn response(&mut self, id: &Id, result: Result<Value>) {
        let result = result.map_err(|error| jsonrpc::Error::invalid_params(error.message));
        // This sink is always ready.
        self.responses_from_editor.send(Response::from_parts(library_id(id), result)).now_or_never();
    }

    fn oversized(&self, Envelope { id, method, params }: Envelope) {
        let host = self.service.inner();
        if id.is_none()
            && let Some(document) = params.text_document
            && let Some(effect) = { host.session().text_was_too_large(&method, document.uri.into(), document.version) }
        {
            host.with_session(|_| vec![effect]);
        } else {
            let reason = format!("The message is larger than {} MiB.", MAX_BODY >> 20);
            self.refuse(&json!(id), ErrorCode::InvalidRequest.because(reason));
        }
    }

    fn refuse(&self, id: &Id, error: Error) {
        self.write(encode_response(id, Err(error)));
    }

    fn write(&self, text: String) {
        let _ = self.replies.send(future::ready(text).boxed());
    }
}

fn library_id(id: &Id) -> jsonrpc::Id {
    jsonrpc::Id::deserialize(id).unwrap_or_default()
}
