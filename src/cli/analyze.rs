//! `analyze`: the entry and exit tables.

use std::path::PathBuf;

use super::format_flags::FormatFlags;
use super::outcome::Outcome;
use super::output::OutputFlag;
use super::table_flags::TableFlags;
use crate::facts::Tables;
use crate::report::write_tables;
use crate::settings::AnalysisName;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// The analyses, with commas between them
    #[arg(long, value_enum, value_delimiter = ',', default_value = "ae,rd,cp", value_name = "NAMES")]
    analysis: Vec<AnalysisName>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let format = arguments.format.checked()?;
    let (source, options) = arguments.tables.read(&arguments.file)?;
    let tables = Tables::new(&source.program, &options);
    arguments.output.report(&arguments.file, |output| {
        arguments.format.frame(output, |out| write_tables(&tables, &arguments.analysis, format, out.width(), out))
    })
}
