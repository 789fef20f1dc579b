//! Analyses that are defined in a comment, on the command line.

use std::path::Path;

use super::excerpt::Excerpts;
use super::outcome::{Failure, Outcome, tell_styled};
use super::source::Source;
use crate::facts::Tables;
use crate::ide::diagnostics::definition_diagnostics;
use crate::registry::Registry;
use crate::settings::DefinitionFile;

/// For `--define`. Only the file's comments count.
pub fn read(path: &Path) -> Outcome<DefinitionFile> {
    let Source { name, program, .. } = Source::read(path)?;
    if Registry::of_text(program.syntax()).definitions().next().is_none() {
        let start = "one is a comment that starts like `analysis Name forward may`";
        return Err(Failure::Usage(format!("{name} defines no analysis; {start}")));
    }
    Ok(DefinitionFile { name: name.into(), text: program.text().into() })
}

/// Shows the mistakes of the analyses that a command is asked for. Those of the others do not concern it.
pub fn check(source: &Source, tables: &Tables, names: &[impl AsRef<str>]) -> Outcome {
    let (registry, mut outcome) = (tables.registry(), Ok(()));
    let asked = names.iter().filter_map(|name| registry.definition_of(registry.find(name.as_ref()).ok()?));
    for defined in asked {
        for diagnostic in definition_diagnostics(defined, tables) {
            match defined.source.file {
                None => tell_styled(&(Excerpts::new(source).render(&diagnostic) + "\n")),
                Some(_) => return Err(Failure::Program(format!("{}: {}", diagnostic.code.name(), diagnostic.message))),
            }
            outcome = Err(Failure::IN_PROGRAM);
        }
    }
    outcome
}
