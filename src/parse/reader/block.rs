//! Reads an elementary block: its brackets and label here, what is between them in the grammar.

use super::{Reader, Reading};
use crate::parse::grammar::{self, Expr, Statement};
use crate::parse::item::{ItemKind, MAX_NESTING};
use crate::parse::lower::{Type, lower};
use crate::parse::token::{MINUS, PERCENT, SUPERSCRIPT_DIGITS, TokenKind, Word, without_ligatures};
use crate::syntax::{Action, Block, ExprNode, Label, Problem};
use crate::text::Span;

const MAX_OPERATORS: usize = 1000;
/// Leaves room above it for the labels that are not written.
const MAX_LABEL: Label = 999_999_999;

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
    pub fn simple_statement(&mut self) -> Reading {
        let start = self.peek(0).span.start;
        let mut block = match self.labelled(Self::statement) {
            Ok(block) => block,
            Err(problem) => return self.broken(ItemKind::Simple, start, problem),
        };
        match self.expect_separator() {
            Ok(()) => {}
            Err(problem) if self.only_a_word_is_missing(&problem) => self.attach(&mut block, problem),
            Err(problem) => return self.broken(ItemKind::Simple, start, problem),
        }
        (ItemKind::Simple, Some(block))
    }

    /// `if b then` or `while b do`.
    pub fn head(&mut self, kind: ItemKind) -> Reading {
        let (keyword, name) = if kind == ItemKind::If { (TokenKind::Then, "`then`") } else { (TokenKind::Do, "`do`") };
        let start = match self.bump() {
            word if self.peek(0).starts_line => word.span.end,
            _ => self.peek(0).span.start,
        };
        let (mut block, is_parenthesized) = match self.head_test() {
            Ok(test) => test,
            Err(problem) => return self.broken(kind, start, problem),
        };
        let next = self.peek(0);
        let body_follows = next.starts_line || self.item_starts(0) || next.kind.is_name();
        if next.kind == keyword {
            self.keyword = Some(self.bump());
        } else if !(is_parenthesized && body_follows) {
            let problem = self.expected(name);
            if !self.only_a_word_is_missing(&problem) {
                return self.broken(kind, start, problem);
            }
            self.attach(&mut block, problem);
        } else if matches!(next.kind, TokenKind::Then | TokenKind::Do) {
            return self.broken(kind, start, self.expected(name));
        }
        (kind, Some(block))
    }

    fn head_test(&mut self) -> Result<(Block, bool), Problem> {
        if self.at_bracketed_statement() {
            return Err(self.expected("a test"));
        }
        let mut is_parenthesized = self.peek(1).kind == TokenKind::OpenBracket && self.eat(TokenKind::OpenParen);
        let needs_closing = is_parenthesized;
        let block = self.labelled(|reader| {
            let test = reader.test()?;
            is_parenthesized |= test.is_parenthesized();
            Ok(Content { nodes: reader.lower(&test, Type::Truth)?, ..Content::only(Action::Test) })
        })?;
        if needs_closing {
            self.expect(TokenKind::CloseParen, "`)`")?;
        }
        Ok((block, is_parenthesized))
    }

    /// An unfinished head must not take the next line's block as its test.
    fn at_bracketed_statement(&self) -> bool {
        let [bracket, first, second] = [0, 1, 2].map(|ahead| self.peek(ahead));
        let is_statement =
            first.kind == TokenKind::Skip || second.kind == TokenKind::Assign || self.at_input_or_output(1);
        bracket.starts_line && bracket.kind == TokenKind::OpenBracket && is_statement
    }

    /// Tells `write x` from a variable named `write`.
    fn at_input_or_output(&self, ahead: usize) -> bool {
        let (word, after) = (self.peek(ahead), self.peek(ahead + 1));
        matches!(word.kind, TokenKind::Name(Word::Read | Word::Write))
            && !after.starts_line
            && (after.kind.is_operand() || after.kind == TokenKind::OpenParen)
    }

    fn labelled(&mut self, content: impl FnOnce(&mut Self) -> Result<Content, Problem>) -> Result<Block, Problem> {
        let start = self.peek(0).span;
        let has_brackets = self.eat(TokenKind::OpenBracket);
        let first = self.peek(0).span;
        let content = content(self)?;
        let code = first.to(self.previous.span);
        if has_brackets {
            self.expect(TokenKind::CloseBracket, "`]`")?;
            self.label_after_bracket()?;
        }
        match self.label {
            Some(digits) if self.label_value(digits).is_none() => {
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
            written_label: self.label.and_then(|digits| self.label_value(digits)),
            label_span: self.label.map_or(Span::default(), |digits| digits.relative_to(self.origin)),
            code: code.relative_to(self.origin),
            whole: whole.relative_to(self.origin),
            target: content.target,
            problem: None,
        }
    }

    pub fn attach(&self, block: &mut Block, problem: Problem) {
        block.problem = Some(Box::new(Problem { span: problem.span.relative_to(self.origin), ..problem }));
    }

    /// `1`, `^1`, `^{1}`, `¹`, `[1]`, or nothing.
    pub fn label_after_bracket(&mut self) -> Result<(), Problem> {
        let (next, second, third) = (self.peek(0), self.peek(1).kind, self.peek(2).kind);
        let digits = match next.kind {
            TokenKind::Superscript => self.bump(),
            // PDFs may put a label on a line of its own; a page number is not followed by these.
            TokenKind::Number
                if next.starts_line
                    && !matches!(second, TokenKind::Semicolon | TokenKind::Then | TokenKind::Do | TokenKind::Else) =>
            {
                return Ok(());
            }
            TokenKind::Number if second != TokenKind::Colon => self.bump(),
            TokenKind::OpenBracket if second == TokenKind::Number && third == TokenKind::CloseBracket => {
                [self.bump(), self.bump(), self.bump()][1]
            }
            TokenKind::Caret => {
                self.bump();
                let has_braces = self.eat(TokenKind::OpenBrace);
                let digits = self.expect(TokenKind::Number, "a number as the label")?;
                if has_braces {
                    self.expect(TokenKind::CloseBrace, "`}`")?;
                }
                digits
            }
            _ => return Ok(()),
        };
        match self.label.replace(digits.span) {
            Some(_) => {
                Err(Problem::syntax(digits.span, "this block already has a label at its start; keep one of the two"))
            }
            None => Ok(()),
        }
    }

    fn label_value(&self, digits: Span) -> Option<Label> {
        digits.of(self.text).chars().try_fold(0, |value: Label, character| {
            let digit = character
                .to_digit(10)
                .or_else(|| (0..10).find(|digit| SUPERSCRIPT_DIGITS[*digit as usize] == character))?;
            value.checked_mul(10)?.checked_add(digit).filter(|value| *value <= MAX_LABEL)
        })
    }

    pub fn statement(&mut self) -> Result<Content, Problem> {
        let from = self.position();
        let first = self.peek(0);
        let is_assignment = first.kind.is_name() && self.peek(1).kind.assigns();
        if !is_assignment && !matches!(first.kind, TokenKind::Skip | TokenKind::Name(Word::Read | Word::Write)) {
            return Err(self.not_a_statement());
        }
        self.bump();
        if is_assignment {
            self.bump();
        }
        if first.kind != TokenKind::Skip {
            self.pass_over_expression(Type::Number)?;
        }
        if self.previous.kind == TokenKind::Name(Word::Read)
            && self.peek(1).kind == TokenKind::CloseParen
            && self.eat(TokenKind::OpenParen)
        {
            self.bump();
        }
        let statement =
            grammar::parse_statement(&self.tokens[from..self.position()]).map_err(|stuck| self.stuck(from, stuck))?;
        self.complain_if_cut_short()?;
        let mut variable = |name: Span| self.terms.intern_variable(&without_ligatures(name.of(self.text)));
        let (action, target, value) = match statement {
            Statement::Assign(target, value) => (Action::Assign(variable(target)), Some(target), Some(value)),
            Statement::Read(target) => (Action::Read(variable(target)), Some(target), None),
            Statement::Write(value) => (Action::Write, None, Some(value)),
            Statement::WriteText(text) => (Action::WriteText, Some(text), None),
            Statement::Skip => (Action::Skip, None, None),
        };
        let nodes = value.map(|value| self.lower(&value, Type::Number)).transpose()?.unwrap_or_default();
        Ok(Content { action, nodes, target: target.map_or(Span::default(), |target| target.relative_to(self.origin)) })
    }

    fn test(&mut self) -> Result<Expr, Problem> {
        let from = self.position();
        self.pass_over_expression(Type::Truth)?;
        let test = grammar::parse_test(&self.tokens[from..self.position()]).map_err(|stuck| self.stuck(from, stuck))?;
        self.complain_if_cut_short()?;
        Ok(test)
    }

    fn lower(&mut self, expr: &Expr, wanted: Type) -> Result<Box<[ExprNode]>, Problem> {
        lower(expr, wanted, self.text, self.origin, self.terms)
    }

    /// Finds where an expression ends, and enforces the limits before the grammar recurses into it.
    fn pass_over_expression(&mut self, wanted: Type) -> Result<(), Problem> {
        let (mut operators, mut depth, mut wants_operand) = (0, 0, true);
        loop {
            let next = self.peek(0);
            match next.kind {
                MINUS if wants_operand && self.peek(1).kind == TokenKind::Number => {}
                MINUS | TokenKind::Not if wants_operand => operators += 1,
                TokenKind::OpenParen if wants_operand => depth += 1,
                kind if wants_operand && kind.is_operand() && !self.half_typed_line_ends(wanted) => {
                    wants_operand = false
                }
                TokenKind::CloseParen if !wants_operand && depth > 0 => depth -= 1,
                PERCENT if next.starts_line && depth == 0 => return Ok(()),
                kind if !wants_operand && kind.operator().is_some() => {
                    (operators, wants_operand) = (operators + 1, true)
                }
                _ => return Ok(()),
            }
            self.bump();
            if operators > MAX_OPERATORS {
                return Err(Problem::limit(next.span, "this expression has more than the limit of 1,000 operators"));
            }
            if depth > MAX_NESTING {
                return Err(Problem::limit(
                    next.span,
                    "these parentheses are nested deeper than the limit of 1,000 levels",
                ));
            }
        }
    }

    /// An unfinished expression must not take the start of the next line as its operand.
    fn half_typed_line_ends(&self, wanted: Type) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        next.starts_line
            && match (next.kind, after.kind) {
                (TokenKind::Name(_), TokenKind::Assign) | (TokenKind::Number, TokenKind::Colon) => true,
                (TokenKind::Name(_), TokenKind::Equals) => wanted == Type::Number,
                (TokenKind::Name(Word::Plain | Word::Unsupported(_)), _) => false,
                (TokenKind::Name(_), _) => next.column <= self.indent || self.at_input_or_output(0),
                _ => false,
            }
    }
}
