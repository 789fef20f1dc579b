//! What a report is made of, and one renderer for each format. None of them knows an analysis.

mod controls;
mod grid;
mod json;
pub mod latex;
mod markdown;
mod text;

pub use controls::visible;

use crate::facts::{State, block_text};
use crate::program::Program;
use crate::syntax::Terms;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
}

/// The keys name the fields in JSON.
pub enum Part {
    Heading {
        key: &'static str,
        title: String,
    },
    /// Program text in it stands between backticks. Left out of JSON.
    Prose(String),
    Table(Table),
    /// The left and the right side of each.
    Equations(Vec<[String; 2]>),
    /// Only in JSON, where it stands for what the prose says.
    Field(&'static str, serde_json::Value),
}

pub struct Table {
    key: &'static str,
    /// The key and the heading of each.
    columns: Vec<(String, String)>,
    pub rows: Vec<Vec<Cell>>,
    /// What a mark on a cell means, in one word.
    mark: &'static str,
}

pub struct Cell {
    content: Content,
    is_marked: bool,
}

enum Content {
    Blank,
    Count(usize),
    /// A label or a word, which needs no escaping.
    Name(String),
    Names(Vec<String>),
    Code(String),
    State(State),
}

/// `width` is the number of columns for [`Format::Text`], if the reader's is known.
pub fn render(parts: &[Part], format: Format, width: Option<u16>, terms: &Terms) -> String {
    let rendered: Vec<_> = match format {
        Format::Json => return json::render(parts, terms),
        Format::Text => {
            let width = width.map_or(text::USUAL_WIDTH, usize::from);
            parts.iter().filter_map(|part| text::render(part, width, terms)).collect()
        }
        Format::Markdown => parts.iter().filter_map(|part| markdown::render(part, terms)).collect(),
        Format::Latex => parts.iter().filter_map(|part| latex::render(part, terms)).collect(),
    };
    rendered.join("\n")
}

impl Format {
    /// What goes before and after a report. Only LaTeX needs something to make it a whole document.
    pub fn frame(self, is_standalone: bool) -> [&'static str; 2] {
        if self == Format::Latex && is_standalone { [latex::DOCUMENT_START, latex::DOCUMENT_END] } else { ["", ""] }
    }
}

impl Table {
    pub fn new(key: &'static str, columns: &[(&str, &str)]) -> Table {
        let columns = columns.iter().map(|(key, heading)| ((*key).to_owned(), (*heading).to_owned())).collect();
        Table { key, columns, rows: Vec::new(), mark: "" }
    }

    pub fn marking(self, mark: &'static str) -> Table {
        Table { mark, ..self }
    }

    fn has_marks(&self) -> bool {
        self.rows.iter().flatten().any(|cell| cell.is_marked)
    }
}

impl Cell {
    pub fn blank() -> Cell {
        Cell::of(Content::Blank)
    }

    pub fn count(count: usize) -> Cell {
        Cell::of(Content::Count(count))
    }

    pub fn name(name: impl ToString) -> Cell {
        Cell::of(Content::Name(name.to_string()))
    }

    pub fn names(names: impl IntoIterator<Item = impl ToString>) -> Cell {
        Cell::of(Content::Names(names.into_iter().map(|name| name.to_string()).collect()))
    }

    pub fn code(code: String) -> Cell {
        Cell::of(Content::Code(code))
    }

    pub fn state(state: State) -> Cell {
        Cell::of(Content::State(state))
    }

    /// The first two cells of a block's row: its label and its text.
    pub fn of_block(program: &Program, block: usize) -> [Cell; 2] {
        let block = &program.graph().blocks[block];
        [Cell::name(block.label), Cell::code(block_text(program, block))]
    }

    pub fn marked_if(self, is_marked: bool) -> Cell {
        Cell { is_marked, ..self }
    }

    fn of(content: Content) -> Cell {
        Cell { content, is_marked: false }
    }

    fn text(&self, terms: &Terms) -> String {
        match &self.content {
            Content::Blank => String::new(),
            Content::Count(count) => count.to_string(),
            Content::Name(name) => name.clone(),
            Content::Names(names) if names.is_empty() => "none".to_owned(),
            Content::Names(names) => names.join(", "),
            Content::Code(code) => visible(code).replace('\t', " "),
            Content::State(state) => state.text(terms),
        }
    }
}
