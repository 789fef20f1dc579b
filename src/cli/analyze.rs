//! `analyze`: the entry and exit tables.

use std::io::{self, Write};
use std::path::PathBuf;

use super::encoding::legible;
use super::outcome::{self, Outcome};
use super::table_flags::TableFlags;
use crate::facts::Tables;
use crate::render::Format;
use crate::report::write_tables;
use crate::settings::AnalysisName;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// The analyses, with commas between them
    #[arg(long, value_enum, value_delimiter = ',', default_value = "ae,rd,cp", value_name = "NAMES")]
    analysis: Vec<AnalysisName>,
    /// How to print the tables
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    tables: TableFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (source, options) = arguments.tables.read(&arguments.file)?;
    let tables = Tables::new(&source.program, &options);
    outcome::print(|out| write_tables(&tables, &arguments.analysis, arguments.format, None, &mut Legible(out)))
}

/// A quoted text may hold bytes that are no UTF-8. The tables are written in whole characters.
struct Legible<'a>(&'a mut dyn Write);

impl Write for Legible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(legible(&String::from_utf8_lossy(bytes)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
