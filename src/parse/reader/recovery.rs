//! After an error, finds where the broken item ends, so that one typo gives one error.

use super::block::Content;
use super::errors::is_dash_comment;
use super::{Reader, Reading, foreign};
use crate::parse::item::ItemKind;
use crate::parse::lexer::Lexer;
use crate::parse::token::{Keyword, PERCENT, Token, TokenKind, Word};
use crate::syntax::{Action, Feature, Features, Problem, ProblemKind};
use crate::text::Span;

/// How far a broken item is searched for a construct that we can name.
const MOST_TOKENS_SEARCHED: usize = 200;

/// The brackets that the broken item has opened and not closed.
#[derive(Default)]
struct Unclosed {
    parens: usize,
    brackets: usize,
    /// Those of the brackets that hold an index.
    indexes: usize,
    name_end: Option<u32>,
}

impl Unclosed {
    fn pass(&mut self, token: Token) {
        match token.kind {
            TokenKind::OpenParen => self.parens += 1,
            TokenKind::CloseParen => self.parens = self.parens.saturating_sub(1),
            TokenKind::OpenBracket => {
                self.brackets += 1;
                self.indexes += usize::from(self.name_end == Some(token.span.start));
            }
            TokenKind::CloseBracket => {
                self.brackets = self.brackets.saturating_sub(1);
                self.indexes = self.indexes.saturating_sub(1);
            }
            _ => {}
        }
        self.name_end = token.kind.is_name().then_some(token.span.end);
    }
}

/// Whether what follows a `)` shows that it closes no group of statements.
fn block_goes_on(after: Token) -> bool {
    match after.kind {
        TokenKind::CloseBracket | TokenKind::Then | TokenKind::Do => true,
        TokenKind::Number | TokenKind::Superscript | TokenKind::Caret | TokenKind::OpenBrace => !after.starts_line,
        kind => kind.operator().is_some(),
    }
}

impl Reader<'_> {
    /// Gives up on a statement or head whose block starts at `start`.
    pub fn broken(&mut self, kind: ItemKind, start: u32, problem: Problem) -> Reading {
        let end = self.skip_rest(true);
        self.broken_block(kind, Span::new(start.min(end), end), problem)
    }

    /// Gives up on something that does not even start like a statement: a title, a `for`, a misspelt keyword.
    pub fn foreign_line(&mut self, problem: Problem) -> Reading {
        let first = self.peek(0);
        let end = if first.kind == PERCENT {
            self.skip_line()
        } else {
            self.bump();
            self.skip_rest(false)
        };
        let next = self.peek(0);
        let has_body = next.starts_line && next.column > self.indent || next.kind == TokenKind::OpenBrace;
        let kind = if has_body && first.kind != PERCENT && !is_dash_comment(first.span.of(self.text)) {
            ItemKind::UnknownHead
        } else {
            ItemKind::Simple
        };
        self.broken_block(kind, Span::new(first.span.start, end), problem)
    }

    fn broken_block(&mut self, kind: ItemKind, span: Span, problem: Problem) -> Reading {
        let tokens = Lexer::new(&self.text[self.origin as usize..span.end as usize], 0).with(self.lexer.percent);
        let tokens = tokens.map(|token| Token { span: token.span.offset_by(self.origin), ..token });
        // Of an `if` or `while`, the span leaves out the keyword.
        let is_code = |token: &Token| token.span.start >= span.start || token.kind == TokenKind::If;
        let tokens: Vec<Token> = tokens.filter(is_code).take(MOST_TOKENS_SEARCHED).collect();
        let follows_brace = self.text[..self.origin as usize].trim_end_matches(' ').ends_with('}');
        let problem = match problem.kind {
            ProblemKind::Syntax | ProblemKind::Unsupported => {
                foreign::construct_in(&tokens, self.text, follows_brace).unwrap_or(problem)
            }
            ProblemKind::StrayPercent | ProblemKind::InputAsTest | ProblemKind::Limit => problem,
        };

        let is_header = kind == ItemKind::UnknownHead && self.features.has(Feature::Procedure);
        (self.features, self.call, self.declaration) = (Features::default(), None, None);
        if is_header || foreign::may_jump(&tokens, self.text) {
            self.features.add(Feature::BrokenJump);
        }
        let mut block = self.block(Content::only(Action::Broken), span, span);
        self.attach(&mut block, problem);
        let has_goto = tokens.iter().any(|token| Keyword::of(token.span.of(self.text)) == Some(Keyword::Goto));
        let kind = match kind {
            ItemKind::Simple if self.keyword.is_some() => ItemKind::UnknownHead,
            ItemKind::If if has_goto && self.keyword.is_none() => ItemKind::Simple,
            kind => kind,
        };
        (kind, Some(block))
    }

    fn skip_line(&mut self) -> u32 {
        loop {
            self.bump();
            self.forget_read_tokens();
            if self.peek(0).starts_line || self.at(TokenKind::EndOfFile) {
                return self.previous.span.end;
            }
        }
    }

    /// Skips to the end of the item, and returns where it ends without its `then` or `do`.
    fn skip_rest(&mut self, is_code: bool) -> u32 {
        let mut unclosed = Unclosed::default();
        self.tokens[..self.position()].iter().for_each(|token| unclosed.pass(*token));
        let parens_at_error = unclosed.parens;
        loop {
            let (next, after) = (self.peek(0), self.peek(1));
            let end = self.previous.span.end;
            // In prose, `do`, `else` and `end` are only words.
            let is_keyword = is_code || after.starts_line || after.kind == TokenKind::Semicolon || self.item_starts(1);
            let stops = match next.kind {
                TokenKind::Then | TokenKind::Do if is_keyword => {
                    self.keyword = Some(self.bump());
                    return end;
                }
                TokenKind::EndOfFile | TokenKind::CloseBrace => true,
                _ if next.starts_line => !(is_code && self.line_continues()),
                // The semicolons of `for (…; …; …)` end nothing.
                TokenKind::Semicolon => unclosed.parens <= parens_at_error && after.kind != TokenKind::CloseBracket,
                TokenKind::CloseParen => unclosed.parens == 0 && !block_goes_on(after),
                TokenKind::OpenBrace => true,
                TokenKind::Else => is_keyword,
                TokenKind::Name(Word::Begin) => is_code,
                _ if self.keyword_at(0) == Some(Keyword::Until) => is_code,
                kind => kind.is_closing_word() && is_code && unclosed.brackets == 0,
            };
            if stops {
                return end;
            }
            self.forget_read_tokens();
            let ends_block = next.kind == TokenKind::CloseBracket && unclosed.indexes == 0;
            unclosed.pass(self.bump());
            if ends_block && is_code {
                // A half-typed block keeps its label. Its one error is already known.
                let _ = self.label_after_bracket(self.is_in_test);
            }
        }
    }

    fn line_continues(&self) -> bool {
        let next = self.peek(0).kind;
        let is_joined = self.previous.kind.operator().is_some() && next.is_operand()
            || next.operator().is_some() && next != PERCENT;
        (is_joined || next == TokenKind::CloseBracket) && !self.item_starts(0)
    }
}
