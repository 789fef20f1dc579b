//! The errors that requests end with, worded for the student who will see them.

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

use tower_lsp_server::jsonrpc::{Error, ErrorCode};

use crate::cancel::Cancelled;

/// LSP's `RequestFailed`: the request was well formed, but cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// The core words a reason as a clause, which an editor shows as a sentence.
pub fn failed(reason: impl Display) -> Error {
    let mut sentence = reason.to_string();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    with_code(REQUEST_FAILED, sentence)
}

pub fn cancelled(_: Cancelled) -> Error {
    with_code(ErrorCode::RequestCancelled, "Cancelled.")
}

pub fn not_open() -> Error {
    failed("This file is not open as a While program.")
}

pub fn too_large() -> Error {
    failed("This file is far larger than the limit of 16 MiB. Shorten it, and then open it again.")
}

pub fn outdated() -> Error {
    with_code(ErrorCode::ContentModified, "The file has changed in the meantime. Please try again.")
}

pub fn panicked(payload: &(dyn Any + Send)) -> Error {
    let detail = (payload.downcast_ref::<String>().map(String::as_str))
        .or_else(|| payload.downcast_ref::<&str>().copied())
        .unwrap_or("no details");
    with_code(ErrorCode::InternalError, format!("This is a bug in while-analyzer, not in your program: {detail}"))
}

pub fn with_code(code: ErrorCode, message: impl Into<Cow<'static, str>>) -> Error {
    Error { code, message: message.into(), data: None }
}

/// Writes to standard error. Unlike `eprintln!`, it does not panic if the editor has closed that.
pub fn log(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "while-analyzer: {message}");
}
