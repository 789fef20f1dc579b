//! Reads labels in all their spellings: after a block, after a call, and after `is` and `end`.

use super::Reader;
use crate::parse::token::{TokenKind, digits_after, digits_of_label_name, label_value};
use crate::syntax::Problem;
use crate::text::Span;

impl Reader<'_> {
    /// In `while [x > 0]1:` the digits are the test's label. After `(x > 0)`, which needs no `do`, they are the body's.
    pub fn may_end_in_colon(&self, code: Span) -> bool {
        let code = code.of(self.text);
        self.is_in_test && !(code.starts_with('(') && code.ends_with(')'))
    }

    pub fn label_after_bracket(&mut self, colon_may_follow: bool) -> Result<(), Problem> {
        let digits = self.label_digits(colon_may_follow)?;
        self.set_label(digits)
    }

    pub fn set_label(&mut self, digits: Option<Span>) -> Result<(), Problem> {
        match digits.filter(|digits| self.label.replace(*digits).is_some()) {
            Some(digits) => {
                Err(Problem::syntax(digits, "this block already has a label at its start; keep one of the two"))
            }
            None => Ok(()),
        }
    }

    pub fn check_labels(&self) -> Result<(), Problem> {
        self.label.into_iter().chain(self.second_label).try_for_each(|digits| self.check_size(digits))?;
        match self.second_label {
            Some(digits) if self.call.is_none() => Err(Problem::syntax(digits, "only a call has two labels")),
            _ => Ok(()),
        }
    }

    /// `^4_5`, `_5^4`, `⁴₅`, `4,5` or `[4,5]`; or only the first, or none.
    pub fn labels_of_call(&mut self) -> Result<(), Problem> {
        let is_bracketed = self.at_pair_of_labels() && self.eat(TokenKind::OpenBracket);
        let starts_lowered = self.at_lowered_label();
        let Some(first) = self.label_digits(false)? else { return Ok(()) };
        let pair = match self.peek(0).kind {
            _ if self.peek(0).starts_line => (first, None),
            TokenKind::Comma => {
                self.bump();
                (first, Some(self.label_digits(false)?.ok_or_else(|| self.expected("the label of the return"))?))
            }
            TokenKind::Caret | TokenKind::Superscript if starts_lowered => {
                (self.label_digits(false)?.unwrap_or(first), Some(first))
            }
            _ if self.at_lowered_label() => (first, self.label_digits(false)?),
            _ => (first, None),
        };
        if is_bracketed {
            self.expect(TokenKind::CloseBracket, "`]`")?;
        }
        self.second_label = pair.1;
        self.set_label(Some(pair.0))
    }

    /// `[4,5]`.
    pub fn at_pair_of_labels(&self) -> bool {
        [0, 1, 2].map(|ahead| self.peek(ahead).kind) == [TokenKind::OpenBracket, TokenKind::Number, TokenKind::Comma]
    }

    /// Reads one token, which may be `keyword` run into its label, and the label that follows it otherwise.
    pub fn word_with_label(&mut self, keyword: &str) -> Result<Option<Span>, Problem> {
        let word = self.bump().span;
        let digits = match digits_after(keyword, word.of(self.text)) {
            Some(digits) => Some(Span::new(word.end - digits.len() as u32, word.end)),
            None => self.label_of_word()?,
        };
        digits.map_or(Ok(()), |digits| self.check_size(digits)).map(|()| digits)
    }

    pub fn label_of_word(&mut self) -> Result<Option<Span>, Problem> {
        if self.at_label_of_word(0) { self.label_digits(false) } else { Ok(None) }
    }

    /// Without a bracket before it, a label must be set apart from a number: `^1`, `¹`, `₁` or `[1]`.
    pub fn at_label_of_word(&self, ahead: usize) -> bool {
        let [first, second, third] = [0, 1, 2].map(|further| self.peek(ahead + further));
        !first.starts_line
            && match first.kind {
                TokenKind::Caret => matches!(second.kind, TokenKind::Number | TokenKind::OpenBrace),
                TokenKind::Superscript | TokenKind::Subscript => true,
                TokenKind::OpenBracket => second.kind == TokenKind::Number && third.kind == TokenKind::CloseBracket,
                _ => false,
            }
    }

    fn at_lowered_label(&self) -> bool {
        self.at(TokenKind::Subscript) || self.peek(0).span.of(self.text).starts_with('_')
    }

    fn check_size(&self, digits: Span) -> Result<(), Problem> {
        match label_value(digits.of(self.text)) {
            Some(_) => Ok(()),
            None => Err(Problem::limit(digits, "a label can be at most 999,999,999")),
        }
    }

    /// `1`, `^1`, `^{1}`, `¹`, `[1]`, `ℓ1`, `_1`, `_{1}`, `₁`, or nothing.
    fn label_digits(&mut self, colon_may_follow: bool) -> Result<Option<Span>, Problem> {
        let (next, second, third) = (self.peek(0), self.peek(1).kind, self.peek(2).kind);
        Ok(Some(match next.kind {
            TokenKind::Superscript | TokenKind::Subscript => self.bump().span,
            // PDFs may put a label on a line of its own; a page number is not followed by these.
            TokenKind::Number
                if next.starts_line
                    && !matches!(second, TokenKind::Semicolon | TokenKind::Then | TokenKind::Do | TokenKind::Else) =>
            {
                return Ok(None);
            }
            TokenKind::Number if second != TokenKind::Colon || colon_may_follow => self.bump().span,
            TokenKind::OpenBracket if second == TokenKind::Number && third == TokenKind::CloseBracket => {
                [self.bump(), self.bump(), self.bump()][1].span
            }
            TokenKind::Caret => self.script()?,
            TokenKind::Name(_) if next.starts_line || second.assigns() => return Ok(None),
            TokenKind::Name(_) if next.span.of(self.text) == "_" => self.script()?,
            TokenKind::Name(_) => match digits_of_label_name(next.span.of(self.text)) {
                Some(digits) => Span::new(self.bump().span.end - digits.len() as u32, next.span.end),
                None => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// The digits after `^` or `_`, as TeX has them.
    fn script(&mut self) -> Result<Span, Problem> {
        self.bump();
        let has_braces = self.eat(TokenKind::OpenBrace);
        let digits = self.expect(TokenKind::Number, "a number as the label")?;
        if has_braces {
            self.expect(TokenKind::CloseBrace, "`}`")?;
        }
        Ok(digits.span)
    }
}
