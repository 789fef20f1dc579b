//! The language server, and the only module that knows LSP. Each part builds on those above it.
//!
//! | part | job |
//! |---|---|
//! | [`protocol`] | messages, errors, positions, and what the editor can do |
//! | [`memory`] | whether there is room for the work |
//! | [`document`] | the text of an open file, and its program |
//! | [`step`] | what remains to be done for a request |
//! | [`features`] | one function for each request |
//! | [`methods`] | the table of requests |
//! | [`slot`], [`configuration`] | when diagnostics are due; the settings in force |
//! | [`session`] | the lifecycle, and the table of notifications |
//! | `handler` | a message in, and messages out |
//!
//! None of these has I/O, a thread or a clock. A session says what is to be done, and its host says where and when.
//! The `handler` does it all at once, which suits a browser. `native` gives each document a thread.

mod configuration;
mod document;
mod features;
#[cfg(any(test, target_family = "wasm"))]
mod handler;
mod memory;
mod methods;
#[cfg(feature = "native")]
mod native;
mod protocol;
mod session;
mod slot;
mod step;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(feature = "native")]
pub use native::run;
