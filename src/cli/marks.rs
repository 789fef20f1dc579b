//! Prints the marks of a class, for a reader, a spreadsheet or a script.

use std::cmp::Reverse;
use std::io::{self, Write};

use serde_json::json;

use super::output::Output;
use crate::claims::Score;
use crate::exercise::Marker;
use crate::render::{self, Cell, Part, Table, render};
use crate::syntax::Terms;

const MOST_OFTEN_WRONG: usize = 5;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Csv,
    Json,
}

pub struct Row {
    pub file: String,
    pub status: Status,
    pub score: Score,
}

/// With the reason, in a few words.
pub enum Status {
    Marked,
    Changed(String),
    Unreadable(String),
}

impl Status {
    fn name(&self) -> &'static str {
        match self {
            Status::Marked => "marked",
            Status::Changed(_) => "changed",
            Status::Unreadable(_) => "unreadable",
        }
    }
}

pub fn write_marks(rows: &[Row], marker: &Marker, format: Format, out: &mut Output) -> io::Result<()> {
    match format {
        Format::Text => {
            let parts: Vec<Part> = [Part::Table(marks_table(rows))].into_iter().chain(often_wrong(marker)).collect();
            // A name that is cut in two could not be searched for.
            out.write_all(render(&parts, render::Format::Text, Some(u16::MAX), &Terms::default()).as_bytes())
        }
        Format::Csv => {
            writeln!(out, "file,status,right,wrong,blank,total")?;
            for Row { file, status, score: score @ Score { right, wrong, blank } } in rows {
                writeln!(out, "{},{},{right},{wrong},{blank},{}", csv_text(file), status.name(), score.total())?;
            }
            Ok(())
        }
        Format::Json => {
            let line = |Row { file, status, score }: &Row| {
                let (Score { right, wrong, blank }, total) = (score, score.total());
                json!({"file": file, "status": status.name(), "right": right, "wrong": wrong, "blank": blank, "total": total})
                    .to_string()
            };
            writeln!(out, "{{\"answers\": [\n  {}\n]}}", rows.iter().map(line).collect::<Vec<_>>().join(",\n  "))
        }
    }
}

fn marks_table(rows: &[Row]) -> Table {
    let mut table = table_of(&["file", "right", "wrong", "blank", "total", "status"]);
    for Row { file, status, score } in rows {
        let status = match status {
            Status::Marked => status.name().to_owned(),
            Status::Changed(why) | Status::Unreadable(why) => format!("{}: {why}", status.name()),
        };
        let counts = [score.right, score.wrong, score.blank, score.total()].map(Cell::count);
        table.rows.push(
            [Cell::code(file.replace('\n', "\\n"))].into_iter().chain(counts).chain([Cell::name(status)]).collect(),
        );
    }
    table
}

fn often_wrong(marker: &Marker) -> Vec<Part> {
    let mut questions: Vec<_> = marker.questions.iter().filter(|asked| asked.score.wrong > 0).collect();
    if questions.is_empty() {
        return vec![Part::Prose("No claim was wrong.".to_owned())];
    }
    questions.sort_by_key(|asked| Reverse(asked.score.wrong));
    let mut table = table_of(&["most often wrong", "right", "wrong", "blank"]);
    for asked in questions.into_iter().take(MOST_OFTEN_WRONG) {
        let counts = [asked.score.right, asked.score.wrong, asked.score.blank].map(Cell::count);
        table.rows.push([Cell::code(asked.name.clone())].into_iter().chain(counts).collect());
    }
    vec![Part::Table(table)]
}

fn table_of(headings: &[&str]) -> Table {
    Table::new("marks", &headings.iter().map(|heading| (*heading, *heading)).collect::<Vec<_>>())
}

/// An apostrophe keeps a spreadsheet from taking a name for a formula, a number, a date or a truth value.
fn csv_text(name: &str) -> String {
    let is_formula = name.starts_with(|first: char| "=+-@＝＋－＠".contains(first) || first.is_whitespace());
    let is_number = !name.contains(|character: char| character.is_alphabetic() && !matches!(character, 'e' | 'E'));
    let is_truth = ["true", "false"].iter().any(|truth| truth.eq_ignore_ascii_case(name));
    let text = if is_formula || is_number || is_truth { format!("'{name}") } else { name.to_owned() };
    // Where the comma is the decimal mark, a spreadsheet splits at `;`.
    if text.contains([',', ';', '"', '\t', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[test]
fn a_name_stays_text() {
    let names =
        ["kim.while", "12345.txt", "=1+1", "-x.while", "@a", " =1", "007", "1e5", "3/4", "True", "a,\"b\"", "a;=1"];
    assert_eq!(
        names.map(csv_text).join(" "),
        r#"kim.while 12345.txt '=1+1 '-x.while '@a ' =1 '007 '1e5 '3/4 'True "a,""b""" "a;=1""#
    );
}
