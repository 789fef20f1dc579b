//! Tests of the language server as an editor meets it: the real binary, over real pipes.

mod client;
mod editors;
mod edits;

mod actions;
mod diagnostics;
mod exercises;
mod features;
mod hints;
mod hover;
mod jobs;
mod lifecycle;
mod limits;
mod malformed;
mod reports;
mod settings;
mod synchronization;
