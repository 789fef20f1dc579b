//! The server as a process: pipes, threads and a clock around the [`Session`].
//!
//! 1. [`dispatch`] reads each message on a thread of its own, and hands it to the session.
//! 2. The [`host`] passes the work on, without waiting, to the [`worker`] thread that owns the document.
//! 3. Work that may take seconds runs as one of the [`jobs`], on a copy of the text.
//!
//! The first two keep the order of messages and do no analysis. So a request sees every edit sent before it, and a
//! large file never delays another.
//!
//! tower-lsp-server keeps track of the requests under way in both directions, and cancels them. The reading and writing
//! are ours, in [`frames`] and [`dispatch`], because the library's `Server` ends at the first malformed message, stores
//! a message of any size, lets one overtake another, and builds every result as a tree.
//!
//! [`Session`]: super::session::Session

mod dispatch;
mod editor_process;
mod frames;
mod host;
mod jobs;
mod worker;
mod workers;

use std::io::{self, BufReader};
use std::process::ExitCode;
use std::time::Duration;

use futures_util::StreamExt;
use serde_json::json;
use tokio::sync::mpsc;
use tokio::task::JoinSet;

use super::protocol::message::encode_call;
use dispatch::{Dispatcher, Reply};

/// How long the requests that came before `exit` may still take.
const LAST_REPLIES: Duration = Duration::from_secs(1);

/// Serves one editor on standard input and output, until it says `exit` or goes away.
pub fn run(editor: Option<u32>) -> ExitCode {
    if let Some(process_id) = editor {
        editor_process::exit_when_gone(process_id);
    }
    serve().unwrap_or_else(|error| {
        frames::log(format_args!("cannot start the language server: {error}"));
        ExitCode::FAILURE
    })
}

fn serve() -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (service, socket) = host::service();
    let (mut requests_to_editor, responses_from_editor) = socket.split();
    let (replies, unwritten_replies) = mpsc::unbounded_channel();

    // The reader writes no reply: an editor that sends much before it reads would block both sides.
    let handle = runtime.handle().clone();
    let reader = std::thread::Builder::new().name("reader".into()).spawn(move || {
        let _in_runtime = handle.enter();
        let input = BufReader::with_capacity(64 * 1024, io::stdin().lock());
        Dispatcher { service, responses_from_editor, replies }.run(input)
    })?;

    runtime.spawn(async move {
        while let Some(request) = requests_to_editor.next().await {
            let (method, id, params) = request.into_parts();
            frames::write(encode_call(id.map(|id| json!(id)), &method, params));
        }
    });
    runtime.block_on(write_replies(unwritten_replies));
    frames::close_output(LAST_REPLIES);
    Ok(reader.join().unwrap_or(ExitCode::FAILURE))
}

/// Writes each reply when it is ready, until the reader has ended.
async fn write_replies(mut replies: mpsc::UnboundedReceiver<Reply>) {
    let mut unanswered = JoinSet::new();
    while let Some(reply) = replies.recv().await {
        while unanswered.try_join_next().is_some() {}
        unanswered.spawn(async move { frames::write(reply.await) });
    }
    let _ = tokio::time::timeout(LAST_REPLIES, unanswered.join_all()).await;
}
