//! `analyze`: the entry and exit tables.

use std::path::PathBuf;

use super::analysis_name::AnalysisName;
use super::format_flags::FormatFlags;
use super::outcome::Outcome;
use super::output::OutputFlag;
use super::table_flags::TableFlags;
use crate::facts::Tables;
use crate::registry::DEFAULT_TABLES;
use crate::report::write_tables;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// The analyses, with commas between them
    #[arg(long, value_parser = AnalysisName, value_delimiter = ',', default_values = DEFAULT_TABLES, value_name = "NAMES")]
    analysis: Vec<String>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    let format = arguments.format.checked()?;
    let (source, options) = arguments.tables.read(&arguments.file)?;
    let tables = Tables::new(&source.program, &options);
    super::definitions::check(&source, &tables, &arguments.analysis)?;
    let analyses = tables.analyses(&arguments.analysis)?;
    arguments.output.report(&arguments.file, |output| {
        arguments.format.frame(output, |out| write_tables(&tables, &analyses, format, out.width(), out))
    })
}
