//! Folding ranges: bodies, groups and comments that take several lines.

use crate::flow::{Outline, StatementKind};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// It starts on the line that stays visible, and ends on the last that is hidden. Closers stay visible.
    pub span: Span,
    pub is_comment: bool,
}

/// In text order, and at most one for each first line.
pub fn folds(program: &Program) -> Vec<Fold> {
    let (text, outline) = (program.text(), program.outline());
    let bodies = (0..outline.bodies.len()).filter(|body| has_own_fold(outline, *body)).filter_map(|body| {
        let opener = &program.items()[outline.bodies[body].items.start.checked_sub(1)?];
        let inside = outline.span_of_body(outline.inside_groups(body))?;
        Some(Fold { span: Span::new(opener.span.end, inside.end), is_comment: false })
    });
    let comments = comment_runs(program).into_iter().map(|span| Fold { span, is_comment: true });
    let mut folds: Vec<Fold> = bodies.chain(comments).filter(|fold| fold.span.of(text).contains(LINE_BREAKS)).collect();
    folds.sort_by_key(|fold| fold.span.start);
    folds.dedup_by(|later, earlier| !Span::new(earlier.span.start, later.span.start).of(text).contains(LINE_BREAKS));
    folds
}

/// The program has none, and a group that is all of a body shares that body's.
fn has_own_fold(outline: &Outline, body: usize) -> bool {
    outline.bodies[body].owner.is_some_and(|owner| {
        let around = &outline.bodies[outline.statements[owner].parent];
        outline.statements[owner].kind != StatementKind::Group || around.owner.is_none() || around.statements.len() > 1
    })
}

/// Comments that fill consecutive lines are one run.
fn comment_runs(program: &Program) -> Vec<Span> {
    let text = program.text();
    let mut runs: Vec<(Span, bool)> = Vec::new();
    for comment in program.syntax().comments() {
        let before = text[..comment.start as usize].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(LINE_BREAKS);
        match runs.last_mut() {
            Some((run, true)) if matches!(before.get(run.end as usize..), Some("\n" | "\r" | "\r\n")) => {
                run.end = comment.end
            }
            _ => runs.push((*comment, starts_line)),
        }
    }
    runs.into_iter().map(|(run, _)| run).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::{parse, worked};

    /// Lines count from 1.
    fn check(text: &str, expected: Expect) {
        let line = |offset: u32| text[..offset as usize].matches('\n').count() + 1;
        let describe = |Fold { span, is_comment }| {
            format!("{}-{}{}", line(span.start), line(span.end), if is_comment { " comment" } else { "" })
        };
        expected.assert_eq(&folds(&parse(text)).into_iter().map(describe).collect::<Vec<_>>().join(", "));
    }

    #[test]
    fn each_body_folds_up_to_its_closer() {
        check(worked::AVAILABLE, expect!["3-5"]);
        check(worked::CLOSING_WORDS, expect!["3-9, 4-5, 6-7"]);
        check("if (a > 0) {\n  skip\n} else\n{\n  skip\n}", expect!["1-2, 3-5"]);
        check("proc p() is\n  repeat\n    skip\n  until ?\nend\nf() {\n  skip\n}\np()", expect!["1-4, 2-3, 6-7"]);
        check("begin\n  skip;\n  skip\nend", expect!["1-3"]);
    }

    #[test]
    fn one_line_has_at_most_one_fold() {
        check("while a > 0 do skip; if a > 0 then skip", expect![""]);
        check("while a > 0 do if b > 0 then (\n  skip\n)", expect!["1-3"]);
    }

    #[test]
    fn comments_fold_in_runs() {
        check("// a\r\n  // b\r\n\r\n// c\nskip // d\n// e\n/* f\n*/", expect!["1-2 comment, 6-8 comment"]);
    }
}
