//! How a command speaks, and how it ends.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};

use super::encoding::legible;

const PROGRAM_ERROR: u8 = 1;
pub const WRONG_USAGE: u8 = 2;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// An error in the program or its run.
    Program(String),
    /// Wrong usage, or a file that cannot be read or written.
    Usage(String),
    /// Standard output takes no more. This is what `?` makes of an I/O error.
    Output(io::Error),
    /// The user has been told; this is the exit status.
    Told(u8),
}

impl Failure {
    pub const IN_PROGRAM: Failure = Failure::Told(PROGRAM_ERROR);

    /// Tells the user, and gives the exit status.
    fn report(self) -> u8 {
        let (status, message) = match self {
            Failure::Told(status) => return status,
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Failure::Output(error) => (WRONG_USAGE, format!("cannot write the output: {}", reason(&error))),
            Failure::Program(message) => (PROGRAM_ERROR, message),
            Failure::Usage(message) => (WRONG_USAGE, message),
        };
        tell(Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))]));
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// The worst outcome so far, for a command that goes on with the next file after a failure.
#[derive(Default)]
pub struct Worst(u8);

impl Worst {
    pub fn record(&mut self, failure: Failure) {
        self.0 = self.0.max(failure.report());
    }

    pub fn outcome(self) -> Outcome {
        if self.0 == 0 { Ok(()) } else { Err(Failure::Told(self.0)) }
    }
}

pub fn exit_status(outcome: Outcome) -> ExitCode {
    ExitCode::from(outcome.map_or_else(Failure::report, |()| 0))
}

/// Writes a command's result to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut output)?;
    Ok(output.flush()?)
}

/// Writes a line to standard error, with its colours only if that is a terminal.
pub fn tell(message: impl Display) {
    // If nobody listens there, there is nowhere to say so either.
    let _ = anstream::stderr().write_all(legible(&format!("{message}\n")).as_bytes());
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(words, _)| words.to_lowercase())
}
