//! The flags for where courses differ, shared by every command that shows or checks facts.

use std::path::Path;

use super::outcome::{Failure, Outcome, tell};
use super::source::Source;
use crate::analysis::{LiveAtExit, Precision};
use crate::settings::{TableOptions, Unassigned};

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
        })
    }
}
