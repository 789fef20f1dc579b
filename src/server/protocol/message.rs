//! JSON-RPC: reading a message, whatever is wrong with it, and writing one.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::errors::{self, Error, ErrorCode, Result};

/// An integer, a string or `null`.
pub type Id = Value;

/// Parameters that were left out are `null`.
#[derive(Debug, PartialEq)]
pub enum Message {
    Request {
        id: Id,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The editor's answer to a request of ours.
    Response {
        id: Id,
        result: Result<Value>,
    },
    /// None of these, so it is answered with the error.
    Malformed {
        id: Id,
        error: Error,
    },
}

/// A request from the server to the editor, which has no id yet.
pub struct EditorRequest {
    pub method: &'static str,
    pub params: Option<Value>,
}

pub fn decode(mut body: Vec<u8>) -> Message {
    let parsed = serde_json::from_slice(&body).or_else(|_| {
        replace_invalid_utf8(&mut body);
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    match parsed {
        Ok(Value::Object(fields)) => classify(fields),
        Ok(_) => invalid(Id::Null, "A message must be a JSON object."),
        Err(error) => {
            let error = ErrorCode::ParseError.because(format!("The message is not JSON: {error}."));
            Message::Malformed { id: Id::Null, error }
        }
    }
}

pub fn read_params<P: DeserializeOwned>(params: Value) -> Result<P> {
    serde_json::from_value(params).map_err(|error| ErrorCode::InvalidParams.because(error))
}

/// A result is JSON already. As a tree, a large one would take ten times the memory.
pub fn encode_response(id: &Id, result: Result<String>) -> String {
    match result {
        Ok(json) => [r#"{"jsonrpc":"2.0","id":"#, &id.to_string(), r#","result":"#, &json, "}"].concat(),
        Err(error) => json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string(),
    }
}

/// A request, or a notification if there is no id. JSON-RPC does not allow `null` for no parameters.
pub fn encode_call(id: Option<Id>, method: &str, params: Option<impl Serialize>) -> String {
    #[derive(Serialize)]
    struct Call<'a, P> {
        jsonrpc: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<Id>,
        method: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        params: Option<P>,
    }
    serde_json::to_string(&Call { jsonrpc: "2.0", id, method, params }).expect("every key is a string")
}

fn classify(mut fields: Map<String, Value>) -> Message {
    let id = fields.remove("id");
    if id.as_ref().is_some_and(|id| !(id.is_i64() || id.is_string() || id.is_null())) {
        return invalid(Id::Null, "An id must be an integer or a string.");
    }
    let params = fields.remove("params").unwrap_or_default();
    match (fields.remove("method"), id) {
        (Some(Value::String(method)), Some(id)) => Message::Request { id, method, params },
        (Some(Value::String(method)), None) => Message::Notification { method, params },
        (None, Some(id)) if fields.contains_key("error") || fields.contains_key("result") => {
            let result = match fields.remove("error").filter(|error| !error.is_null()) {
                Some(error) => Err(errors::failed(error["message"].as_str().unwrap_or("the editor refused"))),
                None => Ok(fields.remove("result").unwrap_or_default()),
            };
            Message::Response { id, result }
        }
        (_, id) => invalid(id.unwrap_or_default(), "The message names no method."),
    }
}

fn invalid(id: Id, reason: &str) -> Message {
    Message::Malformed { id, error: ErrorCode::InvalidRequest.because(reason) }
}

/// One `?` for each byte, so that the positions after it still hold.
fn replace_invalid_utf8(mut bytes: &mut [u8]) {
    while let Err(error) = std::str::from_utf8(bytes) {
        bytes = &mut bytes[error.valid_up_to()..];
        bytes[0] = b'?';
    }
}

/// Half of a surrogate pair becomes U+FFFD, which is as long in UTF-16.
fn replace_lone_surrogates(json: &mut [u8]) {
    let escape_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(br"\u")?;
        u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < json.len() {
        if json[at] != b'\\' {
            at += 1;
            continue;
        }
        match (escape_at(json, at), escape_at(json, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 12,
            (Some(0xD800..=0xDFFF), _) => json[at..at + 6].copy_from_slice(br"\uFFFD"),
            _ => at += 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(literal: &[u8]) -> Value {
        let body = [br#"{"method":"m","params":""#, literal, br#""}"#].concat();
        match decode(body) {
            Message::Notification { params, .. } => params,
            other => panic!("not a call: {other:?}"),
        }
    }

    #[test]
    fn only_lone_surrogates_are_replaced() {
        assert_eq!(text_of(br"\ud83d\ud83d\ude00\ude00 \\ud83d"), "\u{FFFD}😀\u{FFFD} \\ud83d");
    }

    #[test]
    fn invalid_bytes_keep_their_length() {
        assert_eq!(text_of(b"a\xE9\xFF\xC3\xA9\xF0\x9F"), "a??é??");
    }
}
