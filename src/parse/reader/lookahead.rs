//! Tells from the next few tokens what starts there. Hardly a word is reserved, so its neighbours decide what it means.

use super::Reader;
use crate::parse::token::{Keyword, PLUS, Token, TokenKind, Word, digits_after};
use crate::syntax::Problem;

impl Reader<'_> {
    /// What a plain name means as the start of a statement, unless it is assigned there.
    pub fn keyword_at(&self, ahead: usize) -> Option<Keyword> {
        let word = self.peek(ahead);
        let is_candidate = word.kind == TokenKind::Name(Word::Plain) && !self.peek(ahead + 1).kind.assigns();
        is_candidate.then(|| Keyword::of(word.span.of(self.text))).flatten()
    }

    /// `stop++` and `stop += 1` are about a variable.
    pub fn at_sugar(&self) -> bool {
        let (second, third) = (self.peek(1).kind, self.peek(2).kind);
        let takes_operand =
            matches!(self.keyword_at(0), Some(Keyword::Return | Keyword::Until | Keyword::Assert | Keyword::Assume));
        second.operator().is_some()
            && (third == TokenKind::Equals || third == second && (second == PLUS || !takes_operand))
    }

    /// Whether a name and a `[` touch, as in `A[i]`.
    pub fn at_index(&self, ahead: usize) -> bool {
        self.peek(ahead).kind.is_name()
            && self.peek(ahead + 1).kind == TokenKind::OpenBracket
            && self.touches_next(ahead)
    }

    pub fn touches_next(&self, ahead: usize) -> bool {
        self.peek(ahead).span.end == self.peek(ahead + 1).span.start
    }

    /// Tells `done[i] := 1` from `done[x := 1]2` and `int[3] A`.
    pub fn at_element(&self) -> bool {
        self.at_index(0)
            && match self.peek(0).kind {
                TokenKind::Name(Word::Begin | Word::Program | Word::Declare) => false,
                kind if kind.is_closing_word() => !self.starts_statement_in_brackets(2),
                _ => !matches!(
                    self.keyword_at(0),
                    Some(Keyword::Repeat | Keyword::Until | Keyword::Assert | Keyword::Assume)
                ),
            }
    }

    /// Whether what follows a `[` is no index.
    pub fn starts_statement_in_brackets(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).kind, TokenKind::Skip | TokenKind::If | TokenKind::Name(Word::Read | Word::Write))
            || self.peek(ahead + 1).kind.assigns()
            || self.keyword_at(ahead).is_some_and(|keyword| keyword != Keyword::Level)
    }

    /// Whether the tokens from `ahead` on plainly start a new item.
    pub fn item_starts(&self, ahead: usize) -> bool {
        let (first, second) = (self.peek(ahead), self.peek(ahead + 1));
        match first.kind {
            TokenKind::Name(Word::Plain | Word::Unsupported(_)) => second.kind.assigns(),
            TokenKind::Number => second.kind == TokenKind::Colon,
            TokenKind::Name(_) | TokenKind::If | TokenKind::While | TokenKind::Skip | TokenKind::Else => true,
            TokenKind::OpenBracket | TokenKind::OpenParen | TokenKind::OpenBrace => true,
            TokenKind::CloseParen | TokenKind::CloseBrace | TokenKind::EndOfFile => true,
            _ => false,
        }
    }

    /// The same where no variable can come next, so that `halt` or `A[` must start a statement too.
    pub fn statement_starts(&self, ahead: usize) -> bool {
        self.item_starts(ahead)
            || self.at_index(ahead)
            || self.peek(ahead).kind.is_name()
                && self.peek(ahead + 1).kind == TokenKind::OpenParen
                && self.touches_next(ahead)
            || self.keyword_at(ahead).is_some_and(|keyword| keyword != Keyword::Level)
    }

    /// A statement needs a `;` or a line break after it, unless something closes there.
    pub fn expect_separator(&self) -> Result<(), Problem> {
        let (next, after) = (self.peek(0), self.peek(1));
        let separates = match next.kind {
            TokenKind::Semicolon | TokenKind::EndOfFile | TokenKind::Else | TokenKind::CloseBrace => true,
            TokenKind::CloseParen => after.kind.operator().is_none() || after.starts_line,
            _ if next.starts_line || self.keyword_at(0) == Some(Keyword::Until) || self.at_labelled_end() => true,
            TokenKind::Number => after.kind == TokenKind::Colon && self.keyword_at(2) == Some(Keyword::Until),
            kind => kind.is_closing_word() && !after.kind.assigns(),
        };
        if separates { Ok(()) } else { Err(self.expected("`;` or a new line")) }
    }

    /// `end^8`, `end[8]` or `end₈`, which is all one name.
    pub fn at_labelled_end(&self) -> bool {
        let is_assigned =
            |last: Token| self.text[last.span.end as usize..].trim_start_matches(' ').starts_with([':', '=', '≔', '←']);
        match self.peek(0).kind {
            TokenKind::Name(Word::End) => self.at_label_of_word(1) && !(self.at_index(0) && is_assigned(self.peek(3))),
            TokenKind::Name(Word::Plain) => {
                let next = self.peek(1);
                let goes_on = next.kind.assigns()
                    || next.kind.operator().is_some()
                    || matches!(next.kind, TokenKind::OpenParen | TokenKind::OpenBracket);
                digits_after("end", self.peek(0).span.of(self.text)).is_some()
                    && (!goes_on || next.starts_line && !next.kind.assigns())
            }
            _ => false,
        }
    }
}
