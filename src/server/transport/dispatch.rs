//! Hands the messages to the service, strictly in order.

use std::io::BufRead;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures_util::future::{self, BoxFuture};
use futures_util::{FutureExt, Sink, SinkExt};
use serde::Deserialize;
use serde_json::Value;
use tokio::sync::mpsc::UnboundedSender;
use tower_lsp_server::LspService;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp_server::ls_types::{DidChangeTextDocumentParams, MessageType};
use tower_service::Service;

use super::frames::{self, Envelope, Frame, MAX_BODY};
use super::message::{self, Message};
use super::{loose_uris, output};
use crate::server::backend::Backend;
use crate::server::errors;

/// The rest of a handler's work. Only requests end with a response.
pub type Reply = BoxFuture<'static, Option<Response>>;

pub struct Dispatcher<R> {
    service: LspService<Backend>,
    responses_from_editor: R,
    replies: UnboundedSender<Reply>,
}

impl<R: Sink<Response> + Unpin> Dispatcher<R> {
    pub fn new(service: LspService<Backend>, responses_from_editor: R, replies: UnboundedSender<Reply>) -> Self {
        Self { service, responses_from_editor, replies }
    }

    /// Runs until `exit` or the end of input. As LSP asks, it is a success only after `shutdown`.
    pub fn run(mut self, mut input: impl BufRead) -> ExitCode {
        while let Ok(frame) = frames::read(&mut input) {
            match frame {
                Frame::Body(body) => match message::decode(body) {
                    Message::Call(request) if request.method() == "exit" => break,
                    Message::Call(request) => self.call(request),
                    Message::Response(response) => {
                        // This sink is always ready.
                        self.responses_from_editor.send(response).now_or_never();
                    }
                    Message::Malformed(response) => self.respond(response),
                },
                Frame::Oversized(envelope) => self.refuse(envelope),
                Frame::NoLength => self.respond(Response::from_error(
                    Id::Null,
                    errors::with_code(ErrorCode::ParseError, "The header has no Content-Length."),
                )),
            }
        }
        if self.service.inner().is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// Runs the handler up to its first wait, before the next message is read. By then it has
    /// queued its work with the document, which is what keeps edits and requests in order.
    fn call(&mut self, request: Request) {
        let id = request.id().cloned();
        if request.method() == "textDocument/didChange"
            && let Err(error) = DidChangeTextDocumentParams::deserialize(request.params().unwrap_or(&Value::Null))
        {
            // A notification has no response, and the service would drop it in silence.
            let advice = "Close the file and open it again";
            return output::show_message(MessageType::ERROR, format!("An edit could not be read ({error}). {advice}."));
        }
        let handler = self.service.call(request).map(|outcome| outcome.ok().flatten());
        let mut reply = always_answering(id, handler);
        match (&mut reply).now_or_never() {
            Some(Some(response)) => self.respond(response),
            Some(None) => {}
            None => drop(self.replies.send(reply)),
        }
    }

    fn refuse(&self, Envelope { id, method, params }: Envelope) {
        if id.is_none()
            && matches!(method.as_str(), "textDocument/didOpen" | "textDocument/didChange")
            && let Some(document) = params.text_document
            && let Some(uri) = loose_uris::parse(&document.uri)
        {
            let opens = method == "textDocument/didOpen";
            return self.service.inner().text_was_too_large(uri, document.version, opens);
        }
        let reason = format!("The message is larger than {} MiB.", MAX_BODY >> 20);
        let error = errors::with_code(ErrorCode::InvalidRequest, reason);
        self.respond(Response::from_error(id.unwrap_or_default(), error));
    }

    fn respond(&self, response: Response) {
        let _ = self.replies.send(future::ready(Some(response)).boxed());
    }
}

/// Gives a request a response even if its handler panics, or is missing under `$/`.
fn always_answering(id: Option<Id>, handler: impl Future<Output = Option<Response>> + Send + 'static) -> Reply {
    let answer = AssertUnwindSafe(handler).catch_unwind().map(|outcome| {
        let error = match outcome {
            Ok(Some(response)) => return Some(response),
            Ok(None) => Error::method_not_found(),
            Err(payload) => errors::panicked(&*payload),
        };
        Some(Response::from_error(id?, error))
    });
    answer.boxed()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_handler_becomes_an_error() {
        let reply = always_answering(Some(7.into()), async { panic!("out of cheese") });
        let (id, result) = reply.now_or_never().flatten().unwrap().into_parts();
        let error = result.unwrap_err();
        assert_eq!((id, error.code), (7.into(), ErrorCode::InternalError));
        assert!(error.message.ends_with("out of cheese"));
    }
}
