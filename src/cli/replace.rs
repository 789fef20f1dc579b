//! `--write`: replaces a program in its file, in the encoding that it had.

use std::fs;
use std::io;
use std::path::Path;

use super::atomic::{writable_target, write_atomically};
use super::outcome::{Failure, Outcome, reason};
use super::source::{Source, is_standard_input};
use crate::parse::MAX_TEXT_BYTES;

pub const LACKS_A_CHARACTER: &str = "its encoding lacks a character of the result, so save it as UTF-8 first";

/// To be asked before any work is done.
pub fn refuse_standard_input(path: &Path) -> Outcome {
    if is_standard_input(path) {
        Err(Failure::Usage("`--write` needs a file, not standard input".into()))
    } else {
        Ok(())
    }
}

/// Keeps the encoding in which `source` was read from `path`. A file that would not change is not touched.
pub fn replace(path: &Path, source: &Source, text: &str) -> Outcome {
    if text == source.program.text() {
        return Ok(());
    }
    try_replace(path, source, text)
        .map_err(|error| Failure::Usage(format!("cannot write {}: {}; it is unchanged", source.name, reason(&error))))
}

fn try_replace(path: &Path, source: &Source, text: &str) -> io::Result<()> {
    let refuse = |why: &str| Err(io::Error::other(why));
    let Some(bytes) = source.encoding.encode(text) else {
        return refuse(LACKS_A_CHARACTER);
    };
    if bytes.len() > MAX_TEXT_BYTES {
        return refuse("the result would be larger than the limit of 16 MiB");
    }
    writable_target(path)?;
    if Some(fs::read(path)?) != source.encoding.encode(source.program.text()) {
        return refuse("something else has written to it since it was read");
    }
    write_atomically(path, &mut &bytes[..])
}
