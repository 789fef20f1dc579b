//! Fits a table into a width, for the formats in which every character is equally wide.

use super::Table;
use crate::syntax::Terms;

/// The blank space between two columns.
pub const GAP: usize = 2;
/// No column is squeezed further, even if the table then overflows.
const NARROWEST: usize = 4;

/// How many columns a text takes in some format.
pub type Measure = fn(&str) -> usize;

pub struct Grid {
    pub widths: Vec<usize>,
    /// The lines of each cell of each row. The first row holds the headings.
    pub rows: Vec<Vec<Vec<String>>>,
}

impl Grid {
    /// The widest columns give way first.
    pub fn new(table: &Table, width: usize, measure: Measure, terms: &Terms) -> Grid {
        let mut texts: Vec<Vec<String>> = vec![table.columns.iter().map(|(_, heading)| heading.clone()).collect()];
        texts.extend(table.rows.iter().map(|row| row.iter().map(|cell| cell.text(terms)).collect()));
        let columns = 0..table.columns.len();
        let natural: Vec<usize> =
            columns.clone().map(|column| texts.iter().map(|row| measure(&row[column])).max().unwrap_or(0)).collect();
        let fits = |most: &usize| natural.iter().map(|each| each.min(most) + GAP).sum::<usize>() <= width + GAP;
        let most = (NARROWEST..=width).rev().find(fits).unwrap_or(NARROWEST);
        let rows: Vec<Vec<_>> =
            texts.iter().map(|row| row.iter().map(|cell| wrap(cell, most, " ", measure)).collect()).collect();
        let widest = |column: usize| rows.iter().flat_map(|row| &row[column]).map(|line| measure(line)).max();
        Grid { widths: columns.map(|column| widest(column).unwrap_or(0)).collect(), rows }
    }
}

/// A row as lines of cells, in which the cells that have ended are empty.
pub fn lines_of(row: &[Vec<String>]) -> impl Iterator<Item = Vec<&str>> {
    let height = row.iter().map(Vec::len).max().unwrap_or(0);
    (0..height).map(|line| row.iter().map(|cell| cell.get(line).map_or("", String::as_str)).collect())
}

/// Breaks at spaces, but inside the inner set of `{x={1, 2}}`, or inside a word, only if it must.
pub fn wrap(text: &str, width: usize, indent: &str, measure: Measure) -> Vec<String> {
    let width = width.max(NARROWEST);
    if measure(text) <= width {
        return vec![text.to_owned()];
    }
    let room = width - indent.len();
    let mut pieces = Vec::new();
    for element in elements(text) {
        let needed = measure(element);
        if needed <= room {
            pieces.push((element, needed));
        } else {
            let parts = element.split(' ').flat_map(|word| cut(word, room, measure));
            pieces.extend(parts.map(|part| (part, measure(part))));
        }
    }
    let (mut lines, mut line, mut used) = (Vec::new(), String::with_capacity(2 * width), 0);
    for (piece, needed) in pieces.into_iter().filter(|(piece, _)| !piece.is_empty()) {
        if used + 1 + needed > width && !line.is_empty() {
            lines.push(line.clone());
            line.replace_range(.., indent);
            used = indent.len();
        } else if !line.is_empty() {
            line.push(' ');
            used += 1;
        }
        line.push_str(piece);
        used += needed;
    }
    lines.push(line);
    lines
}

/// Splits at the spaces that are in no inner set.
fn elements(text: &str) -> Vec<&str> {
    let (mut elements, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b' ' if depth < 2 => {
                elements.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    elements.push(&text[start..]);
    elements
}

/// Each piece has at least one character, however wide that is.
fn cut(word: &str, width: usize, measure: Measure) -> Vec<&str> {
    let (mut pieces, mut start, mut used) = (Vec::new(), 0, 0);
    for (at, character) in word.char_indices() {
        let needed = measure(&word[at..at + character.len_utf8()]);
        if used + needed > width && at > start {
            pieces.push(&word[start..at]);
            (start, used) = (at, 0);
        }
        used += needed;
    }
    pieces.push(&word[start..]);
    pieces
}
