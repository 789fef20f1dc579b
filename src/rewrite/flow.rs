//! What the rewrites need to know about jumps and calls.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::environments;
use crate::dataflow::CallEffects;
use crate::flow::StatementKind;
use crate::parse::INPUT;
use crate::program::Program;
use crate::syntax::{Action, TermId, Variable};

/// The blocks whose expressions may be rewritten on the word of a must-analysis.
pub struct Rewritable<'a> {
    program: &'a Program,
    /// Where no path leads, everything counts as available. Without jumps and calls there is no such place.
    is_reached: Option<Vec<bool>>,
}

impl<'a> Rewritable<'a> {
    pub fn new(program: &'a Program) -> Self {
        let is_reached = || environments(program).iter().map(Option::is_some).collect();
        Rewritable { program, is_reached: (!program.is_structured()).then(is_reached) }
    }

    pub fn contains(&self, block: usize) -> bool {
        has_own_code(self.program, block) && self.is_reached.as_ref().is_none_or(|is_reached| is_reached[block])
    }
}

/// The expressions of `end` have no text, and the `i` of `A[i] := f(a)` is evaluated in the middle of its statement.
pub fn has_own_code(program: &Program, block: usize) -> bool {
    !matches!(program.block(block).action, Action::ProcedureExit | Action::AfterCall(_))
}

/// Whether its name, written in a block, means this variable.
pub fn can_name(program: &Program, variable: Variable, block: usize) -> bool {
    let scope = program.scope_of(block);
    let Some(procedure) = scope.map(|scope| &program.graph().procedures[scope]) else {
        return program.is_visible(variable, scope);
    };
    let name = program.terms().name(variable);
    let is_arbitrary = procedure.is_c_style && name == INPUT && !procedure.scope.contains_key(name);
    program.is_visible(variable, scope) && procedure.result != Some(variable) && !is_arbitrary
}

/// Whether a term may have another value after a block. The second block of a call answers for all of the call.
pub fn may_change(program: &Program, block: usize, term: TermId) -> bool {
    let by_callee = || {
        let call = program.graph().call_at(block).filter(|call| call.after == block);
        call.is_some_and(|call| {
            let effects = CallEffects::of(program);
            has_variable(program, term, &|variable| effects[call.callee].defines.contains(variable))
        })
    };
    program.graph().blocks[block].defs().any(|def| program.terms().mentions(term, def.variable)) || by_callee()
}

fn has_variable(program: &Program, term: TermId, is_wanted: &impl Fn(Variable) -> bool) -> bool {
    let terms = program.terms();
    terms.as_variable(term).is_some_and(is_wanted)
        || terms[term].operands().any(|operand| has_variable(program, operand, is_wanted))
}

/// The nearest blocks that are `wanted` on the paths to `starts`, in text order. `None` unless every path has one,
/// and leaves the term as it is from there on. The paths stay in their procedure, and step over calls.
pub fn nearest_with_same_value(
    program: &Program,
    starts: &[usize],
    term: TermId,
    is_wanted: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    let graph = program.graph();
    let (mut pending, mut seen, mut found) = (starts.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(block) = pending.pop() {
        let predecessors: Vec<usize> = match graph.blocks[block].action {
            _ if graph.init() == Some(block) => return None,
            Action::ProcedureEntry => return None,
            Action::AfterCall(_) => vec![block - 1],
            _ => graph.edges_to(block).iter().map(|edge| edge.from).collect(),
        };
        for previous in predecessors {
            if !seen.insert(previous) {
                continue;
            }
            if may_change(program, previous, term) {
                return None;
            }
            if has_own_code(program, previous) && is_wanted(previous) { &mut found } else { &mut pending }
                .push(previous);
        }
    }
    found.sort_unstable();
    Some(found)
}

/// The blocks that can come next in the same call of a procedure.
pub fn successors(program: &Program, block: usize) -> Vec<usize> {
    match program.graph().blocks[block].action {
        Action::Call => vec![block + 1],
        Action::ProcedureExit => Vec::new(),
        _ => program.graph().edges_from(block).iter().map(|edge| edge.to).collect(),
    }
}

/// Whether a `goto` from elsewhere leads to one of the items that are `inside`.
pub fn is_jumped_into(program: &Program, is_inside: impl Fn(usize) -> bool) -> bool {
    program
        .syntax()
        .jumps()
        .gotos
        .iter()
        .any(|goto| goto.target.is_some_and(|target| is_inside(target.item as usize)) && !is_inside(goto.item as usize))
}

/// The items of a statement after its first. A jump to one of them passes by the statement's start.
pub fn items_inside(program: &Program, statement: usize) -> Range<usize> {
    let items = &program.outline().statements[statement].items;
    items.start + 1..items.end
}

/// The statements of a loop that are its own `break`, or its own `continue`.
pub fn loop_jumps(program: &Program, statement: usize, action: Action) -> Vec<usize> {
    let outline = program.outline();
    let is_loop =
        |outer: &usize| matches!(outline.statements[*outer].kind, StatementKind::While | StatementKind::Repeat);
    let blocks = outline.statements[statement].blocks.clone();
    let jumps = blocks.filter(|block| program.graph().blocks[*block].action == action);
    let jumps = jumps.map(|block| outline.statement_of_block[block]);
    jumps.filter(|jump| outline.ancestors(*jump).find(is_loop) == Some(statement)).collect()
}
