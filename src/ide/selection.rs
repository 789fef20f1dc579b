//! Selection ranges: from the token at the cursor out through expressions, the block and statements to the file.

use crate::program::Program;
use crate::text::Span;

/// Editors receive the ranges as nested JSON, and some cannot read it much deeper.
const MOST_RANGES: usize = 100;

/// From the inside out, each larger than the one before. The last is the whole text.
pub fn selection_ranges(program: &Program, offset: u32) -> Vec<Span> {
    let cursor = Span::at(offset);
    let mut spans: Vec<Span> = program.syntax().comments().to_vec();
    let items = program.items();
    if let Some(item) = items[..items.partition_point(|item| item.span.start <= offset)].last() {
        spans.extend(
            program.syntax().tokens(item.span).map(|token| token.span).filter(|token| token.contains(cursor)).last(),
        );
        for block in item.blocks() {
            let parts = block.nodes.iter().map(|node| node.span).chain([block.code, block.whole]);
            spans.extend(parts.map(|span| span.offset_by(item.span.start)));
        }
    }
    let outline = program.outline();
    spans.extend(outline.statements.iter().map(|statement| statement.span));
    spans.extend((0..outline.bodies.len()).filter_map(|body| outline.span_of_body(body)));
    spans.retain(|span| span.contains(cursor));

    // Between two neighbours, the cursor belongs to the one that starts there.
    if spans.iter().any(|span| span.start == offset) {
        spans.retain(|span| offset < span.end);
    }
    spans.sort_by_key(|span| span.end - span.start);
    spans.dedup_by(|outer, inner| outer == inner || !outer.contains(*inner));
    spans.truncate(MOST_RANGES);
    spans.push(Span::new(0, program.text().len() as u32));
    spans.dedup();
    spans
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::with_cursor;

    fn check(text: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        let spans = selection_ranges(&program, cursor.start).into_iter();
        expected.assert_eq(&spans.map(|span| format!("«{}»\n", span.of(program.text()))).collect::<String>());
    }

    #[test]
    fn it_grows_from_a_variable_to_the_file() {
        check(
            "skip; while a > 0 do ([x := (a+$0b)*c]1; skip) ",
            expect![[r#"
            «b»
            «a+b»
            «(a+b)*c»
            «x := (a+b)*c»
            «[x := (a+b)*c]1»
            «[x := (a+b)*c]1; skip»
            «([x := (a+b)*c]1; skip)»
            «while a > 0 do ([x := (a+b)*c]1; skip)»
            «skip; while a > 0 do ([x := (a+b)*c]1; skip)»
            «skip; while a > 0 do ([x := (a+b)*c]1; skip) »
        "#]],
        );
    }

    #[test]
    fn it_starts_anywhere() {
        check(
            "if a > 0 then skip el$0se skip; skip",
            expect![[r#"
            «else»
            «if a > 0 then skip else skip»
            «if a > 0 then skip else skip; skip»
        "#]],
        );
        check(
            "x := 1 /* $0 */ + 2",
            expect![[r#"
            «/*  */»
            «1 /*  */ + 2»
            «x := 1 /*  */ + 2»
        "#]],
        );
        check(
            "x := a$0+b",
            expect![[r#"
            «+»
            «a+b»
            «x := a+b»
        "#]],
        );
        check(
            "$0",
            expect![[r#"
            «»
        "#]],
        );
    }
}
