//! Reads calls: `call p(a, z)`, `p(a, z)`, `x := f(a)` and `return f(a)`.
//!
//! Which arguments are passed in and which receive a result is not known here, so the first block gets them all.

use super::Reader;
use super::block::Content;
use super::errors::misspelt_keyword;
use crate::parse::grammar;
use crate::parse::lower::Type;
use crate::parse::token::{Keyword, TokenKind, Word, label_value};
use crate::syntax::{Action, Block, Def, ExprNode, Feature, Problem, Sequel};
use crate::text::{Span, shortened};

/// What takes the value of a call.
pub enum Receiver {
    Nothing,
    Place { def: Def, name: Span, index: Box<[ExprNode]> },
    Return,
}

impl Reader<'_> {
    /// At the start of a statement.
    pub fn at_call(&self) -> bool {
        let (first, second) = (self.peek(0), self.peek(1));
        let has_arguments = second.kind == TokenKind::OpenParen && !second.starts_line;
        match self.keyword_at(0) {
            Some(Keyword::Call) => true,
            Some(Keyword::Return | Keyword::Repeat | Keyword::Until | Keyword::Assert | Keyword::Assume) => false,
            Some(Keyword::Procedure | Keyword::Goto) => false,
            _ if first.kind != TokenKind::Name(Word::Plain) || !has_arguments => false,
            // `whlie (x > 0)` is a slip, and `Example (see above)` a title.
            _ => {
                self.touches_next(0)
                    || misspelt_keyword(first.span.of(self.text)).is_none()
                        && !(self.peek(2).kind.is_name() && self.peek(3).kind.is_name())
            }
        }
    }

    /// Where an expression could start.
    pub fn at_call_for_value(&self) -> bool {
        let (first, second) = (self.peek(0), self.peek(1));
        let is_next_statement = first.starts_line && first.column <= self.indent;
        let has_keyword = self.keyword_at(0) == Some(Keyword::Call) && second.kind == TokenKind::Name(Word::Plain);
        first.kind == TokenKind::Name(Word::Plain)
            && !is_next_statement
            && !second.starts_line
            && (second.kind == TokenKind::OpenParen || has_keyword && self.peek(2).kind == TokenKind::OpenParen)
    }

    /// Makes a receiver of the `x :=` or `A[i] :=` whose tokens start at `from`.
    pub fn receiver(&mut self, from: usize) -> Result<Receiver, Problem> {
        let name = self.tokens[from].span;
        let mut index = None;
        if self.tokens[from + 1].kind == TokenKind::OpenBracket {
            let parsed = grammar::parse_expression(&self.tokens[from + 2..self.position() - 2]);
            index = Some(parsed.map_err(|stuck| self.stuck(from + 2, stuck))?);
        }
        let def = Def { variable: self.variable(name), is_strong: index.is_none() };
        Ok(Receiver::Place { def, name: name.relative_to(self.origin), index: self.lower(index.iter(), Type::Number)? })
    }

    pub fn call(&mut self, receiver: Receiver) -> Result<Content, Problem> {
        let first = self.peek(0).span;
        if self.keyword_at(0) == Some(Keyword::Call) && self.peek(1).kind != TokenKind::OpenParen {
            self.bump();
            if !self.peek(0).kind.is_name() || self.peek(0).starts_line {
                return Err(self.expected("the name of a procedure"));
            }
        }
        let name = self.bump().span;
        let nodes = self.arguments().map_err(|problem| match misspelt_keyword(name.of(self.text)) {
            // `iff(x > 0)`.
            Some(keyword @ ("if" | "while")) if name == first => Problem::syntax(
                name,
                format!("expected a statement, but found `{}`; did you mean `{keyword}`?", name.of(self.text)),
            ),
            _ => problem,
        })?;
        let next = self.peek(0);
        if next.kind.operator().is_some() && !next.starts_line && !matches!(receiver, Receiver::Nothing) {
            return Err(call_in_expression(name, self.text));
        }
        self.features.add(Feature::Procedure);
        self.call = Some(receiver);
        Ok(Content { action: Action::Call, nodes, target: name.relative_to(self.origin) })
    }

    /// The second block of a call, which has the same text as the first.
    pub fn after_call(&mut self, call: &Block, receiver: Receiver) -> Block {
        let (sequel, nodes, receivers) = match receiver {
            Receiver::Nothing => (Sequel::Next, Box::default(), Vec::new()),
            Receiver::Place { def, name, index } => (Sequel::Next, index, vec![(def, name)]),
            Receiver::Return => (Sequel::WriteAndHalt, Box::default(), Vec::new()),
        };
        Block {
            id: self.terms.new_block_id(),
            action: Action::AfterCall(sequel),
            nodes,
            receivers: receivers.into(),
            written_label: self.second_label.and_then(|digits| label_value(digits.of(self.text))),
            label_span: self.second_label.map_or(Span::default(), |digits| digits.relative_to(self.origin)),
            problem: None,
            ..*call
        }
    }

    fn arguments(&mut self) -> Result<Box<[ExprNode]>, Problem> {
        if self.peek(0).starts_line || !self.eat(TokenKind::OpenParen) {
            return Ok(Box::default());
        }
        let from = self.position();
        self.pass_over_expression(Type::Number, true)?;
        let parsed = grammar::parse_arguments(&self.tokens[from..self.position()]);
        let arguments = parsed.map_err(|stuck| self.stuck(from, stuck))?;
        self.expect(TokenKind::CloseParen, if arguments.is_empty() { "an argument or `)`" } else { "`,` or `)`" })?;
        self.lower(arguments.iter(), Type::Number)
    }
}

pub fn call_in_expression(name: Span, text: &str) -> Problem {
    let advice = format!("write `t := {}(…)` first, and use `t` here", shortened(name.of(text)));
    Problem::unsupported(name, format!("a call inside an expression is not supported: {advice}"))
}
