//! Series of samples, and Markdown tables.

use std::time::{Duration, Instant};

use crate::{Options, Result};

const FEWEST_SAMPLES: usize = 5;

/// Times in milliseconds. Never empty.
pub struct Series(Vec<f64>);

impl Series {
    pub fn measure(options: &Options, count: usize, mut sample: impl FnMut() -> Result<f64>) -> Result<Self> {
        let [series] = Self::measure_several(options, count, || Ok([sample()?]))?;
        Ok(series)
    }

    /// Takes `count` samples of each series, or fewer if time runs out.
    pub fn measure_several<const N: usize>(
        options: &Options,
        count: usize,
        mut sample: impl FnMut() -> Result<[f64; N]>,
    ) -> Result<[Self; N]> {
        let deadline = Instant::now() + Duration::from_secs(options.seconds);
        let mut samples = vec![sample()?];
        while samples.len() < count && (samples.len() < FEWEST_SAMPLES || Instant::now() < deadline) {
            samples.push(sample()?);
        }
        Ok(std::array::from_fn(|index| {
            let mut times = Vec::from_iter(samples.iter().map(|sample| sample[index]));
            times.sort_by(f64::total_cmp);
            Self(times)
        }))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn median(&self) -> f64 {
        self.percentile(50)
    }

    pub fn p95(&self) -> f64 {
        self.percentile(95)
    }

    fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() * percent).div_ceil(100) - 1]
    }
}

/// Prints a heading and the head of a table. Rows follow as they are measured.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

pub fn time(milliseconds: f64) -> String {
    format!("{} ms", three_digits(milliseconds))
}

pub fn memory(mebibytes: Option<f64>) -> String {
    mebibytes.map_or("unknown".into(), |value| format!("{} MiB", three_digits(value)))
}

pub fn three_digits(value: f64) -> String {
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    format!("{value:.decimals$}")
}

/// With commas between the thousands.
pub fn count(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

pub fn verdict(measured: Option<f64>, limit: Option<f64>) -> String {
    match measured.zip(limit) {
        Some((measured, limit)) if measured <= limit => "met".into(),
        Some((measured, limit)) => format!("**missed**, {} times the limit", three_digits(measured / limit)),
        None => "not compared".into(),
    }
}
