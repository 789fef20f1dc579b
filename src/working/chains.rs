//! Use-definition and definition-use chains: reaching definitions, kept only where a variable is read.
//!
//! ```text
//! ud(x,l) = { l' | (x,l') ∈ RDentry(l) }, if block l reads x
//! du(x,l) = { l' | l ∈ ud(x,l') }
//! ```

use rustc_hash::FxHashMap;

use super::Budget;
use crate::facts::{Element, State};
use crate::framework::{Instance, Refusal};
use crate::render::{Cell, Part, Table};

const LEGEND: &str = "ud(x,l) has the definitions that block l may read x from, and du(x,l) the blocks that may read the \
    definition of x at l. The label `?` stands for the start. All other chains are ∅.";

pub fn section(reaching: &Instance, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
    let (tables, terms) = (reaching.tables, reaching.tables.program.terms());
    let mut ud =
        Table::new("ud", &[("label", "label"), ("text", "block"), ("variable", "variable"), ("definitions", "ud")]);
    let mut uses: FxHashMap<Element, Vec<Element>> = FxHashMap::default();
    let mut definitions = Vec::new();
    for block in 0..tables.block_count() {
        let defined = tables.block(block).defs();
        definitions.extend(defined.map(|def| Element::pair(Element::Variable(def.variable), tables.label(block))));
        let read =
            tables.sorted(tables.block(block).uses(terms).map(|(variable, _)| Element::Variable(variable)).collect());
        let entry = if read.is_empty() { continue } else { reaching.facts(block).entry };
        for variable in read {
            let mut sites = Vec::new();
            for definition in entry.elements().iter().filter(|definition| definition.parts()[0] == variable) {
                sites.push(definition.parts()[1].clone());
                uses.entry(definition.clone()).or_default().push(tables.label(block));
            }
            let [label, text] = Cell::of_block(tables.program, block);
            ud.rows.push(vec![label, text, Cell::code(variable.text(terms)), budget.cell(State::Set(sites))?]);
        }
    }
    let mut du = Table::new("du", &[("variable", "variable"), ("label", "defined at"), ("uses", "du")]);
    definitions.extend(uses.keys().cloned());
    for definition in tables.sorted(definitions) {
        let readers = State::Set(tables.sorted(uses.remove(&definition).unwrap_or_default()));
        let [variable, site] = [0, 1].map(|part| definition.parts()[part].text(terms));
        du.rows.push(vec![Cell::code(variable), Cell::name(site), budget.cell(readers)?]);
    }
    Ok(vec![Part::Prose(LEGEND.to_owned()), Part::Table(ud), Part::Table(du)])
}
