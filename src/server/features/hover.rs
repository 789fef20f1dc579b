//! Hovers.

use ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::params::At;
use crate::ide::hover::{self, Markup};
use crate::server::document::View;
use crate::server::protocol::errors::Result;
use crate::text::Span;

pub fn hover(view: &mut View, At { position }: At) -> Result<Option<Hover>> {
    let file = view.uri.as_link().unwrap_or_default();
    let link = |block: Span| {
        let Position { line, character } = view.positions.clone().position(block.start);
        format!("{file}#L{},{}", line + 1, character + 1)
    };
    let (kind, markup) = match view.capabilities.markdown_hovers {
        true if view.capabilities.follows_links && !file.is_empty() => (MarkupKind::Markdown, Markup::Linked(&link)),
        true => (MarkupKind::Markdown, Markup::Markdown),
        false => (MarkupKind::PlainText, Markup::Plain),
    };
    let hover = hover::hover(view.program, view.settings, view.positions.offset(position), markup);
    Ok(hover.map(|hover| Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
        range: Some(view.positions.range(hover.span)),
    }))
}
