//! Runs `while-analyzer check` or `analyze` on a generated program.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::Deserialize;
use tempfile::NamedTempFile;

use crate::connection::PATIENCE;
use crate::program::Source;
use crate::report::{Series, count};
use crate::{Options, Result, memory};

pub struct Cost {
    pub time: Series,
    pub memory: Option<f64>,
}

#[derive(Deserialize)]
struct Report {
    diagnostics: Vec<Finding>,
}

#[derive(Deserialize)]
struct Finding {
    code: String,
    line: usize,
    end_line: usize,
}

/// The cost of a command, with its output thrown away.
pub fn cost(options: &Options, arguments: &[&str], source: &Source) -> Result<Cost> {
    let (mut command, _file) = command(options, arguments, source)?;
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let memory = peak_memory(&mut command)?;
    let time = Series::measure(options, if source.lines.len() > 5 * options.blocks { 3 } else { 9 }, || {
        let start = Instant::now();
        command.status()?;
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    })?;
    Ok(Cost { time, memory })
}

/// Says what there is to find in the program, so that a reader can judge how realistic it is.
pub fn describe(options: &Options, source: &Source) -> Result<String> {
    let (mut command, _file) = command(options, &["check"], source)?;
    let report: Report = serde_json::from_slice(&command.arg("--format=json").output()?.stdout)?;
    let mut by_code = BTreeMap::new();
    let mut unreachable_lines = 0;
    for finding in &report.diagnostics {
        *by_code.entry(&finding.code).or_insert(0) += 1;
        if finding.code == "unreachable" {
            unreachable_lines += finding.end_line - finding.line + 1;
        }
    }
    let findings = Vec::from_iter(by_code.iter().map(|(code, &n)| format!("{} `{code}`", count(n))));
    Ok(format!(
        "The While text has {} KiB, and {:.1}% of its lines are reachable. Findings: {}.",
        count(source.text().len() / 1024),
        100.0 - 100.0 * unreachable_lines as f64 / source.lines.len() as f64,
        findings.join(", "),
    ))
}

fn command(options: &Options, arguments: &[&str], source: &Source) -> Result<(Command, NamedTempFile)> {
    let file = NamedTempFile::with_suffix(".while")?;
    std::fs::write(&file, source.text())?;
    let mut command = Command::new(&options.server);
    command.args(arguments).arg(file.path());
    Ok((command, file))
}

/// The high-water mark vanishes with the process, so it is read again and again until then.
fn peak_memory(command: &mut Command) -> Result<Option<f64>> {
    let start = Instant::now();
    let mut process = command.spawn()?;
    let mut peak = None;
    while start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_micros(200));
        peak = memory::peak(process.id()).or(peak);
        match process.try_wait()? {
            Some(status) if status.success() => return Ok(peak),
            Some(status) => return Err(format!("it ended with {status}").into()),
            None => {}
        }
    }
    process.kill()?;
    process.wait()?;
    Err(format!("it took more than {} s", PATIENCE.as_secs()).into())
}
