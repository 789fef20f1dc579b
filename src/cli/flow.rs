//! `flow`: the flow graph.

use std::io::{self, Write};
use std::path::PathBuf;

use super::analysis_name::AnalysisName;
use super::outcome::{Failure, Outcome};
use super::output::OutputFlag;
use super::table_flags::TableFlags;
use crate::facts::Tables;
use crate::picture::{Coverage, GraphFormat, Style, basic_blocks_json, draw};
use crate::report::analysis_json;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// How to print the graph
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Put the facts of these analyses on the graph
    #[arg(long, value_parser = AnalysisName, value_delimiter = ',', value_name = "NAMES")]
    analysis: Vec<String>,
    /// Draw maximal basic blocks as nodes
    #[arg(long)]
    basic_blocks: bool,
    /// Neither grey nor dash what cannot run
    #[arg(long)]
    plain: bool,
    /// With `--format tikz`, print a whole document
    #[arg(long)]
    standalone: bool,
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
    Tikz,
}

#[derive(serde::Serialize)]
struct Json<Tables> {
    #[serde(flatten)]
    tables: Tables,
    #[serde(skip_serializing_if = "Option::is_none")]
    basic_blocks: Option<serde_json::Value>,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    if arguments.standalone && !matches!(arguments.format, Format::Tikz) {
        return Err(Failure::Usage("`--standalone` needs `--format tikz`".into()));
    }
    let (source, options) = arguments.tables.read(&arguments.file)?;
    let tables = Tables::new(&source.program, &options);
    super::definitions::check(&source, &tables, &arguments.analysis)?;
    let analyses = tables.analyses(&arguments.analysis)?;
    let format = match arguments.format {
        Format::Text => GraphFormat::Text,
        Format::Dot => GraphFormat::Dot,
        Format::Svg => GraphFormat::Svg,
        Format::Mermaid => GraphFormat::Mermaid,
        Format::Tikz => GraphFormat::Tikz,
        Format::Json => {
            let json = Json {
                tables: analysis_json(&tables, &analyses),
                basic_blocks: arguments.basic_blocks.then(|| basic_blocks_json(&source.program)),
            };
            return arguments.output.report(&arguments.file, |output| {
                serde_json::to_writer(&mut *output, &json).map_err(io::Error::from)?;
                Ok(writeln!(output)?)
            });
        }
    };
    let style = Style {
        format,
        coverage: Coverage::Whole,
        is_plain: arguments.plain,
        has_basic_blocks: arguments.basic_blocks,
        is_standalone: arguments.standalone,
    };
    let picture = draw(&tables, &analyses, style);
    arguments.output.report(&arguments.file, |output| Ok(output.write_all(picture.text.as_bytes())?))
}
