//! Formatting.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{FormattingOptions, TextEdit};

use super::edits::text_edits;
use crate::format::{Refusal, format};
use crate::server::document::View;
use crate::server::errors;

pub fn formatting(view: &mut View, options: &FormattingOptions) -> Result<Vec<TextEdit>> {
    let indent = if options.insert_spaces { " ".repeat(options.tab_size.clamp(1, 16) as usize) } else { "\t".into() };
    match format(view.program, &indent) {
        Ok(edits) => Ok(text_edits(view, edits)),
        // The errors are on the screen already, and an editor that formats on saving would complain each time.
        Err(Refusal::HasErrors) => Ok(Vec::new()),
        Err(refusal) => Err(errors::failed(refusal)),
    }
}
