//! `%` is the remainder or starts a comment, the same throughout a file. Some of them look like the other.
//!
//! ```text
//! x := 5   % init           →  x := 5   // init
//!
//! % Parity                  →  // Parity
//! r := x % 2                   r := x % 2
//! ```

use super::{Ambiguity, Fix, each_window};
use crate::parse::is_set_apart;
use crate::parse::token::{PERCENT, Token, TokenKind};
use crate::program::Program;
use crate::syntax::Feature;
use crate::text::{LINE_BREAKS, Span, TextEdit, shortened};

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    let mut found: Vec<_> = program.syntax().possible_remainders().iter().map(|span| comment(program, *span)).collect();
    found.extend(each_window(program, Feature::SpacedPercent, |tokens| remainder(program, tokens)));
    found
}

fn remainder(program: &Program, [before, percent, operand]: [Token; 3]) -> Option<Ambiguity<'_>> {
    let text = program.text();
    let looks_like_comment = percent.kind == PERCENT
        && is_set_apart(Span::new(before.span.end, percent.span.start).of(text))
        && matches!(operand.kind, TokenKind::Name(_) | TokenKind::Number)
        && !operand.starts_line
        && ends_line(program, operand.span.end);
    looks_like_comment.then(|| {
        let divisor = shortened(operand.span.of(text));
        let message = format!("this is read as the remainder of a division by `{divisor}`. For a comment, write `//`");
        let fix = move || vec![("It is a comment: write //".into(), vec![TextEdit::replace(percent.span, "//")])];
        Ambiguity::new(percent.span.to(operand.span), message, fix)
    })
}

/// Whether only blanks and comments follow on the line.
fn ends_line(program: &Program, offset: u32) -> bool {
    let mut tokens = program.syntax().tokens(Span::new(offset, program.text().len() as u32));
    tokens.next().is_none_or(|next| Span::new(offset, next.span.start).of(program.text()).contains(LINE_BREAKS))
}

fn comment(program: &Program, span: Span) -> Ambiguity<'_> {
    let message = "this is read as a comment, since another `%` in the file can only start one. For the remainder, write the \
                   comments with `//`";
    Ambiguity::new(span, message, move || {
        let all = program.syntax().possible_remainders();
        let mut fixes = vec![as_remainders(program, &[span], "It is the remainder")];
        fixes.extend(
            (all.len() > 1).then(|| as_remainders(program, all, &format!("All {} of these are remainders", all.len()))),
        );
        fixes
    })
}

fn as_remainders(program: &Program, remainders: &[Span], title: &str) -> Fix {
    let (syntax, mut edits) = (program.syntax(), Vec::new());
    for comment in syntax.comments().iter().filter(|comment| comment.of(syntax.text()).starts_with('%')) {
        let mark = match remainders.binary_search(comment) {
            Ok(_) => syntax.percent_after_remainder(*comment),
            Err(_) => Some(Span::new(comment.start, comment.start + 1)),
        };
        edits.extend(mark.map(|mark| TextEdit::replace(mark, "//")));
    }
    (format!("{title}: write the file's comments with //"), edits)
}
