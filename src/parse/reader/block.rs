//! Reads the brackets around an elementary block, and makes the block.

use super::Reader;
use crate::parse::lower::INPUT;
use crate::parse::token::{TokenKind, label_value};
use crate::syntax::{Action, Block, ExprNode, Problem, ProblemKind, Term};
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
        }
        match self.call {
            Some(_) if has_brackets || self.at_pair_of_labels() => self.labels_of_call()?,
            None if has_brackets => self.label_after_bracket(self.may_end_in_colon(code))?,
            _ => {}
        }
        self.check_labels()?;
        let mut block = self.block(content, code, start.to(self.previous.span));
        self.refuse_input_as_test(&mut block);
        Ok(block)
    }

    fn refuse_input_as_test(&self, block: &mut Block) {
        let is_input = |node: &&ExprNode| {
            self.terms[node.term] == Term::Arbitrary && node.span.offset_by(self.origin).of(self.text) == INPUT
        };
        if let Some(input) = block.nodes.iter().filter(|_| self.is_in_test).find(is_input) {
            let message = "a bare variable as a test is not supported: write `input != 0`, or `?` for either outcome";
            block.problem =
                Some(Box::new(Problem { kind: ProblemKind::InputAsTest, span: input.span, message: message.into() }));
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
            receivers: Box::default(),
            features: self.features,
            problem: None,
        }
    }

    pub fn attach(&self, block: &mut Block, problem: Problem) {
        block.problem = Some(Box::new(Problem { span: problem.span.relative_to(self.origin), ..problem }));
    }
}
