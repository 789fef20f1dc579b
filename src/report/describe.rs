//! All that the reports know about each analysis. A new analysis needs an `impl` and a line in the macro.

use super::{Element, State, Tables};
use crate::analysis::{
    AvailableCopies, AvailableExpressions, ConstantPropagation, Definition, LiveVariables, ReachingDefinitions,
    VeryBusyExpressions,
};
use crate::dataflow::Analysis;
use crate::settings::AnalysisName;

pub(super) trait Described: Analysis {
    const NAMES: Names;
    /// Tests have a true and a false state.
    const HAS_BRANCHES: bool = false;

    /// Lists a state in the order of the tables.
    fn show(state: &Self::State, tables: &Tables) -> State;
}

#[derive(Clone, Copy)]
pub struct Names {
    /// `ae`, as in flags and JSON.
    pub key: &'static str,
    /// `AE`, as in `AEentry(3)`.
    pub symbol: &'static str,
    /// `Available expressions`.
    pub title: &'static str,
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
pub(super) use with_analysis;

impl AnalysisName {
    pub fn names(self) -> Names {
        fn names_of<A: Described>(_: A) -> Names {
            A::NAMES
        }
        with_analysis!(self, crate::settings::TableOptions::default(), |analysis| names_of(analysis))
    }
}

impl Names {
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
    const NAMES: Names = Names { key: "ae", symbol: "AE", title: "Available expressions" };

    fn show(available: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(available))
    }
}

impl Described for ReachingDefinitions {
    const NAMES: Names = Names { key: "rd", symbol: "RD", title: "Reaching definitions" };

    fn show(reaching: &Self::State, tables: &Tables) -> State {
        let site = |definition| match definition {
            Definition::Initial => None,
            Definition::At(block) => Some(tables.site(tables.index_of(block))),
        };
        let mut by_variable = reaching.entries();
        by_variable.sort_by_key(|(variable, _)| tables.program.terms().name(*variable));
        let mut elements = Vec::new();
        for (variable, definitions) in by_variable {
            let mut sites: Vec<_> = definitions.to_vec().into_iter().map(site).collect();
            sites.sort_unstable();
            elements.extend(sites.into_iter().map(|site| Element::Definition(variable, site)));
        }
        State::Set(elements)
    }
}

impl Described for LiveVariables {
    const NAMES: Names = Names { key: "lv", symbol: "LV", title: "Live variables" };

    fn show(live: &Self::State, tables: &Tables) -> State {
        State::Set(
            tables.variables().iter().copied().filter(|each| live.contains(*each)).map(Element::Variable).collect(),
        )
    }
}

impl Described for VeryBusyExpressions {
    const NAMES: Names = Names { key: "vb", symbol: "VB", title: "Very busy expressions" };

    fn show(busy: &Self::State, tables: &Tables) -> State {
        State::Set(tables.expressions(busy))
    }
}

impl Described for AvailableCopies {
    const NAMES: Names = Names { key: "copies", symbol: "COPIES", title: "Available copies" };

    fn show(copies: &Self::State, tables: &Tables) -> State {
        let mut pairs = copies.entries();
        pairs.sort_by_key(|(copy, _)| tables.program.terms().name(*copy));
        State::Set(pairs.into_iter().map(|(copy, original)| Element::Copy(copy, *original)).collect())
    }
}

impl Described for ConstantPropagation {
    const NAMES: Names = Names { key: "cp", symbol: "CP", title: "Constant propagation" };
    const HAS_BRANCHES: bool = true;

    fn show(state: &Self::State, tables: &Tables) -> State {
        let Some(environment) = state else { return State::Unreachable };
        let known = environment.known(tables.program.terms()).into_iter();
        State::Values(known.map(|(variable, values)| Element::Value(variable, values.clone())).collect())
    }
}
