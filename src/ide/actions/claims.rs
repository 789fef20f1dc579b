//! Inserts blank claims, and fills them in. In an exercise nothing is filled in, but one can ask why a claim is wrong.
//!
//! ```text
//! [x := a+b]1     →     [x := a+b]1            →     [x := a+b]1
//!
//!                       // AEentry(1) = ?            // AEentry(1) = ∅
//!                       // AEexit(1) = ?             // AEexit(1) = {a+b}
//! ```

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Action;
use super::source::SourceAction;
use crate::cancel;
use crate::claims::{
    Answer, Checker, Claim, Column, Question, Telling, Verdict, Vocabulary, WHY, claims, claims_among,
};
use crate::framework::Descriptor;
use crate::ide::diagnostics::Code;
use crate::program::Program;
use crate::registry::Registry;
use crate::settings::TableOptions;
use crate::text::{LINE_BREAKS, Span, TextEdit, line_break_of, line_end};

pub const PREFIX: &str = "source.claims.";
const FILL: &str = "fill";
/// For more at once there is the action on the whole file.
const MOST_OFFERED: usize = 4;

/// The title does not give the answer away, and no editor should apply the fix unasked.
pub fn actions(program: &Program, options: &TableOptions, span: Span) -> Vec<Action> {
    let syntax = program.syntax();
    if syntax.claims().is_empty() || !syntax.comments().iter().any(|comment| comment.touches(span)) {
        return Vec::new();
    }
    let checker = Checker::new(program, options);
    let touched =
        claims_among(syntax, &Vocabulary::of(syntax, options)).into_iter().filter(|claim| claim.span.touches(span));
    let action = |claim: Claim| {
        let heading = claim.heading.of(program.text());
        let (title, (edit, wrong)) = match program.is_exercise() {
            true => (format!("Ask why {heading} is wrong"), asked_why(&checker, &claim)?),
            false => (format!("Fill in the right answer for {heading}"), filled_in(&checker, &claim)?),
        };
        let edits = harmless(program, vec![edit])?;
        Some(Action { title, fixes: wrong.map(|span| (Code::WrongClaim, span)), is_preferred: false, edits })
    };
    touched.filter_map(action).take(MOST_OFFERED).collect()
}

pub fn source_actions(program: &Program) -> Vec<SourceAction> {
    let action = |name: &str, title: String| SourceAction { kind: format!("{PREFIX}{name}"), title };
    let registry = Registry::of(program.syntax(), &TableOptions::default());
    let blanks = registry.all.iter().map(|analysis| {
        action(&analysis.names.key, format!("Insert blank claims for {}", analysis.names.title.to_lowercase()))
    });
    let can_fill = !program.is_exercise() && !claims(program.syntax()).is_empty();
    let fill = can_fill.then(|| action(FILL, "Fill in the right answers of all claims".into()));
    blanks.chain(fill).collect()
}

/// `name` is what follows [`PREFIX`] in the action's kind.
pub fn source_edits(program: &Program, options: &TableOptions, name: &str) -> Vec<TextEdit> {
    if program.has_errors() || name == FILL && program.is_exercise() {
        return Vec::new();
    }
    if name != FILL {
        let registry = Registry::of(program.syntax(), options);
        return registry.find(name).ok().and_then(|analysis| blank_claims(program, analysis)).into_iter().collect();
    }
    let (checker, mut edits) = (Checker::new(program, options), Vec::new());
    for claim in claims_among(program.syntax(), &Vocabulary::of(program.syntax(), options)) {
        cancel::check();
        edits.extend(filled_in(&checker, &claim).map(|(edit, _)| edit));
    }
    harmless(program, edits).unwrap_or_default()
}

/// One for each entry and exit that has no claim yet. They go after the program, where they disturb no layout.
fn blank_claims(program: &Program, analysis: &Rc<Descriptor>) -> Option<TextEdit> {
    let (text, line_break) = (program.text(), line_break_of(program.text()));
    let claimed: FxHashSet<_> =
        claims(program.syntax()).into_iter().filter_map(|claim| Some(claim.question?.to_string())).collect();
    let uses_hash = program.syntax().comments().iter().any(|comment| comment.of(text).starts_with('#'));
    let mark = if uses_hash { "#" } else { "//" };
    let mut lines = String::new();
    for block in &program.graph().blocks {
        for column in [Column::ENTRY, Column::EXIT] {
            let question = Question::Cell(analysis.clone(), column, block.label).to_string();
            if !claimed.contains(&question) {
                lines += &format!("{mark} {question} = ?{line_break}");
            }
        }
    }
    let gap = line_break.repeat(if text.ends_with(LINE_BREAKS) { 1 } else { 2 });
    (!lines.is_empty()).then(|| TextEdit::insert(text.len() as u32, gap + &lines))
}

/// For a blank or wrong claim: the edit, and the span of its diagnostic if it has one.
fn filled_in(checker: &Checker, claim: &Claim) -> Option<(TextEdit, Option<Span>)> {
    let wrong = match claim.answer {
        Answer::Blank => None,
        Answer::Set(_) | Answer::Unreachable => Some(checker.check(claim, Telling::Place)?.span),
        Answer::Formula | Answer::Malformed(_) => return None,
    };
    Some((TextEdit::replace(claim.answer_span, checker.right_text(claim.question.as_ref()?).ok()?), wrong))
}

/// The same for a wrong claim whose reason is still hidden.
fn asked_why(checker: &Checker, claim: &Claim) -> Option<(TextEdit, Option<Span>)> {
    let right = checker.right_answer(claim.question.as_ref()?).ok()?;
    let is_hidden = !claim.asks_why && !matches!(claim.answer, Answer::Malformed(_));
    let edit = TextEdit::insert(claim.span.end, format!(" {WHY}"));
    (is_hidden && checker.verdict_against(claim, &right) == Verdict::Wrong).then_some((edit, Some(claim.answer_span)))
}

/// Code that follows a comment on its line moves to another column, which can change where a body ends.
fn harmless(program: &Program, edits: Vec<TextEdit>) -> Option<Vec<TextEdit>> {
    let text = program.text();
    let is_followed = |comment: &Span| !Span::new(comment.end, line_end(text, comment.end)).of(text).trim().is_empty();
    (!program.syntax().claims().iter().any(is_followed) || program.keeps_flow_after(&edits)).then_some(edits)
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::ide::actions::source;
    use crate::settings::Settings;
    use crate::testing::{all_diagnostics, generate, parse, with_cursor};
    use crate::text::apply_edits;

    fn check(marked: &str, expected: Expect) {
        let (program, span) = with_cursor(marked);
        let mut offered = crate::ide::actions::actions(&program, &Settings::default(), span);
        offered.retain(|action| action.title.starts_with("Fill"));
        let found: Vec<_> = all_diagnostics(&program).into_iter().map(|found| (found.code, found.span)).collect();
        assert!(offered.iter().filter_map(|action| action.fixes).all(|fixed| found.contains(&fixed)));
        let show = |action: &Action| format!("{}: {}", action.title, apply_edits(program.text(), &action.edits));
        expected.assert_eq(&offered.iter().map(show).collect::<Vec<_>>().join("\n"));
    }

    fn after(kind: &str, text: &str) -> String {
        let program = parse(text);
        assert!(source::source_actions(&program).iter().any(|action| action.kind == kind));
        let edits = source::source_edits(&program, &Settings::default(), kind, |_| {});
        apply_edits(text, &edits.ok().unwrap())
    }

    #[test]
    fn a_blank_or_wrong_claim_is_filled_in() {
        check(
            "x := a+b // AEexit(1) = $0? hard",
            expect!["Fill in the right answer for AEexit(1): x := a+b // AEexit(1) = {a+b} hard"],
        );
        check(
            "x := a+b (* $0LVentry(1) = {a, b, x} *)",
            expect!["Fill in the right answer for LVentry(1): x := a+b (* LVentry(1) = {a, b} *)"],
        );
        check(
            "x := 1 # CPexit(1) = CPentry(1)[x ↦ 1] = $0∅",
            expect!["Fill in the right answer for CPexit(1): x := 1 # CPexit(1) = CPentry(1)[x ↦ 1] = {x=1}"],
        );
    }

    #[test]
    fn nothing_else_is() {
        for text in [
            "x := a+b // AEexit(1) = {$0a + b}",
            "x := a+b // AEexit(2) = $0?",
            "x := a+b // AEexit(1) = {$0",
            "x := a+ // AEexit(1) = $0?",
            "$0x := a+b // AEexit(1) = ?",
            "/* LVentry(1) = $0? */ if a > 0 then if b > 0 then skip\n                     else skip",
        ] {
            check(text, expect![""]);
        }
    }

    #[test]
    fn blank_claims_copy_the_file_and_leave_out_what_is_claimed() {
        assert_eq!(after("source.claims.ae", "[skip]7"), "[skip]7\n\n// AEentry(7) = ?\n// AEexit(7) = ?\n");
        assert_eq!(
            after("source.claims.lv", "skip # LVexit(1) = ∅\r\n"),
            "skip # LVexit(1) = ∅\r\n\r\n# LVentry(1) = ?\r\n"
        );
    }

    #[test]
    fn filled_in_blanks_are_all_right() {
        for seed in 0..40 {
            let insert = |text: String, name: &'static str| after(&format!("{PREFIX}{}", name), &text);
            let exercise = crate::testing::analysis_names().into_iter().fold(generate::text(seed, 10), insert);
            assert_eq!(insert(exercise.clone(), "rd"), exercise);
            let solved = parse(&after("source.claims.fill", &exercise));
            let answers = claims(solved.syntax());
            assert_eq!(answers.len(), 2 * crate::testing::analysis_names().len() * solved.graph().blocks.len());
            assert!(answers.iter().all(|claim| matches!(claim.answer, Answer::Set(_) | Answer::Unreachable)));
            assert!(all_diagnostics(&solved).iter().all(|found| found.code != Code::WrongClaim), "{}", solved.text());
        }
    }
}
