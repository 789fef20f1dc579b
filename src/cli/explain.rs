//! `explain`: the working of one analysis.

use std::io::Write;
use std::path::PathBuf;

use super::analysis_name::AnalysisName;
use super::format_flags::FormatFlags;
use super::outcome::Outcome;
use super::output::OutputFlag;
use super::table_flags::TableFlags;
use crate::dataflow::{Order, Strategy};
use crate::facts::Tables;
use crate::framework::Fixpoint;
use crate::working::{ExplainRequest, Method, Section, explain};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    file: PathBuf,
    /// The analysis
    #[arg(long, value_parser = AnalysisName, default_value = "ae", value_name = "NAME")]
    analysis: String,
    /// The sections, with commas between them [default: kill-gen,equations,iterations]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "SECTIONS")]
    show: Vec<Section>,
    /// How the iterations choose the next block
    #[arg(long, value_enum, default_value_t)]
    strategy: Strategy,
    /// The order of a pass, or of the first worklist
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    /// Which solution to iterate towards [default: the one that `analyze` prints]
    #[arg(long, value_enum)]
    fixpoint: Option<Fixpoint>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    let Arguments { file, analysis, show, strategy, order, fixpoint, format, output, tables } = arguments;
    let (source, options) = tables.read(&file)?;
    super::definitions::check(&source, &Tables::new(&source.program, &options), &[&analysis])?;
    output.report(&file, |output| {
        let method = Method { strategy, order, fixpoint };
        let request = ExplainRequest { analysis, show, method, format: format.checked()?, width: output.width() };
        let text = explain(&Tables::new(&source.program, &options), &request)?;
        format.frame(output, |out| out.write_all(text.as_bytes()))
    })
}
