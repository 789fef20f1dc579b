//! The model of facts: what any analysis says about a program, as plain data.

mod element;
mod lookup;
mod state;
mod tables;
mod value;

pub use element::{Element, Site};
pub use state::{BlockFacts, ContextFacts, Point, Side, State};
pub use tables::Tables;
pub use value::{AbstractValue, AnyValue};

use crate::flow::PlacedBlock;
use crate::parse::Lexer;
use crate::program::Program;
use crate::syntax::Action;

/// How many blocks have their facts in memory while a whole program is written out.
pub const BLOCKS_AT_ONCE: usize = 200;

/// A block as it is written, on one line and without its brackets, label and comments.
pub fn block_text(program: &Program, block: &PlacedBlock) -> String {
    // It may be written as a bracket, or not at all.
    if block.action == Action::ProcedureExit {
        return "end".to_owned();
    }
    let code = block.code_span().of(program.text());
    let (mut text, mut copied) = (String::with_capacity(code.len()), 0);
    for token in Lexer::new(code, 0).with(program.syntax().percent()) {
        if token.span.start > copied && copied > 0 {
            text.push(' ');
        }
        text.push_str(token.span.of(code));
        copied = token.span.end;
    }
    text
}

pub fn without_repeats<T: Clone + PartialEq>(choices: &[T]) -> Vec<T> {
    let firsts = choices.iter().enumerate().filter(|(index, choice)| !choices[..*index].contains(choice));
    firsts.map(|(_, choice)| choice.clone()).collect()
}
