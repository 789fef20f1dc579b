//! Where notifications go.

use std::sync::Arc;

use ls_types::{MessageType, ShowMessageParams};
use serde::Serialize;

use super::message::encode_call;

/// Hands each message to the host, on whichever thread made it.
#[derive(Clone)]
pub struct Outbox(Arc<dyn Fn(String) + Send + Sync>);

impl Outbox {
    pub fn new(send: impl Fn(String) + Send + Sync + 'static) -> Outbox {
        Outbox(Arc::new(send))
    }

    /// An outbox that only keeps its messages.
    #[cfg(any(test, target_family = "wasm"))]
    pub fn collecting() -> (Outbox, std::sync::mpsc::Receiver<String>) {
        let (sender, messages) = std::sync::mpsc::channel();
        (Outbox::new(move |message| drop(sender.send(message))), messages)
    }

    pub fn send(&self, message: String) {
        self.0(message);
    }

    pub fn notify(&self, method: &str, params: impl Serialize) {
        self.send(encode_call(None, method, Some(params)));
    }

    pub fn show_message(&self, typ: MessageType, message: impl Into<String>) {
        self.notify("window/showMessage", ShowMessageParams { typ, message: message.into() });
    }
}
