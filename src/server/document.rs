//! One open document: its text as the editor has it, and the program that follows that text.
//!
//! The rope is the truth. Edits reach it at once, and reach the program only when somebody asks a
//! question. After a panic the program is thrown away and read again from the rope.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ropey::Rope;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Location, Range, Uri};

use super::capabilities::Capabilities;
use super::errors;
use super::positions::Positions;
use super::worker::Opening;
use crate::program::Program;
use crate::settings::Settings;
use crate::text::{Span, TextEdit};

/// A text this far past the limit on programs is not even kept.
const MAX_KEPT_BYTES: usize = 64 << 20;

/// More edits than this are given to the program as one, since each may cost a whole parse.
const MAX_SEPARATE_EDITS: usize = 16;

pub enum Change {
    Part(Range, String),
    Whole(String),
    /// A change that was too large to receive.
    Lost,
}

pub struct Document {
    uri: Uri,
    version: i32,
    revision: u64,
    capabilities: Capabilities,
    settings: Arc<Settings>,
    /// `None` from a lost change until the editor sends the whole text again.
    text: Option<Rope>,
    program: Option<Program>,
    /// What `program` has not seen yet, or `None` if that must be found by comparing the texts.
    unseen_edits: Option<Vec<TextEdit>>,
}

/// All that a feature needs to answer a request.
pub struct View<'a> {
    pub uri: &'a Uri,
    pub version: i32,
    /// Names this text and these settings. Unlike a version, it is never used again after a close.
    pub revision: u64,
    pub capabilities: Capabilities,
    pub settings: &'a Arc<Settings>,
    pub program: &'a Program,
    pub positions: Positions<'a>,
}

impl View<'_> {
    pub fn location(&mut self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.positions.range(span))
    }
}

impl Document {
    pub fn new(Opening { uri, version, content, capabilities, settings }: Opening) -> Self {
        let (text, program, unseen_edits) = (None, None, None);
        let mut document = Self { uri, version, revision: 0, capabilities, settings, text, program, unseen_edits };
        document.change(version, vec![content]);
        document
    }

    pub fn uri(&self) -> &Uri {
        &self.uri
    }

    pub fn version(&self) -> i32 {
        self.version
    }

    pub fn configure(&mut self, settings: Arc<Settings>) {
        self.settings = settings;
        self.revision = new_revision();
    }

    pub fn change(&mut self, version: i32, changes: Vec<Change>) {
        self.version = version;
        self.revision = new_revision();
        for change in changes {
            match change {
                Change::Part(range, text) => self.replace(range, text),
                Change::Whole(text) => (self.text, self.unseen_edits) = (Some(text.into()), None),
                Change::Lost => self.text = None,
            }
            self.text.take_if(|text| text.len_bytes() > MAX_KEPT_BYTES);
        }
    }

    /// Brings the program up to date and asks it. A panic becomes an error.
    pub fn with_view<T>(&mut self, question: impl FnOnce(&mut View) -> Result<T>) -> Result<T> {
        let outdated = self.program.take();
        let text = self.text.as_ref().ok_or_else(errors::too_large)?;
        let edits = self.unseen_edits.replace(Vec::new());
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let program = updated(outdated, edits, text);
            let answer = question(&mut View {
                uri: &self.uri,
                version: self.version,
                revision: self.revision,
                capabilities: self.capabilities,
                settings: &self.settings,
                program: &program,
                positions: Positions::new(text, self.capabilities.encoding),
            });
            self.program = Some(program);
            answer
        }));
        outcome.unwrap_or_else(|payload| Err(errors::panicked(&*payload)))
    }

    fn replace(&mut self, range: Range, new_text: String) {
        let Some(text) = &mut self.text else { return };
        let span = Positions::new(text, self.capabilities.encoding).span(range);
        let start = text.byte_to_char(span.start as usize);
        text.remove(start..text.byte_to_char(span.end as usize));
        text.insert(start, &new_text);

        self.unseen_edits.take_if(|edits| edits.len() == MAX_SEPARATE_EDITS);
        if let Some(edits) = &mut self.unseen_edits {
            edits.push(TextEdit::replace(span, new_text));
        }
    }
}

fn new_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

fn updated(program: Option<Program>, edits: Option<Vec<TextEdit>>, text: &Rope) -> Program {
    let Some(mut program) = program else {
        return Program::new(text.into());
    };
    for edit in edits.unwrap_or_else(|| vec![difference(program.text(), &String::from(text))]) {
        program.edit(edit.span, &edit.text);
    }
    program
}

/// The shortest single edit that turns `old` into `new`.
pub fn difference(old: &str, new: &str) -> TextEdit {
    let same = |(a, b): &(char, char)| a == b;
    let length = |(a, _): (char, char)| a.len_utf8();
    let prefix: usize = old.chars().zip(new.chars()).take_while(same).map(length).sum();
    let (old_rest, new_rest) = (old[prefix..].chars().rev(), new[prefix..].chars().rev());
    let suffix: usize = old_rest.zip(new_rest).take_while(same).map(length).sum();
    let span = Span::new(prefix as u32, (old.len() - suffix) as u32);
    TextEdit::replace(span, &new[prefix..new.len() - suffix])
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::jsonrpc::ErrorCode;
    use tower_lsp_server::ls_types::Position;

    use super::*;

    fn open(text: &str) -> Document {
        Document::new(Opening {
            uri: "untitled:a".parse().unwrap(),
            version: 1,
            content: Change::Whole(text.into()),
            capabilities: Capabilities::default(),
            settings: Arc::default(),
        })
    }

    fn text_of_program(document: &mut Document) -> String {
        document.with_view(|view| Ok(view.program.text().to_owned())).unwrap()
    }

    #[test]
    fn a_panic_is_an_error_and_loses_no_edit() {
        let mut document = open("x := 1");
        assert_eq!(text_of_program(&mut document), "x := 1");
        let end = Position::new(0, 6);
        document.change(2, vec![Change::Part(Range::new(end, end), "0".into())]);
        let error = document.with_view::<()>(|_| panic!("out of cheese")).unwrap_err();
        assert_eq!(error.code, ErrorCode::InternalError);
        assert_eq!(text_of_program(&mut document), "x := 10");
    }

    #[test]
    fn the_program_follows_bursts_of_any_length() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut document = open("");
        for burst in 0..3 * MAX_SEPARATE_EDITS {
            for _ in 0..burst {
                let start = Position::new(random.u32(..30), random.u32(..9));
                let end = Position::new(start.line + random.u32(..8) / 7, random.u32(..9));
                let text = ["x := 1;\n", "\r", "\n", "é", "è", "😀", ""][random.usize(..7)];
                document.change(2, vec![Change::Part(Range::new(start, end), text.into())]);
            }
            assert_eq!(text_of_program(&mut document), document.text.clone().unwrap());
        }
    }
}
