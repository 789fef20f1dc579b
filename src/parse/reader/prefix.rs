//! Reads what may stand before an item: a label `1:` or `4,5:`, and targets `L:`.

use super::Reader;
use crate::parse::token::{Keyword, Token, TokenKind, Word};

impl Reader<'_> {
    /// Returns the name of the last target if no statement goes with it.
    pub fn prefixes(&mut self, starts_line: bool) -> Option<Token> {
        loop {
            if self.label.is_none() && self.at_label_prefix() {
                self.label = Some(self.bump().span);
                self.bump();
            } else if self.label.is_none() && self.at_two_labels() {
                let [first, _, second, _] = [(); 4].map(|()| self.bump().span);
                (self.label, self.second_label) = (Some(first), Some(second));
            } else if self.at_target() {
                self.has_targets = true;
                let name = self.bump();
                self.bump();
                if self.stands_alone(name, starts_line) {
                    return Some(name);
                }
                self.forget_read_tokens();
            } else {
                return None;
            }
        }
    }

    fn at_label_prefix(&self) -> bool {
        self.at(TokenKind::Number)
            && self.colon_follows()
            && !matches!(self.peek(2).kind, TokenKind::EndOfFile | TokenKind::Semicolon)
    }

    /// The `4,5:` of a call.
    fn at_two_labels(&self) -> bool {
        let wanted = [TokenKind::Number, TokenKind::Comma, TokenKind::Number, TokenKind::Colon];
        (0..4).all(|ahead| self.peek(ahead).kind == wanted[ahead])
    }

    /// `x : 1` is a slip for `x := 1`, and `Example: what we do` a title.
    fn at_target(&self) -> bool {
        let (next, after) = (self.peek(2), self.peek(3));
        let is_lone_word =
            next.kind.is_name() && (after.starts_line || matches!(after.kind, TokenKind::Colon | TokenKind::EndOfFile));
        self.peek(0).kind.is_name()
            && self.colon_follows()
            && (next.starts_line
                || next.kind == TokenKind::Semicolon
                || is_lone_word
                || self.statement_starts(2)
                || self.is_sugar_or_foreign(next, after))
    }

    /// `L: x++` and `L: for …` have an error, but not in the target.
    fn is_sugar_or_foreign(&self, next: Token, after: Token) -> bool {
        matches!(next.kind, TokenKind::Do | TokenKind::Name(Word::Unsupported(_)))
            || next.kind.is_name() && after.kind.operator().is_some()
            || next.kind == TokenKind::Number && after.kind == TokenKind::Comma
    }

    fn colon_follows(&self) -> bool {
        self.peek(1).kind == TokenKind::Colon && !self.peek(1).starts_line
    }

    /// A target goes with the next statement, and takes its place in the layout. But not if it is indented deeper
    /// than that statement: then it marks the end of a body.
    fn stands_alone(&self, name: Token, starts_line: bool) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        let is_prefix = after.kind == TokenKind::Colon && next.kind != TokenKind::Else;
        let closes = match next.kind {
            TokenKind::EndOfFile | TokenKind::Semicolon | TokenKind::Else => true,
            TokenKind::CloseParen | TokenKind::CloseBrace => true,
            TokenKind::Number if is_prefix => {
                let labelled = self.peek(2).kind;
                matches!(labelled, TokenKind::Else | TokenKind::CloseParen | TokenKind::CloseBrace)
                    || labelled.is_closing_word() && !self.peek(3).kind.assigns()
            }
            _ if self.at_labelled_end() => true,
            _ if is_prefix || after.kind.assigns() || self.at_element() => false,
            kind => kind.is_closing_word() || self.keyword_at(0) == Some(Keyword::Until),
        };
        let code = if is_prefix && !self.peek(2).starts_line { self.peek(2) } else { next };
        closes || next.starts_line && (!starts_line || code.column < name.column)
    }
}
