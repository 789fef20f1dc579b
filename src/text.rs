//! Places in a text, and changes to it. Offsets count UTF-8 bytes.

use std::ops::Range;

use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag, DiffableStr};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    pub fn at(offset: u32) -> Span {
        Span::new(offset, offset)
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// Touching counts, so that a cursor just behind a word is on it.
    pub fn touches(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub fn relative_to(self, origin: u32) -> Span {
        Span::new(self.start - origin, self.end - origin)
    }

    pub fn offset_by(self, origin: u32) -> Span {
        Span::new(self.start + origin, self.end + origin)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> TextEdit {
        TextEdit { span, text: text.into() }
    }

    pub fn insert(offset: u32, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(Span::at(offset), text)
    }
}

/// Applies edits that are in text order and do not overlap.
pub fn apply_edits(text: &str, edits: &[TextEdit]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        result.push_str(&text[copied..edit.span.start as usize]);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    result + &text[copied..]
}

/// Edits that turn one text into another, line by line, so that an editor keeps its marks elsewhere.
pub fn edits_between(old: &str, new: &str) -> Vec<TextEdit> {
    let [old_lines, new_lines] = [old, new].map(|text| text.tokenize_lines());
    let [old_bytes, new_bytes] =
        [&old_lines, &new_lines].map(|lines| Vec::from_iter(lines.iter().map(|line| line.as_bytes())));
    let mut edits: Vec<TextEdit> = Vec::new();
    let mut offset = 0;
    for operation in diff_lines(&old_bytes, &new_bytes) {
        let length: usize = old_lines[operation.old_range()].iter().map(|line| line.len()).sum();
        let span = Span::new(offset, offset + length as u32);
        if operation.tag() != DiffTag::Equal {
            edits.push(TextEdit::replace(span, new_lines[operation.new_range()].concat()));
        }
        offset = span.end;
    }
    edits
}

/// Myers's algorithm, with a bounded search as in Git, so it needs no deadline. The library's shorter
/// calls would bring all its other algorithms into the program.
pub fn diff_lines(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    let mut operations = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff(&mut operations, old, 0..old.len(), new, 0..new.len());
    operations.into_inner().into_inner().into_ops()
}

pub const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub fn line_start(text: &str, offset: u32) -> u32 {
    text[..offset as usize].rfind(LINE_BREAKS).map_or(0, |at| at as u32 + 1)
}

/// Where the line ends, before its line break.
pub fn line_end(text: &str, offset: u32) -> u32 {
    let rest = &text[offset as usize..];
    offset + rest.find(LINE_BREAKS).unwrap_or(rest.len()) as u32
}

/// The first line break of the text, which new lines should copy.
pub fn line_break_of(text: &str) -> &'static str {
    match text.find(LINE_BREAKS).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// The column, from 0, that follows `text` when it is written at `column`.
pub fn column_after(column: u32, text: &str) -> u32 {
    text.chars().fold(column, |column, character| match character {
        '\n' | '\r' => 0,
        '\t' => (column / 8 + 1) * 8,
        '\u{feff}' | '\u{200b}' | '\u{c}' => column,
        _ => column + 1,
    })
}

pub fn column_at(text: &str, offset: u32) -> u32 {
    column_after(0, Span::new(line_start(text, offset), offset).of(text))
}

/// "1 error", "2 errors", "3 passes".
pub fn counted(count: impl ToString, noun: &str) -> String {
    match count.to_string() {
        one if one == "1" => format!("1 {noun}"),
        many => format!("{many} {noun}{}", if noun.ends_with('s') { "es" } else { "s" }),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(words: &[impl ToString]) -> String {
    let words: Vec<String> = words.iter().map(ToString::to_string).collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// Names neighbouring blocks by the labels of the first and the last.
pub fn blocks_named(count: usize, first: u32, last: u32) -> String {
    match count {
        1 => format!("block {first}"),
        2 => format!("blocks {first} and {last}"),
        _ => format!("blocks {first} to {last}"),
    }
}

/// Cuts text that is too long for a message or a title.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 48;
    match text.char_indices().nth(LONGEST) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_owned(),
    }
}
