//! The cells of one loop. They are added in the order of evaluation; `None` says that this loop cannot have any.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::cancel;
use crate::collections::{IdMap, Unmatched};
use crate::dataflow::Analysis;
use crate::syntax::{Block, Terms, Variable};
use crate::work::Work;

/// Many jumps that each pass by many variables would take more cells than the rounds are worth.
const OPERANDS_PER_BLOCK: usize = 64;

pub fn variables_of<'a>(block: &'a Block, terms: &'a Terms) -> impl Iterator<Item = Variable> {
    block.uses(terms).map(|(variable, _)| variable).chain(block.defs().map(|def| def.variable))
}

/// A variable, and the cell that has its facts.
type Source = (Variable, usize);

/// Where the parts of the state at one point of the body are.
#[derive(Clone)]
pub struct Point {
    /// The cell that says whether the point is reachable.
    reached: usize,
    sources: IdMap<Variable, Source>,
}

/// The part of a point's state that a cell looks at.
struct Operand {
    reached: usize,
    sources: Vec<Source>,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Join,
    Transfer(&'a Block),
    Assume(&'a Block, bool),
}

/// Its state is its step, applied to the join of its operands.
struct Cell<'a, State> {
    operands: Vec<Operand>,
    step: Step<'a>,
    state: State,
    readers: Vec<usize>,
}

pub struct Cells<'a, A: Analysis> {
    analysis: &'a A,
    terms: &'a Terms,
    nothing_known: A::State,
    /// In the order of evaluation: those of the head, then those of the body.
    cells: Vec<Cell<'a, A::State>>,
    at_head: Vec<Source>,
    room: usize,
}

impl Point {
    fn operand(&self, variables: impl IntoIterator<Item = Variable>) -> Operand {
        let sources = variables.into_iter().filter_map(|variable| self.sources.get(variable).copied());
        Operand { reached: self.reached, sources: sources.collect() }
    }
}

impl<'a, A: Analysis> Cells<'a, A> {
    pub fn new(
        analysis: &'a A,
        terms: &'a Terms,
        head: &A::State,
        mut variables: Vec<Variable>,
        blocks: usize,
    ) -> Option<(Self, Point)> {
        let nothing_known = analysis.nothing_known()?;
        variables.sort_unstable();
        variables.dedup();
        let cell = |state| Cell { operands: Vec::new(), step: Step::Join, state, readers: Vec::new() };
        let mut cells = vec![cell(nothing_known.clone())];
        for &variable in &variables {
            let mut state = nothing_known.clone();
            analysis.restore(variable, head, &mut state);
            cells.push(cell(state));
        }
        let at_head: Vec<Source> = variables.into_iter().zip(1..).collect();
        let start = Point { reached: 0, sources: at_head.iter().map(|source| (source.0, *source)).collect() };
        Some((Cells { analysis, terms, nothing_known, cells, at_head, room: OPERANDS_PER_BLOCK * blocks }, start))
    }

    pub fn block(&mut self, block: &'a Block, point: Point) -> Option<Point> {
        let names_all_that_it_changes = !block.is_broken() && !block.action.is_linkage();
        self.pass(Step::Transfer(block), block, point).filter(|_| names_all_that_it_changes)
    }

    pub fn edge(&mut self, test: &'a Block, outcome: Option<bool>, point: Point) -> Option<Point> {
        match outcome {
            Some(outcome) => self.pass(Step::Assume(test, outcome), test, point),
            None => Some(point),
        }
    }

    fn pass(&mut self, step: Step<'a>, block: &'a Block, mut point: Point) -> Option<Point> {
        point.reached = self.add(step, vec![point.operand(variables_of(block, self.terms))])?;
        // A condition can also tell more about what it reads.
        let is_changed = |variable: &Variable| block.condition().is_some() || block.defines(*variable);
        for variable in variables_of(block, self.terms).filter(is_changed) {
            point.sources.insert(variable, (variable, point.reached));
        }
        Some(point)
    }

    pub fn join(&mut self, left: Point, right: Point) -> Option<Point> {
        let differing = RefCell::new(Vec::new());
        let mut sources = left.sources.merge(&right.sources, Unmatched::Keep, |source, _| {
            differing.borrow_mut().push(source.0);
            Some(*source)
        });
        for variable in differing.into_inner() {
            let joined = self.add(Step::Join, vec![left.operand([variable]), right.operand([variable])])?;
            sources.insert(variable, (variable, joined));
        }
        Some(Point { reached: self.add(Step::Join, vec![left.operand([]), right.operand([])])?, sources })
    }

    fn add(&mut self, step: Step<'a>, operands: Vec<Operand>) -> Option<usize> {
        let cell = self.cells.len();
        self.cells.push(Cell { operands: Vec::new(), step, state: self.nothing_known.clone(), readers: Vec::new() });
        self.connect(cell, operands)?;
        self.evaluate(cell);
        Some(cell)
    }

    fn connect(&mut self, cell: usize, operands: Vec<Operand>) -> Option<()> {
        self.room = self.room.checked_sub(operands.len())?;
        for operand in &operands {
            for read in operand.sources.iter().map(|(_, read)| *read).chain([operand.reached]) {
                self.cells[read].readers.push(cell);
            }
        }
        self.cells[cell].operands = operands;
        Some(())
    }

    /// Leads the ends of the body back to the head, and goes round until nothing changes.
    pub fn finish(mut self, returning: &[Point], head: &A::State) -> Option<A::State> {
        for (variable, cell) in self.at_head.clone() {
            let so_far = Operand { reached: 0, sources: vec![(variable, cell)] };
            let returned = returning.iter().map(|point| point.operand([variable]));
            self.connect(cell, [so_far].into_iter().chain(returned).collect())?;
        }
        // Each waiting cell with its round. A reader that does not come later is one of the head.
        let mut waiting: BTreeSet<(usize, usize)> = self.at_head.iter().map(|(_, cell)| (0, *cell)).collect();
        while let Some((round, cell)) = waiting.pop_first() {
            if self.evaluate(cell) {
                let readers = self.cells[cell].readers.iter();
                waiting.extend(readers.map(|reader| (round + usize::from(*reader <= cell), *reader)));
            }
        }
        let mut stable = head.clone();
        for (variable, cell) in self.at_head {
            self.analysis.forget(variable, self.terms, &mut stable);
            self.analysis.restore(variable, &self.cells[cell].state, &mut stable);
        }
        Some(stable)
    }

    /// Says whether the cell's state has changed.
    fn evaluate(&mut self, cell: usize) -> bool {
        Work::BlockEvaluated.count();
        cancel::check();
        let states = self.cells[cell].operands.iter().map(|operand| self.state_of(operand));
        let Some(mut state) = states.reduce(|left, right| self.analysis.join(&left, &right)) else { return false };
        match self.cells[cell].step {
            Step::Join => {}
            Step::Transfer(block) => self.analysis.transfer(block, self.terms, &mut state),
            Step::Assume(test, outcome) => self.analysis.assume(test, outcome, self.terms, &mut state),
        }
        std::mem::replace(&mut self.cells[cell].state, state) != self.cells[cell].state
    }

    fn state_of(&self, operand: &Operand) -> A::State {
        let reached = &self.cells[operand.reached].state;
        if self.analysis.is_unreachable(reached) {
            return reached.clone();
        }
        let mut state = self.nothing_known.clone();
        for (variable, cell) in &operand.sources {
            self.analysis.restore(*variable, &self.cells[*cell].state, &mut state);
        }
        state
    }
}
