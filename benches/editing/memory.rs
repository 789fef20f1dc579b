//! The memory of a running process in MiB, from Linux's `/proc`.

use std::fs::read_to_string;

pub fn peak(process: u32) -> Option<f64> {
    status_field(process, "VmHWM:")
}

pub fn resident(process: u32) -> Option<f64> {
    status_field(process, "VmRSS:")
}

/// The process that does the work: a peer on PATH may be a script that starts it.
pub fn innermost_process(process: u32) -> u32 {
    let children = read_to_string(format!("/proc/{process}/task/{process}/children"));
    let child = children.ok().and_then(|list| list.split_whitespace().next()?.parse().ok());
    child.map_or(process, innermost_process)
}

fn status_field(process: u32, name: &str) -> Option<f64> {
    let status = read_to_string(format!("/proc/{}/status", innermost_process(process))).ok()?;
    let field = status.lines().find_map(|line| line.strip_prefix(name))?;
    let kibibytes: f64 = field.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024.0)
}
