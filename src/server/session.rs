//! One editor's session, from `initialize` to `exit`, with the table of notifications.

use std::sync::Arc;

use ls_types::{MessageType, ProgressToken};
use serde::Deserialize;
use serde_json::{Value, json};

use super::configuration::{Configuration, SECTION, section_in};
use super::document::{Change, Opening};
use super::features::offer::offer;
use super::features::synchronization::{Changed, Opened};
use super::methods::{document_of, first_step};
use super::protocol::capabilities::Capabilities;
use super::protocol::errors::{self, ErrorCode, Result};
use super::protocol::message::{EditorRequest, Id, read_params};
use super::protocol::outbox::Outbox;
use super::protocol::uri::Uri;
use super::slot::Update;
use super::step::Step;
use crate::settings::Settings;

pub struct Session {
    /// The id of the editor's process, if it has told.
    pub editor_process: Option<u32>,
    stage: Stage,
    capabilities: Capabilities,
    configuration: Configuration,
    /// So that a slow answer about the settings cannot undo a newer change.
    configuration_changes: u64,
    openings: u64,
    outbox: Outbox,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

/// What the host has to do about a notification, before it takes the next message.
pub enum Effect {
    Update(Uri, Update),
    /// For every document.
    Configure(Arc<Settings>),
    /// The answer does not matter.
    Request(EditorRequest),
    /// The answer goes to [`Session::settings_fetched`], with the number.
    FetchSettings(EditorRequest, u64),
    CancelRequest(Id),
    CancelJob(ProgressToken),
    Exit,
}

impl Session {
    pub fn new(outbox: Outbox) -> Session {
        let (editor_process, capabilities, configuration, configuration_changes, openings) = Default::default();
        let stage = Stage::Uninitialized;
        Session { editor_process, stage, capabilities, configuration, configuration_changes, openings, outbox }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Step> {
        errors::catch_panic(|| match (self.stage, method) {
            (Stage::Uninitialized, "initialize") => self.initialize(&params),
            (Stage::Uninitialized, _) => Err(ErrorCode::ServerNotInitialized.because("`initialize` must come first.")),
            (Stage::Serving, "initialize") => Err(ErrorCode::InvalidRequest.because("`initialize` has come before.")),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Step::reply(())
            }
            (Stage::Serving, _) => first_step(method, params),
            (Stage::ShutDown, _) => Err(ErrorCode::InvalidRequest.because("The server has been shut down.")),
        })
    }

    /// A notification has no response, so one that cannot be read is dropped. Only a lost edit must be told of.
    pub fn notification(&mut self, method: &str, params: Value) -> Vec<Effect> {
        errors::catch_panic(|| self.effects_of(method, params)).unwrap_or_else(|error| {
            if method == "textDocument/didChange" {
                let text = format!("An edit could not be read ({}). Close the file and open it again.", error.message);
                self.outbox.show_message(MessageType::ERROR, text);
            }
            Vec::new()
        })
    }

    fn effects_of(&mut self, method: &str, params: Value) -> Result<Vec<Effect>> {
        Ok(match method {
            "exit" => vec![Effect::Exit],
            "$/cancelRequest" => params.get("id").cloned().map(Effect::CancelRequest).into_iter().collect(),
            _ if self.stage != Stage::Serving => Vec::new(),
            "initialized" => self.subscribe(),
            "workspace/didChangeConfiguration" => self.configuration_changed(&params["settings"]),
            "window/workDoneProgress/cancel" => vec![Effect::CancelJob(read_params(params["token"].clone())?)],
            "textDocument/didOpen" => {
                let (uri, version, content) = read_params::<Opened>(params)?.into_parts();
                vec![self.open(uri, version, content)]
            }
            "textDocument/didChange" => {
                let (uri, version, changes) = read_params::<Changed>(params)?.into_parts();
                vec![Effect::Update(uri, Update::Change { version, changes })]
            }
            "textDocument/didClose" => vec![Effect::Update(document_of(&params)?, Update::Close)],
            _ => Vec::new(),
        })
    }

    /// Stands in for a notification that was too large to receive, if it is about a text.
    pub fn text_was_too_large(&mut self, method: &str, uri: Uri, version: i32) -> Option<Effect> {
        match method {
            _ if self.stage != Stage::Serving => None,
            "textDocument/didOpen" => Some(self.open(uri, version, Change::Lost)),
            "textDocument/didChange" => {
                Some(Effect::Update(uri, Update::Change { version, changes: vec![Change::Lost] }))
            }
            _ => None,
        }
    }

    pub fn settings_fetched(&mut self, number: u64, answer: Result<Value>) -> Vec<Effect> {
        match answer.as_ref().ok().and_then(|sections| sections.get(0)) {
            Some(section) if number == self.configuration_changes => self.configure(section),
            _ => Vec::new(),
        }
    }

    /// What the server has no use for is not read, so it cannot fail the handshake.
    fn initialize(&mut self, params: &Value) -> Result<Step> {
        if !params.is_object() {
            return Err(ErrorCode::InvalidParams.because("The parameters must be an object."));
        }
        self.editor_process = u32::deserialize(&params["processId"]).ok();
        self.capabilities = Capabilities::new(&params["capabilities"]);
        self.configuration = Configuration::new(params["initializationOptions"].clone(), &self.outbox);
        self.stage = Stage::Serving;
        let server = json!({"name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION")});
        Step::reply(json!({"capabilities": offer(self.capabilities), "serverInfo": server}))
    }

    fn open(&mut self, uri: Uri, version: i32, content: Change) -> Effect {
        self.openings += 1;
        let opening = Opening {
            uri: uri.clone(),
            version,
            number: self.openings,
            content,
            capabilities: self.capabilities,
            settings: self.configuration.settings.clone(),
            outbox: self.outbox.clone(),
        };
        Effect::Update(uri, Update::Open(opening))
    }

    /// Asks to be told when the settings change, and for the settings.
    fn subscribe(&self) -> Vec<Effect> {
        let mut effects = Vec::new();
        if self.capabilities.registers_configuration {
            let method = "workspace/didChangeConfiguration";
            let registration = json!({"id": SECTION, "method": method, "registerOptions": {"section": SECTION}});
            let params = Some(json!({"registrations": [registration]}));
            effects.push(Effect::Request(EditorRequest { method: "client/registerCapability", params }));
        }
        effects.extend(self.fetch_settings());
        effects
    }

    /// Some editors send the new settings, and others only that there are some.
    fn configuration_changed(&mut self, all: &Value) -> Vec<Effect> {
        self.configuration_changes += 1;
        match section_in(all) {
            Some(section) => self.configure(&section),
            None => self.fetch_settings().into_iter().collect(),
        }
    }

    fn fetch_settings(&self) -> Option<Effect> {
        let params = Some(json!({"items": [{"section": SECTION}]}));
        let request = EditorRequest { method: "workspace/configuration", params };
        self.capabilities.answers_configuration.then_some(Effect::FetchSettings(request, self.configuration_changes))
    }

    fn configure(&mut self, section: &Value) -> Vec<Effect> {
        let mut effects = Vec::new();
        if self.configuration.read(section, &self.outbox) {
            effects.push(Effect::Configure(self.configuration.settings.clone()));
            if self.capabilities.refreshes_hints {
                effects.push(Effect::Request(EditorRequest { method: "workspace/inlayHint/refresh", params: None }));
            }
        }
        effects
    }
}
