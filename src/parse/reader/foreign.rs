//! Looks at a whole item that could not be read, for what gives away a construct of another language, or a jump.

use crate::parse::token::{AND, GREATER, Keyword, MINUS, TIMES, Token, TokenKind, Word};
use crate::syntax::Problem;

const RECORDS: &str = "records are not supported: use one variable for each field, such as `r_fst` and `r_snd`";
const POINTERS: &str = "pointers are not supported: a variable holds an integer, never an address";
const GUARDED_COMMANDS: &str =
    "guarded commands are not supported: write `if b then … else …` or `while b do …`, with `?` for a free choice";

/// `follows_brace` says that a `}` stands just before the item, on its line.
pub fn construct_in(tokens: &[Token], text: &str, follows_brace: bool) -> Option<Problem> {
    use TokenKind::*;
    let kind = |index: usize| tokens.get(index).map_or(EndOfFile, |token| token.kind);
    let touches_next =
        |index: usize| tokens.get(index + 1).is_some_and(|next| next.span.start == tokens[index].span.end);
    let is_guard = matches!(kind(0), If | Do) || (kind(0), kind(1)) == (OpenBracket, CloseBracket);
    tokens.iter().enumerate().find_map(|(index, token)| {
        let before = index.checked_sub(1).map_or(EndOfFile, kind);
        let is_word = |words: &[&str]| words.contains(&token.span.of(text));
        let wants_operand = matches!(
            before,
            EndOfFile
                | Assign
                | Equals
                | OpenParen
                | OpenBracket
                | Operator(_)
                | If
                | While
                | Name(Word::Declare | Word::Write)
        );
        let (message, length) = match (token.kind, kind(index + 1), kind(index + 2)) {
            (MINUS, GREATER, _) if touches_next(index) && is_guard => (GUARDED_COMMANDS, 2),
            (Unknown, ..) if is_word(&["→"]) && is_guard => (GUARDED_COMMANDS, 1),
            (MINUS, GREATER, Name(_)) if touches_next(index) && touches_next(index + 1) => (POINTERS, 2),
            (TIMES | AND, Name(_), _) if wants_operand && touches_next(index) && is_word(&["*", "&"]) => (POINTERS, 2),
            (TIMES, ..) if before == Name(Word::Declare) => (POINTERS, 1),
            (Name(_), Name(_) | Number | OpenParen, _) if before.assigns() && is_word(&["alloc", "malloc", "new"]) => {
                (POINTERS, 1)
            }
            (Name(_), Dot, Name(_))
                if (wants_operand || before == Name(Word::Read)) && touches_next(index) && touches_next(index + 1) =>
            {
                (RECORDS, 3)
            }
            (Name(_), Name(_) | EndOfFile, _) if index == 0 && is_word(&["struct", "record"]) => (RECORDS, 1),
            // `{int fst; int snd} R` and `R := (1, 2)`.
            (Name(Word::Plain), EndOfFile, _) if index == 0 && follows_brace => (RECORDS, 1),
            (OpenParen, ..)
                if before.assigns() && tokens[index..].iter().any(|later| later.kind == Comma) && !has_call(tokens) =>
            {
                (RECORDS, 1)
            }
            _ => return None,
        };
        Some(Problem::unsupported(token.span.to(tokens[index + length - 1].span), message))
    })
}

fn has_call(tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| pair[0].kind.is_name() && pair[1].kind == TokenKind::OpenParen)
}

/// Whether it has a call, the word of a jump, or the start of `goto`, where that is no variable.
pub fn may_jump(tokens: &[Token], text: &str) -> bool {
    let calls = |pair: &[Token]| {
        pair[0].kind == TokenKind::Name(Word::Plain)
            && pair[1].kind == TokenKind::OpenParen
            && pair[0].span.end == pair[1].span.start
    };
    tokens.windows(2).any(calls)
        || tokens.iter().enumerate().any(|(index, token)| {
            let word = token.span.of(text);
            let is_operand = index > 0
                && (tokens[index - 1].kind.assigns() || tokens[index - 1].kind.operator().is_some())
                || tokens.get(index + 1).is_some_and(|next| next.kind.assigns());
            match Keyword::of(word) {
                Some(Keyword::Goto) => true,
                Some(Keyword::Break | Keyword::Continue | Keyword::Halt | Keyword::Return | Keyword::Call) => {
                    !is_operand
                }
                _ => !is_operand && ["go", "got"].iter().any(|start| start.eq_ignore_ascii_case(word)),
            }
        })
}
