//! Hovers.

use tower_lsp_server::ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::ide::hover::{self, Markup};
use crate::server::document::View;
use crate::server::transport::as_link;
use crate::text::Span;

pub fn hover(view: &mut View, position: Position) -> Option<Hover> {
    let file = as_link(view.uri);
    let link = |block: Span| {
        let Position { line, character } = view.positions.clone().position(block.start);
        format!("{file}#L{},{}", line + 1, character + 1)
    };
    let (kind, markup) = match view.capabilities.markdown_hovers {
        true if view.capabilities.follows_links && file.starts_with("file:") => {
            (MarkupKind::Markdown, Markup::Linked(&link))
        }
        true => (MarkupKind::Markdown, Markup::Markdown),
        false => (MarkupKind::PlainText, Markup::Plain),
    };
    let hover = hover::hover(view.program, view.settings, view.positions.offset(position), markup)?;
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
        range: Some(view.positions.range(hover.span)),
    })
}
