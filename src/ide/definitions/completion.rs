//! The words that can stand at the cursor in a definition.

use std::collections::BTreeSet;

use super::vocabulary::{Class, ENTRIES};
use crate::definition::{Kind, Token, candidates};
use crate::ide::completion::{Completion, CompletionKind};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

const PATTERNS: [&str; 7] = ["[x := a]l", "[A[i] := a]l", "[read x]l", "[write a]l", "[b]l", "[skip]l", "[_]l"];

/// `None` outside a definition. One that has only its name so far counts, from the next line on.
pub fn completions(program: &Program, offset: u32) -> Option<Vec<Completion>> {
    let text = program.text();
    let candidate = candidates(program.syntax()).find(|candidate| candidate.span.touches(Span::at(offset)))?;
    let mut before = &candidate.tokens[..candidate.tokens.partition_point(|token| token.span.start < offset)];
    match before.last().filter(|last| offset <= last.span.end) {
        Some(Token { kind: Kind::Note | Kind::Number | Kind::Word, .. }) => return None,
        Some(typed) if typed.span.of(text).starts_with(char::is_alphabetic) => before = &before[..before.len() - 1],
        _ => {}
    }
    let before: Vec<Token> = before.iter().copied().filter(|token| token.kind != Kind::Note).collect();
    let header = candidate.keyword().to(candidate.title);
    let gap = Span::new(before.last().map_or(header, |last| last.span).end.min(offset), offset);
    let starts_line = gap.of(text).contains(LINE_BREAKS);
    let word = |token: &Token| token.span.of(text);
    let in_class = |token: &Token, class| ENTRIES.iter().any(|entry| entry.class == class && entry.word == word(token));
    match before[..] {
        [] if starts_line => return Some(words(&[Class::Direction]).collect()),
        [direction] if in_class(&direction, Class::Direction) => return Some(words(&[Class::Modality]).collect()),
        [_, _, ..] if candidate.is_definition(text) => {}
        _ => return None,
    }
    let opens_clause = |pair: &[Token]| in_class(&pair[0], Class::Clause) && matches!(word(&pair[1]), "(" | "=");
    let Some(clause) = before.windows(2).rposition(opens_clause).map(|start| &before[start..]) else {
        return Some(words(&[Class::Clause]).collect());
    };
    let last = clause[clause.len() - 1];
    let opened = |wanted: fn(Kind) -> bool| clause.iter().filter(|token| wanted(token.kind)).count();
    let is_closed = opened(|kind| matches!(kind, Kind::Open(_))) <= opened(|kind| matches!(kind, Kind::Close(_)));
    Some(match last.kind {
        Kind::Open('(') if clause.len() == 2 => {
            PATTERNS.map(|pattern| Completion { text: pattern.to_owned(), kind: CompletionKind::Keyword }).into()
        }
        Kind::Open('[') if clause.len() == 3 => words(&[Class::Statement]).collect(),
        _ if !clause.iter().any(|token| word(token) == "=") => Vec::new(),
        Kind::Semicolon => words(&[Class::Clause]).collect(),
        kind if kind.ends_operand() && starts_line && is_closed => words(&[Class::Clause, Class::Infix]).collect(),
        kind if kind.ends_operand() => words(&[Class::Infix]).collect(),
        _ => {
            let is_own = |token: &&Token| token.kind == Kind::Name && !ENTRIES.iter().any(|it| it.word == word(token));
            let names: BTreeSet<&str> = clause.iter().filter(is_own).map(word).filter(|name| *name != "_").collect();
            let names =
                names.into_iter().map(|name| Completion { text: name.to_owned(), kind: CompletionKind::Variable });
            let fits = |found: &Completion| found.text != "S" || word(&clause[0]) == "f";
            names.chain(words(&[Class::Set, Class::Prefix]).filter(fits)).collect()
        }
    })
}

fn words(classes: &[Class]) -> impl Iterator<Item = Completion> {
    ENTRIES.iter().filter(|entry| classes.contains(&entry.class)).map(|entry| Completion {
        text: entry.word.to_owned(),
        kind: if entry.class == Class::Set { CompletionKind::Procedure } else { CompletionKind::Keyword },
    })
}
