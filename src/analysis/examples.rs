//! Lets an analysis give its examples in a line each.

use serde_json::{Value, json};

use crate::facts::Tables;
use crate::testing::parse;

/// The states at the entry of each block, with `|` between them.
pub fn entries(analysis: &str, text: &str) -> String {
    entries_with(json!({}), analysis, text)
}

/// `options` has the names of the editors' settings.
pub fn entries_with(options: Value, analysis: &str, text: &str) -> String {
    let (program, options) = (parse(text), serde_json::from_value(options).unwrap());
    assert!(!program.has_errors(), "{text}");
    let tables = Tables::new(&program, &options);
    let facts = tables.analysis(analysis).unwrap().facts_in(0..usize::MAX);
    facts.iter().map(|facts| facts.entry.text(program.terms())).collect::<Vec<_>>().join(" | ")
}
