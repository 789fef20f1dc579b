//! The settings in force: `initializationOptions`, overlaid with the editor's latest configuration.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType, Registration};

use super::capabilities::Capabilities;
use super::documents::Documents;
use super::transport::output;
use crate::settings::Settings;

const SECTION: &str = "while";

pub struct Configuration {
    client: Client,
    documents: Documents,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    capabilities: Capabilities,
    initial: Value,
    /// Counts the editor's notifications, so that a slow answer cannot undo a newer one.
    changes: u64,
    /// The valid values from which `settings` was read.
    accepted: Value,
    complaints: Vec<String>,
    settings: Arc<Settings>,
}

impl Configuration {
    pub fn new(client: Client, documents: Documents) -> Self {
        Self { client, documents, state: Mutex::default() }
    }

    pub fn initialize(&self, capabilities: Capabilities, initial: Value) {
        let mut state = self.state();
        (state.capabilities, state.initial) = (capabilities, initial);
        state.read(&Value::Null);
    }

    /// Asks for the settings, and to be told when they change.
    pub fn subscribe(self: &Arc<Self>) {
        let state = self.state();
        if state.capabilities.registers_configuration {
            let registration = Registration {
                id: SECTION.into(),
                method: "workspace/didChangeConfiguration".into(),
                register_options: Some(json!({"section": SECTION})),
            };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
        self.fetch(&state);
    }

    /// Some editors send the new settings, and others only that there are some.
    pub fn changed(self: &Arc<Self>, settings: &Value) {
        let mut state = self.state();
        state.changes += 1;
        let ours = settings
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(name, _)| *name == SECTION || within_section(name).is_some());
        match ours.map(|(name, value)| (name.clone(), value.clone())).collect::<Map<_, _>>() {
            ours if ours.is_empty() => self.fetch(&state),
            ours => self.apply(&mut state, &ours.into()),
        }
    }

    /// The settings do not change while `action` runs, so a document opened there misses none.
    pub fn with_settings(&self, action: impl FnOnce(Arc<Settings>)) {
        let state = self.state();
        action(state.settings.clone());
    }

    fn fetch(self: &Arc<Self>, state: &State) {
        if !state.capabilities.answers_configuration {
            return;
        }
        let (this, changes) = (self.clone(), state.changes);
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
            let answer = this.client.configuration(vec![item]).await;
            let mut state = this.state();
            if let Ok([section]) = answer.as_deref()
                && state.changes == changes
            {
                this.apply(&mut state, section);
            }
        });
    }

    fn apply(&self, state: &mut State, section: &Value) {
        if !state.read(section) {
            return;
        }
        self.documents.configure(&state.settings);
        if state.capabilities.refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    /// Tells whether anything changed. A bad value is reported once, and spoils no other.
    fn read(&mut self, section: &Value) -> bool {
        let mut accepted = Value::Object(Map::new());
        let mut settings = Settings::default();
        let mut complaints = Vec::new();
        for (name, value) in [leaves("", &self.initial), leaves("", section)].concat() {
            let name = within_section(&name).unwrap_or(&name);
            let mut candidate = accepted.clone();
            set(&mut candidate, name, value);
            match Settings::deserialize(&candidate) {
                Ok(valid) => (accepted, settings) = (candidate, valid),
                Err(error) => {
                    let reason = error.to_string().replace("usize", "a whole number");
                    complaints.push(format!("The setting {SECTION}.{name} is ignored: {reason}."));
                }
            }
        }
        for complaint in complaints.iter().filter(|new| !self.complaints.contains(new)) {
            output::show_message(MessageType::WARNING, complaint);
        }
        let changed = accepted != self.accepted;
        (self.accepted, self.complaints, self.settings) = (accepted, complaints, Arc::new(settings));
        changed
    }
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
