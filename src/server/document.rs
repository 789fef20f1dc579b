//! One open document: its text as the editor has it, and the program that follows that text.
//!
//! The rope is the truth. Edits reach it at once, and reach the program only when somebody asks a
//! question. After a panic the program is thrown away and read again from the rope.

use std::sync::Arc;

use ls_types::Range;
use ropey::Rope;
use serde::{Deserialize, Serialize};

use super::memory;
use super::protocol::capabilities::Capabilities;
use super::protocol::errors::{self, Result};
use super::protocol::outbox::Outbox;
use super::protocol::positions::Positions;
use super::protocol::uri::{Location, Uri};
use crate::ide::diagnostics::Diagnostic;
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

pub struct Opening {
    pub uri: Uri,
    pub version: i32,
    /// How many documents the session has opened.
    pub number: u64,
    pub content: Change,
    pub capabilities: Capabilities,
    pub settings: Arc<Settings>,
    pub outbox: Outbox,
}

/// Names a text and its settings. Unlike a version, it is never used again after a close.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Revision {
    opening: u64,
    changes: u64,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub outbox: Outbox,
    revision: Revision,
    capabilities: Capabilities,
    settings: Arc<Settings>,
    /// `None` from a lost change until the editor sends the whole text again.
    text: Option<Rope>,
    program: Option<Program>,
    /// What `program` has not seen yet, or `None` if that must be found by comparing the texts.
    unseen_edits: Option<Vec<TextEdit>>,
    sent_diagnostics: Sent,
}

/// The diagnostics that were last sent, each with its JSON. A large file shows only its first ones, which most edits
/// leave as they are.
#[derive(Default)]
pub struct Sent {
    pub entries: Vec<(Diagnostic, String)>,
    /// No edit since has touched the text before this offset.
    pub unchanged_until: u32,
}

/// All that a feature needs to answer a request.
pub struct View<'a> {
    pub uri: &'a Uri,
    pub version: i32,
    pub revision: Revision,
    pub capabilities: Capabilities,
    /// With what the options line says.
    pub settings: &'a Arc<Settings>,
    pub program: &'a Program,
    pub positions: Positions<'a>,
    pub outbox: &'a Outbox,
    pub sent_diagnostics: &'a mut Sent,
}

impl View<'_> {
    pub fn location(&mut self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.positions.range(span) }
    }
}

impl Document {
    pub fn new(Opening { uri, version, number, content, capabilities, settings, outbox }: Opening) -> Self {
        let revision = Revision { opening: number, changes: 0 };
        let (text, program, unseen_edits, sent_diagnostics) = (None, None, None, Sent::default());
        let mut document = Self {
            uri,
            version,
            outbox,
            revision,
            capabilities,
            settings,
            text,
            program,
            unseen_edits,
            sent_diagnostics,
        };
        document.change(version, vec![content]);
        document
    }

    pub fn text_bytes(&self) -> usize {
        self.text.as_ref().map_or(0, Rope::len_bytes)
    }

    pub fn configure(&mut self, settings: Arc<Settings>) {
        self.settings = settings;
        self.revision.changes += 1;
    }

    pub fn change(&mut self, version: i32, changes: Vec<Change>) {
        self.version = version;
        self.revision.changes += 1;
        for change in changes {
            match change {
                Change::Part(range, text) => self.replace(range, text),
                Change::Whole(text) => {
                    (self.text, self.unseen_edits, self.sent_diagnostics) = (Some(text.into()), None, Sent::default())
                }
                Change::Lost => self.text = None,
            }
            self.text.take_if(|text| text.len_bytes() > MAX_KEPT_BYTES);
        }
    }

    /// Brings the program up to date and asks it. A panic becomes an error, and so does being cancelled.
    pub fn with_view<T>(
        &mut self,
        is_cancelled: impl FnMut() -> bool + 'static,
        question: impl FnOnce(&mut View) -> Result<T>,
    ) -> Result<T> {
        let outdated = self.program.take();
        let text = self.text.as_ref().ok_or_else(errors::too_large)?;
        let edits = self.unseen_edits.replace(Vec::new());
        errors::catch_panic(|| {
            // An edit is not interrupted, since the whole program would be lost with it. A whole parse is.
            let mut program = outdated.and_then(|program| edited(program, edits, text));
            let answer = memory::watch(text.len_bytes(), is_cancelled, || {
                let program = program.get_or_insert_with(|| Program::new(text.into()));
                question(&mut View {
                    uri: &self.uri,
                    version: self.version,
                    revision: self.revision,
                    capabilities: self.capabilities,
                    settings: &settings_for(program, &self.settings),
                    program,
                    positions: Positions::new(text, self.capabilities.encoding),
                    outbox: &self.outbox,
                    sent_diagnostics: &mut self.sent_diagnostics,
                })
            });
            self.program = program;
            answer
        })
    }

    fn replace(&mut self, range: Range, new_text: String) {
        let Some(text) = &mut self.text else { return };
        let span = Positions::new(text, self.capabilities.encoding).span(range);
        let start = text.byte_to_char(span.start as usize);
        text.remove(start..text.byte_to_char(span.end as usize));
        text.insert(start, &new_text);
        self.sent_diagnostics.unchanged_until = self.sent_diagnostics.unchanged_until.min(span.start);

        self.unseen_edits.take_if(|edits| edits.len() == MAX_SEPARATE_EDITS);
        if let Some(edits) = &mut self.unseen_edits {
            edits.push(TextEdit::replace(span, new_text));
        }
    }
}

fn settings_for(program: &Program, settings: &Arc<Settings>) -> Arc<Settings> {
    if program.syntax().option_lines().is_empty() {
        return settings.clone();
    }
    Arc::new(Settings { tables: program.options_line().over(&settings.tables), ..Settings::clone(settings) })
}

/// `None` if the text is better read afresh, which a newer edit can interrupt.
fn edited(mut program: Program, edits: Option<Vec<TextEdit>>, text: &Rope) -> Option<Program> {
    for edit in edits.unwrap_or_else(|| vec![difference(program.text(), &String::from(text))]) {
        let is_mostly_new = edit.text.len() > text.len_bytes() / 2;
        if is_mostly_new || !program.try_edit(edit.span, &edit.text) {
            return None;
        }
    }
    Some(program)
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
impl Opening {
    pub fn of(text: &str, outbox: Outbox) -> Opening {
        let (uri, content) = ("untitled:a".to_owned().into(), Change::Whole(text.into()));
        let (capabilities, settings) = Default::default();
        Opening { uri, version: 1, number: 1, content, capabilities, settings, outbox }
    }
}

#[cfg(test)]
mod tests {
    use ls_types::Position;

    use super::errors::ErrorCode;
    use super::*;

    fn open(text: &str) -> Document {
        Document::new(Opening::of(text, Outbox::new(drop)))
    }

    fn text_of_program(document: &mut Document) -> String {
        document.with_view(|| false, |view| Ok(view.program.text().to_owned())).unwrap()
    }

    #[test]
    fn a_panic_is_an_error_and_loses_no_edit() {
        let mut document = open("x := 1");
        assert_eq!(text_of_program(&mut document), "x := 1");
        let end = Position::new(0, 6);
        document.change(2, vec![Change::Part(Range::new(end, end), "0".into())]);
        let error = document.with_view::<()>(|| false, |_| panic!("out of cheese")).unwrap_err();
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
