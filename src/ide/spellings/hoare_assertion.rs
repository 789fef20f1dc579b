//! `{n = 3}` is an assignment in braces, but in a file that assigns with `:=` it may be an assertion of Hoare logic.
//!
//! ```text
//! {n = 3}       →  // {n = 3}
//! x := n+1         x := n+1
//! ```

use super::{Ambiguity, Fix};
use crate::parse::{Bracket, ItemKind};
use crate::program::Program;
use crate::syntax::{Feature, Kind, Offset, Stmt};
use crate::text::{LINE_BREAKS, Span, TextEdit, line_end};

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    let mut found = Vec::new();
    if !program.has(Feature::ColonEquals) {
        return found;
    }
    program.root().each_with(Feature::LoneEquation, Offset::default(), &mut |at, stmt| {
        let Stmt::Node(node) = stmt else { return };
        let Kind::Group { inside: Stmt::Block(block), closed: true } = &node.kind else { return };
        let [open, _, close] = &program.items()[at.item as usize..][..3] else { return };
        let is_bare = block.whole == block.code && block.code.start == 0;
        if open.shape.kind == ItemKind::Open(Bracket::Brace) && is_bare && !is_body(program, at.item) {
            let span = Span::new(open.span.end - 1, close.span.end);
            let message = "this is read as an assignment in braces, so it is a block. If it is a Hoare assertion, make it a \
                           comment; if not, assign with `:=`";
            found.push(Ambiguity::new(span, message, move || vec![comment_out(program.text(), span)]));
        }
    });
    found
}

fn is_body(program: &Program, opener: u32) -> bool {
    let path = program.path_to(opener);
    !matches!(path[path.len() - 2].1.kind, Kind::Sequence { .. } | Kind::Group { .. })
}

fn comment_out(text: &str, span: Span) -> Fix {
    let rest_of_line = Span::new(span.end, line_end(text, span.end)).of(text);
    let edits = match rest_of_line.trim().is_empty() && !span.of(text).contains(LINE_BREAKS) {
        true => vec![TextEdit::insert(span.start, "// ")],
        false => vec![TextEdit::insert(span.start, "/*"), TextEdit::insert(span.end, "*/")],
    };
    ("It is a Hoare assertion: make it a comment".into(), edits)
}
