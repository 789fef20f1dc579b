//! How a command speaks, and how it ends.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};

use super::encoding::legible;
use crate::framework::Refusal;
use crate::render::visible;

const PROGRAM_ERROR: u8 = 1;
pub const WRONG_USAGE: u8 = 2;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// An error in the program or its run.
    Program(String),
    /// Wrong usage, or a file that cannot be read or written.
    Usage(String),
    /// The output takes no more. This is what `?` makes of an I/O error.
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
        tell_styled(&Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(printable(&message)))]));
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

/// Writes a line to standard error.
pub fn tell(message: impl Display) {
    tell_styled(&printable(&message.to_string()));
}

/// The same for a text with colours, which only a terminal gets. Any user's text in it must be [`printable`].
pub fn tell_styled(message: &str) {
    // If nobody listens there, there is nowhere to say so either.
    let _ = anstream::stderr().write_all((printable_styled(message) + "\n").as_bytes());
}

/// With control characters as text, and with a character for each byte that was no UTF-8.
pub fn printable(text: &str) -> Cow<'_, str> {
    match legible(text) {
        Cow::Borrowed(text) => visible(text),
        Cow::Owned(text) => visible(&text).into_owned().into(),
    }
}

/// Keeps the escape characters, which start the colours.
pub fn printable_styled(text: &str) -> String {
    text.split('\u{1b}').map(printable).collect::<Vec<_>>().join("\u{1b}")
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(words, _)| words.to_lowercase())
}

impl From<Refusal> for Failure {
    fn from(Refusal(why): Refusal) -> Failure {
        Failure::Usage(why)
    }
}
