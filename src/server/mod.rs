//! The language server, and the only module that knows LSP.
//!
//! A message takes this path:
//!
//! 1. [`transport`] reads it on its own thread, mends it, and hands it to tower-lsp-server.
//! 2. [`backend`] passes it on, without waiting, to the [`worker`] thread that owns the document.
//! 3. The worker applies the edit, or answers with one of the [`features`].
//!
//! The first two steps keep the order of messages and do no analysis. So a request sees every edit
//! sent before it, and a large file never delays another. Work that may take seconds runs as one
//! of the [`jobs`], on a copy of the text.

mod backend;
mod capabilities;
mod configuration;
mod document;
mod documents;
mod editor_process;
mod errors;
mod features;
mod jobs;
mod positions;
mod transport;
mod worker;

use std::process::ExitCode;

use tower_lsp_server::LspService;

use backend::Backend;

/// Serves one editor on standard input and output, until it says `exit` or goes away.
pub fn run(editor: Option<u32>) -> ExitCode {
    if let Some(process_id) = editor {
        editor_process::exit_when_gone(process_id);
    }
    let (service, socket) = Backend::add_custom_methods(LspService::build(Backend::new)).finish();
    transport::serve(service, socket).unwrap_or_else(|error| {
        errors::log(format_args!("cannot start the language server: {error}"));
        ExitCode::FAILURE
    })
}
