//! Carries messages between the pipes and tower-lsp-server's service.
//!
//! This stands in for the library's `Server`, which ends at the first malformed message or panic
//! and lets a message overtake the one before it.

mod dispatch;
mod frames;
mod loose_uris;
mod message;
pub mod output;

use std::io::{self, BufReader};
use std::process::ExitCode;
use std::time::Duration;

use futures_util::StreamExt;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp_server::{ClientSocket, LspService};

pub use loose_uris::{as_link, as_spelled};

use super::backend::Backend;
use dispatch::{Dispatcher, Reply};

/// How long the requests that came before `exit` may still take.
const LAST_REPLIES: Duration = Duration::from_secs(1);

pub fn serve(service: LspService<Backend>, socket: ClientSocket) -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (mut requests_to_editor, responses_from_editor) = socket.split();
    let (replies, unwritten_replies) = mpsc::unbounded_channel();

    // The reader writes no reply: an editor that sends much before it reads would block both sides.
    let handle = runtime.handle().clone();
    let reader = std::thread::Builder::new().name("reader".into()).spawn(move || {
        let _in_runtime = handle.enter();
        let input = BufReader::with_capacity(64 * 1024, io::stdin().lock());
        Dispatcher::new(service, responses_from_editor, replies).run(input)
    })?;

    runtime.spawn(async move {
        while let Some(request) = requests_to_editor.next().await {
            let (method, id, mut params) = request.into_parts();
            params.iter_mut().for_each(loose_uris::unwrap_all);
            // Methods without parameters must have none: JSON-RPC does not allow `null`.
            output::send_call(id, &method, params.filter(|params| !params.is_null()));
        }
    });
    runtime.block_on(write_replies(unwritten_replies));
    Ok(reader.join().unwrap_or(ExitCode::FAILURE))
}

/// Writes each reply when it is ready, until the reader has ended.
async fn write_replies(mut replies: mpsc::UnboundedReceiver<Reply>) {
    let mut unanswered = JoinSet::new();
    while let Some(reply) = replies.recv().await {
        while unanswered.try_join_next().is_some() {}
        unanswered.spawn(async move {
            if let Some(response) = reply.await {
                let (id, mut result) = response.into_parts();
                result.iter_mut().for_each(loose_uris::unwrap_all);
                output::send_response(id, result);
            }
        });
    }
    let _ = tokio::time::timeout(LAST_REPLIES, unanswered.join_all()).await;
}
