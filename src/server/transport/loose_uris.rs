//! Lets URIs with a raw space, `[` or `é` pass through tower-lsp-server, which refuses them.
//!
//! Such a URI is wrapped in a valid one on the way in and unwrapped on the way out, so the editor
//! gets back the spelling that it sent.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

const WRAPPER: &str = "while-analyzer-wrapped:";

/// The URI as the editor wrote it.
pub fn as_spelled(uri: &Uri) -> Cow<'_, str> {
    unwrap(uri.as_str()).map_or(Cow::Borrowed(uri.as_str()), Cow::Owned)
}

/// The URI in a form that can be the target of a Markdown link.
pub fn as_link(uri: &Uri) -> String {
    const BREAKS_A_LINK: &AsciiSet =
        &CONTROLS.add(b' ').add(b'(').add(b')').add(b'<').add(b'>').add(b'[').add(b']').add(b'|');
    utf8_percent_encode(&as_spelled(uri), BREAKS_A_LINK).to_string()
}

pub(super) fn wrap_all(message: &mut Value) {
    replace_uris(message, wrap);
}

pub(super) fn unwrap_all(message: &mut Value) {
    replace_uris(message, unwrap);
}

pub(super) fn parse(uri: &str) -> Option<Uri> {
    wrap(uri).as_deref().unwrap_or(uri).parse().ok()
}

fn wrap(uri: &str) -> Option<String> {
    (uri.starts_with(WRAPPER) || uri.parse::<Uri>().is_err())
        .then(|| format!("{WRAPPER}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC)))
}

fn unwrap(uri: &str) -> Option<String> {
    Some(percent_decode_str(uri.strip_prefix(WRAPPER)?).decode_utf8_lossy().into_owned())
}

fn replace_uris(value: &mut Value, replace: fn(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| replace_uris(item, replace)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri", Value::String(uri)) => {
                        if let Some(replaced) = replace(uri) {
                            *uri = replaced;
                        }
                    }
                    // In a workspace edit, URIs are keys.
                    ("changes", Value::Object(changes)) => {
                        *changes = std::mem::take(changes)
                            .into_iter()
                            .map(|(uri, edits)| (replace(&uri).unwrap_or(uri), edits))
                            .collect();
                    }
                    (_, field) => replace_uris(field, replace),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_comes_back() {
        for spelled in ["file:///a%20b", "file:///é [1] 100%", "", "C:\\a", &format!("{WRAPPER}%41")] {
            assert_eq!(as_spelled(&parse(spelled).unwrap()), spelled);
        }
    }

    #[test]
    fn links_hold_no_space_or_bracket() {
        let uri = parse("file:///a%20b/é (1).while").unwrap();
        assert_eq!(as_link(&uri), "file:///a%20b/%C3%A9%20%281%29.while");
    }
}
