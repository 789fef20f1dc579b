//! Cuts a definition into clauses, and reads each on its own, so that one mistake does not hide the next.

use super::errors::{PATTERNS, stuck, unknown_clause};
use super::grammar::{Expr, Pattern, StuckAt, parse_expression, parse_pattern};
use super::lexer::{EQUALS, Kind, Token};
use crate::syntax::Problem;
use crate::text::Span;

/// Reading and evaluating recurse this deeply.
const DEEPEST: usize = 100;
const MOST_OPERATORS: usize = 500;

pub struct Clause {
    pub head: Head,
    /// `start` or `gen([read x]l)`.
    pub head_span: Span,
    /// `None` for `start` and `facts`.
    pub pattern: Option<Pattern>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Start,
    Facts,
    Kill,
    Gen,
    Function,
}

impl Head {
    pub fn named(word: &str) -> Option<Head> {
        Some(match word {
            "start" => Head::Start,
            "facts" => Head::Facts,
            "kill" => Head::Kill,
            "gen" => Head::Gen,
            "f" => Head::Function,
            _ => return None,
        })
    }

    pub fn has_pattern(self) -> bool {
        matches!(self, Head::Kill | Head::Gen | Head::Function)
    }
}

/// `start =`, or `gen([`.
pub fn starts_clause(tokens: &[Token], text: &str) -> bool {
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    tokens.first().and_then(|first| Head::named(first.span.of(text))).is_some_and(|head| match head.has_pattern() {
        true => kind(1) == Some(Kind::Open('(')) && kind(2) == Some(Kind::Open('[')),
        false => kind(1) == Some(EQUALS),
    })
}

/// No expression has a name directly after an operand, so there a new clause starts, perhaps a misspelt one.
pub fn split<'a>(tokens: &'a [Token], text: &str) -> Vec<&'a [Token]> {
    let (mut clauses, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (index, token) in tokens.iter().enumerate() {
        let follows_operand = index > 0 && tokens[index - 1].kind.ends_operand();
        let is_known = starts_clause(&tokens[index..], text);
        let is_on_its_own = token.starts_line && token.kind == Kind::Name && follows_operand && depth == 0;
        if token.kind == Kind::Semicolon && depth == 0 {
            clauses.push(&tokens[start..index]);
            start = index + 1;
        } else if is_known && (token.starts_line || follows_operand) || is_on_its_own {
            clauses.push(&tokens[start..index]);
            (start, depth) = (index, 0);
        }
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    clauses.push(&tokens[start..]);
    clauses.retain(|clause| !clause.is_empty());
    clauses
}

/// There is at least one token.
pub fn read(tokens: &[Token], text: &str) -> Result<Clause, Problem> {
    let (word, whole) = (tokens[0].span, tokens[0].span.to(tokens[tokens.len() - 1].span));
    let head = Head::named(word.of(text)).ok_or_else(|| unknown_clause(word, text))?;
    check_size(tokens, whole)?;
    let mut head_length = 1;
    let mut pattern = None;
    if head.has_pattern() {
        head_length = tokens.iter().position(|token| token.kind == Kind::Close('(')).map_or(tokens.len(), |at| at + 1);
        pattern = Some(parse_pattern(&tokens[1..head_length], text).map_err(|StuckAt(at)| {
            let message =
                format!("expected a block such as `{}([x := a]l)`; the patterns are {PATTERNS}", word.of(text));
            Problem::syntax(tokens[1..head_length].get(at).map_or(whole, |token| token.span), message)
        })?);
    }
    let head_span = word.to(tokens[head_length - 1].span);
    let [equals, value @ ..] = &tokens[head_length..] else {
        return Err(Problem::syntax(head_span, "expected `=` and a set after this"));
    };
    if equals.kind != EQUALS {
        return Err(Problem::syntax(equals.span, "expected `=` and a set here"));
    }
    let value = parse_expression(value).map_err(|StuckAt(at)| stuck(&tokens[head_length..], at + 1, text))?;
    Ok(Clause { head, head_span, pattern, value })
}

fn check_size(tokens: &[Token], whole: Span) -> Result<(), Problem> {
    let (mut brackets, mut prefixes, mut operators) = (0_usize, 0, 0);
    for token in tokens {
        match token.kind {
            Kind::Open(_) => brackets += 1,
            Kind::Close(_) => brackets = brackets.saturating_sub(1),
            Kind::If | Kind::Not => prefixes += 1,
            Kind::Operator(_) => operators += 1,
            _ => {}
        }
        if brackets + prefixes > DEEPEST {
            return Err(Problem::limit(
                token.span,
                format!("this is nested deeper than the limit of {DEEPEST} levels"),
            ));
        } else if operators > MOST_OPERATORS {
            return Err(Problem::limit(
                whole,
                format!("this rule has more than the limit of {MOST_OPERATORS} operators"),
            ));
        }
    }
    Ok(())
}
