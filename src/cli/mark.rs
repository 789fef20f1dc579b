//! `mark`: a row of marks for each answer to an exercise.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::answer_file::read_answer;
use super::marks::{Format, Row, Status, write_marks};
use super::outcome::{Failure, Outcome, Worst, reason};
use super::output::OutputFlag;
use super::progress::ProgressLine;
use super::source::{files_among, is_standard_input};
use super::table_flags::TableFlags;
use crate::claims::Score;
use crate::exercise::{Marked, Marker};
use crate::program::Program;

#[derive(clap::Args)]
pub struct Arguments {
    /// The sheet that was handed out
    exercise: PathBuf,
    /// Files, or folders of which every file that is not hidden is marked
    #[arg(required = true, value_name = "ANSWER")]
    answers: Vec<PathBuf>,
    /// How to print the marks
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    let (exercise, options) = arguments.tables.read(&arguments.exercise)?;
    let mut marker = Marker::new(&exercise.program, &options)
        .map_err(|why| Failure::Program(format!("in {}, {why}", exercise.name)))?;
    if marker.questions.is_empty() {
        let advice = "name the sheet first, which `while-analyzer exercise` makes";
        return Err(Failure::Usage(format!("{} has no claims to mark; {advice}", exercise.name)));
    }
    let mut worst = Worst::default();
    let files = answer_files(&arguments.answers, &mut worst);
    files.iter().try_for_each(|file| arguments.output.refuse_overwriting(file))?;

    let (mut rows, mut progress) = (Vec::new(), ProgressLine::start());
    for file in &files {
        progress.show(|| format!("Marking: {} of {} answers", rows.len(), files.len()));
        rows.push(row(file, &mut marker));
    }
    progress.clear();
    // An empty file would say that nobody has answered.
    if !rows.is_empty() {
        arguments.output.report(&arguments.exercise, |out| Ok(write_marks(&rows, &marker, arguments.format, out)?))?;
    }
    worst.outcome()
}

/// A path that names nothing is the teacher's slip, and gets an error instead of a row.
fn answer_files(paths: &[PathBuf], worst: &mut Worst) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        match path.symlink_metadata() {
            Err(error) if !is_standard_input(path) => {
                worst.record(Failure::Usage(format!("cannot read {}: {}", path.display(), reason(&error))));
            }
            _ => {
                for file in files_among(std::slice::from_ref(path), "file", |_| true) {
                    match file {
                        Ok(file) => files.push(file),
                        Err(failure) => worst.record(failure),
                    }
                }
            }
        }
    }
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(file.clone()));
    files
}

fn row(path: &Path, marker: &mut Marker) -> Row {
    let (status, score) = match read_answer(path).map(|text| marker.mark(&Program::new(text))) {
        Ok(Marked { score, change: None }) => (Status::Marked, score),
        Ok(Marked { score, change: Some(change) }) => (Status::Changed(change), score),
        Err(why) => (Status::Unreadable(why), Score { blank: marker.questions.len(), ..Score::default() }),
    };
    // Names that are not UTF-8 show their bytes, so that `Müller` and `Möller` stay apart.
    let file = path.to_str().map_or_else(|| format!("{path:?}").trim_matches('"').to_owned(), str::to_owned);
    Row { file, status, score }
}
