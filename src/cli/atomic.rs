//! Writes a file so that it is never half written: beside its place first, and then renamed.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

/// A file that is there keeps its mode and, where it may, its owner.
pub fn write_atomically(path: &Path, content: &mut impl Read) -> io::Result<()> {
    let (target, existing) = writable_target(path)?;
    // Dropping this removes it, so a full disk leaves nothing behind.
    let mut replacement = temporary(existing.is_none()).tempfile_in(folder_of(&target)).map_err(without_path)?;
    let file = replacement.as_file_mut();
    io::copy(content, file)?;
    if let Some(existing) = existing {
        keep_owner(file, &existing);
        file.set_permissions(existing.permissions())?;
    }
    file.sync_all()?;
    replacement.persist(&target)?;
    Ok(())
}

/// The place behind any links, which stay links, and the file that is there now.
pub fn writable_target(path: &Path) -> io::Result<(PathBuf, Option<Metadata>)> {
    let target = match fs::canonicalize(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return match fs::read_link(path) {
                Ok(link) => writable_target(&folder_of(path).join(link)),
                Err(_) => Ok((path.to_owned(), None)),
            };
        }
        target => target?,
    };
    let existing = fs::metadata(&target)?;
    if !existing.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Renaming asks only for the folder's permission, so the file's must be asked for here.
    if existing.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(&target)?;
    Ok((target, Some(existing)))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The name of a temporary file means nothing to the user.
pub fn without_path(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::NotFound => io::Error::other("its folder does not exist"),
        kind => io::Error::other(format!("no file can be made in its folder ({kind})")),
    }
}

/// A temporary file is private, but a new one gets the mode that `>` would give it.
#[cfg_attr(not(unix), expect(unused_variables))]
fn temporary(is_new: bool) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".while-analyzer");
    #[cfg(unix)]
    if is_new {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    builder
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
