//! Inlay hints.

use ls_types::InlayHint;

use super::params::Within;
use crate::ide::hints::{Hint, hints};
use crate::ide::ticks::ticks;
use crate::server::document::View;
use crate::server::protocol::errors::Result;

pub fn inlay_hints(view: &mut View, Within { range }: Within) -> Result<Vec<InlayHint>> {
    let span = view.positions.span(range);
    let mut hints = hints(view.program, &view.settings.hints, span);
    hints.extend(ticks(view.program, view.settings, span));
    hints.sort_by_key(|hint| hint.offset);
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
    Ok(hints.into_iter().map(convert).collect())
}
