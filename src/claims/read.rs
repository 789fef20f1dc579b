//! Finds the claims in comments, and tells them from prose that only starts like one.

use super::answer::{self, EMPTY_SETS, Tokens};
use super::{Answer, Claim};
use crate::evidence::Side;
use crate::parse::token::{DOUBLE_EQUALS, TokenKind};
use crate::parse::{Lexer, Syntax};
use crate::settings::AnalysisName;
use crate::syntax::{Label, Problem, Terms};
use crate::text::{Span, line_end};

const ANALYSES: [(&str, AnalysisName); 6] = [
    ("ae", AnalysisName::Ae),
    ("rd", AnalysisName::Rd),
    ("lv", AnalysisName::Lv),
    ("vb", AnalysisName::Vb),
    ("copies", AnalysisName::Copies),
    ("cp", AnalysisName::Cp),
];
const SIDES: [(&str, Side); 4] =
    [("entry", Side::Entry), ("exit", Side::Exit), ("true", Side::Edge(true)), ("false", Side::Edge(false))];

/// All the claims of a text, malformed ones too, in text order. A claim starts a line of a comment, or
/// follows another claim.
pub fn claims(syntax: &Syntax) -> Vec<Claim> {
    let mut claims = Vec::new();
    for comment in syntax.claims() {
        let has_closer =
            comment.of(syntax.text()).as_bytes().get(1) == Some(&b'*') && !comment.of(syntax.text()).starts_with('#');
        let text = &syntax.text()[..comment.end as usize - if has_closer { 2 } else { 0 }];
        let mut offset = comment.start;
        while let Some(skipped) = text[offset as usize..].find(char::is_alphanumeric) {
            let start = offset + skipped as u32;
            let claim = claim_at(text, start);
            offset = claim.as_ref().map_or_else(|| line_end(text, start), |claim| claim.span.end);
            claims.extend(claim);
        }
    }
    claims
}

/// `text` ends where the comment does.
fn claim_at(text: &str, start: u32) -> Option<Claim> {
    let (analysis, side, length) = heading(&text[start as usize..])?;
    let name = Span::new(start, start + length as u32);
    let rest_of_line = || {
        let rest = Span::new(name.end, line_end(text, name.end));
        Span::new(rest.start, rest.start + rest.of(text).trim_end().len() as u32)
    };
    let mut tokens = Tokens::new(text, name.end);
    let mut terms = Terms::default();
    let (label, heading) =
        label_and_equals(&mut tokens).map_or((None, name), |(label, closer)| (Some(label), name.to(closer)));
    let read = match label {
        None if !tries_to_be_a_claim(rest_of_line().of(text)) => return None,
        None => {
            let example = format!("{}(3) = {{…}}", name.of(text));
            Err(Problem::syntax(name.to(rest_of_line()), format!("write the block's label and `=`, as in `{example}`")))
        }
        Some(_) if matches!(side, Side::Edge(_)) && analysis != AnalysisName::Cp => {
            Err(Problem::syntax(name, "only CP has `true` and `false`; write `entry` or `exit`"))
        }
        Some(_) => answer::read(&mut tokens, analysis, &mut terms),
    };
    let (answer, answer_span) = read.unwrap_or_else(|problem| {
        let line = rest_of_line();
        (Answer::Malformed(problem), Span::new(line.start, line.end.max(tokens.end_of_previous())))
    });
    let span = name.to(answer_span);
    let (labels, variables) = mentions(text, span, analysis);
    Some(Claim { span, heading, analysis, side, label, answer, answer_span, labels, variables, terms })
}

/// The meaning and the length of `AEentry`, `rd_exit` or `CP true` at the start of a text.
pub(super) fn heading(text: &str) -> Option<(AnalysisName, Side, usize)> {
    fn first_word<'a, T: Copy>(text: &'a str, words: &[(&str, T)]) -> Option<(T, &'a str)> {
        words.iter().find_map(|(word, meaning)| {
            let (start, rest) = text.split_at_checked(word.len())?;
            start.eq_ignore_ascii_case(word).then_some((*meaning, rest))
        })
    }
    let (analysis, rest) = first_word(text, &ANALYSES)?;
    let (side, rest) = first_word(rest.trim_start_matches(['_', ' ', '-']), &SIDES)?;
    Some((analysis, side, text.len() - rest.len()))
}

/// The label of `(3) =`, and the span of its `)`.
fn label_and_equals(tokens: &mut Tokens) -> Option<((Label, Span), Span)> {
    tokens.eat(TokenKind::OpenParen)?;
    let digits = tokens.eat(TokenKind::Number)?;
    let closer = tokens.eat(TokenKind::CloseParen)?;
    [TokenKind::Equals, DOUBLE_EQUALS, TokenKind::Assign].into_iter().find_map(|equals| tokens.eat(equals))?;
    Some(((digits.of(tokens.text).parse().ok()?, digits), closer))
}

/// It gets to a set with no words on the way: `AEentry 3: {a+b}` does, `AEentry(3) is {a+b}` does not.
/// Nor does the textbook's equation for every label `l`.
fn tries_to_be_a_claim(after_heading: &str) -> bool {
    let Some(set) = after_heading.find(|character| character == '{' || EMPTY_SETS.contains(&character)) else {
        return false;
    };
    let between = after_heading[..set].trim();
    match between.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
        Some((label, rest)) => !matches!(label.trim(), "l" | "ℓ") && !rest.contains(char::is_alphabetic),
        None => !between.contains(char::is_alphabetic),
    }
}

/// Goes by the tokens alone, so that a renamed variable or label is also followed into a formula or a slip.
fn mentions(text: &str, claim: Span, analysis: AnalysisName) -> (Vec<(Label, Span)>, Vec<Span>) {
    let tokens: Vec<_> =
        Lexer::new(claim.of(text), 0).map(|token| (token.kind, token.span.offset_by(claim.start))).collect();
    let (mut labels, mut variables, mut open_sets) = (Vec::new(), Vec::new(), 0_usize);
    for (index, (kind, span)) in tokens.iter().copied().enumerate() {
        let previous = index.checked_sub(1).map(|previous| tokens[previous].0);
        let is_label = match open_sets {
            0 => previous == Some(TokenKind::OpenParen),
            _ => previous == Some(TokenKind::Comma) && analysis == AnalysisName::Rd,
        };
        // In `{x=UNDEF}`, only the first name is a variable.
        let is_value =
            analysis == AnalysisName::Cp && !matches!(previous, Some(TokenKind::OpenBrace | TokenKind::Comma));
        match kind {
            TokenKind::OpenBrace => open_sets += 1,
            TokenKind::CloseBrace => open_sets = open_sets.saturating_sub(1),
            TokenKind::Number if is_label => labels.extend(span.of(text).parse().ok().map(|label| (label, span))),
            TokenKind::Name(_) if open_sets > 0 && !is_value => variables.push(span),
            _ => {}
        }
    }
    (labels, variables)
}
