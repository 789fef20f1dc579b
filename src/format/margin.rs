//! What stands before a statement: targets on lines of their own, and then what goes into the margin.
//!
//! ```text
//! Top:
//!    1: x := x+1
//! L: 2: goto Top
//! ```

use crate::parse::token::Token;
use crate::parse::{Item, ItemKind};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

/// A longer name gets a line of its own, and does not push the whole program to the right.
const LONGEST_IN_MARGIN: usize = 12;

/// Offsets are those of the file.
#[derive(Clone, Copy)]
pub struct Prefixes {
    /// The end of the targets that have their own lines.
    pub margin_start: u32,
    /// The end of the last colon.
    pub end: u32,
    /// The columns that the margin needs, with the space after it; 0 if nothing goes there.
    pub width: usize,
    /// Numbers are aligned on the right, and names on the left.
    pub starts_with_number: bool,
}

impl Prefixes {
    pub fn of(program: &Program, item: &Item) -> Prefixes {
        let (text, start) = (program.text(), item.span.start);
        let mut prefixes = Prefixes { margin_start: start, end: start, width: 0, starts_with_number: false };
        if !item.has_targets && !item.span.of(text).starts_with(|first: char| first.is_ascii_digit()) {
            return prefixes;
        }
        for [first, colon] in program.syntax().prefixes(item) {
            let width = width_of(program, first, colon);
            let mut rest = program.syntax().tokens(Span::new(colon.span.end, item.span.end));
            // A comment ends the line too, since it would push the statement out of its column.
            let gap_to = |next: Token| Span::new(first.span.end, next.span.start).of(text);
            let ends_line =
                rest.next().is_none_or(|next| gap_to(next).contains(LINE_BREAKS) || gap_to(next).trim() != ":");
            let has_own_line = ends_line || width > LONGEST_IN_MARGIN || item.shape.kind == ItemKind::Target;
            if first.kind.is_name() && has_own_line && prefixes.width == 0 {
                prefixes.margin_start = colon.span.end;
            } else {
                prefixes.starts_with_number |= prefixes.width == 0 && !first.kind.is_name();
                prefixes.width += width + 1;
            }
            prefixes.end = colon.span.end;
        }
        prefixes
    }
}

fn width_of(program: &Program, first: Token, colon: Token) -> usize {
    program.syntax().tokens(first.span.to(colon.span)).map(|token| token.span.of(program.text()).chars().count()).sum()
}
