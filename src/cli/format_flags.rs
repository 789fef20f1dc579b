//! `--format` and `--standalone`, for the commands that print tables.

use std::io::Write;

use super::outcome::{Failure, Outcome};
use super::output::Output;
use crate::render::Format;

#[derive(clap::Args)]
pub struct FormatFlags {
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Make the LaTeX a whole document
    #[arg(long)]
    standalone: bool,
}

impl FormatFlags {
    pub fn checked(&self) -> Outcome<Format> {
        if self.standalone && self.format != Format::Latex {
            return Err(Failure::Usage("`--standalone` needs `--format latex`".into()));
        }
        Ok(self.format)
    }

    /// Puts the start and the end of a document around what `write` writes, if one is wanted.
    pub fn frame(&self, output: &mut Output, write: impl FnOnce(&mut Output) -> std::io::Result<()>) -> Outcome {
        let [start, end] = self.format.frame(self.standalone);
        output.write_all(start.as_bytes())?;
        write(output)?;
        Ok(output.write_all(end.as_bytes())?)
    }
}
