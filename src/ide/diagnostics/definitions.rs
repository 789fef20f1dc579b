//! The mistakes in the definitions of analyses.

use super::{Code, Diagnostic};
use crate::definition::Defined;
use crate::facts::Tables;
use crate::syntax::{Problem, ProblemKind};
use crate::text::Span;

pub fn diagnostics(tables: &Tables) -> Vec<Diagnostic> {
    tables.registry().definitions().flat_map(|defined| of(defined, tables)).collect()
}

/// Those of another file stand at the start of the program, and name their place.
pub fn of(defined: &Defined, tables: &Tables) -> Vec<Diagnostic> {
    let diagnostic = |Problem { kind, span, message }| {
        let code = if kind == ProblemKind::Limit { Code::Limit } else { Code::Definition };
        match defined.source.file {
            None => Diagnostic::new(code, span, message),
            Some(_) => Diagnostic::new(code, Span::at(0), format!("{}: {message}", defined.source.place(span, ""))),
        }
    };
    defined.problems(tables).into_iter().map(diagnostic).collect()
}
