//! Where courses differ. These change tables, hovers and claims, never what a diagnostic or a rewrite relies on.

use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, de};
use serde_json::Value;

use super::{DefinitionFile, define};
use crate::syntax::{Block, TermId, Terms};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TableOptions {
    pub constants: Precision,
    pub unassigned: Unassigned,
    pub commutative: bool,
    pub conditions: bool,
    #[serde(deserialize_with = "live_at_exit")]
    pub live_at_exit: LiveAtExit,
    pub definitions_at_start: DefinitionsAtStart,
    pub signs: SignLattice,
    pub tests: Tests,
    #[serde(deserialize_with = "thresholds")]
    pub thresholds: Thresholds,
    pub widening_delay: u16,
    pub narrowing: u16,
    /// How many of the last calls are kept apart.
    pub context: u16,
    #[serde(deserialize_with = "define::files")]
    pub define: Vec<DefinitionFile>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Precision {
    /// Sets of values, refined by tests.
    #[default]
    Branch,
    /// Sets of values, along every edge.
    Sets,
    /// Constant or unknown, along every edge.
    Flat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Unassigned {
    /// An unknown input
    #[default]
    Input,
    /// UNDEF, which gives way to any constant at a join
    Undef,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LiveAtExit {
    #[default]
    None,
    All,
    /// Shared, since every checkpoint keeps a copy of its analysis.
    Named(Arc<Vec<String>>),
    /// All of them, unless the program's results are what it writes.
    Results,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum DefinitionsAtStart {
    /// (x,?) for every variable
    #[default]
    All,
    /// The empty set
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum SignLattice {
    /// Any subset of -, 0 and +
    #[default]
    Sets,
    /// One of them, or unknown
    Flat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Tests {
    /// A test narrows its variables, and an edge that cannot be taken carries nothing
    #[default]
    Refine,
    /// Every edge is followed, and only `assume` refines
    Ignore,
}

/// Where a bound of an interval stops on its way to infinity.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Thresholds {
    #[default]
    None,
    /// The numbers that the program has in it.
    Constants,
    Listed(Vec<i128>),
}

/// Options that belong together. An analysis says which of them bear on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Constants,
    Expressions,
    LiveAtExit,
    DefinitionsAtStart,
    Signs,
    Tests,
    Widening,
    Context,
}

/// Which expressions an analysis is about, and when two are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tracked {
    /// `a+b` and `b+a`, and `a*b` and `b*a`, are one expression.
    pub commutative: bool,
    /// Comparisons and boolean expressions count too.
    pub conditions: bool,
}

impl Default for TableOptions {
    fn default() -> Self {
        TableOptions {
            constants: Precision::default(),
            unassigned: Unassigned::default(),
            commutative: false,
            conditions: false,
            live_at_exit: LiveAtExit::default(),
            definitions_at_start: DefinitionsAtStart::default(),
            signs: SignLattice::default(),
            tests: Tests::default(),
            thresholds: Thresholds::default(),
            widening_delay: 0,
            narrowing: 3,
            context: 1,
            define: Vec::new(),
        }
    }
}

impl TableOptions {
    pub fn tracked(&self) -> Tracked {
        Tracked { commutative: self.commutative, conditions: self.conditions }
    }

    /// The usual other ways to make one choice, each with the flags that ask for it.
    pub fn alternatives(&self, choice: Choice) -> Vec<(&'static str, TableOptions)> {
        type Alternative = (&'static str, fn(&mut TableOptions));
        let alternatives: &[Alternative] = match choice {
            Choice::Constants => &[
                ("--constants flat", |it| (it.constants, it.unassigned) = (Precision::Flat, Unassigned::Input)),
                ("--constants sets", |it| it.constants = Precision::Sets),
                ("--constants branch", |it| it.constants = Precision::Branch),
                ("--constants flat --unassigned undef", |it| {
                    (it.constants, it.unassigned) = (Precision::Flat, Unassigned::Undef)
                }),
            ],
            Choice::Expressions => &[
                ("--commutative", |it| it.commutative = true),
                ("--conditions", |it| it.conditions = true),
                ("--commutative --conditions", |it| (it.commutative, it.conditions) = (true, true)),
                ("", |it| (it.commutative, it.conditions) = (false, false)),
            ],
            Choice::LiveAtExit => &[
                ("--live-at-exit all", |it| it.live_at_exit = LiveAtExit::All),
                ("--live-at-exit none", |it| it.live_at_exit = LiveAtExit::None),
            ],
            Choice::DefinitionsAtStart => &[
                ("--definitions-at-start none", |it| it.definitions_at_start = DefinitionsAtStart::None),
                ("--definitions-at-start all", |it| it.definitions_at_start = DefinitionsAtStart::All),
            ],
            Choice::Signs => &[
                ("--signs flat", |it| it.signs = SignLattice::Flat),
                ("--signs sets", |it| it.signs = SignLattice::Sets),
                ("--signs flat --tests ignore", |it| (it.signs, it.tests) = (SignLattice::Flat, Tests::Ignore)),
            ],
            Choice::Tests => {
                &[("--tests ignore", |it| it.tests = Tests::Ignore), ("--tests refine", |it| it.tests = Tests::Refine)]
            }
            Choice::Widening => &[
                ("--narrowing 0", |it| it.narrowing = 0),
                ("--narrowing 3", |it| it.narrowing = 3),
                ("--thresholds constants", |it| it.thresholds = Thresholds::Constants),
                ("--thresholds none", |it| it.thresholds = Thresholds::None),
                ("--widening-delay 1", |it| it.widening_delay = 1),
                ("--widening-delay 0", |it| it.widening_delay = 0),
            ],
            Choice::Context => &[
                ("--context 0", |it| it.context = 0),
                ("--context 1", |it| it.context = 1),
                ("--context 2", |it| it.context = 2),
            ],
        };
        let mut others = Vec::new();
        for (flags, change) in alternatives {
            let mut other = self.clone();
            change(&mut other);
            if other != *self {
                others.push((*flags, other));
            }
        }
        others
    }
}

impl Tracked {
    /// What diagnostics and rewrites use, whatever the tables show.
    pub const FOR_REWRITES: Tracked = Tracked { commutative: true, conditions: false };

    /// The id under which a term is in the sets, if it is tracked. With `commutative` that id may
    /// print in an order that the program never uses. A term with `?` has a new value each time, so it never is.
    pub fn key(self, term: TermId, terms: &Terms) -> Option<TermId> {
        let is_tracked = terms[term].is_computation() || self.conditions && terms[term].is_condition();
        (is_tracked && terms.is_repeatable(term)).then(|| if self.commutative { terms.commuted(term) } else { term })
    }

    /// AExp(B): the expressions that a block evaluates.
    pub fn evaluated_by<'a>(self, block: &'a Block, terms: &'a Terms) -> impl Iterator<Item = TermId> + 'a {
        block.nodes.iter().filter_map(move |node| self.key(node.term, terms))
    }
}

/// `none`, `all`, or variables with commas between them.
impl From<&str> for LiveAtExit {
    fn from(text: &str) -> LiveAtExit {
        match text.trim() {
            "" | "none" => LiveAtExit::None,
            "all" => LiveAtExit::All,
            names => LiveAtExit::Named(Vec::from_iter(names.split(',').map(|name| name.trim().to_owned())).into()),
        }
    }
}

impl FromStr for Thresholds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Thresholds, Self::Err> {
        match text.trim() {
            "" | "none" => Ok(Thresholds::None),
            "constants" => Ok(Thresholds::Constants),
            list => (list.split(',').map(|number| number.trim().parse()).collect::<Result<_, _>>())
                .map(Thresholds::Listed)
                .map_err(|_| "expected `none`, `constants`, or integers with commas between them"),
        }
    }
}

fn live_at_exit<'de, D: Deserializer<'de>>(deserializer: D) -> Result<LiveAtExit, D::Error> {
    Ok(String::deserialize(deserializer)?.as_str().into())
}

/// As the flag has it, or as a list.
fn thresholds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Thresholds, D::Error> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let flag = match Value::deserialize(deserializer)? {
        Value::Array(numbers) => numbers.iter().map(text).collect::<Vec<_>>().join(","),
        other => text(&other),
    };
    flag.parse().map_err(de::Error::custom)
}
