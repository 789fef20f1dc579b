//! What the tests of several modules share.

pub mod generate;
pub mod run;
pub mod spell;
pub mod worked;

use crate::cancel;
use crate::ide::diagnostics::{Diagnostic, diagnostics};
use crate::program::Program;
use crate::settings::Settings;
use crate::text::Span;

pub fn parse(text: &str) -> Program {
    Program::new(text.to_owned())
}

/// Takes out `$0`, or a pair of them around a selection.
pub fn with_cursor(marked: &str) -> (Program, Span) {
    let text = marked.replace("$0", "");
    let start = marked.find("$0").expect("no $0 in the test") as u32;
    let end = marked.rfind("$0").unwrap() as u32;
    (Program::new(text), Span::new(start, if end == start { end } else { end - 2 }))
}

pub fn all_diagnostics(program: &Program) -> Vec<Diagnostic> {
    cancel::never(|cancel| diagnostics(program, &Settings::default(), None, cancel))
}

/// `(1,2) (2,3) final 3`.
pub fn flow_of(program: &Program) -> String {
    let graph = program.graph();
    let label = |block: usize| graph.blocks[block].label;
    let pairs = graph.flow().into_iter().map(|(from, to)| format!("({},{})", label(from), label(to)));
    let finals = graph.finals().into_iter().map(|block| label(block).to_string());
    pairs.chain(["final".to_owned()]).chain(finals).collect::<Vec<_>>().join(" ")
}

/// The program's own threads have large stacks, and so must a test of deep nesting.
pub fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(test).unwrap().join().unwrap();
}
