//! Lets another thread stop long work.
//!
//! Work that expects to be stopped takes a flag, and returns [`Cancelled`]. Any other work can be
//! [abandoned](abandon_when) by unwinding, so that a hover or a table reads as plain code.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

thread_local! {
    static IS_POINTLESS: RefCell<Option<Box<dyn FnMut() -> bool>>> = RefCell::default();
}

pub fn check(cancel: &AtomicBool) -> Result<(), Cancelled> {
    allow_abandoning();
    if cancel.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
}

/// Runs work that takes a flag, with one that is never set.
pub fn never<T>(work: impl FnOnce(&AtomicBool) -> Result<T, Cancelled>) -> T {
    work(&AtomicBool::new(false)).expect("nobody else holds this flag")
}

/// Asks `is_pointless` now and then during `work`. What was finished by then stays remembered in the tree.
pub fn abandon_when<T>(is_pointless: impl FnMut() -> bool + 'static, work: impl FnOnce() -> T) -> Result<T, Cancelled> {
    let outer = IS_POINTLESS.replace(Some(Box::new(is_pointless)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_POINTLESS.set(outer);
    outcome.map_err(|payload| if payload.is::<Cancelled>() { Cancelled } else { resume_unwind(payload) })
}

/// To be called only where nothing is half changed.
pub fn allow_abandoning() {
    if IS_POINTLESS.with_borrow_mut(|is_pointless| is_pointless.as_mut().is_some_and(|ask| ask())) {
        resume_unwind(Box::new(Cancelled));
    }
}
