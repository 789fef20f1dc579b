//! Finds the claims in comments, and tells them from prose that only starts like one.

use super::answer::{self, EMPTY_SETS};
use super::tokens::{Tokens, after_line_mark};
use super::{Answer, Claim};
use crate::evidence::Side;
use crate::parse::token::{DOUBLE_EQUALS, TokenKind};
use crate::parse::{Syntax, is_line_comment};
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
const SIDES: [(&str, Side); 6] = [
    ("entry", Side::Entry),
    ("in", Side::Entry),
    ("exit", Side::Exit),
    ("out", Side::Exit),
    ("true", Side::Edge(true)),
    ("false", Side::Edge(false)),
];

/// All the claims of a text, malformed ones too, in text order.
pub fn claims(syntax: &Syntax) -> Vec<Claim> {
    let (mut claims, mut offset) = (Vec::new(), 0);
    for comment in syntax.claims() {
        if comment.start < offset {
            continue;
        }
        let text = &syntax.text()[..end_of_words(syntax, *comment) as usize];
        offset = comment.start;
        while let Some(skipped) = text[offset as usize..].find(char::is_alphanumeric) {
            let start = offset + skipped as u32;
            let claim = claim_at(text, start);
            offset = claim.as_ref().map_or_else(|| next_clause(text, start), |claim| claim.span.end);
            claims.extend(claim);
        }
    }
    claims
}

/// Leaves out a `*/`, and takes in the `//` lines on which a claim goes on.
fn end_of_words(syntax: &Syntax, first: Span) -> u32 {
    let (text, comments) = (syntax.text(), syntax.comments());
    if !is_line_comment(first.of(text)) {
        return first.end - 2;
    }
    let goes_on = |pair: &&[Span]| {
        let is_next = Span::new(pair[0].end, pair[1].start).of(text).trim().is_empty();
        let Some(words) = after_line_mark(pair[1].of(text)).filter(|_| is_next).map(str::trim_start) else {
            return false;
        };
        let is_inside_set = pair[0].of(text).trim_end().ends_with([',', '{']) && heading(words).is_none();
        is_inside_set || words.starts_with('}') || words.starts_with('=') && !words.starts_with("==")
    };
    let from_first = &comments[comments.partition_point(|comment| comment.start < first.start)..];
    from_first.windows(2).take_while(goes_on).last().map_or(first.end, |pair| pair[1].end)
}

/// A claim may follow `1.`, `(a)`, `Answer:` or `and`, but is not looked for inside a sentence or a formula.
fn next_clause(text: &str, word: u32) -> u32 {
    let rest = &text[word as usize..];
    if rest.starts_with("and ") {
        return word + "and".len() as u32;
    }
    match rest.find(['.', ':', ')', '(', '{', '=', '\n', '\r']) {
        Some(at) if rest[at..].starts_with(['.', ':', ')']) => word + at as u32,
        _ => line_end(text, word),
    }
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
    let read = match (label, side) {
        (None, None) => return None,
        (None, _) | (_, None) if !tries_to_be_a_claim(rest_of_line().of(text)) => return None,
        (_, None) => {
            let (entry, exit) = (analysis.names().entry(), analysis.names().exit());
            Err(Problem::syntax(name, format!("write `{entry}` for the point before the block, or `{exit}`")))
        }
        (None, _) => {
            let example = format!("{}(3) = {{…}}", name.of(text));
            Err(Problem::syntax(name.to(rest_of_line()), format!("write the block's label and `=`, as in `{example}`")))
        }
        (_, Some(Side::Edge(_))) if analysis != AnalysisName::Cp => {
            Err(Problem::syntax(name, "only CP has `true` and `false`; write `entry` or `exit`"))
        }
        _ => answer::read(&mut tokens, analysis, &mut terms),
    };
    let (answer, answer_span) = read.unwrap_or_else(|problem| {
        let line = rest_of_line();
        (Answer::Malformed(problem), Span::new(line.start, line.end.max(tokens.previous_end)))
    });
    let span = name.to(answer_span);
    let (labels, variables) = mentions(text, span, analysis);
    let side = side.unwrap_or(Side::Entry);
    Some(Claim { span, heading, analysis, side, label, answer, answer_span, labels, variables, terms })
}

/// The meaning and the length of `AEentry`, `rd_exit`, `LV_{in}` or `CP true` at the start of a text.
/// `AE(3)` and `AE•(3)` have no side, since what those marks mean depends on the direction.
pub(super) fn heading(text: &str) -> Option<(AnalysisName, Option<Side>, usize)> {
    fn first_word<'a, T: Copy>(text: &'a str, words: &[(&str, T)]) -> Option<(T, &'a str)> {
        words.iter().find_map(|(word, meaning)| {
            let (start, rest) = text.split_at_checked(word.len())?;
            start.eq_ignore_ascii_case(word).then_some((*meaning, rest))
        })
    }
    let (analysis, rest) = first_word(text, &ANALYSES)?;
    let (side, rest) = match first_word(rest.trim_start_matches(['_', ' ', '-', '{']), &SIDES) {
        Some((side, rest)) => (Some(side), rest.strip_prefix('}').unwrap_or(rest)),
        None => (None, rest.trim_start_matches(['_', '•', '◦', '∘', '○', '●', '°'])),
    };
    let is_whole_word = if side.is_some() { !rest.starts_with(char::is_alphabetic) } else { rest.starts_with('(') };
    is_whole_word.then_some((analysis, side, text.len() - rest.len()))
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
    let mut reader = Tokens::new(&text[..claim.end as usize], claim.start);
    let tokens = std::iter::from_fn(|| Some(reader.bump()).filter(|token| token.kind != TokenKind::EndOfFile));
    let tokens: Vec<_> = tokens.map(|token| (token.kind, token.span)).collect();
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
            // The braces of `LV_{out}` hold no set.
            TokenKind::OpenBrace if !text[..span.start as usize].ends_with('_') => open_sets += 1,
            TokenKind::CloseBrace => open_sets = open_sets.saturating_sub(1),
            TokenKind::Number if is_label => labels.extend(span.of(text).parse().ok().map(|label| (label, span))),
            TokenKind::Name(_) if open_sets > 0 && !is_value => variables.push(span),
            _ => {}
        }
    }
    (labels, variables)
}
