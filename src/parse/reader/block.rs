//! Reads the brackets and the label of an elementary block.

use super::Reader;
use crate::parse::token::{TokenKind, digits_of_label_name, label_value};
use crate::syntax::{Action, Block, ExprNode, Problem};
use crate::text::Span;

/// What stands between the brackets of a block.
pub struct Content {
    pub action: Action,
    pub nodes: Box<[ExprNode]>,
    pub target: Span,
}

impl Content {
    pub fn only(action: Action) -> Content {
        Content { action, nodes: Box::default(), target: Span::default() }
    }
}

impl Reader<'_> {
    pub fn labelled(&mut self, content: impl FnOnce(&mut Self) -> Result<Content, Problem>) -> Result<Block, Problem> {
        let start = self.peek(0).span;
        let has_brackets = self.eat(TokenKind::OpenBracket);
        let first = self.peek(0).span;
        let content = content(self)?;
        let code = first.to(self.previous.span);
        if has_brackets {
            self.expect(TokenKind::CloseBracket, "`]`")?;
            self.label_after_bracket(self.may_end_in_colon(code))?;
        }
        match self.label {
            Some(digits) if label_value(digits.of(self.text)).is_none() => {
                Err(Problem::limit(digits, "a label can be at most 999,999,999"))
            }
            _ => Ok(self.block(content, code, start.to(self.previous.span))),
        }
    }

    pub fn block(&mut self, content: Content, code: Span, whole: Span) -> Block {
        Block {
            id: self.terms.new_block_id(),
            action: content.action,
            nodes: content.nodes,
            written_label: self.label.and_then(|digits| label_value(digits.of(self.text))),
            label_span: self.label.map_or(Span::default(), |digits| digits.relative_to(self.origin)),
            code: code.relative_to(self.origin),
            whole: whole.relative_to(self.origin),
            target: content.target,
            features: self.features,
            problem: None,
        }
    }

    pub fn attach(&self, block: &mut Block, problem: Problem) {
        block.problem = Some(Box::new(Problem { span: problem.span.relative_to(self.origin), ..problem }));
    }

    /// In `while [x > 0]1:` the digits are the test's label. After `(x > 0)`, which needs no `do`, they are the body's.
    fn may_end_in_colon(&self, code: Span) -> bool {
        let code = code.of(self.text);
        self.is_in_test && !(code.starts_with('(') && code.ends_with(')'))
    }

    /// `1`, `^1`, `^{1}`, `¹`, `[1]`, `ℓ1`, `_1`, `_{1}`, `₁`, or nothing.
    pub fn label_after_bracket(&mut self, colon_may_follow: bool) -> Result<(), Problem> {
        let (next, second, third) = (self.peek(0), self.peek(1).kind, self.peek(2).kind);
        let digits = match next.kind {
            TokenKind::Superscript | TokenKind::Subscript => self.bump().span,
            // PDFs may put a label on a line of its own; a page number is not followed by these.
            TokenKind::Number
                if next.starts_line
                    && !matches!(second, TokenKind::Semicolon | TokenKind::Then | TokenKind::Do | TokenKind::Else) =>
            {
                return Ok(());
            }
            TokenKind::Number if second != TokenKind::Colon || colon_may_follow => self.bump().span,
            TokenKind::OpenBracket if second == TokenKind::Number && third == TokenKind::CloseBracket => {
                [self.bump(), self.bump(), self.bump()][1].span
            }
            TokenKind::Caret => self.script()?,
            TokenKind::Name(_) if next.starts_line || second.assigns() => return Ok(()),
            TokenKind::Name(_) if next.span.of(self.text) == "_" => self.script()?,
            TokenKind::Name(_) => match digits_of_label_name(next.span.of(self.text)) {
                Some(digits) => Span::new(self.bump().span.end - digits.len() as u32, next.span.end),
                None => return Ok(()),
            },
            _ => return Ok(()),
        };
        match self.label.replace(digits) {
            Some(_) => Err(Problem::syntax(digits, "this block already has a label at its start; keep one of the two")),
            None => Ok(()),
        }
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
