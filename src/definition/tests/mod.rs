mod built_in;
mod mistakes;
mod notation;
mod random;

use crate::facts::Tables;
use crate::ide::diagnostics::Code;
use crate::settings::TableOptions;
use crate::testing::{all_diagnostics, parse};

/// The states at the exit of each block, for a definition of the analysis `T`.
fn exits(definition: &str, code: &str) -> String {
    let (program, options) = (parse(&format!("/* analysis T {definition} */ {code}")), TableOptions::default());
    assert!(!program.has_errors(), "{code}");
    let tables = Tables::new(&program, &options);
    let facts = tables.analysis("t").unwrap_or_else(|why| panic!("{why}")).facts_in(0..usize::MAX);
    facts.iter().map(|facts| facts.exit.text(program.terms())).collect::<Vec<_>>().join(" | ")
}

/// What is said about the definitions and the claims of a text, a line each.
fn complaints(text: &str) -> String {
    let mut found = all_diagnostics(&parse(text));
    found.retain(|found| matches!(found.code, Code::Definition | Code::Limit | Code::WrongClaim));
    found.iter().map(|found| format!("{} «{}» {}\n", found.code.name(), found.span.of(text), found.message)).collect()
}
