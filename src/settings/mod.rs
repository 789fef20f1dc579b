//! The user's choices. The field names are the editors' setting names, under `while`.

mod define;
mod flags;
mod line;
mod tables;

use std::collections::BTreeMap;

use serde::Deserialize;

pub use define::DefinitionFile;
pub use flags::{FLAGS, Flag};
pub use line::{OptionsLine, UNDEF_NEEDS_FLAT};
pub use tables::*;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub tables: TableOptions,
    pub hover: HoverSettings,
    pub hints: HintSettings,
    pub diagnostics: DiagnosticSettings,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct HoverSettings {
    /// By name. Without a list, those that ask to be shown.
    pub analyses: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default)]
pub struct HintSettings {
    pub constants: bool,
    pub assignments: bool,
    pub conditions: bool,
    pub branches: bool,
    pub labels: bool,
    pub claims: bool,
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

impl HintSettings {
    /// Only those that tell nothing of what an analysis finds.
    pub fn without_facts(&self) -> HintSettings {
        let HintSettings { labels, claims, .. } = *self;
        HintSettings { constants: false, assignments: false, conditions: false, branches: false, labels, claims }
    }
}

impl Default for HintSettings {
    fn default() -> Self {
        HintSettings {
            constants: true,
            assignments: true,
            conditions: true,
            branches: true,
            labels: true,
            claims: true,
        }
    }
}

impl Default for DiagnosticSettings {
    fn default() -> Self {
        DiagnosticSettings { max: 200, severity: BTreeMap::new() }
    }
}
