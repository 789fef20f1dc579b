//! `mark` beside `check`, on the answers of one class.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::report::{self, Series, three_digits, time, verdict};
use crate::{Options, Part, Result};

const ANSWERS: usize = 500;
const BLOCKS: usize = 20;

pub fn run(options: &Options) -> Result<()> {
    if !options.wants(Part::Marking) {
        return Ok(());
    }
    let title = format!("`mark` on {ANSWERS} answers of {BLOCKS} blocks (no longer than `check`)");
    report::table(&title, &["analyses", "`mark`", "`check`", "ratio", "target"]);
    for analyses in ["ae", "rd", "interval", "ae,rd,lv,cp"] {
        let folder = tempfile::tempdir()?;
        hand_in(options, analyses, folder.path())?;
        let duration = |arguments: &[&str]| -> Result<f64> {
            let (mut command, start) = (Command::new(&options.server), Instant::now());
            let status =
                command.args(arguments).current_dir(&folder).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
            if status.success() {
                Ok(start.elapsed().as_secs_f64() * 1000.0)
            } else {
                Err(format!("{arguments:?} failed").into())
            }
        };
        let [mark, check] = Series::measure_several(options, 15, || {
            Ok([duration(&["mark", "sheet.while", "class"])?, duration(&["check", "class"])?])
        })?;
        let ratio = mark.median() / check.median();
        let figures = [time(mark.median()), time(check.median()), three_digits(ratio), verdict(Some(ratio), Some(1.0))];
        report::row(&[&[format!("`{analyses}`")][..], &figures].concat());
    }
    Ok(())
}

/// Each student gets another tenth of the claims wrong.
fn hand_in(options: &Options, analyses: &str, folder: &Path) -> Result<()> {
    let printed = |flags: &str| -> Result<String> {
        let arguments = format!("exercise --random --seed 1 --blocks {BLOCKS} --analysis {analyses} {flags}");
        Ok(String::from_utf8(Command::new(&options.server).args(arguments.split_whitespace()).output()?.stdout)?)
    };
    std::fs::write(folder.join("sheet.while"), printed("")?)?;
    std::fs::create_dir(folder.join("class"))?;
    let (solution, mut random) = (printed("--solution")?, fastrand::Rng::with_seed(1));
    for student in 0..ANSWERS {
        let line = |line: &str| match line.split_once(") = ") {
            Some((question, _)) if random.usize(..10) == 0 => format!("{question}) = {{}}\n"),
            _ => format!("{line}\n"),
        };
        std::fs::write(folder.join(format!("class/{student}.while")), solution.lines().map(line).collect::<String>())?;
    }
    Ok(())
}
