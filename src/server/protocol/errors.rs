//! The errors that requests end with, worded for the student who will see them.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Serialize, Serializer};

use crate::cancel::Cancelled;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestCancelled = -32800,
    ContentModified = -32801,
    /// The request was well formed, but cannot be met.
    RequestFailed = -32803,
}

impl ErrorCode {
    pub fn because(self, reason: impl Display) -> Error {
        Error { code: self, message: reason.to_string() }
    }
}

impl Serialize for ErrorCode {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_i32(*self as i32)
    }
}

/// The core words a reason as a clause, which an editor shows as a sentence.
pub fn failed(reason: impl Display) -> Error {
    let mut sentence = reason.to_string();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    ErrorCode::RequestFailed.because(sentence)
}

pub fn cancelled(_: Cancelled) -> Error {
    ErrorCode::RequestCancelled.because("Cancelled.")
}

pub fn not_open() -> Error {
    failed("This file is not open as a While program.")
}

pub fn too_large() -> Error {
    failed("This file is far larger than the limit of 16 MiB. Shorten it, and then open it again.")
}

pub fn outdated() -> Error {
    ErrorCode::ContentModified.because("The file has changed in the meantime. Please try again.")
}

/// For work that an edit has stopped.
pub fn outdated_if_cancelled(error: Error) -> Error {
    if error.code == ErrorCode::RequestCancelled { outdated() } else { error }
}

/// A panic in `work` becomes an error.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let detail = (payload.downcast_ref::<String>().map(String::as_str))
            .or_else(|| payload.downcast_ref::<&str>().copied())
            .unwrap_or("no details");
        Err(bug(detail))
    })
}

pub fn bug(detail: impl Display) -> Error {
    ErrorCode::InternalError.because(format!("This is a bug in while-analyzer, not in your program: {detail}"))
}
