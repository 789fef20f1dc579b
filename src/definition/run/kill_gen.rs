//! A definition that has only `kill` and `gen` rules, worked out for every block.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::evaluate::{Binding, Evaluator, Key};
use super::matching::BlockParts;
use super::values::ValueSet;
use crate::definition::rules::{Rules, Set, SetOperator};
use crate::facts::{Element, Tables};
use crate::framework::{Kill, KillGen, Modality};
use crate::syntax::{Feature, Problem};

pub struct KillGenTable {
    modality: Modality,
    start: Vec<Element>,
    universe: Vec<Element>,
    /// By block. Blocks that agree in the names that a rule uses share one list.
    killed: Vec<Rc<[Element]>>,
    generated: Vec<Vec<Element>>,
}

impl KillGenTable {
    pub fn new(rules: &Rules, start: ValueSet, mut evaluator: Evaluator, tables: &Tables) -> Result<Self, Problem> {
        let blocks: Vec<_> =
            (0..tables.block_count()).map(|block| BlockParts::of(block, &mut evaluator.values, tables)).collect();

        // All that can ever hold at some point.
        let mut possible = start.clone();
        let mut generated = vec![Vec::new(); blocks.len()];
        for (block, parts) in blocks.iter().enumerate() {
            let Some((rule, binding)) = parts.first_match(&rules.generate) else { continue };
            let set = &rules.generate[rule].set;
            let facts = evaluator.fixed(set, binding)?;
            evaluator.check_facts(&facts, set.span, Some(block), tables.program.terms())?;
            evaluator.charge_for_listing(&facts, set.span)?;
            facts.for_each(|fact| possible.insert(fact));
            if possible.size_hint() * 64 > evaluator.values.budget.most_facts {
                evaluator.values.budget.admit(possible.len()).map_err(|limit| limit.at(set.span))?;
            }
            generated[block] = evaluator.values.elements(&facts);
        }
        // A block that no path reaches has every fact.
        if let (Modality::Must, Some(all), Some(set)) = (rules.modality, &evaluator.facts, &rules.facts)
            && (tables.program.has(Feature::Jump) || tables.program.has_procedures())
        {
            evaluator.values.budget.admit(all.len()).map_err(|limit| limit.at(set.span))?;
        }

        let mut lists =
            KillLists { universe: evaluator.facts.clone().unwrap_or(possible), known: FxHashMap::default() };
        let mut killed = vec![Rc::from([]); blocks.len()];
        for (block, parts) in blocks.iter().enumerate() {
            if let Some((rule, binding)) = parts.first_match(&rules.kill) {
                killed[block] = lists.of(&rules.kill[rule].set, binding, &mut evaluator)?;
            }
        }
        let [start, universe] = [start, lists.universe].map(|set| evaluator.values.elements(&set));
        Ok(KillGenTable { modality: rules.modality, start, universe, killed, generated })
    }
}

struct KillLists {
    universe: ValueSet,
    known: FxHashMap<Key, Rc<[Element]>>,
}

impl KillLists {
    /// Leaves out what is no fact of the analysis, as the textbook does: `(x,l)` where block `l` does not assign `x`.
    /// Without `facts`, every variable, label and expression is one.
    fn of(&mut self, set: &Set, binding: Binding, evaluator: &mut Evaluator) -> Result<Rc<[Element]>, Problem> {
        evaluator.enter(binding, &ValueSet::default());
        let key = evaluator.key(set);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let killed = evaluator.fixed(set, binding)?;
        if evaluator.facts.is_none() {
            evaluator.values.budget.spend(killed.len()).map_err(|limit| limit.at(set.span))?;
            let atoms = killed.to_vec().into_iter().filter(|fact| evaluator.values.parts(*fact).is_none());
            atoms.for_each(|atom| self.universe.insert(atom));
        }
        let killed = evaluator
            .combine(SetOperator::Intersection, &killed, &self.universe)
            .map_err(|limit| limit.at(set.span))?;
        let mut size = 0;
        killed.for_each(|fact| size += evaluator.values.size(fact));
        evaluator.values.budget.spend(4 * size).map_err(|limit| limit.at(set.span))?;
        Ok(self.known.entry(key).or_insert(evaluator.values.elements(&killed).into()).clone())
    }
}

impl KillGen for Rc<KillGenTable> {
    fn modality(&self) -> Modality {
        self.modality
    }

    fn kill(&self, block: usize, _: &Tables) -> Kill {
        Kill::Facts(self.killed[block].clone())
    }

    fn generate(&self, block: usize, _: &Tables) -> Vec<Element> {
        self.generated[block].clone()
    }

    fn facts_at_boundary(&self, _: &Tables) -> Vec<Element> {
        self.start.clone()
    }

    fn universe(&self, _: &Tables) -> Vec<Element> {
        self.universe.clone()
    }
}
