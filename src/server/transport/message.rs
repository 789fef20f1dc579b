//! Decodes a body, and mends what real editors send but tower-lsp-server refuses.

use serde_json::{Map, Value, json};
use tower_lsp_server::jsonrpc::{ErrorCode, Id, Request, Response};

use super::loose_uris;
use crate::server::errors;
use crate::server::features::diagnostics::SOURCE;

#[derive(Debug, PartialEq)]
pub enum Message {
    /// A request or a notification.
    Call(Request),
    /// The editor's answer to a request of ours.
    Response(Response),
    /// Neither; this is the error to send back.
    Malformed(Response),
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
        Err(error) => Message::Malformed(Response::from_error(
            Id::Null,
            errors::with_code(ErrorCode::ParseError, format!("The message is not JSON: {error}.")),
        )),
    }
}

fn classify(mut fields: Map<String, Value>) -> Message {
    let Ok(id) = fields.remove("id").map(serde_json::from_value::<Id>).transpose() else {
        return invalid(Id::Null, "An id must be an integer or a string.");
    };
    match (fields.remove("method"), id) {
        (Some(Value::String(method)), id) => {
            let params = mend_params(&method, fields.remove("params"));
            let mut request = Request::build(method);
            if let Some(params) = params {
                request = request.params(params);
            }
            if let Some(id) = id {
                request = request.id(id);
            }
            Message::Call(request.finish())
        }
        (None, Some(id)) if fields.contains_key("error") || fields.contains_key("result") => {
            Message::Response(match fields.remove("error").filter(|error| !error.is_null()) {
                Some(error) => Response::from_error(id, errors::failed(error)),
                None => Response::from_ok(id, fields.remove("result").unwrap_or_default()),
            })
        }
        (_, id) => invalid(id.unwrap_or_default(), "The message names no method."),
    }
}

fn invalid(id: Id, reason: &'static str) -> Message {
    let error = errors::with_code(ErrorCode::InvalidRequest, reason);
    Message::Malformed(Response::from_error(id, error))
}

fn mend_params(method: &str, params: Option<Value>) -> Option<Value> {
    let mut params = match method {
        // Emacs sends `{}`.
        "shutdown" => return None,
        "initialized" => return Some(json!({})),
        _ => params?,
    };
    match (method, params.as_object_mut()) {
        ("initialize", Some(fields)) => {
            // What the server has no use for must not be able to fail the handshake.
            // `experimental` is the one place where capabilities pass without being checked.
            let capabilities = json!({"experimental": fields.remove("capabilities")});
            fields.retain(|name, value| match name.as_str() {
                "processId" => value.as_u64().is_some_and(|id| u32::try_from(id).is_ok()),
                name => name == "initializationOptions",
            });
            fields.insert("capabilities".into(), capabilities);
        }
        ("textDocument/codeAction", Some(fields)) => {
            // Other servers' diagnostics may hold anything.
            if let Value::Object(context) = fields.entry("context").or_insert(json!({}))
                && let Value::Array(diagnostics) = context.entry("diagnostics").or_insert(json!([]))
            {
                diagnostics.retain(|diagnostic| diagnostic["source"] == SOURCE);
            }
        }
        ("textDocument/didChange", Some(fields)) => {
            let changes = fields.get_mut("contentChanges").and_then(Value::as_array_mut).into_iter().flatten();
            changes.filter_map(|change| change.get_mut("range")).for_each(clamp);
        }
        ("workspace/didChangeConfiguration", Some(fields)) => {
            fields.entry("settings").or_insert(Value::Null);
        }
        _ => {}
    }
    loose_uris::wrap_all(&mut params);
    Some(params)
}

/// Some editors write "the end of the line" as the largest number they have. An edit must not be lost for that.
fn clamp(range: &mut Value) {
    for place in ["/start/line", "/start/character", "/end/line", "/end/character"] {
        if let Some(number) = range.pointer_mut(place)
            && let Some(value) = number.as_f64()
        {
            *number = (value as u32).into();
        }
    }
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
            Message::Call(request) => request.params().unwrap().clone(),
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
