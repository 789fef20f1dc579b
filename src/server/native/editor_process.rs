//! Ends the server when the editor has crashed.
//!
//! The end of input usually tells, but not if another child of the editor inherited the pipe.

#[cfg(unix)]
pub fn exit_when_gone(process_id: u32) {
    use std::time::Duration;

    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    use super::frames::log;

    let Some(pid) = i32::try_from(process_id).ok().and_then(Pid::from_raw) else {
        return;
    };
    // Its own thread, because any other may be stuck writing to a pipe that nobody reads.
    let watcher = std::thread::Builder::new().spawn(move || {
        while test_kill_process(pid) != Err(Errno::SRCH) {
            std::thread::sleep(Duration::from_millis(500));
        }
        log(format_args!("the editor (process {process_id}) is gone"));
        std::process::exit(1);
    });
    if let Err(error) = watcher {
        log(format_args!("cannot watch the editor's process: {error}"));
    }
}

#[cfg(not(unix))]
pub fn exit_when_gone(_process_id: u32) {}
