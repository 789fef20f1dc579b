//! Completion: the variables and keywords that can stand at the cursor. The editor filters them by what is typed.

use rustc_hash::FxHashSet;

use super::mentions::{Role, all_mentions, tokens_of};
use crate::parse::is_line_comment;
use crate::parse::token::{Token, TokenKind, Word};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

const STATEMENT_WORDS: &[&str] =
    &["if", "while", "skip", "read", "write", "then", "else", "do", "begin", "end", "fi", "od", "done"];
const TEST_WORDS: &[&str] = &["true", "false", "not"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Keyword,
}

/// Variables by name, and then keywords.
pub fn completions(program: &Program, offset: u32) -> Vec<Completion> {
    let Some((wants_variables, keywords)) = expected_at(program, offset) else { return Vec::new() };
    // The word that is being typed is a variable only if it also stands elsewhere.
    let mut mentions = if wants_variables { all_mentions(program) } else { Vec::new() };
    mentions.retain(|mention| mention.role != Role::Claim && !mention.span.touches(Span::at(offset)));
    let names: FxHashSet<_> = mentions.iter().map(|mention| mention.name(program)).collect();
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_unstable();
    let variables =
        names.into_iter().map(|name| Completion { text: name.into_owned(), kind: CompletionKind::Variable });
    variables
        .chain(keywords.iter().map(|word| Completion { text: (*word).to_owned(), kind: CompletionKind::Keyword }))
        .collect()
}

/// Whether a variable fits, and which keywords do. `None` in a comment, a quoted text or a number.
fn expected_at(program: &Program, offset: u32) -> Option<(bool, &'static [&'static str])> {
    let (text, items) = (program.text(), program.items());
    let comments = program.syntax().comments();
    if let Some(comment) = comments[..comments.partition_point(|comment| comment.start < offset)].last() {
        let is_open_ended = is_line_comment(comment.of(text));
        if offset < comment.end + u32::from(is_open_ended) {
            return None;
        }
    }
    let item = items[..items.partition_point(|item| item.span.start < offset)].last();
    let mut before: Vec<Token> = item
        .into_iter()
        .flat_map(|item| tokens_of(program, item))
        .take_while(|token| token.span.start < offset)
        .collect();
    match before.last().filter(|token| offset <= token.span.end) {
        Some(word) if word.span.of(text).starts_with(|first: char| first.is_alphabetic() || first == '_') => {
            before.pop();
        }
        Some(Token {
            kind: TokenKind::Number | TokenKind::Text | TokenKind::UnclosedText | TokenKind::UnclosedComment,
            ..
        }) => return None,
        _ => {}
    }
    let Some(last) = before.last() else { return Some((true, STATEMENT_WORDS)) };
    let has = |kind| before.iter().any(|token| token.kind == kind);
    let is_test = has(TokenKind::If) || has(TokenKind::While);
    let gap = Span::new(last.span.end.min(offset), offset).of(text);
    let wants_operand = match last.kind {
        TokenKind::If | TokenKind::While | TokenKind::Not | TokenKind::Operator(_) | TokenKind::Assign => true,
        TokenKind::Equals | TokenKind::Comma => true,
        TokenKind::OpenParen | TokenKind::OpenBracket => is_test || before.len() > 1,
        TokenKind::Name(Word::Read | Word::Write | Word::Declare) => !gap.contains(LINE_BREAKS),
        _ => false,
    };
    let ends_operand = last.kind.is_operand() || matches!(last.kind, TokenKind::CloseParen | TokenKind::CloseBracket);
    let may_omit_keyword = is_test && last.kind == TokenKind::CloseParen;
    Some(match () {
        () if gap.contains(';') => (true, STATEMENT_WORDS),
        () if wants_operand => (true, if is_test { TEST_WORDS } else { &[] }),
        () if !ends_operand || gap.contains(LINE_BREAKS) || may_omit_keyword => (true, STATEMENT_WORDS),
        () if has(TokenKind::If) => (false, &["then", "and", "or"]),
        () if has(TokenKind::While) => (false, &["do", "and", "or"]),
        () => (false, &["else", "end", "fi", "od", "done"]),
    })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::with_cursor;

    fn check(text: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        let words: Vec<String> = completions(&program, cursor.start).into_iter().map(|found| found.text).collect();
        expected.assert_eq(&words.join(" "));
    }

    #[test]
    fn a_statement_starts_with_a_variable_or_a_keyword() {
        check("$0", expect!["if while skip read write then else do begin end fi od done"]);
        check("int n; b := a; wh$0", expect!["a b n if while skip read write then else do begin end fi od done"]);
        check("b := a\n$0", expect!["a b if while skip read write then else do begin end fi od done"]);
        check("if a > 0 then [$0", expect!["a if while skip read write then else do begin end fi od done"]);
    }

    #[test]
    fn an_operand_is_a_variable() {
        check("total := 1; x := to$0", expect!["total x"]);
        check("a := 1; write a * ($0", expect!["a"]);
        check("a := 1; while $0", expect!["a true false not"]);
    }

    #[test]
    fn only_keywords_follow_an_operand() {
        check("if a > 0 t$0", expect!["then and or"]);
        check("while [a > 0]1 $0", expect!["do and or"]);
        check("if a > 0 then b := a $0", expect!["else end fi od done"]);
    }

    #[test]
    fn there_are_none_in_comments_texts_and_numbers() {
        for text in ["a := 1 // a$0", "a := /* $0 */ 1", "a := 1; write \"a$0", "a := 1$0", "a := 1 /* a$0"] {
            check(text, expect![""]);
        }
    }
}
