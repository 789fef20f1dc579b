//! `input` is a variable like any other, but some courses mean a new value each time.
//!
//! ```text
//! a := input; b := input    →  a := ?; b := ?
//! ```

use super::Ambiguity;
use crate::program::Program;
use crate::syntax::{Kind, Variable};
use crate::text::{Span, TextEdit};

const NAMES: [&str; 4] = ["input", "random", "rand", "nondet"];
const MOST_RELATED: usize = 20;

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    let known = NAMES.into_iter().filter_map(|name| program.terms().find_variable(name));
    known.filter_map(|variable| check(program, variable)).collect()
}

fn check(program: &Program, variable: Variable) -> Option<Ambiguity<'_>> {
    let mentions = program.mentions();
    let is_parameter =
        program.main_procedure().is_some_and(|main| main.parameters.iter().any(|it| it.variable == variable));
    if !mentions.all.contains(variable)
        || mentions.assigned_first.contains(variable)
        || is_parameter
        || program.is_array(variable)
    {
        return None;
    }
    let (mut reads, mut last_item) = (Vec::new(), 0);
    for (item, index) in program.items().iter().zip(0..) {
        for block in item.blocks() {
            if block.defines(variable) || block.is_broken() {
                return None;
            }
            for (_, span) in block.uses(program.terms()).filter(|(read, _)| *read == variable) {
                reads.push(span.offset_by(item.span.start));
                last_item = index;
            }
        }
    }
    let is_in_loop = || {
        if program.is_structured() {
            return program.path_to(last_item).iter().any(|(_, node)| matches!(node.kind, Kind::While { .. }));
        }
        // A procedure that is called twice lies on a cycle too.
        let block = program.block_from_item(last_item as usize);
        block < program.block_count() && !program.graph().nearest_before(&[block], |other| other == block).is_empty()
    };
    reads.sort_unstable();
    let first = *reads.first().filter(|_| reads.len() > 1 || is_in_loop())?;
    let name = program.terms().name(variable);
    let related: Vec<(Span, String)> =
        reads[1..].iter().take(MOST_RELATED).map(|read| (*read, "this is the same value".into())).collect();
    let message = format!(
        "`{name}` is read as a variable, so it has the same value each time. For a new value each time, write `?`"
    );
    let mut found = Ambiguity::new(first, message, move || {
        let edits = reads.iter().map(|read| TextEdit::replace(*read, "?")).collect();
        vec![(format!("Take a new value each time: write ? for {name}"), edits)]
    });
    found.diagnostic = found.diagnostic.with_related(related);
    Some(found)
}
