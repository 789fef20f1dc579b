//! Refuses work for which there is no memory, since an allocation that fails ends the process.
//!
//! The program of a text takes about a hundred times its size. So a text within the limits can fill a process that
//! may have only a few gigabytes. Where memory is ample, nothing is refused.

use std::cell::Cell;
use std::rc::Rc;

use super::protocol::errors::{self, Error, Result};
use crate::cancel;

/// A shorter text is not worth the trouble.
const LARGE_TEXT_BYTES: usize = 1 << 20;
/// For each byte of text, the most that a request takes. A rename holds every name, its edit, and a second program.
const FOR_A_REQUEST: usize = 320;
/// For each byte of text, the most that parsing and solving take between two looks at the memory.
const BETWEEN_LOOKS: usize = 20;
const CHECKS_BETWEEN_LOOKS: u32 = 16;

pub fn check_room_for_a_request(text_bytes: usize) -> Result<()> {
    if has_room(text_bytes, FOR_A_REQUEST) { Ok(()) } else { Err(too_little()) }
}

/// Stops `work` when it is cancelled, or before it has used up the memory.
pub fn watch<T>(
    text_bytes: usize,
    mut is_cancelled: impl FnMut() -> bool + 'static,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let is_full = Rc::new(Cell::new(false));
    let (becomes_full, mut checks) = (is_full.clone(), 0_u32);
    let must_stop = move || {
        becomes_full.set(checks.is_multiple_of(CHECKS_BETWEEN_LOOKS) && !has_room(text_bytes, BETWEEN_LOOKS));
        checks = checks.wrapping_add(1);
        becomes_full.get() || is_cancelled()
    };
    cancel::catch(must_stop, work).map_err(|stop| if is_full.get() { too_little() } else { errors::cancelled(stop) })?
}

/// Asks for the memory and gives it back untouched, which takes microseconds.
fn has_room(text_bytes: usize, for_each_byte: usize) -> bool {
    if text_bytes < LARGE_TEXT_BYTES {
        return true;
    }
    let mut room = Vec::<u8>::new();
    let has_room = room.try_reserve_exact(text_bytes.saturating_mul(for_each_byte)).is_ok();
    // Or the compiler would leave out the allocation.
    std::hint::black_box(room);
    has_room
}

fn too_little() -> Error {
    errors::failed("the server has too little memory for this in a file of this size")
}

#[cfg(test)]
mod tests {
    use super::errors::ErrorCode;
    use super::*;

    fn stop(text_bytes: usize, is_cancelled: bool) -> Option<ErrorCode> {
        let work = || {
            cancel::check();
            Ok(())
        };
        watch(text_bytes, move || is_cancelled, work).err().map(|error| error.code)
    }

    #[test]
    fn work_stops_for_the_right_reason() {
        assert_eq!(stop(LARGE_TEXT_BYTES, false), None);
        assert_eq!(stop(LARGE_TEXT_BYTES, true), Some(ErrorCode::RequestCancelled));
        assert_eq!(stop(usize::MAX, false), Some(ErrorCode::RequestFailed));
    }
}
