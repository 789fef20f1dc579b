//! The elementary blocks: what carries a label.
//!
//! Spans count from the start of the block's item, so a block stays valid when an edit moves it.

use super::{TermId, Terms, Variable};
use crate::collections::define_id;
use crate::text::Span;

define_id! {
    /// Names a block whatever happens to its label and position. An edited block keeps it too.
    BlockId
}

pub type Label = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub id: BlockId,
    pub action: Action,
    /// Its expression in the order of evaluation: operands first, the whole expression last.
    pub nodes: Box<[ExprNode]>,
    pub written_label: Option<Label>,
    /// The digits of the written label.
    pub label_span: Span,
    /// `x := a+b` in `[x := a+b]1`.
    pub code: Span,
    /// All of `[x := a+b]1`, but not a leading `1:`.
    pub whole: Span,
    /// The variable that is assigned, or the quoted text that is written.
    pub target: Span,
    pub problem: Option<Box<Problem>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Assign(Variable),
    Read(Variable),
    Write,
    WriteText,
    Skip,
    Test,
    /// A statement or test that could not be read. It may read and assign anything.
    Broken,
}

/// A definition of a variable by a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Def {
    pub variable: Variable,
    /// A strong update replaces the whole value. After a weak one, the old value may still be there.
    pub is_strong: bool,
}

/// One occurrence of a term. The span leaves out parentheses around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprNode {
    pub term: TermId,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Syntax,
    Unsupported,
    /// An unsupported statement, such as `break`, that could go on anywhere.
    Jump,
    Limit,
}

impl Block {
    pub fn expression(&self) -> Option<TermId> {
        self.nodes.last().map(|node| node.term)
    }

    /// The variables that it gives a value. A broken block may define any, and lists none.
    pub fn defs(&self) -> impl Iterator<Item = Def> + use<> {
        let def = match self.action {
            Action::Assign(variable) | Action::Read(variable) => Some(Def { variable, is_strong: true }),
            Action::Write | Action::WriteText | Action::Skip | Action::Test | Action::Broken => None,
        };
        def.into_iter()
    }

    pub fn defines(&self, variable: Variable) -> bool {
        self.defs().any(|def| def.variable == variable)
    }

    /// Whether no part of the variable's old value is left.
    pub fn overwrites(&self, variable: Variable) -> bool {
        self.defs().any(|def| def.variable == variable && def.is_strong)
    }

    pub fn assigned(&self) -> Option<Variable> {
        match self.action {
            Action::Assign(variable) | Action::Read(variable) => Some(variable),
            _ => None,
        }
    }

    /// The variable and the expression of `x := a`.
    pub fn assignment(&self) -> Option<(Variable, TermId)> {
        match self.action {
            Action::Assign(variable) => Some((variable, self.expression()?)),
            _ => None,
        }
    }

    /// Each read of a variable, from left to right.
    pub fn uses<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = (Variable, Span)> + 'a {
        self.nodes.iter().filter_map(|node| Some((terms.as_variable(node.term)?, node.span)))
    }

    /// Whether it computes a term, with the operands of `+` and `*` in either order.
    pub fn computes(&self, term: TermId, terms: &Terms) -> bool {
        let wanted = terms.commuted(term);
        self.nodes.iter().any(|node| terms.commuted(node.term) == wanted)
    }

    /// The indexes of the nodes that are `wanted` and lie in no other such node, from left to right.
    pub fn outermost(&self, terms: &Terms, mut wanted: impl FnMut(usize) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        let mut end = self.nodes.len();
        while let Some(index) = end.checked_sub(1) {
            if wanted(index) {
                found.push(index);
                end -= terms.size(self.nodes[index].term);
            } else {
                end = index;
            }
        }
        found.reverse();
        found
    }

    pub fn is_broken(&self) -> bool {
        self.action == Action::Broken
    }

    pub fn may_jump(&self) -> bool {
        self.problem.as_ref().is_some_and(|problem| problem.kind == ProblemKind::Jump)
    }
}

impl Problem {
    pub fn syntax(span: Span, message: impl Into<String>) -> Problem {
        Problem { kind: ProblemKind::Syntax, span, message: message.into() }
    }

    pub fn unsupported(span: Span, message: impl Into<String>) -> Problem {
        Problem { kind: ProblemKind::Unsupported, span, message: message.into() }
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Problem {
        Problem { kind: ProblemKind::Limit, span, message: message.into() }
    }
}
