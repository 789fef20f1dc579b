//! Reads a file that a student has handed in, which may be anything.

use std::fs;
use std::path::Path;

use super::encoding::decode;
use super::outcome::reason;
use super::source::{is_standard_input, read_within_limit};
use crate::parse::MAX_TEXT_BYTES;

/// Some of these can pass for text, or even for a comment.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"%PDF-", "it is a PDF"),
    (b"%!PS", "it is PostScript"),
    (b"{\\rtf", "it is rich text"),
    (b"PK\x03\x04", "it is an archive or an office document"),
];
const TOO_LARGE: &str = "it is larger than 16 MiB";
const NO_TEXT: &str = "it is no text";

/// The error says why it is no text, in a few words.
pub fn read_answer(path: &Path) -> Result<String, String> {
    // Opening a named pipe would wait for ever.
    if !is_standard_input(path) && !fs::metadata(path).map_err(|error| reason(&error))?.is_file() {
        return Err("it is no plain file".to_owned());
    }
    let bytes = read_within_limit(path).map_err(|error| reason(&error))?.ok_or(TOO_LARGE)?;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err((*kind).to_owned());
    }
    let text = text_of(bytes).filter(|text| !is_binary(text)).ok_or(NO_TEXT)?;
    if text.len() > MAX_TEXT_BYTES { Err(TOO_LARGE.to_owned()) } else { Ok(text) }
}

/// Other commands ask for UTF-8 instead of these, since they may write the file back. A teacher cannot ask.
fn text_of(bytes: Vec<u8>) -> Option<String> {
    let utf32 = |rest: &[u8], unit: fn([u8; 4]) -> u32| {
        rest.as_chunks().0.iter().map(|bytes| char::from_u32(unit(*bytes))).collect()
    };
    let marked = match &bytes[..] {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] => [&[0xff, 0xfe], &bytes[..]].concat(),
        [0, 1..0x80, 0, 1..0x80, ..] => [&[0xfe, 0xff], &bytes[..]].concat(),
        _ => bytes,
    };
    decode(marked).ok().map(|(text, _)| text)
}

/// A text may have a stray control character, but no NUL, and not one in every fifty bytes.
fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    text.contains('\0') || controls.count() * 50 > text.len()
}
