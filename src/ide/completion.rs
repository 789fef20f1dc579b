//! Completion: the names and keywords that can stand at the cursor. The editor filters them by what is typed.

use std::borrow::Cow;
use std::collections::BTreeSet;

use self::CompletionKind::{Procedure, Target, Variable};
use super::mentions::{Role, all_mentions};
use crate::parse::is_line_comment;
use crate::parse::token::{Keyword, Token, TokenKind, Word};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

const STATEMENT_WORDS: &[&str] = &[
    "if", "while", "skip", "read", "write", "then", "else", "do", "begin", "end", "fi", "od", "done", "repeat",
    "until", "goto", "break", "continue", "halt", "return", "assert", "assume", "proc", "call",
];
const TEST_WORDS: &[&str] = &["true", "false", "not"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Procedure,
    Target,
    Keyword,
}

/// The kinds of name that fit somewhere, and the keywords.
type Expected = (&'static [CompletionKind], &'static [&'static str]);

const STATEMENT: Expected = (&[Variable, Procedure], STATEMENT_WORDS);

/// The names of each kind in order, and then keywords.
pub fn completions(program: &Program, offset: u32) -> Vec<Completion> {
    let Some((kinds, keywords)) = expected_at(program, offset) else {
        return super::definitions::completions(program, offset).unwrap_or_default();
    };
    let mut found = Vec::new();
    for kind in kinds {
        found.extend(
            names(program, *kind, offset).into_iter().map(|name| Completion { text: name.into_owned(), kind: *kind }),
        );
    }
    found.extend(keywords.iter().map(|word| Completion { text: (*word).to_owned(), kind: CompletionKind::Keyword }));
    found
}

fn names(program: &Program, kind: CompletionKind, offset: u32) -> BTreeSet<Cow<'_, str>> {
    let (syntax, scope) = (program.syntax(), scope_at(program, offset));
    match kind {
        Variable => {
            // The word that is being typed is a variable only if it also stands elsewhere.
            let mut mentions = all_mentions(program);
            mentions.retain(|mention| mention.role != Role::Claim && !mention.span.touches(Span::at(offset)));
            let identities = mentions.iter().map(|mention| mention.identity(program));
            identities.filter(|(_, owner)| owner.is_none() || *owner == scope).map(|(name, _)| name).collect()
        }
        Procedure => syntax.procedures().all.iter().map(|procedure| procedure.name.as_str().into()).collect(),
        Target => {
            let targets = syntax.jumps().targets.iter().filter(|target| syntax.scope_of_target(target.item) == scope);
            targets.map(|target| target.span.of(syntax.text()).into()).collect()
        }
        CompletionKind::Keyword => BTreeSet::new(),
    }
}

/// The procedure that has the item before the cursor, unless that item closes it.
fn scope_at(program: &Program, offset: u32) -> Option<usize> {
    let (items, procedures) = (program.items(), program.syntax().procedures());
    let before = items.partition_point(|item| item.span.start < offset).checked_sub(1)?;
    let is_closed =
        |scope: &usize| procedures.all[*scope].items.end == before + 1 && items[before].shape.kind.is_terminator();
    procedures.around(before).filter(|scope| !is_closed(scope))
}

/// `None` in a comment, a quoted text or a number.
fn expected_at(program: &Program, offset: u32) -> Option<Expected> {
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
        .flat_map(|item| program.syntax().tokens(item.span))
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
    if let Some(colon) = item.and_then(|item| program.syntax().prefixes(item).last()).map(|[_, colon]| colon) {
        before.retain(|token| token.span.start >= colon.span.end);
    }
    let gap = before.last().map_or("", |last| Span::new(last.span.end.min(offset), offset).of(text));
    Some(if gap.contains(';') { STATEMENT } else { expected_after(&before, gap.contains(LINE_BREAKS), text) })
}

/// `before` are the tokens of the item so far.
fn expected_after(before: &[Token], is_on_new_line: bool, text: &str) -> Expected {
    let Some(last) = before.last() else { return STATEMENT };
    let has = |kind| before.iter().any(|token| token.kind == kind);
    let keyword_of = |token: &Token| {
        Keyword::of(token.span.of(text)).filter(|_| !before.iter().any(|token| token.kind == TokenKind::Assign))
    };
    let first = before.iter().find(|token| token.kind != TokenKind::OpenBracket);
    let leader = first.and_then(keyword_of);
    let is_test = has(TokenKind::If)
        || has(TokenKind::While)
        || matches!(leader, Some(Keyword::Until | Keyword::Assert | Keyword::Assume));
    let operand: Expected = (&[Variable], if is_test { TEST_WORDS } else { &[] });
    let ends_operand = last.kind.is_operand() || matches!(last.kind, TokenKind::CloseParen | TokenKind::CloseBracket);
    match (last.kind, leader.filter(|_| first == Some(last))) {
        _ if is_on_new_line && leader.is_some() && ends_operand => STATEMENT,
        (TokenKind::OpenParen | TokenKind::Comma, _) if leader == Some(Keyword::Procedure) => (&[], &["val", "res"]),
        (TokenKind::CloseParen, _) if leader == Some(Keyword::Procedure) => (&[], &["is"]),
        (_, _) if leader == Some(Keyword::Procedure) => {
            if last.span.of(text).eq_ignore_ascii_case("is") {
                STATEMENT
            } else {
                (&[], &[])
            }
        }
        _ if keyword_of(last) == Some(Keyword::Goto) && !is_on_new_line => (&[Target], &[]),
        (_, Some(Keyword::Call)) => (&[Procedure], &[]),
        (_, Some(Keyword::Repeat)) => STATEMENT,
        (_, Some(Keyword::Until | Keyword::Assert | Keyword::Assume)) => operand,
        (TokenKind::Assign | TokenKind::Equals, _) | (_, Some(Keyword::Return)) if !is_test => {
            (&[Variable, Procedure], &[])
        }
        (TokenKind::If | TokenKind::While | TokenKind::Not | TokenKind::Operator(_), _) => operand,
        (TokenKind::Assign | TokenKind::Equals | TokenKind::Comma, _) => operand,
        (TokenKind::OpenParen | TokenKind::OpenBracket, _) if is_test || before.len() > 1 => operand,
        (TokenKind::Name(Word::Read | Word::Write | Word::Declare), _) if !is_on_new_line => operand,
        // After parentheses, `then` and `do` may be left out.
        _ if !ends_operand || is_on_new_line || is_test && last.kind == TokenKind::CloseParen => STATEMENT,
        _ if has(TokenKind::If) => (&[], &["then", "and", "or", "goto"]),
        _ if has(TokenKind::While) => (&[], &["do", "and", "or"]),
        _ if is_test => (&[], &["and", "or"]),
        _ => (&[], &["else", "end", "fi", "od", "done", "until"]),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::with_cursor;

    fn check(text: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        let words: Vec<String> = completions(&program, cursor.start).into_iter().map(|found| found.text).collect();
        expected.assert_eq(&words.join(" ").replace(&STATEMENT_WORDS.join(" "), "STATEMENT_WORDS"));
    }

    #[test]
    fn a_statement_starts_with_a_variable_or_a_keyword() {
        check("$0", expect!["STATEMENT_WORDS"]);
        check("int n; b := a; wh$0", expect!["a b n STATEMENT_WORDS"]);
        check("b := a\n$0", expect!["a b STATEMENT_WORDS"]);
        check("if a > 0 then [$0", expect!["a STATEMENT_WORDS"]);
    }

    #[test]
    fn an_operand_is_a_variable() {
        check("total := 1; x := to$0", expect!["total x"]);
        check("a := 1; write a * ($0", expect!["a"]);
        check("a := 1; while $0", expect!["a true false not"]);
    }

    #[test]
    fn only_keywords_follow_an_operand() {
        check("if a > 0 t$0", expect!["then and or goto"]);
        check("while [a > 0]1 $0", expect!["do and or"]);
        check("if a > 0 then b := a $0", expect!["else end fi od done until"]);
    }

    #[test]
    fn jumps_and_calls_get_their_own_names() {
        let start = "proc p(val a) is In: skip end; Top: g := 1; ";
        check(&format!("{start}goto $0"), expect!["Top"]);
        check(&format!("{start}if g > 0 goto T$0"), expect!["Top"]);
        check(&format!("{start}call $0"), expect!["p"]);
        check(&format!("{start}L: $0"), expect!["g p STATEMENT_WORDS"]);
        check(&format!("{start}assert $0"), expect!["g true false not"]);
        check("proc p(val a) is write $0; end; proc q(val b) is skip end; g := 1", expect!["a g"]);
        check("proc p(val a, $0", expect!["val res"]);
    }

    #[test]
    fn there_are_none_in_comments_texts_and_numbers() {
        for text in ["a := 1 // a$0", "a := /* $0 */ 1", "a := 1; write \"a$0", "a := 1$0", "a := 1 /* a$0"] {
            check(text, expect![""]);
        }
    }
}
