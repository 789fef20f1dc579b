//! `flow`: the flow graph.

use std::io::{self, Write};
use std::path::PathBuf;

use super::outcome::Outcome;
use super::output::OutputFlag;
use super::table_flags::TableFlags;
use crate::facts::Tables;
use crate::picture::{Coverage, GraphFormat, Style, draw};
use crate::report::analysis_json;
use crate::settings::AnalysisName;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// How to print the graph
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Put the facts of these analyses on the graph
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES")]
    analysis: Vec<AnalysisName>,
    /// Neither grey nor dash what cannot run
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Dot,
    Svg,
    Mermaid,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (source, options) = arguments.tables.read(&arguments.file)?;
    let tables = Tables::new(&source.program, &options);
    let format = match arguments.format {
        Format::Text => GraphFormat::Text,
        Format::Dot => GraphFormat::Dot,
        Format::Svg => GraphFormat::Svg,
        Format::Mermaid => GraphFormat::Mermaid,
        Format::Json => {
            return arguments.output.report(&arguments.file, |output| {
                serde_json::to_writer(&mut *output, &analysis_json(&tables, &arguments.analysis))
                    .map_err(io::Error::from)?;
                Ok(writeln!(output)?)
            });
        }
    };
    let style = Style { format, coverage: Coverage::Whole, is_plain: arguments.plain };
    let picture = draw(&tables, &arguments.analysis, style);
    arguments.output.report(&arguments.file, |output| Ok(output.write_all(picture.text.as_bytes())?))
}
