//! The one way to stop long work: [`check`] unwinds to the [`catch`] around it.
//!
//! So a solver or a hover reads as plain code, with no flag to pass and no error to return. Outside a `catch`, as on
//! the command line and in a browser, `check` does nothing.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

type Question = Box<dyn FnMut() -> bool>;

thread_local! {
    /// One for each `catch` that is under way, the innermost last.
    static IS_CANCELLED: RefCell<Vec<Question>> = RefCell::default();
}

/// Asks `is_cancelled` now and then during `work`. What was finished by then stays remembered in the tree.
pub fn catch<T>(is_cancelled: impl FnMut() -> bool + 'static, work: impl FnOnce() -> T) -> Result<T, Cancelled> {
    let ours = IS_CANCELLED.with_borrow(Vec::len);
    IS_CANCELLED.with_borrow_mut(|questions| questions.push(Box::new(is_cancelled)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CANCELLED.with_borrow_mut(Vec::pop);
    outcome.map_err(|payload| match payload.downcast_ref() {
        Some(&UnwindTo(depth)) if depth == ours => Cancelled,
        _ => resume_unwind(payload),
    })
}

/// To be called in every loop that can take long, where nothing is half changed.
pub fn check() {
    if let Some(depth) = IS_CANCELLED.with_borrow_mut(|questions| questions.iter_mut().position(|ask| ask())) {
        resume_unwind(Box::new(UnwindTo(depth)));
    }
}

struct UnwindTo(usize);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_unwinds_to_the_catch_that_cancelled_it() {
        assert_eq!(catch(|| false, || catch(|| true, check)), Ok(Err(Cancelled)));
        assert_eq!(catch(|| true, || catch(|| false, check)), Err(Cancelled));
        assert_eq!(catch(|| false, || catch(|| false, check)), Ok(Ok(())));
    }
}
