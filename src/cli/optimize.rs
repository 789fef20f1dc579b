//! `optimize`: all the rewrites, until nothing changes.

use std::io::Write;
use std::path::PathBuf;

use super::diff::unified_diff;
use super::outcome::{Failure, Outcome, tell};
use super::output::{Content, Output, OutputFlag};
use super::progress::ProgressLine;
use super::replace::{LACKS_A_CHARACTER, refuse_standard_input, replace};
use super::source::Source;
use crate::rewrite::{Pass, Progress, optimize};
use crate::text::{LINE_BREAKS, counted};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// Only these passes, with commas between them
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES")]
    passes: Vec<Pass>,
    /// Print what changes, as a unified diff
    #[arg(long)]
    diff: bool,
    /// Replace the file instead of printing it
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    output: OutputFlag,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.write {
        refuse_standard_input(&arguments.file)?;
    }
    if arguments.diff {
        arguments.output.refuse_overwriting(&arguments.file)?;
    } else if arguments.write && arguments.output.path().is_some() {
        return Err(Failure::Usage("`--write` prints nothing without `--diff`, so it takes no `--output`".into()));
    }
    let source = Source::read_valid(&arguments.file)?;
    let mut output = arguments.output.open(Content::Program)?;
    let passes = if arguments.passes.is_empty() { &Pass::ALL } else { &arguments.passes[..] };
    let mut progress = ProgressLine::start();
    // Ctrl-C ends the process, and nothing has been written by then.
    let optimized = optimize(source.program.text(), passes, |Progress { round, changes }| {
        progress.show(|| format!("Optimizing: round {round}, {} so far", counted(changes, "change")));
    });
    progress.clear();
    let optimized = optimized.map_err(|error| Failure::Program(error.to_string()))?;

    if arguments.write {
        replace(&arguments.file, &source, &optimized.text)?;
    }
    if arguments.diff {
        write_diff(&source, &optimized.text, &mut output)?;
    } else if !arguments.write {
        output.write_all(optimized.text.as_bytes())?;
        // The summary must not run on from an unfinished last line.
        if output.is_terminal() && !optimized.text.is_empty() && !optimized.text.ends_with(LINE_BREAKS) {
            writeln!(output)?;
        }
    }
    output.finish()?;
    tell(optimized.summary);
    Ok(())
}

/// A terminal gets the text. Anything else gets the file's own bytes, which are what `patch` compares.
fn write_diff(source: &Source, new: &str, output: &mut Output) -> Outcome {
    let texts = [source.program.text(), new];
    if output.is_terminal() {
        let [old, new] = texts.map(|text| text.replace("\r\n", "\n").replace('\r', "\n"));
        return Ok(output.write_all(&unified_diff(&source.name, old.as_bytes(), new.as_bytes()))?);
    }
    let [Some(old), Some(new)] = texts.map(|text| source.encoding.encode(text)) else {
        return Err(Failure::Usage(format!("cannot make a diff of {}: {LACKS_A_CHARACTER}", source.name)));
    };
    Ok(output.write_unchanged(&unified_diff(&source.name, &old, &new))?)
}
