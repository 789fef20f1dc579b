//! Lets another thread stop long work.

use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

pub fn check(cancel: &AtomicBool) -> Result<(), Cancelled> {
    if cancel.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
}

/// Runs cancellable work to its end.
pub fn never<T>(work: impl FnOnce(&AtomicBool) -> Result<T, Cancelled>) -> T {
    work(&AtomicBool::new(false)).expect("nobody else holds this flag")
}
