//! Aligned columns, for a terminal or an editor's buffer.

use unicode_width::UnicodeWidthStr;

use super::grid::{GAP, Grid, lines_of, wrap};
use super::{Part, Table};
use crate::syntax::Terms;

/// For a reader whose width is not known. Prose is never wider.
pub const USUAL_WIDTH: usize = 100;
const MARK: &str = "» ";
const NO_MARK: &str = "  ";

pub fn render(part: &Part, width: usize, terms: &Terms) -> Option<String> {
    let lines = match part {
        Part::Heading { title, .. } => {
            let mut lines = wrap(title, width, "", str::width);
            lines.push("═".repeat(lines.iter().map(|line| line.width()).max().unwrap_or(0)));
            lines
        }
        Part::Prose(prose) => wrap(prose, width.min(USUAL_WIDTH), "", str::width),
        Part::Table(table) => table_lines(table, width, terms),
        Part::Equations(equations) => equation_lines(equations, width),
        Part::Field(..) => return None,
    };
    Some(lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect())
}

pub fn equation_lines(equations: &[[String; 2]], width: usize) -> Vec<String> {
    let left_width = equations.iter().map(|[left, _]| left.width()).max().unwrap_or(0);
    let indent = " ".repeat(left_width + " = ".len());
    let mut lines = Vec::new();
    for [left, right] in equations {
        for (number, line) in wrap(right, width.saturating_sub(indent.len()), " ", str::width).into_iter().enumerate() {
            lines.push(if number == 0 { format!("{left:left_width$} = {line}") } else { format!("{indent}{line}") });
        }
    }
    lines
}

/// Most cells hold nothing but printable ASCII and a few signs, which need no look into Unicode's tables.
fn columns(text: &str) -> usize {
    let is_narrow = |character| matches!(character, ' '..='~' | '∞' | '∅');
    text.chars()
        .try_fold(0, |count, character| is_narrow(character).then_some(count + 1))
        .unwrap_or_else(|| text.width())
}

fn table_lines(table: &Table, width: usize, terms: &Terms) -> Vec<String> {
    let has_marks: Vec<bool> =
        (0..table.columns.len()).map(|column| table.rows.iter().any(|row| row[column].is_marked)).collect();
    let margins = has_marks.iter().filter(|has_marks| **has_marks).count() * NO_MARK.len();
    let grid = Grid::new(table, width.saturating_sub(margins), columns, terms);
    let line = |cells: &[&str], is_marked: &dyn Fn(usize) -> bool| {
        let mut line = String::with_capacity(2 * width);
        for (column, cell) in cells.iter().enumerate() {
            if has_marks[column] {
                line.push_str(if is_marked(column) { MARK } else { NO_MARK });
            }
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', grid.widths[column] + GAP - columns(cell)));
        }
        line
    };

    let rules: Vec<String> = grid.widths.iter().map(|width| "─".repeat(*width)).collect();
    let mut lines: Vec<String> = lines_of(&grid.rows[0]).map(|cells| line(&cells, &|_| false)).collect();
    lines.push(line(&rules.iter().map(String::as_str).collect::<Vec<_>>(), &|_| false));
    for (row, wrapped) in table.rows.iter().zip(&grid.rows[1..]) {
        let numbered = lines_of(wrapped).enumerate();
        lines.extend(numbered.map(|(number, cells)| line(&cells, &|column| number == 0 && row[column].is_marked)));
    }
    if table.has_marks() {
        lines.push(format!("({MARK}{})", table.mark));
    }
    lines
}
