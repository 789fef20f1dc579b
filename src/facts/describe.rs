//! All that the reports know about each analysis. A new analysis needs an `impl` and a line in the macro.

use super::{Element, State, Tables};
use crate::analysis::{
    AvailableCopies, AvailableExpressions, ConstantPropagation, Definition, Environment, LiveSet, LiveVariables,
    Precision, ReachingDefinitions, VeryBusyExpressions,
};
use crate::collections::IdSet;
use crate::dataflow::Analysis;
use crate::settings::AnalysisName;

pub trait Described: Analysis {
    const NAMES: Names;
    /// Tests have a true and a false state.
    const HAS_BRANCHES: bool = false;

    /// Lists a state in the order of the tables.
    fn show(state: &Self::State, tables: &Tables) -> State;

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State>;
}

/// What the working needs to know beyond [`Analysis`].
pub enum Lattice<State> {
    /// Subsets of `universe`, which is in the order of the tables. Blocks kill and generate.
    Sets { join: Join, universe: Vec<Element>, empty: State },
    /// Maps from variables to values.
    Values(ValueLattice<State>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Join {
    Union,
    Intersection,
}

pub struct ValueLattice<State> {
    pub bottom: State,
    pub top: State,
    /// If not, the result depends on the order of the steps.
    pub is_monotone: bool,
    /// The two edges of a test carry different states.
    pub tests_refine: bool,
}

#[derive(Clone, Copy)]
pub struct Names {
    /// `ae`, as in flags and JSON.
    pub key: &'static str,
    /// `AE`, as in `AEentry(3)`.
    pub symbol: &'static str,
    /// `Available expressions`.
    pub title: &'static str,
    /// What a reader of its tables needs to know.
    pub legend: Option<&'static str>,
}

/// Evaluates `$body` with `$analysis` bound to the named analysis, whatever its type.
macro_rules! with_analysis {
    ($name:expr, $options:expr, |$analysis:ident| $body:expr) => {{
        use $crate::analysis::*;
        use $crate::settings::AnalysisName::*;
        with_analysis!(@match $name, $analysis, $body,
            Ae => AvailableExpressions($options.tracked()),
            Rd => ReachingDefinitions,
            Lv => LiveVariables($options.live_at_exit.clone()),
            Vb => VeryBusyExpressions($options.tracked()),
            Copies => AvailableCopies,
            Cp => $options.constant_propagation(),
        )
    }};
    (@match $name:expr, $analysis:ident, $body:expr, $($case:ident => $value:expr,)*) => {
        match $name {
            $($case => {
                let $analysis = $value;
                $body
            })*
        }
    };
}
pub(crate) use with_analysis;

impl AnalysisName {
    pub fn names(self) -> Names {
        fn names_of<A: Described>(_: A) -> Names {
            A::NAMES
        }
        with_analysis!(self, crate::settings::TableOptions::default(), |analysis| names_of(analysis))
    }
}

impl Names {
    const fn new(key: &'static str, symbol: &'static str, title: &'static str) -> Names {
        Names { key, symbol, title, legend: None }
    }

    /// `AEentry`.
    pub fn entry(self) -> String {
        format!("{}entry", self.symbol)
    }

    /// `AEexit`.
    pub fn exit(self) -> String {
        format!("{}exit", self.symbol)
    }
}

impl Described for AvailableExpressions {
    const NAMES: Names = Names::new("ae", "AE", "Available expressions");

    fn show(available: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(available))
    }

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State> {
        Lattice::Sets { join: Join::Intersection, universe: tables.all_expressions(), empty: IdSet::default() }
    }
}

impl Described for ReachingDefinitions {
    const NAMES: Names = Names::new("rd", "RD", "Reaching definitions");

    fn show(reaching: &Self::State, tables: &Tables) -> State {
        let site = |definition| match definition {
            Definition::Initial => None,
            Definition::At(block) => Some(tables.site(tables.index_of(block))),
        };
        let mut by_variable = Vec::with_capacity(reaching.len());
        reaching.for_each(|variable, definitions| {
            by_variable.push((tables.program.terms().name(variable), variable, definitions))
        });
        by_variable.retain(|(.., definitions)| **definitions != IdSet::default());
        by_variable.sort_unstable_by_key(|(name, ..)| *name);
        let (mut elements, mut sites) = (Vec::new(), Vec::new());
        for (_, variable, definitions) in by_variable {
            definitions.for_each(|definition| sites.push(site(definition)));
            sites.sort_unstable();
            elements.extend(sites.drain(..).map(|site| Element::Definition(variable, site)));
        }
        State::Set(elements)
    }

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State> {
        let start = self.boundary(tables.program);
        let all = after_each_block(self, &start, tables).fold(start.clone(), |all, after| self.join(&all, &after));
        let empty = tables.variables().iter().map(|variable| (*variable, IdSet::default())).collect();
        Lattice::Sets { join: Join::Union, universe: Self::show(&all, tables).elements().to_vec(), empty }
    }
}

impl Described for LiveVariables {
    const NAMES: Names = Names::new("lv", "LV", "Live variables");

    fn show(live: &Self::State, tables: &Tables) -> State {
        let mut variables = match live {
            LiveSet::Only(live) => live.to_vec(),
            LiveSet::AllBut(_) => tables.variables().iter().copied().filter(|each| live.contains(*each)).collect(),
        };
        variables.sort_by_key(|variable| tables.program.terms().name(*variable));
        State::Set(variables.into_iter().map(Element::Variable).collect())
    }

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State> {
        let universe = tables.variables().iter().copied().map(Element::Variable).collect();
        Lattice::Sets { join: Join::Union, universe, empty: LiveSet::Only(IdSet::default()) }
    }
}

impl Described for VeryBusyExpressions {
    const NAMES: Names = Names::new("vb", "VB", "Very busy expressions");

    fn show(busy: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(busy))
    }

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State> {
        Lattice::Sets { join: Join::Intersection, universe: tables.all_expressions(), empty: IdSet::default() }
    }
}

impl Described for AvailableCopies {
    const NAMES: Names = Names::new("copies", "COPIES", "Available copies");

    fn show(copies: &Self::State, tables: &Tables) -> State {
        let mut pairs = copies.entries();
        pairs.sort_by_key(|(copy, _)| tables.program.terms().name(*copy));
        State::Set(pairs.into_iter().map(|(copy, original)| Element::Copy(copy, *original)).collect())
    }

    fn lattice(&self, tables: &Tables) -> Lattice<Self::State> {
        let empty = Self::State::default();
        let mut pairs = Vec::new();
        after_each_block(self, &empty, tables)
            .for_each(|made| made.for_each(|copy, original| pairs.push([copy, *original])));
        pairs.sort_by_key(|pair| pair.map(|variable| tables.program.terms().name(variable)));
        pairs.dedup();
        let universe = pairs.into_iter().map(|[copy, original]| Element::Copy(copy, original)).collect();
        Lattice::Sets { join: Join::Intersection, universe, empty }
    }
}

impl Described for ConstantPropagation {
    const NAMES: Names = Names {
        legend: Some("A variable that is not listed may have any value."),
        ..Names::new("cp", "CP", "Constant propagation")
    };
    const HAS_BRANCHES: bool = true;

    fn show(state: &Self::State, tables: &Tables) -> State {
        let Some(environment) = state else { return State::Unreachable };
        let known = environment.known(tables.program.terms()).into_iter();
        State::Values(known.map(|(variable, values)| Element::Value(variable, values.clone())).collect())
    }

    fn lattice(&self, _: &Tables) -> Lattice<Self::State> {
        Lattice::Values(ValueLattice {
            bottom: None,
            top: Some(Environment::default()),
            is_monotone: self.precision == Precision::Flat,
            tests_refine: self.precision == Precision::Branch,
        })
    }
}

/// What each block on its own makes of one state.
fn after_each_block<A: Analysis>(analysis: &A, state: &A::State, tables: &Tables) -> impl Iterator<Item = A::State> {
    tables.program.graph().blocks.iter().map(|block| {
        let mut after = state.clone();
        analysis.transfer(block, tables.program.terms(), &mut after);
        after
    })
}
