//! `exercise`: a sheet or its solution, from a program or from a seed.

use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::PathBuf;

use super::analysis_name::AnalysisName;
use super::outcome::{Failure, Outcome, tell};
use super::output::{Content, OutputFlag};
use super::table_flags::TableFlags;
use crate::exercise::{Ask, Draw, Sheet, USUAL_ANALYSIS, USUAL_BLOCKS, definitions_of, handout, random_program};
use crate::facts::Tables;
use crate::framework::Kind;
use crate::program::Program;
use crate::settings::TableOptions;
use crate::text::listed;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program. With `--random`, only its options and definitions are taken
    #[arg(required_unless_present = "random")]
    file: Option<PathBuf>,
    /// The analyses, with commas between them [default: ae]
    #[arg(long, value_parser = AnalysisName, value_delimiter = ',', value_name = "NAMES")]
    analysis: Vec<String>,
    /// What to ask for, with commas between them [default: facts]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "PARTS")]
    ask: Vec<Ask>,
    /// Make up a program
    #[arg(long)]
    random: bool,
    /// The same seed gives the same program [default: a new one]
    #[arg(long, requires = "random", value_name = "N")]
    seed: Option<u64>,
    /// The size of that program
    #[arg(long, requires = "random", default_value_t = USUAL_BLOCKS, value_name = "N")]
    blocks: usize,
    /// Fill in the answers
    #[arg(long)]
    solution: bool,
    /// How to print the sheet
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Make the LaTeX a whole document
    #[arg(long)]
    standalone: bool,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    tables: TableFlags,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// A While file, to solve in an editor
    #[default]
    Text,
    /// The program, its graph and tables, to solve on paper
    Latex,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.tables.refuse_overwriting(&arguments.output)?;
    if arguments.standalone && arguments.format != Format::Latex {
        return Err(Failure::Usage("`--standalone` needs `--format latex`".into()));
    }
    arguments.file.iter().try_for_each(|file| arguments.output.refuse_overwriting(file))?;
    let names =
        if arguments.analysis.is_empty() { vec![USUAL_ANALYSIS.to_owned()] } else { arguments.analysis.clone() };
    let (program, options) = program_and_options(&arguments, &names)?;
    let tables = Tables::new(&program, &options);
    let keeps_questions = arguments.analysis.is_empty() && arguments.ask.is_empty() && program.is_exercise();
    let sheet = match keeps_questions.then(|| Sheet::own_questions(&tables)).flatten() {
        Some(sheet) => sheet?,
        None => {
            let analyses = tables.analyses(&names)?;
            let sheet = Sheet::asking(&tables, &analyses, &arguments.ask)?;
            for analysis in analyses.iter().filter(|_| arguments.ask.contains(&Ask::KillGen)) {
                if !matches!(analysis.kind(), Kind::KillGen(_)) {
                    tell(format_args!("note: {} has no kill and gen sets to ask for", analysis.names().symbol));
                }
            }
            sheet
        }
    };
    let text = match arguments.format {
        Format::Text => sheet.text(arguments.solution)?,
        Format::Latex => handout(&sheet, arguments.solution, arguments.standalone)?,
    };
    let mut output = arguments.output.open(Content::Program)?;
    output.write_all(text.as_bytes())?;
    output.finish()
}

fn program_and_options(arguments: &Arguments, analyses: &[String]) -> Outcome<(Program, TableOptions)> {
    let (given, options) = match &arguments.file {
        Some(file) => {
            let (source, options) = arguments.tables.read(file)?;
            super::definitions::check(&source, &Tables::new(&source.program, &options), analyses)?;
            (source.program, options)
        }
        None => {
            let nothing = Program::new(String::new());
            let options = arguments.tables.options_for(&nothing)?;
            (nothing, options)
        }
    };
    if !arguments.random {
        return Ok((given, options));
    }
    let seed = arguments.seed.unwrap_or_else(|| {
        let seed = RandomState::new().hash_one(()) % 1_000_000;
        tell(format_args!("note: `--seed {seed}` gives this exercise again"));
        seed
    });
    let definitions =
        &definitions_of(&Tables::new(&given, &options), |analysis| analyses.contains(&analysis.names.key));
    let draw = Draw { seed, blocks: arguments.blocks, analyses, options: &options, definitions };
    let (program, flaws) = random_program(&draw)?;
    if !flaws.is_empty() {
        tell(format_args!(
            "note: in the best program found, {}; another number of `--blocks` may help",
            listed(&flaws)
        ));
    }
    Ok((program, options))
}
