//! A stack that holds the deepest legal nesting.
//!
//! Calls in WebAssembly use the engine's own stack, of which Chromium gives a worker only half a megabyte. A function
//! that is called through `WebAssembly.promising` gets a new one of twice that. It never suspends here, so it has
//! ended when the call returns.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type Exports;
    #[wasm_bindgen(method, getter = do_pending_work)]
    fn entry(this: &Exports) -> Function;

    type Function;
    #[wasm_bindgen(method)]
    fn call(this: &Function) -> Promise;

    type Promise;
    #[wasm_bindgen(method, js_name = catch)]
    fn if_rejected(this: &Promise, then: &Function);

    #[wasm_bindgen(js_namespace = WebAssembly, catch)]
    fn promising(function: &Function) -> Result<Function, JsValue>;
}

thread_local! {
    static PENDING: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
    static ENTRY: Function = wasm_bindgen::exports().unchecked_into::<Exports>().entry();
    /// `None` in an engine that lacks `promising`.
    static ENTRY_ON_NEW_STACK: Option<Function> = ENTRY.with(promising).ok();
}

/// `None` if the work has ended in a trap.
pub fn on_new_stack<T: 'static>(work: impl FnOnce() -> T + 'static) -> Option<T> {
    let result = Rc::new(Cell::new(None));
    let place = result.clone();
    PENDING.set(Some(Box::new(move || place.set(Some(work())))));
    ENTRY_ON_NEW_STACK.with(|entry| match entry {
        // The caller reports a trap, so the promise need not. With no work pending, the entry does nothing.
        Some(entry) => ENTRY.with(|nothing| entry.call().if_rejected(nothing)),
        None => do_pending_work(),
    });
    result.take()
}

/// Only an exported function can be given a new stack.
#[wasm_bindgen(skip_typescript)]
pub fn do_pending_work() {
    if let Some(work) = PENDING.take() {
        work();
    }
}
