//! `fmt`: the formatter.

use std::path::{Path, PathBuf};

use super::encoding::legible;
use super::outcome::{Failure, Outcome, Worst, print};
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
    #[arg(long)]
    write: bool,
    /// What to do with labels, also with those in claims
    #[arg(long, value_enum, default_value_t, value_name = "ACTION")]
    labels: Labels,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.write {
        arguments.files.iter().try_for_each(|file| refuse_standard_input(file))?;
    }
    let mut worst = Worst::default();
    for file in files_in(&arguments.files) {
        if let Err(failure) = file.and_then(|file| format_file(&file, &arguments, &mut worst)) {
            let can_go_on = !matches!(failure, Failure::Output(_));
            worst.record(failure);
            if !can_go_on {
                break;
            }
        }
    }
    worst.outcome()
}

fn format_file(path: &Path, arguments: &Arguments, worst: &mut Worst) -> Outcome {
    let source = Source::read_mending(path, |code| code == Code::DuplicateLabel && arguments.labels.mends_repeats())?;
    let text = formatted(&source.program, arguments.labels)
        .map_err(|refusal| Failure::Program(format!("cannot format {}: {refusal}", source.name)))?;
    if arguments.write {
        replace(path, &source, &text)
    } else if !arguments.check {
        print(|output| output.write_all(legible(&text).as_bytes()))
    } else if text != source.program.text() {
        worst.record(Failure::IN_PROGRAM);
        print(|output| writeln!(output, "{} is not formatted", source.name))
    } else {
        Ok(())
    }
}
