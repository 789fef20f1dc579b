//! `--write`: replaces a file so that it is never half written.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use super::outcome::{Failure, Outcome, reason};
use super::source::{Source, is_standard_input};
use crate::parse::MAX_TEXT_BYTES;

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
        return refuse("its encoding lacks a character of the result, so save it as UTF-8 first");
    };
    if bytes.len() > MAX_TEXT_BYTES {
        return refuse("the result would be larger than the limit of 16 MiB");
    }
    // A link stays a link, and the file behind it is replaced.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    let Some(folder) = path.parent().filter(|_| metadata.is_file()) else { return refuse("it is not a regular file") };
    // Renaming asks only for the folder's permission, so the file's must be asked for here.
    if metadata.permissions().readonly() {
        return refuse("it is read-only");
    }
    File::options().write(true).open(&path)?;
    if Some(fs::read(&path)?) != source.encoding.encode(source.program.text()) {
        return refuse("something else has written to it since it was read");
    }

    // Dropping this removes it, so a full disk leaves nothing behind.
    let mut replacement =
        tempfile::Builder::new().prefix(".while-analyzer").tempfile_in(folder).map_err(without_path)?;
    let file = replacement.as_file_mut();
    file.write_all(&bytes)?;
    keep_owner(file, &metadata);
    file.set_permissions(metadata.permissions())?;
    file.sync_all()?;
    replacement.persist(&path)?;
    Ok(())
}

/// The name of a temporary file means nothing to the user.
fn without_path(error: io::Error) -> io::Error {
    io::Error::other(format!("no file can be made in its folder ({})", error.kind()))
}

/// As far as this user may.
#[cfg(unix)]
fn keep_owner(file: &File, original: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(original.gid()));
    let _ = fchown(file, Some(original.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}
