//! Fits a table into a width, for the formats in which every character is equally wide.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Table;
use crate::syntax::Terms;

/// The blank space between two columns.
pub const GAP: usize = 2;
/// No column is squeezed further, even if the table then overflows.
const NARROWEST: usize = 12;

pub struct Grid {
    pub widths: Vec<usize>,
    /// The lines of each cell of each row.
    pub rows: Vec<Vec<Vec<String>>>,
}

impl Grid {
    /// The first row holds the headings.
    pub fn of_table(table: &Table, width: usize, terms: &Terms) -> Grid {
        let headings = table.columns.iter().map(|(_, heading)| heading.clone()).collect();
        let rows = table.rows.iter().map(|row| row.iter().map(|cell| cell.text(terms)).collect());
        Grid::new(std::iter::once(headings).chain(rows).collect(), width)
    }

    /// The widest columns give way first.
    pub fn new(rows: Vec<Vec<String>>, width: usize) -> Grid {
        let columns = rows.first().map_or(0, Vec::len);
        let natural: Vec<usize> =
            (0..columns).map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0)).collect();
        let fits = |most: &usize| natural.iter().map(|each| each.min(most) + GAP).sum::<usize>() <= width + GAP;
        let most = (NARROWEST..=width).rev().find(fits).unwrap_or(NARROWEST);
        let rows: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(|cell| wrap(cell, most, " ")).collect()).collect();
        let widest = |column: usize| rows.iter().flat_map(|row| &row[column]).map(|line| line.width()).max();
        Grid { widths: (0..columns).map(|column| widest(column).unwrap_or(0)).collect(), rows }
    }
}

/// A row as lines of cells, in which the cells that have ended are empty.
pub fn lines_of(row: &[Vec<String>]) -> impl Iterator<Item = Vec<&str>> {
    let height = row.iter().map(Vec::len).max().unwrap_or(0);
    (0..height).map(|line| row.iter().map(|cell| cell.get(line).map_or("", String::as_str)).collect())
}

/// Breaks at spaces, but inside the inner set of `{x={1, 2}}`, or inside a word, only if it must.
pub fn wrap(text: &str, width: usize, indent: &str) -> Vec<String> {
    if text.width() <= width {
        return vec![text.to_owned()];
    }
    let mut depth = 0;
    let is_gap = |character: char| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ' ' && depth < 2
    };
    let room = width - indent.len();
    let words = text.split(is_gap).flat_map(|word| word.split(move |at: char| at == ' ' && word.width() > room));
    let (mut lines, mut line) = (Vec::new(), String::new());
    for piece in words.flat_map(|word| pieces(word, room)) {
        if line.width() + 1 + piece.width() > width && !line.is_empty() {
            lines.push(std::mem::replace(&mut line, indent.to_owned()));
        } else if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(piece);
    }
    lines.push(line);
    lines
}

fn pieces(mut word: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut used = 0;
        let overflows = |character: char| {
            used += character.width().unwrap_or(0);
            used > width
        };
        let (piece, rest) = word.split_at(word.find(overflows).unwrap_or(word.len()));
        word = rest;
        Some(piece).filter(|piece| !piece.is_empty())
    })
}
