//! The only code that writes to standard output. Any thread may call it.

use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;
use tower_lsp_server::jsonrpc::{Id, Response, Result};
use tower_lsp_server::ls_types::notification::{Notification, ShowMessage};
use tower_lsp_server::ls_types::{MessageType, ShowMessageParams};

use crate::server::errors::log;

/// Room for `Content-Length` with any number.
const HEADER_ROOM: usize = 40;

const VERBATIM: &str = "$verbatim";

pub fn notify(method: &str, params: impl Serialize) {
    send_call(None, method, Some(params));
}

pub fn show_message(typ: MessageType, message: impl Into<String>) {
    notify(ShowMessage::METHOD, ShowMessageParams { typ, message: message.into() });
}

pub(super) fn send_call(id: Option<Id>, method: &str, params: Option<impl Serialize>) {
    #[derive(Serialize)]
    struct Call<'a, P> {
        jsonrpc: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<Id>,
        method: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        params: Option<P>,
    }
    send(&Call { jsonrpc: "2.0", id, method, params });
}

/// A result that is JSON already. As a tree, a large one would take ten times the memory.
pub fn verbatim(json: String) -> Value {
    Value::from_iter([(VERBATIM, json)])
}

pub(super) fn send_response(id: Id, result: Result<Value>) {
    #[derive(Serialize)]
    struct Success<R> {
        jsonrpc: &'static str,
        id: Id,
        result: R,
    }
    match result {
        Ok(result) => match result[VERBATIM].as_str().and_then(|json| serde_json::from_str::<&RawValue>(json).ok()) {
            Some(result) => send(&Success { jsonrpc: "2.0", id, result }),
            None => send(&Success { jsonrpc: "2.0", id, result: &result }),
        },
        Err(error) => send(&Response::from_error(id, error)),
    }
}

/// Serializes the body once, and then puts its header into the room left before it.
fn send(message: &impl Serialize) {
    let mut frame = vec![0; HEADER_ROOM];
    if let Err(error) = serde_json::to_writer(&mut frame, message) {
        return log(format_args!("cannot encode a message: {error}"));
    }
    let header = format!("Content-Length: {}\r\n\r\n", frame.len() - HEADER_ROOM);
    let start = HEADER_ROOM - header.len();
    frame[start..HEADER_ROOM].copy_from_slice(header.as_bytes());
    write(&frame[start..]);
}

#[cfg(not(test))]
fn write(frame: &[u8]) {
    use std::io::Write;
    // A failure means that the editor is gone, and the end of input will follow.
    let mut stdout = std::io::stdout().lock();
    let _ = stdout.write_all(frame).and_then(|()| stdout.flush());
}

#[cfg(test)]
pub static WRITTEN: std::sync::Mutex<Vec<Value>> = std::sync::Mutex::new(Vec::new());

#[cfg(test)]
fn write(frame: &[u8]) {
    let body = std::str::from_utf8(frame).unwrap().split_once("\r\n\r\n").unwrap().1;
    WRITTEN.lock().unwrap().push(serde_json::from_str(body).unwrap());
}
