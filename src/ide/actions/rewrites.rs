//! Offers the rewrites that apply to the blocks under the cursor, with titles that say what will happen.

use std::cell::{LazyCell, OnceCell};

use super::{Action, Wanted};
use crate::analysis::{ConstantPropagation, Environment, LiveVariables};
use crate::dataflow::Solution;
use crate::flow::{PlacedBlock, StatementKind};
use crate::ide::diagnostics::Code;
use crate::program::Program;
use crate::rewrite::eliminate_subexpression::{self as cse, Use};
use crate::rewrite::remove_unreachable::Unreachable;
use crate::rewrite::{
    Change, Fresh, Occurrence, drop_branch, editing, fold_constant, has_own_code, hoist_expression, propagate_copy,
    remove_dead_assignment,
};
use crate::settings::LiveAtExit;
use crate::syntax::{self, Kind, TermId, Variable};
use crate::text::{Span, blocks_named, shortened};

/// A selection may hold thousands, and each is checked by parsing its result.
const MOST_ACTIONS: usize = 24;

pub fn actions(program: &Program, span: Span, wanted: Wanted) -> Vec<Action> {
    let constants = Solution::new(program, ConstantPropagation::BRANCH_SENSITIVE);
    let mut offers = Offers { program, span, wanted, fresh: OnceCell::new(), actions: Vec::new() };
    let unreachable = LazyCell::new(|| Unreachable::new(program));
    let most = if let Wanted::EditsOf(_, count) = wanted { count.min(MOST_ACTIONS) } else { MOST_ACTIONS };
    let mut blocks = program.blocks_touching(span);
    while let Some(block) = blocks.next().filter(|_| offers.actions.len() < most) {
        let Some(environment) = constants.facts(block).entry else {
            blocks.start = offers.unreachable(&unreachable, block);
            continue;
        };
        if !has_own_code(program, block) {
            continue;
        }
        offers.redundant_expressions(block);
        offers.certain_test(block, &environment);
        offers.dead_assignment(block, &environment);
        offers.constants(block, &environment);
        offers.copies(block);
        offers.very_busy_expressions(block);
    }
    offers.actions
}

struct Offers<'a> {
    program: &'a Program,
    span: Span,
    wanted: Wanted<'a>,
    fresh: OnceCell<Fresh>,
    actions: Vec<Action>,
}

impl<'a> Offers<'a> {
    fn redundant_expressions(&mut self, block: usize) {
        let program = self.program;
        for used in self.under_cursor(cse::uses_in(program, block), |used| used.at) {
            let term = used.at.term(program);
            let (text, name) = (self.print(term), self.fresh().name());
            let fixes = Some((Code::RedundantExpression, self.block(block).node_span(used.at.node)));
            let holder = cse::holder(program, used);
            if let Some(holder) = holder {
                let title = match program.block(block).assignment() == Some((holder, term)) {
                    true => format!("Remove this assignment: {} already holds {text}", self.name(holder)),
                    false => format!("Replace {text} with {}, which already holds it", self.name(holder)),
                };
                self.offer(title, fixes, true, || cse::reuse(program, used, holder));
            }
            if cse::can_store(program, &[used]) {
                let title = format!("Store {text} in a new variable {name} and reuse it");
                let stores = || cse::store_in_temporary(program, &[used], &name).unwrap_or_default();
                self.offer(title, fixes, holder.is_none(), stores);
            }
            self.all_occurrences(cse::all_uses_of(program, term), &text, fixes);
        }
    }

    fn all_occurrences(&mut self, uses: Vec<Use>, text: &str, fixes: Option<(Code, Span)>) {
        if uses.len() < 2 {
            return;
        }
        let (program, name) = (self.program, self.fresh().name());
        let holders: Option<Vec<_>> = uses.iter().map(|used| cse::holder(program, *used)).collect();
        let how = match holders {
            Some(_) => "the variables that hold it".to_owned(),
            None if cse::can_store(program, &uses) => format!("a new variable {name}"),
            None => return,
        };
        let changes = || match holders {
            Some(holders) => uses.iter().zip(holders).flat_map(|(used, by)| cse::reuse(program, *used, by)).collect(),
            None => cse::store_in_temporary(program, &uses, &name).unwrap_or_default(),
        };
        let blocks = if uses.len() == 2 { "both".into() } else { format!("all {}", uses.len()) };
        self.offer(
            format!("Eliminate {text} in {blocks} blocks that recompute it, using {how}"),
            fixes,
            false,
            changes,
        );
    }

    fn certain_test(&mut self, block: usize, environment: &Environment) {
        let Some((outcome, change)) = drop_branch::at_test(self.program, block, environment) else { return };
        let outline = self.program.outline();
        let what = match (&change, outline.statements[outline.statement_of_block[block]].kind) {
            (Change::KeepBranch { .. }, StatementKind::Repeat) => "Keep only the loop's body".into(),
            (Change::KeepBranch { .. }, _) => format!("Keep only the {} branch", if outcome { "then" } else { "else" }),
            (Change::AlwaysJump { .. }, _) => "Keep only the goto".into(),
            (_, StatementKind::While | StatementKind::Repeat) => "Remove this loop".into(),
            _ => "Remove this if".into(),
        };
        let test = self.block(block).expression().filter(|test| self.program.terms()[*test].is_condition());
        let test = test.map_or("the test".into(), |test| self.print(test));
        let fixes = Some((Code::ConstantCondition, self.block(block).code_span()));
        self.offer(format!("{what}: {test} is always {outcome}"), fixes, true, || vec![change]);
    }

    fn dead_assignment(&mut self, block: usize, environment: &Environment) {
        let Some((variable, _)) = self.block(block).assignment() else { return };
        let live = Solution::new(self.program, LiveVariables(LiveAtExit::Results)).facts(block).exit;
        if remove_dead_assignment::is_removable(self.program.block(block), &live, environment, self.program.terms()) {
            let name = self.name(variable);
            let (title, fixes) = match live.contains(variable) {
                true => (format!("Remove {name} := {name}, which changes nothing"), None),
                false => (
                    format!("Remove the dead assignment to {name}"),
                    Some((Code::DeadAssignment, self.block(block).whole_span())),
                ),
            };
            let program = self.program;
            self.offer(title, fixes, fixes.is_some(), || vec![Change::remove_block(program, block)]);
        }
    }

    fn constants(&mut self, block: usize, environment: &Environment) {
        for (at, value) in
            self.under_cursor(fold_constant::constants_in(self.program, block, environment), |(at, _)| *at)
        {
            let title = format!(
                "Replace {} with its value {}",
                self.print(at.term(self.program)),
                shortened(&value.to_string())
            );
            self.offer(title, None, false, || vec![Change::Replace(at, value.to_string())]);
        }
    }

    fn copies(&mut self, block: usize) {
        for (at, original) in
            self.under_cursor(propagate_copy::copies_among(self.program, block..block + 1), |(at, _)| *at)
        {
            let title = format!(
                "Replace {} with {}, of which it is a copy",
                self.print(at.term(self.program)),
                self.name(original)
            );
            let original = self.program.terms().name(original).to_owned();
            self.offer(title, None, false, || vec![Change::Replace(at, original)]);
        }
    }

    /// At the test of the `if`, and at the evaluations that would go.
    fn very_busy_expressions(&mut self, block: usize) {
        let around = self.program.path_to(self.block(block).item as u32).into_iter().rev();
        let ifs = around.filter(|(_, node)| matches!(node.kind, Kind::If { .. })).map(|(at, _)| at.block as usize);
        let branch = Some(block).filter(|_| self.block(block).action == syntax::Action::Branch);
        for test in branch.into_iter().chain(ifs.take(2)) {
            if !hoist_expression::may_concern(self.program, test, block) {
                continue;
            }
            let name = self.fresh().name();
            for (term, changes) in hoist_expression::at_test(self.program, test, &name) {
                if test == block
                    || changes.iter().any(|change| matches!(change, Change::Replace(at, _) if at.block == block))
                {
                    let title = format!(
                        "Compute {} once, into {name}, before the if at {}",
                        self.print(term),
                        self.block(test).label
                    );
                    self.offer(title, None, false, || changes);
                }
            }
        }
    }

    /// Returns the block after the run.
    fn unreachable(&mut self, unreachable: &Unreachable, block: usize) -> usize {
        let Some(run) = unreachable.run_around(block) else { return block + 1 };
        let (first, last) = (self.block(run.start), self.block(run.end - 1));
        let title = match self.program.scope_of(run.start).map(|scope| &self.program.graph().procedures[scope]) {
            Some(procedure) if procedure.entry == Some(run.start) => {
                format!("Remove the procedure {}, which is never called", shortened(&procedure.name))
            }
            _ => format!("Remove the unreachable {}", blocks_named(run.len(), first.label, last.label)),
        };
        let fixes = Some((Code::Unreachable, Span::new(first.origin, last.whole_span().end)));
        let (changes, offered_before) = (unreachable.remove(run.clone()), self.actions.len());
        self.offer(title, fixes, true, || changes);
        // Other unreachable code may still call the procedure.
        if self.actions.len() == offered_before && first.action == syntax::Action::ProcedureEntry {
            self.offer("Remove all unreachable code".into(), fixes, true, || unreachable.remove_all());
        }
        run.end
    }

    /// Those that the cursor is on; if it is on none, all.
    fn under_cursor<T>(&self, mut candidates: Vec<T>, place: impl Fn(&T) -> Occurrence) -> Vec<T> {
        let is_touched =
            |candidate: &T| self.block(place(candidate).block).node_span(place(candidate).node).touches(self.span);
        if candidates.iter().any(is_touched) {
            candidates.retain(is_touched);
        }
        candidates.truncate(MOST_ACTIONS);
        candidates
    }

    fn offer(
        &mut self,
        title: String,
        fixes: Option<(Code, Span)>,
        is_preferred: bool,
        changes: impl FnOnce() -> Vec<Change>,
    ) {
        let edits = match self.wanted {
            Wanted::EditsOf(wanted, _) if wanted != title => None,
            // Jumps and calls often stand in the way of an edit.
            Wanted::Titles if self.program.is_structured() => Some(Vec::new()),
            Wanted::Titles | Wanted::Edits | Wanted::EditsOf(..) => {
                let edits = editing::edits(self.program, &changes(), &mut self.fresh().clone());
                edits.filter(|edits| !self.actions.iter().any(|earlier| earlier.edits == *edits))
            }
        };
        self.actions.extend(edits.map(|edits| Action { title, fixes, is_preferred, edits }));
    }

    fn fresh(&self) -> &Fresh {
        self.fresh.get_or_init(|| Fresh::new(self.program))
    }

    fn block(&self, index: usize) -> PlacedBlock {
        self.program.placed(index)
    }

    fn print(&self, term: TermId) -> String {
        shortened(&self.program.terms().print(term))
    }

    fn name(&self, variable: Variable) -> String {
        shortened(self.program.terms().name(variable))
    }
}
