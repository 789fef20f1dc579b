//! One analysis applied to one program.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::descriptor::Erased;
use super::erased::{Solvers, Table};
use super::erased_values::Values;
use super::{
    Definition, Descriptor, KillGen, Modality, Names, Recorded, Refusal, Schedule, SetProblem, SetTransfer, ValueFacts,
};
use crate::arithmetic::Arithmetic;
use crate::dataflow::{Contexts, Direction, Equations, Solution};
use crate::facts::{AnyValue, BlockFacts, ContextFacts, Element, State, Tables};
use crate::settings::TableOptions;
use crate::syntax::Block;

/// Cheap to make again: the program remembers the work.
#[derive(Clone)]
pub struct Instance<'a> {
    pub tables: &'a Tables<'a>,
    applied: Rc<Applied>,
}

struct Applied {
    descriptor: Rc<Descriptor>,
    options: TableOptions,
    definition: Definition,
    problem: OnceCell<SetProblem>,
}

pub enum Kind<'a> {
    KillGen(&'a SetProblem),
    Transfer(&'a dyn SetTransfer),
    Values(ValueKind<'a>),
}

#[derive(Clone, Copy)]
pub struct ValueKind<'a>(&'a dyn Values);

/// What a block does to one fact of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Passes,
    Generates,
    Kills,
    /// What `a := a+1` does to the availability of `a+1`.
    GeneratesAndKills,
}

impl<'a> Instance<'a> {
    /// All that can go wrong does so here.
    pub fn new(descriptor: &Rc<Descriptor>, tables: &'a Tables<'a>) -> Result<Instance<'a>, Refusal> {
        let memo = tables.program.memo();
        let is_ours = |known: &Applied| Rc::ptr_eq(&known.descriptor, descriptor) && known.options == *tables.options;
        let applied = match memo.find(is_ours) {
            Some(applied) => applied,
            None => {
                let (definition, options) = ((descriptor.define)(tables)?, tables.options.clone());
                memo.store(
                    Applied { descriptor: descriptor.clone(), options, definition, problem: OnceCell::new() },
                    is_ours,
                )
            }
        };
        let instance = Instance { tables, applied };
        if tables.program.has_procedures() {
            instance.equations()?;
        }
        if let Erased::Transfer(_) = instance.erased() {
            instance.supervised(|| Some(instance.facts_in(0..0)))?;
        }
        Ok(instance)
    }

    pub fn descriptor(&self) -> &Rc<Descriptor> {
        &self.applied.descriptor
    }

    pub fn names(&self) -> &Names {
        &self.descriptor().names
    }

    pub fn direction(&self) -> Direction {
        self.descriptor().direction
    }

    /// The facts of the block with this index in text order, which must exist.
    pub fn facts(&self, block: usize) -> BlockFacts {
        self.facts_in(block..block + 1).remove(0)
    }

    /// Much cheaper than asking for each block on its own. The range may run past the last block.
    pub fn facts_in(&self, blocks: Range<usize>) -> Vec<BlockFacts> {
        self.table().facts_in(blocks, self.tables)
    }

    /// Nothing in a program without procedures, or in a procedure that is never called.
    pub fn contexts(&self, block: usize) -> Vec<ContextFacts> {
        if self.tables.program.has_procedures() { self.table().contexts(block, self.tables) } else { Vec::new() }
    }

    pub fn kind(&self) -> Kind<'_> {
        match self.erased() {
            Erased::KillGen { definition, .. } => Kind::KillGen(self.kill_gen_problem(&**definition)),
            Erased::Transfer(definition) => Kind::Transfer(&**definition),
            Erased::Values(values) => Kind::Values(ValueKind(&**values)),
        }
    }

    /// `None` for a value analysis.
    pub fn modality(&self) -> Option<Modality> {
        match self.erased() {
            Erased::KillGen { definition, .. } => Some(definition.modality()),
            Erased::Transfer(definition) => Some(definition.modality()),
            Erased::Values(_) => None,
        }
    }

    /// `None` for an analysis of sets.
    pub fn values(&self) -> Option<Box<dyn ValueFacts + 'a>> {
        let Erased::Values(values) = self.erased() else { return None };
        values.facts(self.tables)
    }

    pub fn equations(&self) -> Result<Rc<Equations>, Refusal> {
        Ok(Equations::of(self.tables.program, self.direction(), self.call_strings())?)
    }

    pub fn boundary(&self) -> State {
        match self.erased() {
            Erased::KillGen { definition, .. } => {
                State::Set(self.tables.sorted(definition.facts_at_boundary(self.tables)))
            }
            Erased::Transfer(_) | Erased::Values(_) => self.solvers().boundary_state(self.tables),
        }
    }

    /// The join of no states at all.
    pub fn bottom(&self) -> State {
        self.solvers().bottom_state(self.tables)
    }

    /// With a general transfer function it depends on the other facts, which are taken from the solution.
    pub fn effect(&self, fact: &Element, block: usize) -> Effect {
        let (tables, terms) = (self.tables, self.tables.program.terms());
        match self.erased() {
            Erased::KillGen { definition, .. } if definition.generate(block, tables).contains(fact) => {
                Effect::Generates
            }
            Erased::KillGen { definition, .. } if definition.kill(block, tables).covers(fact, terms) => {
                if definition.undone(block, tables).contains(fact) { Effect::GeneratesAndKills } else { Effect::Kills }
            }
            Erased::KillGen { .. } | Erased::Values(_) => Effect::Passes,
            Erased::Transfer(definition) => {
                let problem = self.transfer_problem(definition);
                Solution::in_contexts(tables.program, problem.clone(), self.call_strings())
                    .map_or(Effect::Passes, |solution| {
                        problem.effect(fact, tables.block(block), terms, &solution.incoming(block))
                    })
            }
        }
    }

    pub fn iterate(&self, schedule: Schedule) -> Result<Box<dyn Recorded>, Refusal> {
        let equations = self.equations()?;
        let recorded = self.supervised(|| self.solvers().iterate(&equations, schedule, self.tables))?;
        recorded.ok_or_else(|| Refusal::too_large("takes over 100,000 steps"))
    }

    pub fn over_all_paths(&self) -> Result<Vec<BlockFacts>, Refusal> {
        let equations = self.equations()?;
        let facts = self.supervised(|| self.solvers().over_all_paths(&equations, 2_000_000, self.tables))?;
        facts.ok_or_else(|| Refusal::too_large("takes over two million steps along its paths"))
    }

    fn supervised<T>(&self, solve: impl FnOnce() -> Option<T>) -> Result<Option<T>, Refusal> {
        let Erased::Transfer(definition) = self.erased() else { return Ok(solve()) };
        let (mut solve, mut result) = (Some(solve), None);
        definition.supervise(&mut || result = solve.take().and_then(|solve| solve()), self.tables)?;
        Ok(result)
    }

    fn call_strings(&self) -> Contexts {
        Contexts::last_calls(self.tables.options.context)
    }

    fn erased(&self) -> &Erased {
        &self.applied.definition.0
    }

    /// An incremental form need not follow calls.
    fn table(&self) -> &dyn Table {
        match self.erased() {
            Erased::KillGen { fast: Some(fast), .. } if !self.tables.program.has_procedures() => &**fast,
            _ => self.solvers(),
        }
    }

    fn solvers(&self) -> &dyn Solvers {
        match self.erased() {
            Erased::KillGen { definition, .. } => self.kill_gen_problem(&**definition),
            Erased::Transfer(definition) => self.transfer_problem(definition),
            Erased::Values(values) => &**values,
        }
    }

    fn kill_gen_problem(&self, definition: &dyn KillGen) -> &SetProblem {
        self.applied.problem.get_or_init(|| SetProblem::of_kill_gen(definition, self.direction(), self.tables))
    }

    fn transfer_problem(&self, definition: &Rc<dyn SetTransfer>) -> &SetProblem {
        self.applied.problem.get_or_init(|| SetProblem::of_transfer(definition.clone(), self.direction(), self.tables))
    }
}

impl ValueKind<'_> {
    /// The two edges of a test carry different states.
    pub fn tests_refine(self) -> bool {
        self.0.tests_refine()
    }

    /// What follows an `assert` or an `assume` knows that its condition holds.
    pub fn learns_from(self, block: &Block) -> bool {
        self.0.learns_from(block)
    }

    /// Every order of evaluation gives the same solution.
    pub fn ignores_order(self) -> bool {
        self.0.ignores_order()
    }

    pub fn widens(self) -> bool {
        self.0.widens()
    }

    pub fn unknown(self) -> AnyValue {
        self.0.unknown()
    }

    /// Nothing if there are infinitely many.
    pub fn all_values(self) -> Vec<AnyValue> {
        self.0.all_values()
    }

    pub fn apply(self, operator: Arithmetic, left: &AnyValue, right: &AnyValue) -> Option<AnyValue> {
        self.0.apply(operator, left, right)
    }
}
