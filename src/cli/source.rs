//! Reads the files that a command names.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::encoding::{self, Encoding};
use super::excerpt::Excerpts;
use super::outcome::{Failure, Outcome, reason, tell, tell_styled};
use crate::ide::diagnostics::{Code, Diagnostic, syntax_diagnostics};
use crate::parse::{MAX_TEXT_BYTES, TOO_LARGE};
use crate::program::Program;
use crate::settings::Severity;
use crate::text::Span;

const EXTENSIONS: [&str; 2] = ["while", "wh"];
/// How many errors and guesses a command other than `check` shows.
const MOST_PROBLEMS_SHOWN: usize = 20;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub program: Program,
    pub encoding: Encoding,
    /// It was not read, and its program is empty.
    is_too_large: bool,
}

impl Source {
    /// The program may have errors.
    pub fn read(path: &Path) -> Outcome<Source> {
        let name = if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let unreadable = |why: String| Failure::Usage(format!("cannot read {name}: {why}"));
        let bytes = read_within_limit(path).map_err(|error| unreadable(reason(&error)))?;
        let is_too_large = bytes.is_none();
        let (text, encoding) = encoding::decode(bytes.unwrap_or_default())
            .map_err(|encoding| unreadable(format!("it seems to be {encoding}; save it as UTF-8")))?;
        Ok(Source { name, program: Program::new(text), encoding, is_too_large })
    }

    /// For a command that needs the whole program: shows its errors and guesses, and fails if there is an error.
    pub fn read_valid(path: &Path) -> Outcome<Source> {
        let source = Source::read(path)?;
        source.validate(|_| false)?;
        Ok(source)
    }

    /// What is left of it once its sugar is rewritten, if it has any.
    pub fn without_sugar(&self) -> Option<Source> {
        let program = crate::sugar::plain(&self.program)?;
        Some(Source { name: format!("{} (as plain While)", self.name), program, ..*self })
    }

    /// Shows its errors and guesses, and fails if there is an error that the command does not mend.
    pub fn validate(&self, mends: impl Fn(Code) -> bool) -> Outcome {
        let mut problems = self.completed(syntax_diagnostics(&self.program));
        problems.retain(|problem| !mends(problem.code));
        if !problems.is_empty() {
            problems.sort_by_key(|problem| (problem.severity, problem.span.start));
            let excerpts = Excerpts::new(self);
            for problem in problems.iter().take(MOST_PROBLEMS_SHOWN) {
                tell_styled(&(excerpts.render(problem) + "\n"));
            }
            if let Some(more @ 1..) = problems.len().checked_sub(MOST_PROBLEMS_SHOWN) {
                tell(format_args!("and {more} more; `while-analyzer check` lists them all"));
            }
        }
        let has_errors = problems.iter().any(|problem| problem.severity == Severity::Error);
        if has_errors || !self.program.syntax().is_readable() { Err(Failure::IN_PROGRAM) } else { Ok(()) }
    }

    /// Adds to the program's diagnostics what only the reading of its file has shown.
    pub fn completed(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        for error in diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == Code::Syntax) {
            if self.encoding.may_have_garbled(error.span.of(self.program.text())) {
                error.message += "; if you wrote something else here, save the file as UTF-8";
            }
        }
        diagnostics.extend(self.is_too_large.then(|| Diagnostic::new(Code::Limit, Span::at(0), TOO_LARGE)));
        diagnostics
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The paths, with each folder replaced by the While files below it, in the order of their names.
pub fn files_in(paths: &[PathBuf]) -> Vec<Outcome<PathBuf>> {
    files_among(paths, "*.while or *.wh file", |path| {
        EXTENSIONS.iter().any(|known| path.extension().unwrap_or_default().eq_ignore_ascii_case(known))
    })
}

/// The same for any kind of file.
pub fn files_among(paths: &[PathBuf], kind: &str, is_wanted: fn(&Path) -> bool) -> Vec<Outcome<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let found_before = files.len();
        if is_standard_input(path) || !path.is_dir() {
            files.push(Ok(path.clone()));
        } else {
            search(path, is_wanted, &mut files);
        }
        if files.len() == found_before {
            files.push(Err(Failure::Usage(format!("there is no {kind} in {}", path.display()))));
        }
    }
    files
}

/// Passes over hidden entries, and over links to folders, which could lead in a circle.
fn search(folder: &Path, is_wanted: fn(&Path) -> bool, files: &mut Vec<Outcome<PathBuf>>) {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => {
            return files.push(Err(Failure::Usage(format!("cannot read {}: {}", folder.display(), reason(&error)))));
        }
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, is_wanted, files);
        } else if is_wanted(&path) {
            files.push(Ok(path));
        }
    }
}

/// `None` past the limit, of which no more is read than it takes to see that.
pub fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let limit = MAX_TEXT_BYTES as u64;
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > limit {
            return Ok(None);
        }
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() <= MAX_TEXT_BYTES).then_some(bytes))
}
