//! The list of methods. Each passes its work on at once, to a document's worker or to a job.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer, LspServiceBuilder};

use super::capabilities::Capabilities;
use super::configuration::Configuration;
use super::document::{Change, View};
use super::documents::Documents;
use super::editor_process;
use super::features::{
    About, actions, formatting, graph, hints, hover, reports, semantic_tokens, structure, variables,
};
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
        service
            .custom_method("while/analysis", |this: &Self, about| this.report(about, reports::analysis))
            .custom_method("while/table", |this: &Self, about| this.report(about, reports::table))
            .custom_method("while/explain", |this: &Self, about| this.report(about, reports::explain))
            .custom_method("while/graph", |this: &Self, about| this.report(about, graph::graph))
            .custom_method("while/iterations", |this: &Self, about| this.report(about, graph::iterations))
            .custom_method("while/optimize", Self::optimize)
            .custom_method("while/run", Self::run)
            .custom_method("while/inputs", Self::inputs)
            .custom_method("window/workDoneProgress/cancel", Self::cancel_progress)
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

    fn report<P: Send + 'static>(
        &self,
        About { text_document, params }: About<P>,
        feature: fn(&mut View, P) -> Result<Value>,
    ) -> impl Future<Output = Result<Value>> + use<P> {
        let documents = self.documents.clone();
        async move { documents.require(&text_document.uri, move |view| feature(view, params)).await }
    }

    /// Asks about a place in a document.
    async fn at<T: Send + 'static>(
        &self,
        TextDocumentPositionParams { text_document, position }: TextDocumentPositionParams,
        feature: impl FnOnce(&mut View, Position) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.documents.ask(&text_document.uri, move |view| Ok(feature(view, position))).await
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

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        Ok(self.at(params.text_document_position_params, hover::hover).await?.flatten())
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, variables::definitions).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, move |view, at| variables::references(view, at, params.context)).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, variables::highlights).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, variables::prepare_rename).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let RenameParams { text_document_position, new_name, .. } = params;
        self.at(text_document_position, move |view, at| variables::rename(view, at, &new_name)).await?.transpose()
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, variables::complete).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        let tokens = |view: &mut View| Ok(semantic_tokens::tokens(view, None));
        Ok(self.documents.ask(&params.text_document.uri, tokens).await?.flatten().map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let tokens = move |view: &mut View| Ok(semantic_tokens::tokens(view, Some(params.range)));
        Ok(self.documents.ask(&params.text_document.uri, tokens).await?.flatten().map(Into::into))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.documents.ask(&params.text_document.uri, |view| Ok(structure::folding_ranges(view))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let ranges = move |view: &mut View| Ok(structure::selection_ranges(view, &params.positions));
        self.documents.ask(&params.text_document.uri, ranges).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.documents.ask(&params.text_document.uri, |view| Ok(structure::document_symbols(view))).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.documents.ask(&params.text_document.uri, move |view| formatting::formatting(view, &params.options)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.documents.ask(&params.text_document.uri, move |view| Ok(hints::inlay_hints(view, params.range))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        self.documents.ask(&text_document.uri, move |view| Ok(actions::code_actions(view, range, &context))).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        self.resolve_action(action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.apply_action(params).await.map(|()| None)
    }
}
