//! The flags for where courses differ, shared by every command that shows or checks facts.

use std::path::Path;

use super::outcome::{Failure, Outcome, tell};
use super::source::Source;
use crate::settings::{
    DefinitionsAtStart, LiveAtExit, Precision, SignLattice, TableOptions, Tests, Thresholds, Unassigned,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Table options")]
pub struct TableFlags {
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
}

impl TableFlags {
    /// For a command that shows the facts of one program.
    pub fn read(&self, path: &Path) -> Outcome<(Source, TableOptions)> {
        let (options, source) = (self.options()?, Source::read_valid(path)?);
        if let LiveAtExit::Named(names) = &options.live_at_exit {
            for name in names.iter().filter(|name| source.program.find_variable(name).is_none()) {
                tell(format_args!(
                    "warning: `--live-at-exit` names `{name}`, but {} has no such variable",
                    source.name
                ));
            }
        }
        Ok((source, options))
    }

    pub fn options(&self) -> Outcome<TableOptions> {
        if self.unassigned == Unassigned::Undef && self.constants != Precision::Flat {
            return Err(Failure::Usage("`--unassigned undef` needs `--constants flat`".into()));
        }
        Ok(TableOptions {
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
        })
    }
}
