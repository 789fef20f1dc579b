//! How the cost grows from a small program to one ten times its size.

use crate::editor::Editor;
use crate::peers::Server;
use crate::program::{Language, Source};
use crate::report::{self, Series, count, memory, three_digits, time, verdict};
use crate::shapes::Shape;
use crate::{Options, Part, Result, check, realistic};

/// Ten times the blocks may take this many times the time and the memory.
const ALLOWED_GROWTH: f64 = 15.0;

/// Intervals may take this many times as long as constants.
const ALLOWED_FOR_INTERVALS: f64 = 3.0;

pub fn run(options: &Options) -> Result<()> {
    if options.wants(Part::Growth) {
        shapes(options);
    }
    if options.wants(Part::Intervals) {
        intervals(options);
    }
    Ok(())
}

fn shapes(options: &Options) {
    let [small, large] = options.sizes().map(count);
    let title = format!("`check`, from {small} to {large} blocks (at most {ALLOWED_GROWTH} times)");
    report::table(&title, &["shape", "time", "growth", "peak memory", "growth", "target"]);
    for &shape in options.shapes() {
        print_row(vec![shape.name()], check_growth(options, shape));
    }

    let columns = ["shape", "blocks", "open", "keystroke, median", "p95", "peak memory"];
    report::table("Keystrokes in these shapes", &columns);
    for &shape in options.shapes() {
        for blocks in options.sizes() {
            print_row(vec![shape.name(), count(blocks)], keystrokes(options, shape, blocks));
        }
    }
}

fn intervals(options: &Options) {
    let [small, large] = options.sizes().map(count);
    let title = format!(
        "`analyze`, from {small} to {large} blocks (intervals at most {ALLOWED_FOR_INTERVALS} times constants, and \
         {ALLOWED_GROWTH} times themselves)"
    );
    report::table(&title, &["program", "cp", "interval", "times cp", "target", "growth", "target"]);
    let realistic = |blocks| realistic::generate(blocks).spell(Language::While);
    print_row(vec!["realistic".into()], interval_growth(options, realistic));
    print_row(vec![Shape::NestedLoops.name()], interval_growth(options, |blocks| Shape::NestedLoops.source(blocks)));
}

fn interval_growth(options: &Options, source: impl Fn(usize) -> Source) -> Result<Vec<String>> {
    let [small, large] = options.sizes().map(source);
    let times = |analysis| -> Result<_> {
        let cost = |source| check::cost(options, &["analyze", "--analysis", analysis], source);
        Ok([cost(&small)?.time.median(), cost(&large)?.time.median()])
    };
    let (constants, intervals) = (times("cp")?, times("interval")?);
    let ratio = (intervals[0] / constants[0]).max(intervals[1] / constants[1]);
    let growth = intervals[1] / intervals[0];
    Ok(vec![
        constants.map(time).join(" → "),
        intervals.map(time).join(" → "),
        three_digits(ratio),
        verdict(Some(ratio), Some(ALLOWED_FOR_INTERVALS)),
        three_digits(growth),
        verdict(Some(growth), Some(ALLOWED_GROWTH)),
    ])
}

/// One shape that fails does not hide the figures of the others.
fn print_row(mut cells: Vec<String>, figures: Result<Vec<String>>) {
    cells.extend(figures.unwrap_or_else(|error| vec![format!("**failed**: {error}")]));
    report::row(&cells);
}

fn check_growth(options: &Options, shape: Shape) -> Result<Vec<String>> {
    let cost = |blocks| check::cost(options, &["check"], &shape.source(blocks));
    let [small, large] = options.sizes();
    let (small, large) = (cost(small)?, cost(large)?);
    let time_growth = large.time.median() / small.time.median();
    let memory_growth = large.memory.zip(small.memory).map(|(large, small)| large / small);
    Ok(vec![
        format!("{} → {}", time(small.time.median()), time(large.time.median())),
        three_digits(time_growth),
        format!("{} → {}", memory(small.memory), memory(large.memory)),
        memory_growth.map_or("unknown".into(), three_digits),
        verdict(Some(time_growth.max(memory_growth.unwrap_or(0.0))), Some(ALLOWED_GROWTH)),
    ])
}

fn keystrokes(options: &Options, shape: Shape, blocks: usize) -> Result<Vec<String>> {
    let (mut editor, open) = Editor::open(&Server::ours(options), shape.source(blocks))?;
    let series = Series::measure(options, options.samples.min(30), || editor.keystroke())?;
    Ok(vec![time(open), time(series.median()), time(series.p95()), memory(editor.peak_memory())])
}
