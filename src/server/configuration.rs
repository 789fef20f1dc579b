//! The settings in force: `initializationOptions`, overlaid with the editor's latest configuration.

use std::sync::Arc;

use ls_types::MessageType;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::protocol::outbox::Outbox;
use crate::ide::diagnostics::Code;
use crate::settings::Settings;

pub const SECTION: &str = "while";

/// Groups of settings that say how the editor starts the server, and what it logs.
const EDITORS_OWN: [&str; 2] = ["server", "trace"];

/// An editor shows each in a box of its own.
const MOST_WARNINGS: usize = 5;

#[derive(Default)]
pub struct Configuration {
    pub settings: Arc<Settings>,
    initial: Value,
    /// The valid values from which `settings` was read.
    accepted: Value,
    warnings: Vec<String>,
}

impl Configuration {
    pub fn new(initial: Value, outbox: &Outbox) -> Self {
        let mut configuration = Self { initial, ..Self::default() };
        configuration.read(&Value::Null, outbox);
        configuration
    }

    /// Tells whether anything changed. A bad name or value is reported once, and spoils no other.
    pub fn read(&mut self, section: &Value, outbox: &Outbox) -> bool {
        let mut accepted = Value::Object(Map::new());
        let mut settings = Settings::default();
        let mut warnings = Vec::new();
        for (name, value) in [leaves("", &self.initial), leaves("", section)].concat() {
            let name = within_section(&name).unwrap_or(&name);
            if name.split('.').next().is_some_and(|group| EDITORS_OWN.contains(&group)) {
                continue;
            }
            let mut candidate = accepted.clone();
            set(&mut candidate, name, value);
            match checked(&candidate) {
                Ok(valid) => (accepted, settings) = (candidate, valid),
                Err(reason) => warnings.push(format!("The setting {SECTION}.{name} is ignored: {reason}.")),
            }
        }
        warnings.truncate(MOST_WARNINGS);
        for warning in warnings.iter().filter(|new| !self.warnings.contains(new)) {
            outbox.show_message(MessageType::WARNING, warning);
        }
        let changed = accepted != self.accepted;
        (self.accepted, self.warnings, self.settings) = (accepted, warnings, Arc::new(settings));
        changed
    }
}

fn checked(section: &Value) -> Result<Settings, String> {
    let mut has_unknown_name = false;
    let settings: Settings = serde_ignored::deserialize(section, |_| has_unknown_name = true)
        .map_err(|error| error.to_string().replace("usize", "a whole number"))?;
    if has_unknown_name {
        return Err("there is no setting of this name".into());
    }
    if settings.diagnostics.severity.keys().any(|code| Code::deserialize(Value::from(code.as_str())).is_err()) {
        return Err("no diagnostic has this code".into());
    }
    Ok(settings)
}

/// Our part of all the editor's settings, if it has sent that.
pub fn section_in(all: &Value) -> Option<Value> {
    let mut ours = all.as_object()?.clone();
    ours.retain(|name, _| name == SECTION || within_section(name).is_some());
    (!ours.is_empty()).then_some(ours.into())
}

/// A dotted name without its leading `while.`, if it has that.
fn within_section(name: &str) -> Option<&str> {
    name.strip_prefix(SECTION)?.strip_prefix('.')
}

/// Each value under its dotted name. Editors may nest the names or write the dots.
fn leaves<'a>(prefix: &str, section: &'a Value) -> Vec<(String, &'a Value)> {
    let fields = section.as_object().into_iter().flatten();
    fields
        .flat_map(|(name, value)| match value {
            Value::Null => Vec::new(),
            Value::Object(_) => leaves(&format!("{prefix}{name}."), value),
            _ => vec![(format!("{prefix}{name}"), value)],
        })
        .collect()
}

fn set(section: &mut Value, dotted_name: &str, value: &Value) {
    // No setting has more parts, and this bounds the depth that a name can build.
    let place = dotted_name.splitn(4, '.').fold(section, |place, name| {
        if !place.is_object() {
            *place = Value::Object(Map::new());
        }
        &mut place[name]
    });
    *place = value.clone();
}
