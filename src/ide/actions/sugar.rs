//! Offers to write sugar as plain While.

use super::Action;
use crate::ide::diagnostics::{Code, syntax_diagnostics};
use crate::program::Program;
use crate::sugar::{Fix, fixes};
use crate::text::{Span, edits_between, line_end, line_start};

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    let fixes = fixes(program, span);
    if fixes.is_empty() {
        return Vec::new();
    }
    let mut errors = syntax_diagnostics(program);
    errors.retain(|error| matches!(error.code, Code::Unsupported | Code::Syntax));
    let action = |Fix { title, span, text, is_for_all }| {
        // Sugar in the same statement as other sugar has no error of its own.
        let line = Span::new(line_start(program.text(), span.start), line_end(program.text(), span.end));
        let error = [span, line].into_iter().find_map(|near| errors.iter().find(|error| error.span.touches(near)));
        let fixes = Some(error.map_or((Code::Unsupported, span), |error| (error.code, error.span)));
        Action { title, fixes, is_preferred: !is_for_all, edits: edits_between(program.text(), &text) }
    };
    fixes.into_iter().map(action).collect()
}
