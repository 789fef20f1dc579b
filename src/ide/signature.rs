//! Signature help: the parameters of the procedure whose arguments are being typed.

use std::ops::Range;

use crate::parse::token::TokenKind;
use crate::program::Program;
use crate::syntax::{Mode, Parameter, Procedure};
use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// `fib(val z, val u, res v)`.
    pub label: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    /// The index of the argument at the cursor, which may be one too many.
    pub active: usize,
}

/// Goes by the tokens, since a call that is being typed has an error.
pub fn signature(program: &Program, offset: u32) -> Option<Signature> {
    let (syntax, items) = (program.syntax(), program.items());
    let item = items[..items.partition_point(|item| item.span.start < offset)]
        .last()
        .filter(|item| item.header().is_none())?;
    // For each open parenthesis, the token before it and the number of commas since.
    let mut open: Vec<(Span, usize)> = Vec::new();
    let mut previous = Span::default();
    for token in syntax.tokens(item.span).take_while(|token| token.span.end <= offset) {
        match (token.kind, open.last_mut()) {
            (TokenKind::OpenParen, _) => open.push((previous, 0)),
            (TokenKind::CloseParen, _) => drop(open.pop()),
            (TokenKind::Comma, Some((_, commas))) => *commas += 1,
            _ => {}
        }
        previous = token.span;
    }
    let called = |(name, commas): &(Span, usize)| Some((syntax.procedures().named(name.of(syntax.text()))?, *commas));
    let (callee, active) = open.iter().rev().find_map(called)?;
    let procedure = &syntax.procedures().all[callee];
    let (mut label, mut parameters) = (format!("{}(", procedure.name), Vec::new());
    for parameter in parameter_labels(program, procedure) {
        label += if parameters.is_empty() { "" } else { ", " };
        parameters.push(label.len()..label.len() + parameter.len());
        label += &parameter;
    }
    Some(Signature { label: label + ")", parameters, active })
}

/// Each says its own mode, unless the procedure is written as in C.
pub fn parameter_labels(program: &Program, procedure: &Procedure) -> Vec<String> {
    let label = |Parameter { variable, mode, .. }: &Parameter| {
        let word = match mode {
            Mode::Value if procedure.is_c_style => "",
            Mode::Value => "val ",
            Mode::Result => "res ",
        };
        format!("{word}{}", program.terms().name(*variable))
    };
    procedure.parameters.iter().map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::with_cursor;

    #[test]
    fn it_shows_the_parameter_at_the_cursor() {
        for (call, expected) in [
            ("call p($0", Some("p(val a, val b, res c): val a")),
            ("call p(1, (2+$0", Some("p(val a, val b, res c): val b")),
            ("[p(1, 2, $0x)]4,5", Some("p(val a, val b, res c): res c")),
            ("x = f($0)", Some("f(n): n")),
            ("call p(1, 2, x)$0", None),
            ("x := ($0", None),
        ] {
            let (program, cursor) =
                with_cursor(&format!("proc p(a, b, res c) is skip end; f(n) {{ return n }}\n{call}"));
            let shown = signature(&program, cursor.start)
                .map(|found| format!("{}: {}", found.label, &found.label[found.parameters[found.active].clone()]));
            assert_eq!(shown.as_deref(), expected, "{call}");
        }
    }
}
