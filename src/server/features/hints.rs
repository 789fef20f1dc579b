//! Inlay hints.

use tower_lsp_server::ls_types::{InlayHint, Range};

use crate::ide::hints::{Hint, hints};
use crate::server::document::View;

pub fn inlay_hints(view: &mut View, range: Range) -> Vec<InlayHint> {
    let hints = hints(view.program, &view.settings.hints, view.positions.span(range));
    let convert = |hint: Hint| InlayHint {
        position: view.positions.position(hint.offset),
        label: hint.text.into(),
        padding_left: hint.padded.then_some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    hints.into_iter().map(convert).collect()
}
