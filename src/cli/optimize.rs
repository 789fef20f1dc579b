//! `optimize`: all the rewrites, until nothing changes.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::encoding::legible;
use super::outcome::{Failure, Outcome, print, tell};
use super::replace::{refuse_standard_input, replace};
use super::source::Source;
use crate::rewrite::{Pass, Progress, optimize};
use crate::text::counted;

/// Quicker work shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
/// After this long, a diff that is right but not the shortest will do.
const DIFF_TIME: Duration = Duration::from_secs(2);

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
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.write {
        refuse_standard_input(&arguments.file)?;
    }
    let source = Source::read_valid(&arguments.file)?;
    let passes = if arguments.passes.is_empty() { &Pass::ALL } else { &arguments.passes[..] };
    let mut progress = ProgressLine { start: Instant::now(), width: 0 };
    // Ctrl-C ends the process, and nothing has been written by then.
    let optimized = optimize(source.program.text(), passes, |now| progress.show(now));
    progress.clear();
    let optimized = optimized.map_err(|error| Failure::Program(error.to_string()))?;

    if arguments.write {
        replace(&arguments.file, &source, &optimized.text)?;
    }
    let result = match (arguments.diff, arguments.write) {
        (true, _) => diff(&source, &optimized.text),
        (false, true) => String::new(),
        (false, false) => optimized.text,
    };
    print(|output| output.write_all(legible(&result).as_bytes()))?;
    // On a terminal the summary must not run on from an unfinished last line.
    let is_mid_line = !result.is_empty() && !result.ends_with('\n') && io::stdout().is_terminal();
    tell(format_args!("{}{}", if is_mid_line { "\n" } else { "" }, optimized.summary));
    Ok(())
}

fn diff(source: &Source, new: &str) -> String {
    let lines = similar::TextDiff::configure().timeout(DIFF_TIME).diff_lines(source.program.text(), new);
    lines.unified_diff().header(&source.name, &source.name).to_string()
}

/// One line on a terminal, written over again and again.
struct ProgressLine {
    start: Instant,
    width: usize,
}

impl ProgressLine {
    fn show(&mut self, progress: Progress) {
        if self.start.elapsed() >= PATIENCE && io::stderr().is_terminal() {
            let changes = counted(progress.changes, "change");
            self.overwrite(&format!("Optimizing: round {}, {changes} so far (Ctrl-C cancels)", progress.round));
        }
    }

    fn clear(&mut self) {
        if self.width > 0 {
            self.overwrite("");
        }
    }

    fn overwrite(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = write!(io::stderr(), "{line:width$}\r", width = self.width);
    }
}
