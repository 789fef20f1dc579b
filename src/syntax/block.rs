//! The elementary blocks: what carries a label.
//!
//! Spans count from the start of the block's item, so a block stays valid when an edit moves it.

use super::{Feature, Features, TermId, Terms, Variable};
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
    /// Its expressions in the order of evaluation, each with its operands before it. `A[i] := a` has `i`, then `a`.
    pub nodes: Box<[ExprNode]>,
    pub written_label: Option<Label>,
    /// The digits of the written label.
    pub label_span: Span,
    /// `x := a+b` in `[x := a+b]1`.
    pub code: Span,
    /// All of `[x := a+b]1`, but not a leading `1:`.
    pub whole: Span,
    /// The variable or array that is assigned, the quoted text that is written, the `L` of `goto L`, or the
    /// procedure's name.
    pub target: Span,
    /// What gets the values that a call passes, in their order: the `val` parameters, or the `res` arguments and then
    /// the `x` of `x := f(a)`.
    pub receivers: Box<[(Def, Span)]>,
    pub features: Features,
    pub problem: Option<Box<Problem>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Assign(Variable),
    /// `A[i] := a`.
    AssignElement(Variable),
    Read(Variable),
    /// `read A[i]`.
    ReadElement(Variable),
    Write,
    WriteText,
    /// `write "x =", x`.
    WriteSeveral,
    Skip,
    /// The test of an `if`, a `while` or a `repeat`.
    Test,
    /// `if b goto L`: a test whose true edge leads to `L`.
    Branch,
    Assert,
    Assume,
    Goto,
    Break,
    Continue,
    Halt,
    /// Writes its value, if it has one, and ends the program.
    Return,
    /// The first label of a call. It evaluates the `val` arguments.
    Call,
    /// `is`. It defines the `val` parameters.
    ProcedureEntry,
    /// `return` in a procedure. It assigns its value, if it has one, to the procedure's result, and leads to `end`.
    ReturnToCaller(Option<Variable>),
    /// `end`. It reads the `res` parameters and then the result, although its text names none of them.
    ProcedureExit,
    /// The second label of a call. It defines what receives those values. Its only expression is the `i` of
    /// `A[i] := f(a)`.
    AfterCall(Sequel),
    /// A statement or test that could not be read. It may read and assign anything.
    Broken,
}

/// What follows once a call has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    Next,
    /// `return f(a)` in a procedure, whose own result receives the value.
    Return,
    /// `return f(a)` in the main program: the value is written, and the program ends.
    WriteAndHalt,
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
    /// A `%` where no operator can stand. It is never shown: the file is read again, with `%` as a comment mark.
    StrayPercent,
    /// `input` as a test. It is withdrawn if that turns out to stand in a C-style function.
    InputAsTest,
    Limit,
}

impl Action {
    /// It has a true and a false edge.
    pub fn is_test(self) -> bool {
        matches!(self, Action::Test | Action::Branch)
    }

    /// It belongs to the passing of values between a call and its procedure.
    pub fn is_linkage(self) -> bool {
        matches!(self, Action::Call | Action::ProcedureEntry | Action::ProcedureExit | Action::AfterCall(_))
    }

    /// It names its target.
    pub fn is_goto(self) -> bool {
        matches!(self, Action::Goto | Action::Branch)
    }
}

impl Block {
    /// The value that it assigns or writes, or its condition. An index is none, nor is one of several arguments.
    pub fn expression(&self) -> Option<TermId> {
        match self.action {
            Action::Assign(_) | Action::AssignElement(_) | Action::Write | Action::Return => self.last_term(),
            Action::Test | Action::Branch | Action::Assert | Action::Assume => self.last_term(),
            Action::ReturnToCaller(_) => self.last_term(),
            Action::Read(_) | Action::ReadElement(_) | Action::WriteText | Action::WriteSeveral => None,
            Action::Call | Action::ProcedureEntry | Action::ProcedureExit | Action::AfterCall(_) => None,
            Action::Skip | Action::Goto | Action::Break | Action::Continue | Action::Halt | Action::Broken => None,
        }
    }

    /// The `b` of a test, of `assert b` or of `assume b`.
    pub fn condition(&self) -> Option<TermId> {
        self.last_term().filter(|_| self.action.is_test() || self.features.has(Feature::Assertion))
    }

    /// The `i` of `A[i] := a` or `read A[i]`.
    pub fn index(&self, terms: &Terms) -> Option<ExprNode> {
        let value_size = self.expression().map_or(0, |value| terms.size(value));
        self.defs().any(|def| !def.is_strong).then(|| self.nodes[self.nodes.len() - 1 - value_size])
    }

    /// All the whole expressions that it evaluates, in that order.
    pub fn expressions(&self, terms: &Terms) -> impl Iterator<Item = ExprNode> {
        self.outermost(terms, |_| true).into_iter().map(|node| self.nodes[node])
    }

    /// Whether it adds to the program's output.
    pub fn writes(&self) -> bool {
        matches!(self.action, Action::Write | Action::WriteText | Action::WriteSeveral)
            || self.action == Action::AfterCall(Sequel::WriteAndHalt)
            || self.action == Action::Return && !self.nodes.is_empty()
    }

    fn last_term(&self) -> Option<TermId> {
        self.nodes.last().map(|node| node.term)
    }

    /// The variables that it gives a value. A broken block may define any, and lists none.
    pub fn defs(&self) -> impl Iterator<Item = Def> {
        self.written_defs().map(|(def, _)| def)
    }

    /// The same, each with the place of its name. That is empty for a procedure's result.
    pub fn written_defs(&self) -> impl Iterator<Item = (Def, Span)> {
        let def = match self.action {
            Action::ReturnToCaller(result) => result.map(|variable| Def { variable, is_strong: true }),
            Action::Call | Action::ProcedureEntry | Action::ProcedureExit | Action::AfterCall(_) => None,
            Action::Assign(variable) | Action::Read(variable) => Some(Def { variable, is_strong: true }),
            Action::AssignElement(variable) | Action::ReadElement(variable) => Some(Def { variable, is_strong: false }),
            Action::Write | Action::WriteText | Action::WriteSeveral | Action::Skip | Action::Broken => None,
            Action::Test | Action::Branch | Action::Assert | Action::Assume => None,
            Action::Goto | Action::Break | Action::Continue | Action::Halt | Action::Return => None,
        };
        def.map(|def| (def, self.target)).into_iter().chain(self.receivers.iter().copied())
    }

    pub fn defines(&self, variable: Variable) -> bool {
        self.defs().any(|def| def.variable == variable)
    }

    /// Whether no part of the variable's old value is left.
    pub fn overwrites(&self, variable: Variable) -> bool {
        self.defs().any(|def| def.variable == variable && def.is_strong)
    }

    /// The variable and the expression of `x := a`, or of `return a` in a procedure.
    pub fn assignment(&self) -> Option<(Variable, TermId)> {
        match self.action {
            Action::Assign(variable) | Action::ReturnToCaller(Some(variable)) => Some((variable, self.expression()?)),
            _ => None,
        }
    }

    /// Each read of a variable or an array, from left to right.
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
        self.features.has(Feature::BrokenJump)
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
