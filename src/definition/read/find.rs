//! Finds the definitions among the comments, and tells them from prose that only starts like one.

use super::clauses::starts_clause;
use super::lexer::{Kind, Token, tokens};
use crate::parse::{Syntax, comment_words, is_line_comment};
use crate::text::{LINE_BREAKS, Span};

pub const KEYWORD: &str = "analysis";

/// What starts with `analysis NAME`. It may yet be prose.
pub struct Candidate {
    /// From `analysis` to the end of its last line.
    pub span: Span,
    pub name: Span,
    pub title: Span,
    /// From the direction on.
    pub tokens: Vec<Token>,
}

/// In text order.
pub fn candidates(syntax: &Syntax) -> impl Iterator<Item = Candidate> {
    let text = syntax.text();
    syntax.definition_comments().iter().flat_map(move |comment| {
        let lines =
            if is_line_comment(comment.of(text)) { run_of_lines(syntax, *comment) } else { lines(text, *comment) };
        let sections = lines.chunk_by(|_, next| !starts_definition(next.of(text)));
        sections.filter_map(|section| candidate(text, section)).collect::<Vec<_>>()
    })
}

impl Candidate {
    pub fn keyword(&self) -> Span {
        Span::new(self.span.start, self.span.start + KEYWORD.len() as u32)
    }

    /// `analysis runs backward over the loop` is none, although it starts as the notation says.
    pub fn is_definition(&self, text: &str) -> bool {
        let word = |index: usize| self.tokens.get(index).map_or("", |token| token.span.of(text));
        let has_modality = is_modality(word(1));
        let has_rule = (1..self.tokens.len()).any(|index| starts_clause(&self.tokens[index..], text));
        if !is_direction(word(0)) {
            let lower = |index: usize| word(index).to_lowercase();
            let is_misspelt = ["fo", "ba"].iter().any(|start| lower(0).starts_with(start)) && is_modality(&lower(1));
            let has_longer_name = is_direction(word(1)) && is_modality(word(2));
            return has_rule && (is_misspelt || has_longer_name || is_modality(word(0)));
        }
        let rest_of_line: Vec<_> =
            self.tokens[1..].iter().take_while(|token| !token.starts_line).filter(|it| it.kind != Kind::Note).collect();
        let is_set_apart = self.tokens[0].starts_line || self.name.of(text).starts_with(char::is_uppercase);
        has_rule
            || match rest_of_line[..] {
                [] => is_set_apart,
                [only] => has_modality || self.tokens[0].starts_line && only.span.of(text).starts_with('m'),
                [_, _, _, ..] if rest_of_line.iter().all(|token| token.kind == Kind::Name) => false,
                _ => has_modality && is_set_apart && self.title.is_empty(),
            }
    }
}

fn is_direction(word: &str) -> bool {
    matches!(word, "forward" | "backward")
}

fn is_modality(word: &str) -> bool {
    matches!(word, "may" | "must")
}

fn starts_definition(line: &str) -> bool {
    line.trim_start().strip_prefix(KEYWORD).is_some_and(|rest| rest.starts_with([' ', '\t']))
}

/// The words of each line of a `/* */` comment.
fn lines(text: &str, comment: Span) -> Vec<Span> {
    let (mut start, mut lines) = (comment.start + 2, Vec::new());
    for line in Span::new(start, comment.end - 2).of(text).split(LINE_BREAKS) {
        let end = start + line.len() as u32;
        lines.push(Span::new(end - line.trim_start().trim_start_matches('*').len() as u32, end));
        start = end + 1;
    }
    lines
}

/// The words of a line comment and of those directly below it, up to the next definition.
fn run_of_lines(syntax: &Syntax, first: Span) -> Vec<Span> {
    let (text, comments) = (syntax.text(), syntax.comments());
    let words = |comment: Span| Span::new(comment.end - comment_words(comment.of(text)).len() as u32, comment.end);
    let mut lines = vec![words(first)];
    for pair in comments[comments.partition_point(|comment| comment.start < first.start)..].windows(2) {
        let gap = Span::new(pair[0].end, pair[1].start).of(text).trim_matches([' ', '\t']);
        let is_next_line = matches!(gap, "\n" | "\r\n" | "\r") && is_line_comment(pair[1].of(text));
        if !is_next_line || starts_definition(words(pair[1]).of(text)) {
            break;
        }
        lines.push(words(pair[1]));
    }
    lines
}

fn candidate(text: &str, lines: &[Span]) -> Option<Candidate> {
    let (first, others) = lines.split_first().filter(|(first, _)| starts_definition(first.of(text)))?;
    let after_rules = others.iter().rposition(|line| starts_rule(line.of(text))).map_or(0, |last| last + 1);
    let rest = others[after_rules..].iter().take_while(|line| !is_something_else(line.of(text)));
    let others = &others[..after_rules + rest.count()];
    let from = |rest: &str| Span::new(first.end - rest.len() as u32, first.end);
    let start_of = |rest: &str, length: usize| Span::new(from(rest).start, from(&rest[length..]).start);

    let header = first.of(text).trim_start();
    let from_name = header[KEYWORD.len()..].trim_start();
    let name_length = from_name.find(|next: char| next.is_whitespace() || next == ':').unwrap_or(from_name.len());
    let mut rest = from_name[name_length..].trim_start();
    let mut title = Span::at(from(rest).start);
    if let Some(after_colon) = rest.strip_prefix(':').map(str::trim_start) {
        let next_word = others.iter().find_map(|line| line.of(text).split_whitespace().next());
        let length = if next_word.is_some_and(is_direction) { after_colon.len() } else { title_length(after_colon) };
        (title, rest) = (start_of(after_colon, after_colon[..length].trim_end().len()), &after_colon[length..]);
    }
    (name_length > 0).then(|| Candidate {
        span: from(header).to(*others.last().unwrap_or(first)),
        name: start_of(from_name, name_length),
        title,
        tokens: tokens(text, from(rest), others),
    })
}

/// Up to a `forward may` or the like on the same line.
fn title_length(line: &str) -> usize {
    let starts = ["forward", "backward"].into_iter().flat_map(|direction| line.match_indices(direction));
    let has_modality = |(at, word): &(usize, &str)| {
        let after = line[at + word.len()..].trim_start();
        after.starts_with("may") || after.starts_with("must")
    };
    starts.filter(has_modality).map(|(at, _)| at).max().unwrap_or(line.len())
}

fn starts_rule(line: &str) -> bool {
    let line: String = line.chars().filter(|next| !next.is_whitespace()).take("kill([".len()).collect();
    ["kill([", "gen([", "f([", "start=", "facts="].iter().any(|start| line.starts_with(start))
}

/// A claim or the options line, which may follow a definition without a gap.
fn is_something_else(line: &str) -> bool {
    let line = line.trim_start();
    let (word, rest) = line.split_at(line.find(['(', '=', ':', ' ']).unwrap_or(line.len()));
    let after_label = rest
        .strip_prefix('(')
        .and_then(|rest| rest.split_once(')'))
        .filter(|(label, _)| !label.is_empty() && label.trim().bytes().all(|digit| digit.is_ascii_digit()));
    match word {
        "while-analyzer" => true,
        "flow" | "final" => rest.trim_start().starts_with('='),
        // With a set, it is meant as the boundary.
        "init" => {
            rest.trim_start().starts_with('=')
                && rest.contains(|next: char| next.is_ascii_digit() || next == '?')
                && !rest.contains('{')
        }
        "kill" | "gen" | "f" => false,
        _ => word.starts_with(char::is_alphabetic) && after_label.is_some_and(|(_, rest)| rest.contains('=')),
    }
}
