//! Shows on a terminal that long work goes on: one line, written over again and again.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Quicker work shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct ProgressLine {
    start: Instant,
    width: usize,
}

impl ProgressLine {
    pub fn start() -> ProgressLine {
        ProgressLine { start: Instant::now(), width: 0 }
    }

    pub fn show(&mut self, progress: impl FnOnce() -> String) {
        if self.start.elapsed() >= PATIENCE && io::stderr().is_terminal() {
            self.overwrite(&format!("{} (Ctrl-C cancels)", progress()));
        }
    }

    pub fn clear(&mut self) {
        if self.width > 0 {
            self.overwrite("");
        }
    }

    fn overwrite(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = write!(io::stderr(), "{line:width$}\r", width = self.width);
    }
}
