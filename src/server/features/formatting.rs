//! Formatting.

use ls_types::TextEdit;
use serde::Deserialize;

use super::edits::text_edits;
use crate::format::{Refusal, format};
use crate::server::document::View;
use crate::server::protocol::errors::{self, Result};

#[derive(Deserialize)]
pub struct FormattingParams {
    options: Options,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    tab_size: u32,
    insert_spaces: bool,
}

pub fn formatting(view: &mut View, FormattingParams { options }: FormattingParams) -> Result<Vec<TextEdit>> {
    let indent = if options.insert_spaces { " ".repeat(options.tab_size.clamp(1, 16) as usize) } else { "\t".into() };
    match format(view.program, &indent) {
        Ok(edits) => Ok(text_edits(view, edits)),
        // The errors are on the screen already, and an editor that formats on saving would complain each time.
        Err(Refusal::HasErrors) => Ok(Vec::new()),
        Err(refusal) => Err(errors::failed(refusal)),
    }
}
