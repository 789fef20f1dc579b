//! Finds the claims in comments, and tells them from prose that only starts like one.

use std::rc::Rc;

use super::answer::{self, EMPTY_SETS};
use super::heading::{Heading, after_word, column_at, heading};
use super::lookalike::lookalike;
use super::mentions::{mentions, numbers};
use super::tokens::{Tokens, after_line_mark};
use super::{Answer, Claim, Column, Question, WHY, graph};
use crate::facts::Side;
use crate::framework::Descriptor;
use crate::parse::token::{DOUBLE_EQUALS, TokenKind};
use crate::parse::{Syntax, is_line_comment};
use crate::registry::Registry;
use crate::settings::{OptionsLine, TableOptions};
use crate::syntax::{Label, Problem, Terms};
use crate::text::{Span, line_end, shortened};

/// What claims can be about.
pub struct Vocabulary {
    pub registry: Registry,
    /// Only then are `init`, `final` and `flow` claims, since prose can look like them.
    pub is_exercise: bool,
}

impl Vocabulary {
    pub fn of(syntax: &Syntax, options: &TableOptions) -> Vocabulary {
        Vocabulary { registry: Registry::of(syntax, options), is_exercise: OptionsLine::of(syntax).is_exercise }
    }
}

/// All the claims of a text, malformed ones too, in text order.
pub fn claims(syntax: &Syntax) -> Vec<Claim> {
    claims_among(syntax, &Vocabulary::of(syntax, &TableOptions::default()))
}

pub fn claims_among(syntax: &Syntax, Vocabulary { registry, is_exercise }: &Vocabulary) -> Vec<Claim> {
    let (mut claims, mut offset) = (Vec::new(), 0);
    // The vocabulary may be that of another text.
    let (own_definitions, mut latest_analysis) = (Registry::of_text(syntax), None);
    for comment in syntax.claims() {
        if comment.start < offset {
            continue;
        }
        let text = &syntax.text()[..end_of_words(syntax, *comment, registry) as usize];
        offset = comment.start;
        while let Some(start) = next_word(text, offset, &own_definitions) {
            let claim = claim_at(text, start, registry)
                .or_else(|| is_exercise.then(|| graph_claim_at(text, start)).flatten())
                .or_else(|| lookalike_at(text, start, registry, latest_analysis.as_deref()));
            offset = claim.as_ref().map_or_else(|| next_clause(text, start), |claim| claim.span.end);
            latest_analysis = claim.as_ref().and_then(Claim::analysis).cloned().or(latest_analysis);
            claims.extend(claim);
        }
    }
    claims
}

/// Passes over the definitions of analyses, whose rules can look like claims.
fn next_word(text: &str, mut offset: u32, registry: &Registry) -> Option<u32> {
    loop {
        let start = offset + text.get(offset as usize..)?.find(char::is_alphanumeric)? as u32;
        match registry.definition_at(start) {
            Some(defined) => offset = defined.source.span.end + 1,
            None => return Some(start),
        }
    }
}

impl Claim {
    pub fn analysis(&self) -> Option<&Rc<Descriptor>> {
        self.question.as_ref()?.analysis()
    }

    /// As yet without a question, labels or variables.
    fn new(text: &str, heading: Span, (answer, answer_span): (Answer, Span)) -> Claim {
        let after_answer = text[answer_span.end as usize..].trim_start_matches([' ', '\t', ',', ';', '.', '-']);
        let after_why = after_word(after_answer, WHY);
        Claim {
            span: Span::new(heading.start, after_why.map_or(answer_span.end, |rest| (text.len() - rest.len()) as u32)),
            heading,
            question: None,
            label_span: heading,
            asks_why: after_why.is_some(),
            is_left_empty: text[heading.end as usize..answer_span.end as usize].trim() == "=",
            answer,
            answer_span,
            labels: Vec::new(),
            variables: Vec::new(),
            terms: Terms::default(),
        }
    }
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
        let is_before_set =
            pair[0].of(text).trim_end().ends_with('=') && (words.starts_with('{') || words.starts_with(EMPTY_SETS));
        is_inside_set || is_before_set || words.starts_with('}') || words.starts_with('=') && !words.starts_with("==")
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
    let Heading { analysis, mut column, length } = heading(&text[start as usize..], registry)?;
    let name = Span::new(start, start + length as u32);
    let rest_of_line = || rest_of_line(text, name.end);
    let mut tokens = Tokens::new(text, name.end);
    let (mut label, mut heading, mut has_equals) = (None, name, false);
    if let Some((written, closer)) = label_in_brackets(&mut tokens) {
        let mut end = closer.end;
        if let (None, Some((late_column, rest))) = (column, column_at(&text[end as usize..], analysis.direction)) {
            (column, end) = (Some(late_column), (text.len() - rest.len()) as u32);
            tokens = Tokens::new(text, end);
        }
        (label, heading, has_equals) = (Some(written), Span::new(start, end), eat_equals(&mut tokens));
    }
    let mut terms = Terms::default();
    let read = match (has_equals, column) {
        (false, None) => return None,
        // `the sign in {-, +}` is prose.
        (false, _) if name.of(text).contains(' ') && rest_of_line().of(text).trim_start().starts_with('{') => {
            return None;
        }
        (false, _) | (_, None) if !tries_to_be_a_claim(rest_of_line().of(text)) => return None,
        (true, None) => {
            let (entry, exit) = (analysis.names.entry(), analysis.names.exit());
            Err(Problem::syntax(name, format!("write `{entry}` for the point before the block, or `{exit}`")))
        }
        (false, Some(_)) => {
            let before_set = rest_of_line().of(text).split('{').next().unwrap_or_default();
            let digits = before_set.trim_matches(|character: char| !character.is_ascii_digit());
            let example = format!("{}({}) = {{…}}", name.of(text), digits.parse::<Label>().unwrap_or(3));
            Err(Problem::syntax(name.to(rest_of_line()), format!("write the block's label and `=`, as in `{example}`")))
        }
        (true, Some(Column::Facts(Side::Edge(_)))) if !analysis.is_about_values() => Err(Problem::syntax(
            name,
            "only a value analysis such as CP has `true` and `false`; write `entry` or `exit`",
        )),
        (true, Some(_)) => answer::read(&mut tokens, analysis.notation, registry, &mut terms),
    };
    let claim = Claim::new(text, heading, or_malformed(read, name, &tokens));
    let (labels, variables) = mentions(text, name.to(claim.answer_span), analysis.notation);
    let question = column.zip(label).map(|(column, (label, _))| Question::Cell(analysis, column, label));
    Some(Claim { question, label_span: label.map_or(heading, |(_, span)| span), labels, variables, terms, ..claim })
}

fn graph_claim_at(text: &str, start: u32) -> Option<Claim> {
    let (part, rest) = graph::heading(&text[start as usize..])?;
    let heading = Span::new(start, (text.len() - rest.len()) as u32);
    let mut tokens = Tokens::new(text, heading.end);
    let read = eat_equals(&mut tokens).then(|| graph::read(&mut tokens, part))?;
    let claim = Claim::new(text, heading, or_malformed(read, heading, &tokens));
    Some(Claim { question: Some(Question::Graph(part)), labels: numbers(text, claim.answer_span), ..claim })
}

fn lookalike_at(text: &str, start: u32, registry: &Registry, latest: Option<&Descriptor>) -> Option<Claim> {
    let span = rest_of_line(text, start);
    let found = lookalike(span.of(text), registry, latest)?;
    let heading = Span::new(start, start + found.length as u32);
    let spelling = shortened(&found.spelling);
    let message = match found.unknown_name {
        Some(name) => format!("no analysis is named `{name}`, so it is never checked; write a name as in `{spelling}`"),
        None => format!("write it as `{spelling}`, or it is never checked"),
    };
    let answer = Answer::Malformed(Problem::syntax(heading, message));
    Some(Claim::new(text, heading, (answer, Span::new(heading.end, span.end))))
}

fn eat_equals(tokens: &mut Tokens) -> bool {
    [TokenKind::Equals, DOUBLE_EQUALS, TokenKind::Assign].into_iter().any(|equals| tokens.eat(equals).is_some())
}

/// An answer that cannot be read takes the rest of its line.
fn or_malformed(read: Result<(Answer, Span), Problem>, name: Span, tokens: &Tokens) -> (Answer, Span) {
    read.unwrap_or_else(|problem| {
        let line = rest_of_line(tokens.text, name.end);
        (Answer::Malformed(problem), Span::new(line.start, line.end.max(tokens.previous_end)))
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
