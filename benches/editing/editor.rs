//! Plays an editor with one open file. Times are in milliseconds.

use std::ops::Range;
use std::time::Instant;

use fastrand::Rng;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp_server::ls_types::Uri;

use crate::connection::Connection;
use crate::peers::Server;
use crate::program::{Language, Source, Statement};
use crate::{Result, memory};

const LINES_IN_VIEW: usize = 50;

pub struct Editor {
    connection: Connection,
    source: Source,
    uri: Uri,
    version: i64,
    /// Seeded alike for every server, so that all get the same edits.
    random: Rng,
    diagnostics: Box<RawValue>,
    _folder: TempDir,
}

/// Where a change was made, and when it was sent.
pub struct Change {
    pub line: usize,
    pub column: usize,
    pub sent: Instant,
}

#[derive(Deserialize)]
struct Published {
    version: Option<i64>,
    diagnostics: Box<RawValue>,
}

impl Editor {
    /// Starts the server, and times `didOpen` to the first diagnostics.
    pub fn open(server: &Server, source: Source) -> Result<(Self, f64)> {
        // ty checks only files under its working folder, and none that are hidden.
        let folder = tempfile::Builder::new().prefix("while-bench").tempdir()?;
        let path = folder.path().join(format!("main.{}", source.language.extension()));
        let text = source.text();
        std::fs::write(&path, &text)?;
        let root = Uri::from_file_path(folder.path()).ok_or("the folder has no URI")?;
        let uri = Uri::from_file_path(&path).ok_or("the file has no URI")?;

        let mut connection = Connection::start(server.command().current_dir(folder.path()))?;
        let folders = json!([{"uri": root, "name": "bench"}]);
        let params = json!({"rootUri": root, "workspaceFolders": folders, "capabilities": capabilities()});
        connection.request("initialize", params)?;
        connection.notify("initialized", json!({}))?;
        // Start-up work is no part of opening a file.
        std::thread::sleep(std::time::Duration::from_millis(100));

        let language = source.language.id();
        let document = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        let sent = connection.notify("textDocument/didOpen", json!({"textDocument": document}))?;
        let (random, diagnostics) = (Rng::with_seed(1), Box::default());
        let mut editor = Self { connection, source, uri, version: 1, random, diagnostics, _folder: folder };
        let time = editor.await_diagnostics(sent)?;
        Ok((editor, time))
    }

    /// Times one keystroke, from `didChange` to the diagnostics of that version.
    pub fn keystroke(&mut self) -> Result<f64> {
        let change = self.change_something()?;
        self.await_diagnostics(change.sent)
    }

    /// Times all that an editor does for a keystroke. Tells which of its three requests got anything.
    pub fn whole_keystroke(&mut self) -> Result<(f64, [bool; 3])> {
        let change = self.change_something()?;
        self.await_diagnostics(change.sent)?;
        let (document, cursor) = (json!({"uri": self.uri}), position((change.line, change.column)));
        let top = change.line.saturating_sub(LINES_IN_VIEW / 2);
        let view = json!({"start": position((top, 0)), "end": position((top + LINES_IN_VIEW, 0))});
        let in_view = json!({"textDocument": document, "range": view});
        let automatic = json!({"diagnostics": [], "triggerKind": 2});
        let at_cursor =
            json!({"textDocument": document, "range": {"start": cursor, "end": cursor}, "context": automatic});
        let answers = self.connection.request_all([
            ("textDocument/inlayHint", in_view.clone()),
            ("textDocument/semanticTokens/range", in_view),
            ("textDocument/codeAction", at_cursor),
        ])?;
        let last = answers.iter().map(|(arrived, _)| *arrived).max().unwrap_or(change.sent);
        Ok((milliseconds(change.sent, last), answers.map(|(_, has_content)| has_content)))
    }

    pub fn has_wrong_claim(&self) -> bool {
        self.diagnostics.get().contains("\"wrong-claim\"")
    }

    /// Turns a variable or a number, in any assignment of the file, into another.
    pub fn change_something(&mut self) -> Result<Change> {
        let assignment = self.random.choice(&self.source.assignments).ok_or("no assignment")?;
        let column = assignment.digits[self.random.usize(..assignment.digits.len())];
        self.change_digit(assignment.line, column)
    }

    /// Changes the constant that the first line assigns.
    pub fn change_first_constant(&mut self) -> Result<f64> {
        let end = self.source.lines[0].find(']').ok_or("the first line is not a block")?;
        let change = self.change_digit(0, end - 1)?;
        self.await_diagnostics(change.sent)
    }

    /// Times typing `text` at the top of the file, and then taking it away.
    pub fn type_at_top(&mut self, text: &str) -> Result<[f64; 2]> {
        self.insert_and_delete((0, 0)..(0, text.len()), text)
    }

    /// Times inserting an assignment at a random place, alone or as the body of an `if`, and then deleting it.
    pub fn insert_and_delete_statement(&mut self, is_conditional: bool) -> Result<[f64; 2]> {
        let line = self.random.choice(&self.source.assignments).ok_or("no assignment")?.line;
        let [x, y, z] = [(); 3].map(|()| format!("v{}", self.random.usize(..crate::realistic::VARIABLES)));
        let unused_label = self.source.lines.len() + 1;
        let mut statements = vec![Statement::Assign(x, format!("{y} + {z}"))];
        if is_conditional {
            statements.insert(0, Statement::If(format!("{y} > {z}")));
            statements.push(Statement::End);
        }
        let spelled =
            statements.iter().zip(unused_label..).filter_map(|(part, label)| self.source.language.spell(part, label));
        let text: String = spelled.collect();
        let next = &self.source.lines[line];
        let indentation = &next[..next.len() - next.trim_start().len()];
        self.insert_and_delete((line, 0)..(line + 1, 0), &format!("{indentation}{text}\n"))
    }

    /// Fails unless the server reports an error planted near the end of the file, and only then.
    /// A server that skips the file would look very fast.
    pub fn confirm_that_errors_are_found(&mut self) -> Result<()> {
        let (line, text) = match self.source.language {
            Language::C => (self.source.lines.len() - 1, "print(planted_error);\n"),
            Language::Python => (self.source.lines.len(), "print(planted_error)\n"),
            _ => (self.source.lines.len(), "planted_error := * 2;\n"),
        };
        for (end, text) in [(line, text), (line + 1, "")] {
            let sent = self.replace((line, 0)..(end, 0), text)?;
            self.await_diagnostics(sent)?;
            let diagnostics: Vec<Value> = serde_json::from_str(self.diagnostics.get())?;
            let found = diagnostics.iter().any(|entry| entry["range"]["start"]["line"] == line);
            if found == text.is_empty() {
                return Err("its diagnostics did not follow a planted error".into());
            }
        }
        Ok(())
    }

    /// Times from the change to the response, and tells whether that held anything.
    pub fn request(&mut self, after: &Change, method: &str, mut params: Value) -> Result<(f64, bool)> {
        params["textDocument"] = json!({"uri": self.uri});
        let (arrived, has_content) = self.connection.request(method, params)?;
        Ok((milliseconds(after.sent, arrived), has_content))
    }

    pub fn published_diagnostics(&self) -> usize {
        serde_json::from_str::<Vec<&RawValue>>(self.diagnostics.get()).map_or(0, |all| all.len())
    }

    pub fn peak_memory(&self) -> Option<f64> {
        memory::peak(self.connection.process_id())
    }

    pub fn resident_memory(&self) -> Option<f64> {
        memory::resident(self.connection.process_id())
    }

    fn change_digit(&mut self, line: usize, column: usize) -> Result<Change> {
        let text = &mut self.source.lines[line];
        // Never 0, which could be a divisor.
        let others = Vec::from_iter(('1'..='9').filter(|&new| !text[column..].starts_with(new)));
        let digit = others[self.random.usize(..others.len())].to_string();
        text.replace_range(column..=column, &digit);
        let sent = self.replace((line, column)..(line, column + 1), &digit)?;
        Ok(Change { line, column, sent })
    }

    /// `range` is where `text` stands once it is inserted.
    fn insert_and_delete(&mut self, range: Range<(usize, usize)>, text: &str) -> Result<[f64; 2]> {
        let sent = self.replace(range.start..range.start, text)?;
        let inserting = self.await_diagnostics(sent)?;
        let sent = self.replace(range, "")?;
        Ok([inserting, self.await_diagnostics(sent)?])
    }

    fn replace(&mut self, range: Range<(usize, usize)>, text: &str) -> Result<Instant> {
        self.version += 1;
        let range = json!({"start": position(range.start), "end": position(range.end)});
        let params = json!({
            "textDocument": {"uri": self.uri, "version": self.version},
            "contentChanges": [{"range": range, "text": text}],
            // Without this, clangd waits for more keystrokes.
            "wantDiagnostics": true,
        });
        self.connection.notify("textDocument/didChange", params)
    }

    fn await_diagnostics(&mut self, sent: Instant) -> Result<f64> {
        loop {
            let (arrived, message) = self.connection.receive()?;
            if message.method.as_deref() == Some("textDocument/publishDiagnostics")
                && let Some(params) = message.params
            {
                let published: Published = serde_json::from_str(params.get())?;
                if published.version == Some(self.version) {
                    self.diagnostics = published.diagnostics;
                    return Ok(milliseconds(sent, arrived));
                }
            }
        }
    }
}

pub fn position((line, column): (usize, usize)) -> Value {
    json!({"line": line, "character": column})
}

fn milliseconds(from: Instant, to: Instant) -> f64 {
    (to - from).as_secs_f64() * 1000.0
}

/// Like VS Code's, but without pulled diagnostics, so that every server pushes them.
fn capabilities() -> Value {
    json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {
            "publishDiagnostics": {
                "relatedInformation": true, "versionSupport": true, "tagSupport": {"valueSet": [1, 2]},
            },
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
                "isPreferredSupport": true, "dataSupport": true,
                "resolveSupport": {"properties": ["edit"]},
            },
        },
    })
}
