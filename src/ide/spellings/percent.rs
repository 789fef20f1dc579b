//! `%` is the remainder or starts a comment, the same throughout a file. Some of them look like the other.
//!
//! ```text
//! x := 5   % init           →  x := 5   // init
//!
//! % Parity                  →  // Parity
//! r := x % 2                   r := x % 2
//! ```

use super::{Ambiguity, Fix, ends_line};
use crate::parse::is_set_apart;
use crate::parse::token::{PERCENT, Token, TokenKind};
use crate::program::Program;
use crate::syntax::{Action, Feature, Offset, Stmt};
use crate::text::{Span, TextEdit, shortened};

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    let mut found: Vec<_> = program.syntax().possible_remainders().iter().map(|span| comment(program, *span)).collect();
    program.root().each_with(Feature::SpacedPercent, Offset::default(), &mut |at, stmt| {
        // The two blocks of a call share their text.
        if matches!(stmt, Stmt::Block(block) if !matches!(block.action, Action::AfterCall(_))) {
            let tokens: Vec<Token> = program.syntax().tokens(program.items()[at.item as usize].span).collect();
            found.extend(tokens.windows(3).filter_map(|three| remainder(program, [three[0], three[1], three[2]])));
        }
    });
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
