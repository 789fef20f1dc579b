//! The servers that are measured.

use std::path::PathBuf;
use std::process::Command;

use clap::ValueEnum;

use crate::program::Language;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Peer {
    Ruff,
    Ty,
    Clangd,
}

pub struct Server {
    pub name: &'static str,
    pub language: Language,
    program: PathBuf,
    arguments: &'static [&'static str],
}

impl Server {
    pub fn ours(options: &crate::Options) -> Self {
        // The server runs in another folder, where a relative path would not hold.
        let program = options.server.canonicalize().unwrap_or_else(|_| options.server.clone());
        Self { name: "while-analyzer", language: Language::While, program, arguments: &["lsp"] }
    }

    pub fn peer(peer: Peer) -> Self {
        let (name, language, arguments): (_, _, &[_]) = match peer {
            Peer::Ruff => ("ruff", Language::Python, &["server"]),
            Peer::Ty => ("ty", Language::Python, &["server"]),
            Peer::Clangd => ("clangd", Language::C, &["--background-index=false", "--log=error"]),
        };
        Self { name, language, program: name.into(), arguments }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.arguments);
        command
    }

    /// The name and the version that `--version` gives.
    pub fn title(&self) -> String {
        let output = Command::new(&self.program).arg("--version").output();
        let text = output.map(|output| String::from_utf8_lossy(&output.stdout).into_owned());
        let text = text.unwrap_or_default();
        let version = text.split_whitespace().find(|word| word.starts_with(char::is_numeric));
        format!("{} {}", self.name, version.unwrap_or_default()).trim_end().to_owned()
    }
}
