//! The server as JavaScript sees it, in a build for WebAssembly.

use wasm_bindgen::prelude::wasm_bindgen;

use super::handler::Handler;
use super::protocol::errors;

/// A language server for While.
#[wasm_bindgen]
pub struct Server(Handler);

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Server {
        // A panic cannot be caught here, but it can say more than "unreachable".
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&errors::bug(panic).message)));
        Server(Handler::new())
    }

    /// Takes one LSP message as JSON, without its header, and returns all that the server sends because of it.
    /// After an exception, the module must be loaded anew.
    pub fn receive(&mut self, message: String) -> Vec<String> {
        self.0.receive(message.into_bytes())
    }
}
