//! The features about nesting: folding, selection ranges and document symbols.

use tower_lsp_server::ls_types::*;

use crate::ide::folding::{Fold, folds};
use crate::ide::selection;
use crate::ide::symbols::{self, Symbol};
use crate::server::document::View;

/// A program may nest far deeper than editors' JSON parsers do. The strictest stop at 128 levels.
const DEEPEST_SELECTION: usize = 100;
const DEEPEST_SYMBOL: usize = 50;

pub fn folding_ranges(view: &mut View) -> Vec<FoldingRange> {
    let folds = folds(view.program).into_iter().take(view.capabilities.folding_limit.unwrap_or(usize::MAX));
    let convert = |fold: Fold| {
        let Range { start, end } = view.positions.range(fold.span);
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    };
    folds.map(convert).collect()
}

pub fn selection_ranges(view: &mut View, positions: &[Position]) -> Vec<SelectionRange> {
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
    positions.iter().map(chain).collect()
}

pub fn document_symbols(view: &mut View) -> DocumentSymbolResponse {
    let symbols = symbols::symbols(view.program);
    if view.capabilities.nested_symbols {
        return nested(view, symbols, 1).into();
    }
    let mut list = Vec::new();
    flatten(view, symbols, None, &mut list);
    list.into()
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

#[expect(deprecated, reason = "the field `deprecated` has to be filled in")]
fn flatten(view: &mut View, symbols: Vec<Symbol>, container: Option<&str>, list: &mut Vec<SymbolInformation>) {
    for symbol in symbols {
        list.push(SymbolInformation {
            name: symbol.name.clone(),
            kind: kind_of(&symbol),
            location: view.location(symbol.span),
            container_name: container.map(str::to_owned),
            tags: None,
            deprecated: None,
        });
        flatten(view, symbol.children, Some(&symbol.name), list);
    }
}

/// LSP has no kinds for statements. These two have fitting icons, and every editor knows them.
fn kind_of(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        symbols::SymbolKind::Variable => SymbolKind::VARIABLE,
        symbols::SymbolKind::Loop => SymbolKind::NAMESPACE,
        symbols::SymbolKind::Conditional => SymbolKind::BOOLEAN,
    }
}
