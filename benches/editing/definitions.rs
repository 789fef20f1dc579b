//! Available expressions written as a definition, beside the built-in analysis.

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::program::Language;
use crate::report::{self, Series, three_digits, time, verdict};
use crate::{Options, Part, Result, realistic};

const BLOCKS: usize = 1_000;
const EXAMPLES: &str = include_str!("../../examples/textbook-definitions.while");

pub fn run(options: &Options) -> Result<()> {
    if !options.wants(Part::Definitions) {
        return Ok(());
    }
    let title = "Available expressions as a definition, at 1,000 blocks (at most 10 times the built-in one)";
    report::table(title, &["task", "defined", "built in", "ratio", "target"]);
    let definition = EXAMPLES.split_inclusive("*/").next().ok_or("there is no definition")?;
    let (program, folder) = (realistic::generate(BLOCKS).spell(Language::While).text(), tempfile::tempdir()?);
    // Even a blank claim has its analysis solved.
    for (name, definition) in [("myae", definition), ("ae", "")] {
        std::fs::write(folder.path().join(name), format!("{definition}\n{program}\n// {name}exit({BLOCKS}) = ?\n"))?;
    }
    for (task, flags) in [
        ("`analyze`: all the tables", "analyze --format json --analysis NAME NAME"),
        ("`check`: one claim", "check --strict --only wrong-claim NAME"),
    ] {
        let duration = |name: &str| -> Result<f64> {
            let (mut command, flags) = (Command::new(options.server.canonicalize()?), flags.replace("NAME", name));
            command.args(flags.split(' ')).current_dir(&folder).stdout(Stdio::null()).stderr(Stdio::null());
            let start = Instant::now();
            match command.status()?.success() {
                true => Ok(start.elapsed().as_secs_f64() * 1000.0),
                false => Err(format!("`{flags}` failed").into()),
            }
        };
        let [defined, built_in] = Series::measure_several(options, 30, || Ok([duration("myae")?, duration("ae")?]))?;
        let (defined, built_in) = (defined.median(), built_in.median());
        let ratio = defined / built_in;
        report::row(&[
            task.to_owned(),
            time(defined),
            time(built_in),
            three_digits(ratio),
            verdict(Some(ratio), Some(10.0)),
        ]);
    }
    Ok(())
}
