//! A breadth-first search against the direction of an analysis, which remembers how it came to each block.
//!
//! Its paths match their calls and returns. A procedure is searched once, whichever calls lead into it. When the search
//! gets through it, it goes on from each of those calls, and from no other.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cancel;
use crate::dataflow::Direction;
use crate::flow::Call;
use crate::program::Program;
use crate::syntax::{Action, Feature};

/// Each call can double the length of a path. Past this length, the blocks inside calls are left out.
const LONGEST_WITH_CALLS: usize = 10_000;

pub(super) struct PathSearch<'a> {
    program: &'a Program,
    direction: Direction,
    visits: Vec<Visit>,
    taken: usize,
    seen: FxHashSet<(usize, Option<bool>, bool, Option<Inside>)>,
    passages: FxHashMap<Inside, Passage>,
}

/// A procedure that the search has entered, and whether it had passed a killer by then.
type Inside = (usize, bool);

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub block: usize,
    /// That of the block's edge on which the search came.
    pub outcome: Option<bool>,
    /// The first block on the way that killed the fact.
    pub killer: Option<usize>,
    /// The visit that led here. Only the first has none.
    pub previous: Option<usize>,
    /// The last visit of a procedure that lies between the previous visit and this one.
    through: Option<usize>,
    inside: Option<Inside>,
}

#[derive(Default)]
struct Passage {
    /// The visits of the calls that lead in, each with its killer and the block at its other end.
    callers: Vec<(usize, Option<usize>, usize)>,
    /// The visits that got to the far end, each with its killer.
    ends: Vec<(usize, Option<usize>)>,
}

impl<'a> PathSearch<'a> {
    /// With `may_return`, a path can come back to its first block.
    pub fn new(
        program: &'a Program,
        direction: Direction,
        block: usize,
        outcome: Option<bool>,
        may_return: bool,
    ) -> Self {
        let visits = vec![Visit { block, outcome, killer: None, previous: None, through: None, inside: None }];
        let seen = FxHashSet::from_iter((!may_return).then_some((block, outcome, false, None)));
        PathSearch { program, direction, visits, taken: 0, seen, passages: FxHashMap::default() }
    }

    /// Moves on to the nearest block not yet visited.
    pub fn advance(&mut self) -> Option<Visit> {
        cancel::check();
        let visit = *self.visits.get(self.taken)?;
        self.taken += 1;
        Some(visit)
    }

    /// The call whose procedure lies just beyond a block.
    pub fn call_beyond(&self, block: usize) -> Option<&'a Call> {
        let call = self.program.has(Feature::Procedure).then(|| self.program.graph().call_at(block))?;
        call.filter(|call| (call.after == block) == (self.direction == Direction::Forward))
    }

    /// Whether a block is the far end of a procedure.
    pub fn leaves_procedure(&self, block: usize) -> bool {
        let far_end = if self.direction == Direction::Forward { Action::ProcedureEntry } else { Action::ProcedureExit };
        self.program.has(Feature::Procedure) && self.program.block(block).action == far_end
    }

    /// Whether the program starts at the current block, or going backward can end there.
    pub fn is_at_boundary(&self) -> bool {
        let Visit { block, inside, .. } = self.visits[self.taken - 1];
        let is_extremal = if self.direction == Direction::Forward {
            self.program.init() == Some(block)
        } else {
            self.program.is_final(block)
        };
        is_extremal && !(inside.is_some() && self.leaves_procedure(block))
    }

    /// Plans the visits beyond the current block. `is_local` says that the fact is about a local variable, which no other
    /// call can touch. `edge` gives the outcome to remember for an edge from a block, or `None` to leave it out.
    pub fn go_on(
        &mut self,
        killer: Option<usize>,
        is_local: bool,
        edge: impl Fn(usize, Option<bool>) -> Option<Option<bool>>,
    ) {
        let (current, is_forward) = (self.taken - 1, self.direction == Direction::Forward);
        let Visit { block, inside, .. } = self.visits[current];
        let next = |block| Visit { block, outcome: None, killer, previous: Some(current), through: None, inside };
        if let Some(call) = self.call_beyond(block) {
            let (entered, other_end) = if is_forward { (call.exit, call.call) } else { (call.entry, call.after) };
            if is_local {
                return self.plan(next(other_end));
            }
            let (callee, caller) = ((call.callee, killer.is_some()), (current, killer, other_end));
            let passage = self.passages.entry(callee).or_default();
            passage.callers.push(caller);
            passage.ends.clone().into_iter().for_each(|end| self.resume(caller, end));
            self.plan(Visit { inside: Some(callee), ..next(entered) });
        } else if let Some(callee) = inside.filter(|_| self.leaves_procedure(block)) {
            let passage = self.passages.entry(callee).or_default();
            passage.ends.push((current, killer));
            passage.callers.clone().into_iter().for_each(|caller| self.resume(caller, (current, killer)));
        } else if !(is_local && self.leaves_procedure(block)) {
            let links = if is_forward { self.program.edges_to(block) } else { self.program.edges_from(block) };
            for link in links.iter() {
                let block = if is_forward { link.from } else { link.to };
                if let Some(outcome) = edge(block, link.outcome) {
                    self.plan(Visit { outcome, ..next(block) });
                }
            }
        }
    }

    /// The blocks between the first and the current one, in the order in which they run.
    pub fn path(&self) -> Vec<usize> {
        let mut path = Vec::new();
        // Each visit that is still to be listed, and whether it lies in a procedure that was passed through.
        let mut pending = vec![(self.taken - 1, false)];
        while let Some((index, is_within)) = pending.pop() {
            let visit = self.visits[index];
            path.push(visit.block);
            let has_entered =
                |previous: &usize| visit.through.is_none() && self.call_beyond(self.visits[*previous].block).is_some();
            pending.extend(
                visit
                    .previous
                    .filter(|previous| !(is_within && has_entered(previous)))
                    .map(|previous| (previous, is_within)),
            );
            pending.extend(visit.through.filter(|_| path.len() < LONGEST_WITH_CALLS).map(|end| (end, true)));
        }
        if self.direction == Direction::Backward {
            path.reverse();
        }
        path
    }

    fn resume(
        &mut self,
        (caller, killer, block): (usize, Option<usize>, usize),
        (end, killer_inside): (usize, Option<usize>),
    ) {
        let (killer, inside) = (killer.or(killer_inside), self.visits[caller].inside);
        self.plan(Visit { block, outcome: None, killer, previous: Some(caller), through: Some(end), inside });
    }

    fn plan(&mut self, visit: Visit) {
        if self.seen.insert((visit.block, visit.outcome, visit.killer.is_some(), visit.inside)) {
            self.visits.push(visit);
        }
    }
}
