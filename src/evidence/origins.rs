//! Where a variable's value comes from, along the edges that a value analysis takes, and where precision was lost.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Path;
use super::paths::{PathSearch, Visit};
use crate::cancel;
use crate::dataflow::Direction;
use crate::facts::{AnyValue, Point, Side};
use crate::framework::ValueFacts;
use crate::program::Program;
use crate::syntax::{Action, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub source: Source,
    /// What the variable can be when it leaves the source.
    pub value: AnyValue,
    /// A shortest way from the source to the point on which the variable is not assigned again.
    pub path: Path,
}

/// Its block is the first of the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// That of the program, or for a local variable that of its procedure.
    Start,
    /// An assignment, a `read`, a call, or a broken statement.
    Definition,
    /// A definition in a procedure, whose value is joined over more calls than lead to the point.
    InSomeCall,
    /// A test that narrows the value down when it has this outcome, or an assertion that holds.
    Test(bool),
}

pub struct Widened {
    pub variable: Variable,
    pub block: usize,
    pub from: AnyValue,
    pub to: AnyValue,
    /// What the table has there in the end.
    pub at_last: AnyValue,
}

/// The nearest origin and, if there is one, the nearest that disagrees with it. Empty if these do not explain the value,
/// as after widening.
pub fn origins(program: &Program, facts: &dyn ValueFacts, variable: Variable, point: Point) -> Vec<Origin> {
    let Some(here) = facts.value(variable, point) else { return Vec::new() };
    let is_local = program.terms().owner(variable).is_some();
    let mut found: Vec<Origin> = Vec::new();
    let mut search = PathSearch::new(program, Direction::Forward, point.block, None, true);
    while let Some(Visit { block, outcome, previous, .. }) = search.advance() {
        let side = if previous.is_some() { outcome.map_or(Side::Exit, Side::Edge) } else { point.side };
        let mut source = source_at(program, facts, variable, Point { block, side }, here.is_exclusion());
        if source.is_none() {
            let is_taken = |block, outcome: Option<bool>| {
                facts.is_reachable(Point { block, side: outcome.map_or(Side::Exit, Side::Edge) })
            };
            search.go_on(None, is_local, |block, outcome| is_taken(block, outcome).then_some(outcome));
            let is_start = search.is_at_boundary() || is_local && search.leaves_procedure(block);
            source = is_start.then(|| (Source::Start, facts.start()));
        }
        // UNDEF gives way to any value, so it explains only itself.
        let Some((source, value)) = source.filter(|(_, value)| !value.is_empty() || *value == here) else { continue };
        let is_of_other_calls =
            source == Source::Definition && program.scope_of(block).is_some() && !here.includes(&value);
        let source = if is_of_other_calls { Source::InSomeCall } else { source };
        if found.iter().all(|earlier| earlier.value != value) {
            found.push(Origin { source, value, path: search.path() });
        }
        if source == Source::Start && here.is_unknown() {
            // That a test has since pinned an input down on another path is beside the point.
            found.retain(|origin| !matches!(origin.source, Source::Test(_)));
            break;
        }
        if found.len() == 2 || here.is_atom() {
            break;
        }
    }
    if matches!(&found[..], [only] if only.value.is_atom() && only.value != here) {
        found.clear();
    }
    found
}

/// What gives the variable its value between a block's entry and this point of the same block.
fn source_at(
    program: &Program,
    facts: &dyn ValueFacts,
    variable: Variable,
    point: Point,
    counts_exclusions: bool,
) -> Option<(Source, AnyValue)> {
    let block = program.block(point.block);
    // A parameter has its value from the entry of `is` on.
    let has_passed = point.side != Side::Entry || block.action == Action::ProcedureEntry;
    let after = facts.value(variable, point).filter(|_| has_passed)?;
    if block.is_broken() || block.defines(variable) {
        return Some((Source::Definition, after));
    }
    let narrows =
        facts.value(variable, Point::entry(point.block))? != after && (counts_exclusions || !after.is_exclusion());
    narrows.then_some((Source::Test(point.side != Side::Edge(false)), after))
}

/// The nearest widening of a variable, or of one that its value is computed from.
pub fn nearest_widening(
    program: &Program,
    facts: &dyn ValueFacts,
    variable: Variable,
    point: Point,
) -> Option<Widened> {
    let (mut pending, mut seen) = (VecDeque::from([(variable, point)]), FxHashSet::default());
    let mut widenings = FxHashMap::default();
    while let Some((variable, point)) = pending.pop_front() {
        cancel::check();
        let block = program.block(point.block);
        let is_imprecise = facts.value(variable, point).is_some_and(|value| !value.is_atom());
        if !is_imprecise || !seen.insert((variable, point.block, point.side)) {
            continue;
        }
        if point.side != Side::Entry {
            let sources: Vec<Variable> = match block.defines(variable) {
                true => block.uses(program.terms()).map(|(operand, _)| operand).collect(),
                false => vec![variable],
            };
            pending.extend(sources.into_iter().map(|source| (source, Point::entry(point.block))));
        } else if let Some([from, to]) =
            widenings.entry(variable).or_insert_with(|| facts.widenings(variable)).remove(&point.block)
        {
            return Some(Widened { variable, block: point.block, from, to, at_last: facts.value(variable, point)? });
        } else {
            let edges = program.edges_to(point.block);
            let edges = edges.iter();
            pending.extend(
                edges.map(|edge| {
                    (variable, Point { block: edge.from, side: edge.outcome.map_or(Side::Exit, Side::Edge) })
                }),
            );
        }
    }
    None
}
