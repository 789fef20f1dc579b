//! The server as JavaScript sees it, in a build for WebAssembly.

mod stack;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::handler::Handler;
use super::protocol::errors;

thread_local! {
    /// A panic cannot be caught here, and one on a new stack leaves no other trace.
    static PANIC: Cell<Option<String>> = const { Cell::new(None) };
}

/// A language server for While.
#[wasm_bindgen]
pub struct Server(Rc<RefCell<Handler>>);

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Server {
        std::panic::set_hook(Box::new(|panic| {
            let message = errors::bug(panic).message;
            PANIC.set(Some(message.clone()));
            wasm_bindgen::throw_str(&message);
        }));
        Server(Rc::new(RefCell::new(Handler::new())))
    }

    /// Takes one LSP message as JSON, without its header, and returns all that the server sends because of it.
    /// After an exception, the module must be loaded anew.
    pub fn receive(&self, message: String) -> Result<Vec<String>, JsError> {
        let handler = self.0.clone();
        stack::on_new_stack(move || handler.borrow_mut().receive(message.into_bytes())).ok_or_else(|| {
            JsError::new(PANIC.take().as_deref().unwrap_or("This program needs more memory than the browser gives."))
        })
    }
}
