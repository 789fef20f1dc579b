//! The one way out for results: to standard output, or to the file that `--output` names.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Seek, Stdout, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};

use super::atomic::{folder_of, without_path, writable_target, write_atomically};
use super::encoding::legible;
use super::outcome::{Failure, Outcome, printable, printable_styled, reason};
use super::source::is_standard_input;

#[derive(clap::Args)]
pub struct OutputFlag {
    /// Write the result to this file, as UTF-8, instead of printing it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Control characters are always shown as text.
    Report,
    /// A program, or what it writes. Only a terminal gets it changed.
    Program,
}

/// Takes text in whole characters. A file gets none of it before [`Output::finish`].
pub struct Output(BufWriter<Filter>);

struct Filter {
    content: Content,
    destination: Destination,
}

enum Destination {
    Plain(Stdout),
    /// It turns on colours in a Windows console, or else makes the console's own calls.
    Coloured(AutoStream<Stdout>),
    /// Such as a named pipe, which must not be replaced.
    Device(File),
    /// The spool has no name, so that an interrupted command leaves nothing behind.
    File {
        spool: File,
        path: PathBuf,
    },
}

impl OutputFlag {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard_input(path))
    }

    /// A slip of the hand must not replace a program by its tables, or an answer by the marks.
    pub fn refuse_overwriting(&self, input: &Path) -> Outcome {
        match (self.path().map(fs::canonicalize), fs::canonicalize(input)) {
            (Some(Ok(output)), Ok(same)) if output == same && same.is_file() => {
                Err(Failure::Usage(format!("`--output` would overwrite {}, which is an input", input.display())))
            }
            _ => Ok(()),
        }
    }

    pub fn open(&self, content: Content) -> Outcome<Output> {
        let destination = match (self.path(), AutoStream::choice(&io::stdout())) {
            (Some(path), _) => Destination::at(path).map_err(|error| cannot_write(path, &error))?,
            (None, ColorChoice::Never) => Destination::Plain(io::stdout()),
            (None, choice) => Destination::Coloured(AutoStream::new(io::stdout(), choice)),
        };
        Ok(Output(BufWriter::with_capacity(1 << 16, Filter { content, destination })))
    }

    /// For a command with one report about one program.
    pub fn report(&self, input: &Path, write: impl FnOnce(&mut Output) -> Outcome) -> Outcome {
        self.refuse_overwriting(input)?;
        let mut output = self.open(Content::Report)?;
        write(&mut output)?;
        output.finish()
    }
}

impl Output {
    pub fn is_terminal(&self) -> bool {
        self.0.get_ref().destination.is_terminal()
    }

    /// The number of columns, on a terminal.
    pub fn width(&self) -> Option<u16> {
        let (columns, _) = terminal_size::terminal_size_of(io::stdout()).filter(|_| self.is_terminal())?;
        Some(columns.0)
    }

    /// For a text from [`Excerpts`](super::excerpt::Excerpts), whose colours are dropped where they are not wanted.
    pub fn write_styled(&mut self, text: &str) -> io::Result<()> {
        match self.0.get_ref().destination {
            Destination::Coloured(_) => self.write_unchanged(printable_styled(text).as_bytes()),
            _ => self.write_all(anstream::adapter::strip_str(text).to_string().as_bytes()),
        }
    }

    pub fn write_unchanged(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.flush()?;
        self.0.get_mut().destination.writer().write_all(bytes)
    }

    pub fn finish(mut self) -> Outcome {
        self.0.flush()?;
        if let Destination::File { spool, path } = &mut self.0.get_mut().destination {
            spool.rewind()?;
            write_atomically(path, spool).map_err(|error| cannot_write(path, &error))?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Write for Filter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        let shown = match self.content {
            Content::Report => printable(&text),
            Content::Program if self.destination.is_terminal() => {
                printable(&text.replace("\r\n", "\n").replace('\r', "\n")).into_owned().into()
            }
            Content::Program => legible(&text),
        };
        self.destination.writer().write_all(shown.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.destination.writer().flush()
    }
}

impl Destination {
    fn at(path: &Path) -> io::Result<Destination> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Ok(Destination::Device(File::options().write(true).open(path)?));
        }
        let (target, _) = writable_target(path)?;
        let spool = tempfile::tempfile_in(folder_of(&target)).map_err(without_path)?;
        Ok(Destination::File { spool, path: path.to_owned() })
    }

    fn is_terminal(&self) -> bool {
        matches!(self, Destination::Plain(_) | Destination::Coloured(_)) && io::stdout().is_terminal()
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Destination::Plain(stream) => stream,
            Destination::Coloured(stream) => stream,
            Destination::Device(file) | Destination::File { spool: file, .. } => file,
        }
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write {}: {}", path.display(), reason(error)))
}
