//! `fmt`: the formatter.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome, Worst};
use super::output::{Content, Output, OutputFlag};
use super::replace::{refuse_standard_input, replace};
use super::source::{Source, files_in};
use crate::format::{Labels, formatted};
use crate::ide::diagnostics::Code;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or folders to search for *.while and *.wh
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print only the names of the files that would change, and fail if there are any
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace each file instead of printing it
    #[arg(long, conflicts_with = "output")]
    write: bool,
    /// What to do with labels, also with those in claims
    #[arg(long, value_enum, default_value_t, value_name = "ACTION")]
    labels: Labels,
    /// Rewrite `for`, `do … while`, `elif`, `x++`, `x += a` and LaTeX source as plain While
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    output: OutputFlag,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.write {
        arguments.files.iter().try_for_each(|file| refuse_standard_input(file))?;
    }
    let files = files_in(&arguments.files);
    if arguments.check || files.len() > 1 {
        files.iter().flatten().try_for_each(|file| arguments.output.refuse_overwriting(file))?;
    }
    let mut output = arguments.output.open(if arguments.check { Content::Report } else { Content::Program })?;
    let (mut worst, mut is_complete) = (Worst::default(), true);
    for file in files {
        if let Err(failure) = file.and_then(|file| format_file(&file, &arguments, &mut output, &mut worst)) {
            let can_go_on = !matches!(failure, Failure::Output(_));
            worst.record(failure);
            is_complete = false;
            if !can_go_on {
                return worst.outcome();
            }
        }
    }
    if is_complete || arguments.check {
        output.finish().unwrap_or_else(|failure| worst.record(failure));
    }
    worst.outcome()
}

fn format_file(path: &Path, arguments: &Arguments, output: &mut Output, worst: &mut Worst) -> Outcome {
    let source = Source::read(path)?;
    let rewritten = arguments.plain.then(|| source.without_sugar()).flatten();
    let plain = rewritten.as_ref().unwrap_or(&source);
    plain.validate(|code| code == Code::DuplicateLabel && arguments.labels.removes_repeats())?;
    let text = formatted(&plain.program, arguments.labels)
        .map_err(|refusal| Failure::Program(format!("cannot format {}: {refusal}", source.name)))?;
    if arguments.write {
        replace(path, &source, &text)?;
    } else if !arguments.check {
        output.write_all(text.as_bytes())?;
    } else if text != source.program.text() {
        worst.record(Failure::IN_PROGRAM);
        writeln!(output, "{} is not formatted", source.name)?;
    }
    Ok(output.flush()?)
}
