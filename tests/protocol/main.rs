//! Tests of the language server as an editor meets it: the real binary, over real pipes.

mod client;
mod editors;

mod diagnostics;
mod lifecycle;
mod limits;
mod malformed;
mod settings;
mod synchronization;
