//! `check`: all the diagnostics of some files.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::excerpt::Excerpts;
use super::outcome::{Failure, Outcome, Worst, tell};
use super::output::{Content, Output, OutputFlag};
use super::source::{Source, files_in};
use super::table_flags::TableFlags;
use crate::ide::diagnostics::{Code, Diagnostic, diagnostics};
use crate::settings::{Settings, Severity};
use crate::text::{counted, listed};

/// Those that are no errors.
const CODES: [Code; 15] = [
    Code::AmbiguousBody,
    Code::AmbiguousSpelling,
    Code::Options,
    Code::RedundantExpression,
    Code::ConstantCondition,
    Code::Unreachable,
    Code::DeadAssignment,
    Code::MaybeUnassigned,
    Code::DivisionByZero,
    Code::PossibleDivisionByZero,
    Code::AssertionFails,
    Code::AssertionUnproved,
    Code::IndexOutOfBounds,
    Code::IndexUnproved,
    Code::WrongClaim,
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or folders to search for *.while and *.wh
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Report only these codes, and errors
    #[arg(long, value_delimiter = ',', value_name = "CODES", value_parser = PossibleValuesParser::new(CODES.map(Code::name)))]
    only: Vec<String>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Default)]
struct Totals {
    files: usize,
    failed_files: usize,
    errors: usize,
    warnings: usize,
    notes: usize,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    arguments.tables.definition_files()?;
    let mut settings = Settings::default();
    for code in CODES.into_iter().filter(|_| !arguments.only.is_empty()) {
        if !arguments.only.iter().any(|wanted| wanted == code.name()) {
            settings.diagnostics.severity.insert(code.name().into(), Severity::Off);
        } else if code.default_severity() == Severity::Off {
            settings.diagnostics.severity.insert(code.name().into(), Severity::Warning);
        }
    }
    let files = files_in(&arguments.files);
    files.iter().flatten().try_for_each(|file| arguments.output.refuse_overwriting(file))?;
    let mut printer = Printer::new(arguments.format, arguments.output.open(Content::Report)?);
    let (mut totals, mut worst) = (Totals::default(), Worst::default());
    let mut files = files.into_iter().peekable();
    while let Some(file) = files.next() {
        let source = file.and_then(|file| Source::read(&file));
        match source.and_then(|source| Ok((arguments.tables.options_for(&source.program)?, source))) {
            Ok((options, source)) => {
                settings.tables = options;
                let found = diagnostics(&source.program, &settings, None);
                let found = source.completed(found);
                totals.add(&found, arguments.strict);
                printer.print(&source, &found);
                // Freeing a large tree takes a good part of the time, and the process is about to end.
                if files.peek().is_none() {
                    std::mem::forget((source, found));
                }
            }
            Err(failure) => worst.record(failure),
        }
    }
    // An empty file would say that there is nothing to report.
    if totals.files == 0 && arguments.output.path().is_some() {
        return worst.outcome();
    }
    match printer.finish() {
        Ok(()) if arguments.format == Format::Text && totals.files > 0 => tell(totals.summary()),
        Ok(()) => {}
        Err(failure) => worst.record(failure),
    }
    if totals.failed_files > 0 {
        worst.record(Failure::IN_PROGRAM);
    }
    worst.outcome()
}

/// Falls silent when the output is closed, so that the exit status still covers every file.
struct Printer {
    output: Output,
    format: Format,
    printed: usize,
    state: io::Result<()>,
}

impl Printer {
    const JSON_START: &str = "{\"diagnostics\": [";

    fn new(format: Format, output: Output) -> Printer {
        Printer { output, format, printed: 0, state: Ok(()) }
    }

    fn print(&mut self, source: &Source, found: &[Diagnostic]) {
        if self.state.is_ok() && !found.is_empty() {
            self.state = self.try_print(source, found);
        }
    }

    fn try_print(&mut self, source: &Source, found: &[Diagnostic]) -> io::Result<()> {
        let excerpts = Excerpts::new(source);
        for diagnostic in found {
            match self.format {
                Format::Text => self.output.write_styled(&(excerpts.render(diagnostic) + "\n\n"))?,
                Format::Json => {
                    let before = if self.printed == 0 { Self::JSON_START } else { "," };
                    write!(self.output, "{before}\n  {}", to_json(diagnostic, source, &excerpts))?;
                }
            }
            self.printed += 1;
        }
        self.output.flush()
    }

    fn finish(mut self) -> Outcome {
        self.state?;
        if self.format == Format::Json {
            writeln!(self.output, "{}]}}", if self.printed == 0 { Self::JSON_START } else { "\n" })?;
        }
        self.output.finish()
    }
}

fn to_json(diagnostic: &Diagnostic, source: &Source, excerpts: &Excerpts) -> serde_json::Value {
    let (line, column) = excerpts.line_and_column(diagnostic.span.start);
    let (end_line, end_column) = excerpts.line_and_column(diagnostic.span.end);
    json!({
        "file": source.name,
        "code": diagnostic.code.name(),
        "severity": diagnostic.severity.name(),
        "message": diagnostic.message,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    })
}

impl Totals {
    fn add(&mut self, found: &[Diagnostic], is_strict: bool) {
        let count = |severity| found.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        self.files += 1;
        self.failed_files += usize::from(errors > 0 || is_strict && warnings > 0);
        self.errors += errors;
        self.warnings += warnings;
        self.notes += found.len() - errors - warnings;
    }

    fn summary(&self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning"), (self.notes, "note")];
        let found: Vec<_> = counts.iter().filter(|(count, _)| *count > 0).map(|(n, noun)| counted(*n, noun)).collect();
        let found = if found.is_empty() { "nothing to report".to_owned() } else { listed(&found) };
        match (self.files, self.failed_files) {
            (1, _) | (_, 0) => format!("Checked {}: {found}.", counted(self.files, "file")),
            (files, failed) => format!("Checked {files} files, of which {failed} failed: {found}."),
        }
    }
}
