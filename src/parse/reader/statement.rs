//! Reads the simple statements.

use super::block::Content;
use super::call::Receiver;
use super::{Reader, Reading};
use crate::parse::grammar::{self, Argument, Expr, Place, Statement};
use crate::parse::item::ItemKind;
use crate::parse::lower::Type;
use crate::parse::token::{Keyword, MINUS, TokenKind, Word, without_ligatures};
use crate::syntax::{Action, Block, Feature, Problem, Variable};
use crate::text::Span;

impl Reader<'_> {
    pub fn simple_statement(&mut self) -> Reading {
        let start = self.peek(0).span.start;
        let block = match self.assertion() {
            // `assert [b]1`.
            Some(action) if self.peek(1).kind == TokenKind::OpenBracket && !self.peek(1).starts_line => {
                self.bump();
                self.labelled_test(action).map(|(block, _)| block)
            }
            _ => self.labelled(Self::statement),
        };
        self.ended(ItemKind::Simple, start, block)
    }

    /// Finishes an item that needs a separator after it. Its block starts at `start`.
    pub fn ended(&mut self, kind: ItemKind, start: u32, block: Result<Block, Problem>) -> Reading {
        let mut block = match block {
            Ok(block) => block,
            Err(problem) => return self.broken(kind, start, problem),
        };
        match self.expect_separator() {
            Ok(()) => {}
            Err(problem) if self.only_a_word_is_missing(&problem) => self.attach(&mut block, problem),
            Err(problem) => return self.broken(kind, start, problem),
        }
        (kind, Some(block))
    }

    pub fn statement(&mut self) -> Result<Content, Problem> {
        let first = self.peek(0).kind;
        if first.is_name() && (self.peek(1).kind.assigns() || self.at_index(0)) {
            return self.by_the_grammar(true);
        }
        if self.at_call() {
            return self.call(Receiver::Nothing);
        }
        if let Some(action) = self.assertion() {
            self.bump();
            if self.peek(0).starts_line {
                return Err(self.expected("a condition, such as `x > 0`,"));
            }
            let test = self.test()?;
            return self.condition(action, &test);
        }
        let action = match (first, self.keyword_at(0)) {
            (TokenKind::Name(Word::Read | Word::Write), _) => return self.by_the_grammar(false),
            (TokenKind::If, _) => return self.bracketed_branch(),
            (_, Some(Keyword::Goto)) => return Ok(Content { target: self.goto()?, ..Content::only(Action::Goto) }),
            (_, Some(Keyword::Return)) => return self.returned(),
            (TokenKind::Skip, _) | (_, Some(Keyword::Pass)) => Action::Skip,
            (_, Some(Keyword::Break)) => Action::Break,
            (_, Some(Keyword::Continue)) => Action::Continue,
            (_, Some(Keyword::Halt)) => Action::Halt,
            _ => return Err(self.not_a_statement()),
        };
        if action != Action::Skip {
            self.features.add(Feature::Jump);
        }
        self.bump();
        self.fail_if_cut_short()?;
        Ok(Content::only(action))
    }

    /// Reads `goto L`, and returns the span of `L` in the item.
    pub fn goto(&mut self) -> Result<Span, Problem> {
        self.features.add(Feature::Jump);
        self.bump();
        let target = self.peek(0);
        if target.starts_line || !matches!(target.kind, TokenKind::Name(_) | TokenKind::Number) {
            return Err(self.expected("a label or the name of a target"));
        }
        Ok(self.bump().span.relative_to(self.origin))
    }

    pub fn variable(&mut self, name: Span) -> Variable {
        self.terms.intern_variable(&without_ligatures(name.of(self.text)))
    }

    fn assertion(&self) -> Option<Action> {
        match self.keyword_at(0)? {
            Keyword::Assert => Some(Action::Assert),
            Keyword::Assume => Some(Action::Assume),
            _ => None,
        }
    }

    /// `[if b goto L]1`.
    fn bracketed_branch(&mut self) -> Result<Content, Problem> {
        self.bump();
        let test = self.test()?;
        let content = self.condition(Action::Branch, &test)?;
        if self.keyword_at(0) != Some(Keyword::Goto) {
            let advice = "the brackets of an `if` go around its test alone: write `if [x > 0]1 then …`";
            return Err(if self.at(TokenKind::Then) {
                Problem::syntax(self.peek(0).span, advice)
            } else {
                self.expected("`goto`")
            });
        }
        Ok(Content { target: self.goto()?, ..content })
    }

    fn returned(&mut self) -> Result<Content, Problem> {
        self.features.add(Feature::Jump);
        self.bump();
        let next = self.peek(0);
        if !next.starts_line && self.at_call_for_value() {
            return self.call(Receiver::Return);
        }
        if next.starts_line
            || !(next.kind.is_operand() || matches!(next.kind, MINUS | TokenKind::OpenParen | TokenKind::Not))
        {
            return Ok(Content::only(Action::Return));
        }
        let value = self.expression(Type::Number)?;
        Ok(Content { nodes: self.lower([&value].into_iter(), Type::Number)?, ..Content::only(Action::Return) })
    }

    /// An assignment, `read` or `write`.
    fn by_the_grammar(&mut self, is_assignment: bool) -> Result<Content, Problem> {
        let from = self.position();
        let is_write = !is_assignment && self.at(TokenKind::Name(Word::Write));
        if is_assignment {
            self.pass_over_left_side()?;
            if self.at_call_for_value() {
                let receiver = self.receiver(from)?;
                return self.call(receiver);
            }
        } else {
            self.bump();
        }
        self.pass_over_expression(Type::Number, is_write)?;
        if self.previous.kind == TokenKind::Name(Word::Read)
            && self.peek(1).kind == TokenKind::CloseParen
            && self.eat(TokenKind::OpenParen)
        {
            self.bump();
        }
        let statement =
            grammar::parse_statement(&self.tokens[from..self.position()]).map_err(|stuck| self.stuck(from, stuck))?;
        self.fail_if_cut_short()?;
        match statement {
            Statement::Assign(place, value) => self.store(place, Some(value)),
            Statement::Read(place) => self.store(place, None),
            Statement::Write(arguments) => self.write(&arguments),
        }
    }

    /// `x :=` or `A[i] :=`.
    fn pass_over_left_side(&mut self) -> Result<(), Problem> {
        self.bump();
        if self.eat(TokenKind::OpenBracket) {
            self.features.add(Feature::Array);
            self.pass_over_expression(Type::Number, false)?;
            self.expect(TokenKind::CloseBracket, "`]`")?;
        }
        match self.peek(0).kind {
            TokenKind::Assign => self.features.add(Feature::ColonEquals),
            TokenKind::Equals => self.features.add(Feature::Equation),
            _ => return Err(self.not_an_assignment_sign()),
        }
        self.bump();
        Ok(())
    }

    /// Without a value it reads one.
    fn store(&mut self, Place { name, index }: Place, value: Option<Expr>) -> Result<Content, Problem> {
        let variable = self.variable(name);
        let action = match (&index, &value) {
            (None, Some(_)) => Action::Assign(variable),
            (Some(_), Some(_)) => Action::AssignElement(variable),
            (None, None) => Action::Read(variable),
            (Some(_), None) => Action::ReadElement(variable),
        };
        let nodes = self.lower(index.iter().chain(&value), Type::Number)?;
        Ok(Content { action, nodes, target: name.relative_to(self.origin) })
    }

    fn write(&mut self, arguments: &[Argument]) -> Result<Content, Problem> {
        let action = match arguments {
            [Argument::Text(text)] => {
                return Ok(Content { target: text.relative_to(self.origin), ..Content::only(Action::WriteText) });
            }
            [Argument::Value(_)] => Action::Write,
            _ => Action::WriteSeveral,
        };
        let values = arguments.iter().filter_map(|argument| match argument {
            Argument::Value(value) => Some(value),
            Argument::Text(_) => None,
        });
        Ok(Content { nodes: self.lower(values, Type::Number)?, ..Content::only(action) })
    }
}
