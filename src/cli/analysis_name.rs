//! The name of an analysis on the command line. A file may define its own, so any name is taken, and looked up later.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};

use crate::registry::Registry;

#[derive(Clone)]
pub struct AnalysisName;

impl TypedValueParser for AnalysisName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, flag, value)
    }

    /// For `--help`.
    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let names = Registry::built_in().all.iter().map(|analysis| analysis.names.clone()).collect::<Vec<_>>();
        Some(Box::new(names.into_iter().map(|names| PossibleValue::new(&*names.key.leak()).help(names.title))))
    }
}
