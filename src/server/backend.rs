//! The list of methods. Each passes its work on at once, to a document's worker or to a job.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer, LspServiceBuilder};

use super::capabilities::Capabilities;
use super::configuration::Configuration;
use super::document::Change;
use super::documents::Documents;
use super::editor_process;
use super::jobs::Jobs;
use super::worker::Opening;

pub struct Backend {
    pub(super) client: Client,
    pub(super) documents: Documents,
    pub(super) jobs: Jobs,
    configuration: Arc<Configuration>,
    capabilities: OnceLock<Capabilities>,
    shut_down: AtomicBool,
}

impl Backend {
    pub fn new(client: Client) -> Self {
        let documents = Documents::default();
        Self {
            configuration: Arc::new(Configuration::new(client.clone(), documents.clone())),
            client,
            documents,
            jobs: Jobs::default(),
            capabilities: OnceLock::new(),
            shut_down: AtomicBool::new(false),
        }
    }

    pub fn add_custom_methods(service: LspServiceBuilder<Self>) -> LspServiceBuilder<Self> {
        service.custom_method("window/workDoneProgress/cancel", Self::cancel_progress)
    }

    pub fn capabilities(&self) -> Capabilities {
        self.capabilities.get().copied().unwrap_or_default()
    }

    pub fn is_shut_down(&self) -> bool {
        self.shut_down.load(Ordering::Relaxed)
    }

    /// Stands in for a `didOpen` or `didChange` whose text was too large to receive.
    pub fn text_was_too_large(&self, uri: Uri, version: i32, opens: bool) {
        if opens {
            self.open(uri, version, Change::Lost);
        } else {
            self.documents.change(&uri, version, vec![Change::Lost]);
        }
    }

    fn open(&self, uri: Uri, version: i32, content: Change) {
        let capabilities = self.capabilities();
        self.configuration.with_settings(|settings| {
            self.documents.open(Opening { uri, version, content, capabilities, settings });
        });
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.jobs.cancel(&params.token);
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let offered = params.capabilities.experimental.unwrap_or_default();
        let capabilities = *self.capabilities.get_or_init(|| Capabilities::new(&offered));
        self.configuration.initialize(capabilities, params.initialization_options.unwrap_or_default());
        if let Some(process_id) = params.process_id {
            editor_process::exit_when_gone(process_id);
        }
        Ok(InitializeResult {
            capabilities: capabilities.of_the_server(),
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.configuration.subscribe();
    }

    async fn shutdown(&self) -> Result<()> {
        self.shut_down.store(true, Ordering::Relaxed);
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.configuration.changed(&params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.open(uri, version, Change::Whole(text));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let changes = params.content_changes.into_iter().map(|change| match change.range {
            Some(range) => Change::Part(range, change.text),
            None => Change::Whole(change.text),
        });
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.documents.change(&uri, version, changes.collect());
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.documents.close(params.text_document.uri);
    }
}
