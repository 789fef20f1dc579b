//! One object for each heading. A table is a list of objects, each with the list of its marked columns.

use serde_json::{Map, Value, json};

use super::{Cell, Content, Part, Table};
use crate::syntax::Terms;

pub fn render(parts: &[Part], terms: &Terms) -> String {
    let mut report = json!({});
    let mut section = None;
    for part in parts {
        let (key, value) = match part {
            Part::Heading { key, .. } => {
                section = Some(*key);
                continue;
            }
            Part::Prose(_) => continue,
            Part::Table(table) => (table.key, table.rows.iter().map(|row| render_row(row, table, terms)).collect()),
            Part::Equations(equations) => {
                ("equations", equations.iter().map(|[left, right]| json!({ "left": left, "right": right })).collect())
            }
            Part::Field(key, value) => (*key, value.clone()),
        };
        match section {
            Some(section) => report[section][key] = value,
            None => report[key] = value,
        }
    }
    format!("{report}\n")
}

fn render_row(row: &[Cell], table: &Table, terms: &Terms) -> Value {
    let cells = || table.columns.iter().map(|(key, _)| key.as_str()).zip(row);
    let mut object: Map<_, _> =
        cells().filter_map(|(key, cell)| Some((key.to_owned(), render_cell(cell, terms)?))).collect();
    if !table.mark.is_empty() {
        object.insert(table.mark.to_owned(), cells().filter(|(_, cell)| cell.is_marked).map(|(key, _)| key).collect());
    }
    object.into()
}

fn render_cell(cell: &Cell, terms: &Terms) -> Option<Value> {
    Some(match &cell.content {
        Content::Blank => return None,
        Content::Count(count) => json!(count),
        Content::Name(text) | Content::Code(text) => json!(text),
        Content::Names(names) => json!(names),
        Content::State(state) => state.json(terms),
    })
}
