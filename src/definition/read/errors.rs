//! Says what a clause lacks, where the grammar only knows that it got stuck.

use super::lexer::{EQUALS, Kind, QUOTES, Token};
use crate::syntax::Problem;
use crate::text::{Span, shortened};

pub const PATTERNS: &str = "`[x := a]`, `[A[i] := a]`, `[read x]`, `[read A[i]]`, `[write a]`, `[skip]`, \
    `[assert b]`, `[assume b]`, `[b]` for a condition and `[_]` for any block";

/// On one line, and in backticks.
pub fn quoted(span: Span, text: &str) -> String {
    format!("`{}`", shortened(&span.of(text).split_whitespace().take(50).collect::<Vec<_>>().join(" ")))
}

pub fn unknown_clause(word: Span, text: &str) -> Problem {
    let advice = match word.of(text).to_lowercase().as_str() {
        "init" | "initial" | "iota" | "ι" | "boundary" | "entry" | "exit" | "extremal" | "end" | "start" => {
            "the boundary is `start = …`, also in a backward analysis"
        }
        "universe" | "domain" | "lattice" | "top" | "all" | "fact" | "facts" => "the set of all facts is `facts = …`",
        "join" | "meet" | "combine" => "the join follows from `may` or `must`",
        "forward" | "backward" | "may" | "must" => "the direction and `may` or `must` come once, after the name",
        _ => "a rule starts with `kill`, `gen`, `f`, `start` or `facts`, and a note with `//`",
    };
    Problem::syntax(word, format!("{} starts no rule: {advice}", quoted(word, text)))
}

/// The tokens start with the clause's `=`, and `at` is past it.
pub fn stuck(tokens: &[Token], at: usize, text: &str) -> Problem {
    let (before, found) = (&tokens[..at.min(tokens.len())], tokens.get(at));
    let previous = before[before.len() - 1];
    if let Some((span, advice)) = found.and_then(|found| Some((found.span, advice(found.span.of(text), previous)?))) {
        return Problem::syntax(span, format!("{} cannot stand here: {advice}", quoted(span, text)));
    }
    let opener = innermost_open(before);
    let expected = match opener.map(|opener| opener.kind) {
        _ if before.len() == 1 && previous.kind == EQUALS => "a set, such as `{x}` or `{}`".to_owned(),
        _ if !previous.kind.ends_operand() => format!("something after {}", quoted(previous.span, text)),
        Some(Kind::If) => "`then`".to_owned(),
        Some(Kind::Then) => "`else` and the set for the other case".to_owned(),
        Some(Kind::Open('{')) => "`}` to close the set".to_owned(),
        Some(_) => "`)`".to_owned(),
        None => "an operator such as `union`, or the next rule".to_owned(),
    };
    match found {
        Some(found) => {
            Problem::syntax(found.span, format!("expected {expected}, but found {}", quoted(found.span, text)))
        }
        None => {
            let place = opener.filter(|_| previous.kind.ends_operand()).unwrap_or(previous);
            Problem::syntax(place.span, format!("expected {expected}, but the rule ends"))
        }
    }
}

/// For what other notations write.
fn advice(found: &str, previous: Token) -> Option<&'static str> {
    Some(match found {
        "+" => "sets are joined by `union` or `∪`, and an expression gets its name in the pattern",
        "U" | "u" | "cup" | "⊔" if previous.kind.ends_operand() => "write `union` or `∪`",
        "-" | "−" | "/" => "write `\\` to take one set from another",
        "&" | "⊓" => "write `intersect` or `∩` for sets, and `and` for conditions",
        "×" | "*" => "write a product as `{(y, k) | y in Var, k in Lab}`",
        "⊂" | "<" | "⊑" | "⊇" | "⊃" | ">" => "compare sets with `subset` or `⊆`, the smaller one first",
        "∀" | "∃" => "compare a set with `{}` instead, as in `FV(a) ∩ S != {}`",
        "[" => "a set is written in `{ }`",
        "'" => "a word stands in double quotes",
        _ if found.trim_matches(QUOTES).is_empty() && found.chars().count() == 1 => "this word has no closing quote",
        _ => return None,
    })
}

/// The last bracket, `if` or `then` that still waits for its partner.
fn innermost_open(tokens: &[Token]) -> Option<Token> {
    let mut open = Vec::new();
    for token in tokens {
        if matches!(token.kind, Kind::Close(_) | Kind::Then | Kind::Else) {
            open.pop();
        }
        if matches!(token.kind, Kind::Open(_) | Kind::If | Kind::Then) {
            open.push(*token);
        }
    }
    open.pop()
}
