//! The flags for where courses differ, shared by every command that shows or checks facts.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::outcome::{Failure, Outcome, tell};
use super::output::OutputFlag;
use super::source::Source;
use crate::program::Program;
use crate::settings::{
    DefinitionFile, DefinitionsAtStart, FLAGS, Flag, LiveAtExit, Precision, SignLattice, TableOptions, Tests,
    Thresholds, UNDEF_NEEDS_FLAT, Unassigned,
};

/// It knows which flags were given, since only those go before a file's options line.
pub struct TableFlags {
    values: Values,
    given: Vec<&'static Flag>,
    /// Read once, for all the programs of a command.
    files: OnceCell<Vec<DefinitionFile>>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Table options")]
struct Values {
    /// How much constant propagation knows
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    constants: Precision,
    /// What a variable holds at the start, with `--constants flat`
    #[arg(long, value_enum, default_value_t, value_name = "VALUE")]
    unassigned: Unassigned,
    /// Take a+b and b+a, a*b and b*a as one expression
    #[arg(long)]
    commutative: bool,
    /// Track comparisons and boolean expressions too
    #[arg(long)]
    conditions: bool,
    /// The variables that are live at the end
    #[arg(long, default_value = "none", value_name = "none|all|x,y")]
    live_at_exit: String,
    /// The definitions that reach the start
    #[arg(long, value_enum, default_value_t, value_name = "WHICH")]
    definitions_at_start: DefinitionsAtStart,
    /// The lattice of signs
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    signs: SignLattice,
    /// What tests mean to sign, zero, parity and interval
    #[arg(long, value_enum, default_value_t, value_name = "HOW")]
    tests: Tests,
    /// Where a widened bound stops before infinity
    #[arg(long, default_value = "none", allow_hyphen_values = true, value_name = "none|constants|-1,0,9")]
    thresholds: Thresholds,
    /// How often a loop is joined before it is widened
    #[arg(long, default_value_t = TableOptions::default().widening_delay, value_name = "N")]
    widening_delay: u16,
    /// How often a loop is evaluated again after widening
    #[arg(long, default_value_t = TableOptions::default().narrowing, value_name = "N")]
    narrowing: u16,
    /// How many of the last calls are kept apart
    #[arg(long, default_value_t = TableOptions::default().context, value_name = "K")]
    context: u16,
    /// Take the analyses that the comments of another file define
    #[arg(long, value_name = "FILE")]
    define: Vec<PathBuf>,
}

impl TableFlags {
    /// For a command that shows the facts of one program.
    pub fn read(&self, path: &Path) -> Outcome<(Source, TableOptions)> {
        let source = Source::read_valid(path)?;
        let options = self.options_for(&source.program)?;
        if let LiveAtExit::Named(names) = &self.values.options().live_at_exit {
            for name in names.iter().filter(|name| source.program.find_variable(name).is_none()) {
                tell(format_args!(
                    "warning: `--live-at-exit` names `{name}`, but {} has no such variable",
                    source.name
                ));
            }
        }
        Ok((source, options))
    }

    /// The flags, over the program's options line.
    pub fn options_for(&self, program: &Program) -> Outcome<TableOptions> {
        let flags = self.values.options();
        let mut options = program.options_line().over(&flags);
        for flag in &self.given {
            flag.copy(&flags, &mut options);
        }
        if self.values.unassigned == Unassigned::Undef && options.has_needless_undef() {
            return Err(Failure::Usage(UNDEF_NEEDS_FLAT.into()));
        }
        Ok(TableOptions { define: self.definition_files()?.to_vec(), ..options })
    }

    pub fn refuse_overwriting(&self, output: &OutputFlag) -> Outcome {
        self.values.define.iter().try_for_each(|file| output.refuse_overwriting(file))
    }

    pub fn definition_files(&self) -> Outcome<&[DefinitionFile]> {
        if let Some(files) = self.files.get() {
            return Ok(files);
        }
        let files = self.values.define.iter().map(|path| super::definitions::read(path)).collect::<Outcome<_>>()?;
        Ok(self.files.get_or_init(|| files))
    }
}

impl Values {
    fn options(&self) -> TableOptions {
        TableOptions {
            constants: self.constants,
            unassigned: self.unassigned,
            commutative: self.commutative,
            conditions: self.conditions,
            live_at_exit: self.live_at_exit.as_str().into(),
            definitions_at_start: self.definitions_at_start,
            signs: self.signs,
            tests: self.tests,
            thresholds: self.thresholds.clone(),
            widening_delay: self.widening_delay,
            narrowing: self.narrowing,
            context: self.context,
            define: Vec::new(),
        }
    }
}

impl FromArgMatches for TableFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<TableFlags, clap::Error> {
        let is_given =
            |flag: &&Flag| matches.value_source(&flag.name.replace('-', "_")) == Some(ValueSource::CommandLine);
        Ok(TableFlags {
            values: Values::from_arg_matches(matches)?,
            given: FLAGS.iter().filter(is_given).collect(),
            files: OnceCell::new(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        TableFlags::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl Args for TableFlags {
    fn augment_args(command: Command) -> Command {
        Values::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Values::augment_args_for_update(command)
    }
}

#[test]
fn the_options_line_reads_each_flag_as_the_command_line_does() {
    let command = Values::augment_args(Command::new("test"));
    let arguments: Vec<_> = command.get_arguments().filter(|argument| argument.get_long() != Some("define")).collect();
    assert_eq!(arguments.len(), FLAGS.len());
    for argument in arguments {
        let flag = format!("--{}", argument.get_long().unwrap());
        let mut values: Vec<String> =
            argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
        values.extend(["", "7", "-1,2", "all", "constants", "x,y", "65536"].map(str::to_owned));
        for value in values.iter().filter(|value| argument.get_action().takes_values() || value.is_empty()) {
            let written = if value.is_empty() { flag.clone() } else { format!("{flag}={value}") };
            let by_clap = command.clone().try_get_matches_from(["test", &written]).ok();
            let by_clap = by_clap.map(|matches| Values::from_arg_matches(&matches).unwrap().options());
            let line = Program::new(format!("// while-analyzer: {written}")).options_line();
            let is_read = line.problems.iter().all(|(_, message)| message == UNDEF_NEEDS_FLAT);
            assert_eq!(is_read.then(|| line.over(&TableOptions::default())), by_clap, "{written}");
        }
    }
}
