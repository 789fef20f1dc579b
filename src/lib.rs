//! Dataflow analysis for While, the small labelled language in which program analysis is taught.
//!
//! The product is the program `while-analyzer`: a language server and a command line. The library offers
//! only that program's entry point, so that the tree and the solver behind it stay free to change.

// Only the command line uses some parts.
#![cfg_attr(not(feature = "native"), allow(dead_code, unused_imports))]

mod analysis;
mod arithmetic;
mod cancel;
mod claims;
#[cfg(feature = "native")]
mod cli;
mod collections;
mod dataflow;
mod definition;
mod evidence;
mod exercise;
mod facts;
mod findings;
mod flow;
mod format;
mod framework;
mod ide;
mod interpreter;
mod parse;
mod picture;
mod program;
mod registry;
mod render;
mod report;
mod rewrite;
mod server;
mod settings;
mod sugar;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod work;
mod working;

#[cfg(feature = "native")]
pub use cli::run_command_line;
#[cfg(fuzzing)]
pub use definition::invariants::fuzz_definitions;
#[cfg(fuzzing)]
pub use program::invariants::{fuzz_edits, fuzz_parse};

/// Parsing and solving recurse as deeply as a program nests, so they run on threads with this much stack.
const STACK_BYTES: usize = 64 << 20;
