//! The hints on claims: a tick after each right one, and after the first one the score of all.

use super::hints::Hint;
use crate::cancel;
use crate::claims::{Checker, Verdict, Vocabulary, claims_among};
use crate::facts::Tables;
use crate::program::Program;
use crate::settings::Settings;
use crate::text::Span;

/// In text order. With errors the tables are guesses, so there are none.
pub fn ticks(program: &Program, settings: &Settings, span: Span) -> Vec<Hint> {
    let syntax = program.syntax();
    if !settings.hints.claims || syntax.claims().is_empty() || program.has_errors() {
        return Vec::new();
    }
    let (mut claims, tables) =
        (claims_among(syntax, &Vocabulary::of(syntax, &settings.tables)), Tables::new(program, &settings.tables));
    claims.retain(|claim| claim.analysis().is_none_or(|analysis| !tables.is_faulty(analysis)));
    let (checker, mut hints) = (Checker::new(program, &settings.tables), Vec::new());
    for (index, claim) in claims.iter().enumerate().filter(|(_, claim)| span.contains(Span::at(claim.span.end))) {
        cancel::check();
        let tick = (checker.verdict(claim) == Verdict::Right).then(|| "✓".to_owned());
        let score = (index == 0).then(|| checker.score(&claims)).filter(|score| score.total() > 0);
        let texts = tick.into_iter().chain(score.map(|score| format!("({score})")));
        hints.extend(texts.map(|text| Hint { offset: claim.span.end, text, padded: true }));
    }
    hints
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::testing::{marked, parse};

    fn shown(text: &str) -> String {
        let program = parse(text);
        let hints = ticks(&program, &Settings::default(), Span::new(0, text.len() as u32));
        marked(&program, hints.into_iter().map(|hint| (Span::at(hint.offset), hint.text)))
    }

    #[test]
    fn right_claims_get_ticks_and_each_question_counts_once() {
        let text = "x := a+b
// AEentry(1) = ∅ of course
// AEexit(1) = ?, AEexit(1) = {a+b}
// AEgen(1) = {a+b}, AEgen(1) = ∅
// AEkill(1) = ?
// IN[1] = {}
// LVentry(1) = LVexit(1) ∪ {a, b}";
        expect![[r#"
            x := a+b
            // AEentry(1) = ∅« ✓»« (2 right, 2 wrong, 1 blank)» of course
            // AEexit(1) = ?, AEexit(1) = {a+b}« ✓»
            // AEgen(1) = {a+b}« ✓», AEgen(1) = ∅
            // AEkill(1) = ?
            // IN[1] = {}
            // LVentry(1) = LVexit(1) ∪ {a, b}"#]]
        .assert_eq(&shown(text));
    }

    #[test]
    fn a_program_with_errors_gets_none() {
        assert_eq!(shown("x := // AEentry(1) = ∅"), "x := // AEentry(1) = ∅");
    }
}
