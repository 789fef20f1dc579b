//! The diagnostics of a program: which to show, in which order, and how severe.

mod definitions;
mod findings;
mod syntax;
#[cfg(test)]
mod tests;
mod unreachable;

pub use definitions::of as definition_diagnostics;
pub use syntax::diagnostics as syntax_diagnostics;

use crate::claims::wrong_claims;
use crate::facts::Tables;
use crate::findings::{FindingKind, Findings};
use crate::program::Program;
use crate::settings::{Settings, Severity};
use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    Syntax,
    Unsupported,
    Limit,
    DuplicateLabel,
    Definition,
    AmbiguousBody,
    AmbiguousSpelling,
    Options,
    RedundantExpression,
    ConstantCondition,
    Unreachable,
    DeadAssignment,
    MaybeUnassigned,
    DivisionByZero,
    PossibleDivisionByZero,
    AssertionFails,
    AssertionUnproved,
    IndexOutOfBounds,
    IndexUnproved,
    WrongClaim,
    /// The entry that says how many more there are.
    LeftOut,
}

/// Errors first, and then in text order. Past `limit`, one last entry says how many were left out.
pub fn diagnostics(program: &Program, settings: &Settings, limit: Option<usize>) -> Vec<Diagnostic> {
    let limit = limit.unwrap_or(usize::MAX);
    let severity_of =
        |code: Code| settings.diagnostics.severity.get(code.name()).copied().unwrap_or(code.default_severity());

    let mut shown = syntax::diagnostics(program);
    shown.extend(definitions::diagnostics(&Tables::new(program, &settings.tables)));
    shown.retain(|diagnostic| severity_of(diagnostic.code) != Severity::Off);
    let mut total = shown.len();

    if !program.is_exercise() {
        let all = Findings::of(program, |kind| severity_of(findings::code_of(kind)) != Severity::Off);
        for severities in [Severity::Error..=Severity::Error, Severity::Warning..=Severity::Hint] {
            let kinds: Vec<_> = FindingKind::ALL
                .into_iter()
                .filter(|kind| severities.contains(&severity_of(findings::code_of(*kind))))
                .collect();
            total += all.count(&kinds);
            let first = all.first(&kinds, limit.saturating_add(1));
            shown.extend(first.into_iter().filter_map(|(at, finding)| findings::describe(program, at, finding)));
        }
    }

    if severity_of(Code::WrongClaim) != Severity::Off {
        let (first, count) = wrong_claims(program, &settings.tables, limit.saturating_add(1));
        total += count;
        shown.extend(
            first
                .into_iter()
                .map(|wrong| Diagnostic::new(Code::WrongClaim, wrong.span, wrong.message).with_related(wrong.related)),
        );
    }

    for diagnostic in &mut shown {
        diagnostic.severity = severity_of(diagnostic.code);
    }
    shown.sort_by_key(|diagnostic| (diagnostic.severity != Severity::Error, diagnostic.span.start));
    if let Some(first_left_out) = shown.get(limit).map(|diagnostic| diagnostic.span) {
        shown.truncate(limit);
        let message = format!(
            "{} more left out; `while-analyzer check` lists all diagnostics, or raise `while.diagnostics.max`",
            total - limit
        );
        shown.push(Diagnostic::new(Code::LeftOut, first_left_out, message));
    }
    shown
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, severity: code.default_severity(), span, message: message.into(), related: Vec::new() }
    }

    pub fn with_related(mut self, related: impl IntoIterator<Item = (Span, String)>) -> Diagnostic {
        self.related.extend(related.into_iter().map(|(span, message)| Related { span, message }));
        self
    }
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Code::Syntax => "syntax",
            Code::Unsupported => "unsupported",
            Code::Limit => "limit",
            Code::DuplicateLabel => "duplicate-label",
            Code::Definition => "definition",
            Code::AmbiguousBody => "ambiguous-body",
            Code::AmbiguousSpelling => "ambiguous-spelling",
            Code::Options => "options",
            Code::RedundantExpression => "redundant-expression",
            Code::ConstantCondition => "constant-condition",
            Code::Unreachable => "unreachable",
            Code::DeadAssignment => "dead-assignment",
            Code::MaybeUnassigned => "maybe-unassigned",
            Code::DivisionByZero => "division-by-zero",
            Code::PossibleDivisionByZero => "possible-division-by-zero",
            Code::AssertionFails => "assertion-fails",
            Code::AssertionUnproved => "assertion-unproved",
            Code::IndexOutOfBounds => "index-out-of-bounds",
            Code::IndexUnproved => "index-unproved",
            Code::WrongClaim => "wrong-claim",
            Code::LeftOut => "left-out",
        }
    }

    pub fn default_severity(self) -> Severity {
        match self {
            Code::Syntax | Code::Unsupported | Code::Limit | Code::DuplicateLabel | Code::Definition => Severity::Error,
            Code::RedundantExpression | Code::AssertionUnproved | Code::IndexUnproved | Code::LeftOut => {
                Severity::Information
            }
            Code::PossibleDivisionByZero => Severity::Off,
            _ => Severity::Warning,
        }
    }

    /// Editors show such code faded.
    pub fn is_faded(self) -> bool {
        matches!(self, Code::Unreachable | Code::DeadAssignment)
    }
}
