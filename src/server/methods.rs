//! The table of requests. A new one is a function in [`features`](super::features) and a line here.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::document::View;
use super::features::*;
use super::protocol::errors::{ErrorCode, Result};
use super::protocol::message::read_params;
use super::protocol::uri::Uri;
use super::step::{Question, Step};
use crate::registry::Registry;

pub fn first_step(method: &str, params: Value) -> Result<Step> {
    match method {
        "textDocument/hover" => standard(params, hover::hover),
        "textDocument/inlayHint" => standard(params, hints::inlay_hints),
        "textDocument/definition" => standard(params, variables::definitions),
        "textDocument/references" => standard(params, variables::references),
        "textDocument/documentHighlight" => standard(params, variables::highlights),
        "textDocument/prepareRename" => standard(params, variables::prepare_rename),
        "textDocument/rename" => standard(params, variables::rename),
        "textDocument/completion" => standard(params, variables::complete),
        "textDocument/signatureHelp" => standard(params, signature::signature_help),
        "textDocument/semanticTokens/full" => standard(params, semantic_tokens::of_all),
        "textDocument/semanticTokens/range" => standard(params, semantic_tokens::of_range),
        "textDocument/foldingRange" => standard(params, structure::folding_ranges),
        "textDocument/selectionRange" => standard(params, structure::selection_ranges),
        "textDocument/documentSymbol" => standard(params, structure::document_symbols),
        "textDocument/formatting" => standard(params, formatting::formatting),
        "textDocument/codeAction" => standard(params, actions::code_actions),
        "codeAction/resolve" => resolve::resolve_action(read_params(params)?),
        "workspace/executeCommand" => resolve::execute_command(read_params(params)?),
        "while/analyses" if document_of(&params).is_err() => Step::reply(reports::list(&Registry::built_in())),
        "while/analyses" => own(params, reports::analyses),
        "while/analysis" => in_steps(params, reports::analysis),
        "while/table" => own(params, reports::table),
        "while/explain" => own(params, reports::explain),
        "while/graph" => own(params, graph::graph),
        "while/iterations" => own(params, graph::iterations),
        "while/exercise" if document_of(&params).is_err() => exercise::without_document(read_params(params)?),
        "while/exercise" => in_steps(params, exercise::like_document),
        "while/inputs" => own(params, run::inputs),
        "while/run" => in_steps(params, run::run),
        "while/optimize" => in_steps(params, optimize::optimize),
        _ => Err(ErrorCode::MethodNotFound.because(format!("There is no method {method}."))),
    }
}

type Feature<P, R> = fn(&mut View, P) -> Result<R>;

/// One of LSP's requests about a document. Its result is `null` if that is not open.
fn standard<P: DeserializeOwned + Send + 'static, R: Serialize + 'static>(
    params: Value,
    feature: Feature<P, R>,
) -> Result<Step> {
    let (uri, params) = (document_of(&params)?, read_params(params)?);
    let ask = Box::new(move |view: &mut View| Step::reply(feature(view, params)?));
    Ok(Step::Document(uri, Question { ask, if_closed: || Step::reply(()) }))
}

/// One of our own, which fails if the document is not open.
fn own<P: DeserializeOwned + Send + 'static, R: Serialize + 'static>(
    params: Value,
    feature: Feature<P, R>,
) -> Result<Step> {
    let (uri, params) = (document_of(&params)?, read_params(params)?);
    Ok(Step::on_document(uri, move |view| Step::reply(feature(view, params)?)))
}

/// The same, for a feature that says itself what comes next.
fn in_steps<P: DeserializeOwned + Send + 'static>(params: Value, feature: Feature<P, Step>) -> Result<Step> {
    let (uri, params) = (document_of(&params)?, read_params(params)?);
    Ok(Step::on_document(uri, move |view| feature(view, params)))
}

pub fn document_of(params: &Value) -> Result<Uri> {
    Uri::deserialize(&params["textDocument"]["uri"])
        .map_err(|_| ErrorCode::InvalidParams.because("The parameters lack `textDocument` with its `uri`."))
}
