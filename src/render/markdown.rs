//! GitHub's Markdown. Program text and sets stand in code spans, where `_`, `*` and `\` mean nothing.

use super::text::{USUAL_WIDTH, equation_lines};
use super::{Cell, Content, Part, Table};
use crate::syntax::Terms;

pub fn render(part: &Part, terms: &Terms) -> Option<String> {
    Some(match part {
        Part::Heading { title, .. } => format!("## {title}\n"),
        Part::Prose(prose) => format!("{prose}\n"),
        Part::Table(table) => render_table(table, terms),
        Part::Equations(equations) => format!("```text\n{}\n```\n", equation_lines(equations, USUAL_WIDTH).join("\n")),
        Part::Field(..) => return None,
    })
}

fn render_table(table: &Table, terms: &Terms) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = line(table.columns.iter().map(|(_, heading)| heading.clone()).collect());
    text += &format!("{}|\n", "|---".repeat(table.columns.len()));
    text.extend(table.rows.iter().map(|row| line(row.iter().map(|cell| render_cell(cell, terms)).collect())));
    if table.has_marks() {
        text += &format!("\nBold: {}.\n", table.mark);
    }
    text
}

fn render_cell(cell: &Cell, terms: &Terms) -> String {
    let text = match cell.content {
        Content::Code(_) | Content::State(_) => code_span(&cell.text(terms)),
        _ => cell.text(terms),
    };
    if cell.is_marked { format!("**{text}**") } else { text }
}

/// The fence is longer than any run of backticks inside. A `|` would end the cell even here.
fn code_span(code: &str) -> String {
    let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 || code.is_empty() { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", code.replace('|', "\\|"))
}
