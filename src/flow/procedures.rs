//! Procedures and calls, by the indexes of their blocks.

use std::ops::Range;
use std::rc::Rc;

use super::{Graph, PlacedBlock};
use crate::parse::Syntax;
use crate::syntax::{Action, Procedure};

pub struct PlacedProcedure {
    pub declared: Rc<Procedure>,
    pub blocks: Range<usize>,
    /// `is` and `end`, the first and the last of its blocks. The main program has them only if it is also called.
    pub entry: Option<usize>,
    pub exit: Option<usize>,
}

/// One element of the textbook's inter-flow, (lc, ln, lx, lr).
///
/// Values pass by position: from the `expressions` of `call` to the `defs` of `entry`, and from the `expressions` of
/// `exit` to the `defs` of `after`. A result that nothing receives comes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub call: usize,
    pub entry: usize,
    pub exit: usize,
    pub after: usize,
    /// The index of the procedure.
    pub callee: usize,
}

impl std::ops::Deref for PlacedProcedure {
    type Target = Procedure;

    fn deref(&self) -> &Procedure {
        &self.declared
    }
}

impl Call {
    pub(super) fn new(
        call: usize,
        blocks: &[PlacedBlock],
        procedures: &[PlacedProcedure],
        syntax: &Syntax,
    ) -> Option<Call> {
        let callee = syntax.procedures().named(blocks[call].place(blocks[call].target).of(syntax.text()))?;
        Some(Call { call, entry: procedures[callee].entry?, exit: procedures[callee].exit?, after: call + 1, callee })
    }
}

impl Graph {
    /// The index of the procedure that a block is part of.
    pub fn procedure_of(&self, block: usize) -> Option<usize> {
        let index = self.procedures.partition_point(|procedure| procedure.blocks.end <= block);
        self.procedures.get(index)?.blocks.contains(&block).then_some(index)
    }

    /// The call that a block is either half of.
    pub fn call_at(&self, block: usize) -> Option<&Call> {
        self.calls.get(self.calls.partition_point(|call| call.after < block)).filter(|call| call.call <= block)
    }

    /// Whether the edges from a block are calls or returns, which the textbook writes `(4;1)`.
    pub fn is_interprocedural(&self, from: usize) -> bool {
        matches!(self.blocks[from].action, Action::Call | Action::ProcedureExit)
    }
}
