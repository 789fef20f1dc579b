//! The features about nesting: folding, selection ranges and document symbols.

use ls_types::*;
use serde::{Deserialize, Serialize};

use super::params::Nothing;
use crate::ide::folding::{Fold, folds};
use crate::ide::selection;
use crate::ide::symbols::{self, Symbol};
use crate::server::document::View;
use crate::server::protocol::errors::Result;
use crate::server::protocol::uri::Location;

/// A program may nest far deeper than editors' JSON parsers do. The strictest stop at 128 levels.
const DEEPEST_SELECTION: usize = 100;
const DEEPEST_SYMBOL: usize = 50;

#[derive(Deserialize)]
pub struct SelectionParams {
    positions: Vec<Position>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Symbols {
    Nested(Vec<DocumentSymbol>),
    Flat(Vec<FlatSymbol>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FlatSymbol {
    name: String,
    kind: SymbolKind,
    location: Location,
    #[serde(skip_serializing_if = "Option::is_none")]
    container_name: Option<String>,
}

pub fn folding_ranges(view: &mut View, _: Nothing) -> Result<Vec<FoldingRange>> {
    let folds = folds(view.program).into_iter().take(view.capabilities.folding_limit.unwrap_or(usize::MAX));
    let convert = |fold: Fold| {
        let Range { start, end } = view.positions.range(fold.span);
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    };
    Ok(folds.map(convert).collect())
}

pub fn selection_ranges(
    view: &mut View,
    SelectionParams { positions }: SelectionParams,
) -> Result<Vec<SelectionRange>> {
    let chain = |&position: &Position| {
        let mut spans = selection::selection_ranges(view.program, view.positions.offset(position));
        if spans.len() > DEEPEST_SELECTION {
            spans.drain(DEEPEST_SELECTION - 1..spans.len() - 1);
        }
        let innermost = spans.into_iter().rev().fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: view.positions.range(span), parent: parent.map(Box::new) })
        });
        innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    };
    Ok(positions.iter().map(chain).collect())
}

pub fn document_symbols(view: &mut View, _: Nothing) -> Result<Symbols> {
    let symbols = symbols::symbols(view.program);
    if view.capabilities.nested_symbols {
        return Ok(Symbols::Nested(nested(view, symbols, 1)));
    }
    let mut list = Vec::new();
    flatten(view, symbols, None, &mut list);
    Ok(Symbols::Flat(list))
}

#[expect(deprecated, reason = "the field `deprecated` has to be filled in")]
fn nested(view: &mut View, symbols: Vec<Symbol>, depth: usize) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        kind: kind_of(&symbol),
        range: view.positions.range(symbol.span),
        selection_range: view.positions.range(symbol.focus),
        children: (depth < DEEPEST_SYMBOL && !symbol.children.is_empty())
            .then(|| nested(view, symbol.children, depth + 1)),
        name: symbol.name,
        detail: Some(symbol.detail),
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(convert).collect()
}

fn flatten(view: &mut View, symbols: Vec<Symbol>, container: Option<&str>, list: &mut Vec<FlatSymbol>) {
    for symbol in symbols {
        list.push(FlatSymbol {
            name: symbol.name.clone(),
            kind: kind_of(&symbol),
            location: view.location(symbol.span),
            container_name: container.map(str::to_owned),
        });
        flatten(view, symbol.children, Some(&symbol.name), list);
    }
}

/// LSP has no kinds for statements. These two have fitting icons, and every editor knows them.
fn kind_of(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        symbols::SymbolKind::Variable => SymbolKind::VARIABLE,
        symbols::SymbolKind::Procedure => SymbolKind::FUNCTION,
        symbols::SymbolKind::Target => SymbolKind::KEY,
        symbols::SymbolKind::Loop => SymbolKind::NAMESPACE,
        symbols::SymbolKind::Conditional => SymbolKind::BOOLEAN,
    }
}
