//! Finds the claims in comments, and tells them from prose that only starts like one.

use super::answer::{self, EMPTY_SETS};
use super::heading::{Heading, heading, side_at};
use super::lookalike::lookalike;
use super::mentions::mentions;
use super::tokens::{Tokens, after_line_mark};
use super::{Answer, Claim};
use crate::facts::Side;
use crate::parse::token::{DOUBLE_EQUALS, TokenKind};
use crate::parse::{Syntax, is_line_comment};
use crate::registry::Registry;
use crate::settings::TableOptions;
use crate::syntax::{Label, Problem, Terms};
use crate::text::{Span, line_end, shortened};

/// All the claims of a text, malformed ones too, in text order.
pub fn claims(syntax: &Syntax) -> Vec<Claim> {
    claims_among(syntax, &Registry::of(syntax, &TableOptions::default()))
}

pub fn claims_among(syntax: &Syntax, registry: &Registry) -> Vec<Claim> {
    let (mut claims, mut offset) = (Vec::new(), 0);
    for comment in syntax.claims() {
        if comment.start < offset {
            continue;
        }
        let text = &syntax.text()[..end_of_words(syntax, *comment, registry) as usize];
        offset = comment.start;
        while let Some(skipped) = text[offset as usize..].find(char::is_alphanumeric) {
            let start = offset + skipped as u32;
            let claim = claim_at(text, start, registry).or_else(|| lookalike_at(text, start, registry));
            offset = claim.as_ref().map_or_else(|| next_clause(text, start), |claim| claim.span.end);
            claims.extend(claim);
        }
    }
    claims
}

/// Leaves out a `*/`, and takes in the `//` lines on which a claim goes on.
fn end_of_words(syntax: &Syntax, first: Span, registry: &Registry) -> u32 {
    let (text, comments) = (syntax.text(), syntax.comments());
    if !is_line_comment(first.of(text)) {
        return first.end - 2;
    }
    let goes_on = |pair: &&[Span]| {
        let is_next = Span::new(pair[0].end, pair[1].start).of(text).trim().is_empty();
        let Some(words) = after_line_mark(pair[1].of(text)).filter(|_| is_next).map(str::trim_start) else {
            return false;
        };
        let is_inside_set = pair[0].of(text).trim_end().ends_with([',', '{']) && heading(words, registry).is_none();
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
fn claim_at(text: &str, start: u32, registry: &Registry) -> Option<Claim> {
    let Heading { analysis, mut side, length } = heading(&text[start as usize..], registry)?;
    let name = Span::new(start, start + length as u32);
    let rest_of_line = || rest_of_line(text, name.end);
    let mut tokens = Tokens::new(text, name.end);
    let (mut label, mut heading) = (None, name);
    if let Some((written, closer)) = label_in_brackets(&mut tokens) {
        let mut end = closer.end;
        if let (None, Some((late_side, rest))) = (side, side_at(&text[end as usize..], analysis.direction)) {
            (side, end) = (Some(late_side), (text.len() - rest.len()) as u32);
            tokens = Tokens::new(text, end);
        }
        if [TokenKind::Equals, DOUBLE_EQUALS, TokenKind::Assign].into_iter().any(|equals| tokens.eat(equals).is_some())
        {
            (label, heading) = (Some(written), Span::new(start, end));
        }
    }
    let mut terms = Terms::default();
    let read = match (label, side) {
        (None, None) => return None,
        (None, _) | (_, None) if !tries_to_be_a_claim(rest_of_line().of(text)) => return None,
        (_, None) => {
            let (entry, exit) = (analysis.names.entry(), analysis.names.exit());
            Err(Problem::syntax(name, format!("write `{entry}` for the point before the block, or `{exit}`")))
        }
        (None, _) => {
            let before_set = rest_of_line().of(text).split('{').next().unwrap_or_default();
            let digits = before_set.trim_matches(|character: char| !character.is_ascii_digit());
            let example = format!("{}({}) = {{…}}", name.of(text), digits.parse::<Label>().unwrap_or(3));
            Err(Problem::syntax(name.to(rest_of_line()), format!("write the block's label and `=`, as in `{example}`")))
        }
        (_, Some(Side::Edge(_))) if !analysis.is_about_values() => Err(Problem::syntax(
            name,
            "only a value analysis such as CP has `true` and `false`; write `entry` or `exit`",
        )),
        _ => answer::read(&mut tokens, analysis.notation, registry, &mut terms),
    };
    let (answer, answer_span) = read.unwrap_or_else(|problem| {
        let line = rest_of_line();
        (Answer::Malformed(problem), Span::new(line.start, line.end.max(tokens.previous_end)))
    });
    let span = name.to(answer_span);
    let (labels, variables) = mentions(text, span, analysis.notation);
    let side = side.unwrap_or(Side::Entry);
    Some(Claim { span, heading, analysis, side, label, answer, answer_span, labels, variables, terms })
}

fn lookalike_at(text: &str, start: u32, registry: &Registry) -> Option<Claim> {
    let span = rest_of_line(text, start);
    let found = lookalike(span.of(text), registry)?;
    let heading = Span::new(start, start + found.length as u32);
    let message =
        format!("`{}` is not checked; write it as `{}`", shortened(heading.of(text)), shortened(&found.spelling));
    Some(Claim {
        span,
        heading,
        analysis: found.analysis,
        side: Side::Entry,
        label: None,
        answer: Answer::Malformed(Problem::syntax(heading, message)),
        answer_span: Span::new(heading.end, span.end),
        labels: Vec::new(),
        variables: Vec::new(),
        terms: Terms::default(),
    })
}

fn rest_of_line(text: &str, start: u32) -> Span {
    Span::new(start, start + Span::new(start, line_end(text, start)).of(text).trim_end().len() as u32)
}

/// The label of `(3)`, and the span of its `)`.
fn label_in_brackets(tokens: &mut Tokens) -> Option<((Label, Span), Span)> {
    tokens.eat(TokenKind::OpenParen)?;
    let digits = tokens.eat(TokenKind::Number)?;
    let closer = tokens.eat(TokenKind::CloseParen)?;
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
