//! The user's choices. The field names are the editors' setting names, under `while`.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};

use crate::analysis::{ConstantPropagation, LiveAtExit, Precision, Tracked};

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub tables: TableOptions,
    pub hover: HoverSettings,
    pub hints: HintSettings,
    pub diagnostics: DiagnosticSettings,
}

/// Where courses differ. These change tables, hovers and claims, never what a diagnostic or a rewrite relies on.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TableOptions {
    pub constants: Precision,
    pub unassigned: Unassigned,
    pub commutative: bool,
    pub conditions: bool,
    #[serde(deserialize_with = "live_at_exit")]
    pub live_at_exit: LiveAtExit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Unassigned {
    /// An unknown input
    #[default]
    Input,
    /// UNDEF, which gives way to any constant at a join
    Undef,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum AnalysisName {
    /// Available expressions
    Ae,
    /// Reaching definitions
    Rd,
    /// Live variables
    Lv,
    /// Very busy expressions
    Vb,
    /// Available copies
    Copies,
    /// Constant propagation
    Cp,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default)]
pub struct HoverSettings {
    pub analyses: Vec<AnalysisName>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default)]
pub struct HintSettings {
    pub constants: bool,
    pub assignments: bool,
    pub conditions: bool,
    pub branches: bool,
    pub labels: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default)]
pub struct DiagnosticSettings {
    pub max: usize,
    /// By diagnostic code.
    pub severity: BTreeMap<String, Severity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
    /// No diagnostic has this severity: it switches a code off.
    Off,
}

impl TableOptions {
    pub fn tracked(&self) -> Tracked {
        Tracked { commutative: self.commutative, conditions: self.conditions }
    }

    pub fn constant_propagation(&self) -> ConstantPropagation {
        let starts_undefined = self.constants == Precision::Flat && self.unassigned == Unassigned::Undef;
        ConstantPropagation { precision: self.constants, starts_undefined }
    }
}

impl AnalysisName {
    pub const ALL: [AnalysisName; 6] = [Self::Ae, Self::Rd, Self::Lv, Self::Vb, Self::Copies, Self::Cp];
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
            Severity::Off => "off",
        }
    }
}

impl Default for HoverSettings {
    fn default() -> Self {
        HoverSettings { analyses: AnalysisName::ALL.to_vec() }
    }
}

impl Default for HintSettings {
    fn default() -> Self {
        HintSettings { constants: true, assignments: true, conditions: true, branches: true, labels: true }
    }
}

impl Default for DiagnosticSettings {
    fn default() -> Self {
        DiagnosticSettings { max: 200, severity: BTreeMap::new() }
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

fn live_at_exit<'de, D: Deserializer<'de>>(deserializer: D) -> Result<LiveAtExit, D::Error> {
    Ok(String::deserialize(deserializer)?.as_str().into())
}
