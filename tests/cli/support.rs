//! A scratch folder in which to run the program.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use expect_test::Expect;
use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_while-analyzer");
pub const LOOP: &str = "[x := a+b]1;\n[y := a*b]2;\nwhile [y > a+b]3 do\n  [a := a+1]4;\n  [x := a+b]5\n";
/// Each takes one file.
pub const COMMANDS: [&str; 7] = ["check", "analyze", "explain --analysis ae", "flow", "optimize", "run", "fmt"];

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs a command on a text, which it gets as `p.while`.
pub fn run_on(text: impl AsRef<[u8]>, command: &str) -> Ran {
    Folder::with("p.while", text).run(&format!("{command} p.while"))
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// With all three streams piped.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn spawn(&self, arguments: &str) -> Child {
        self.command(PROGRAM).args(arguments.split_whitespace()).spawn().unwrap()
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Ran {
        let mut child = self.spawn(arguments);
        // It may end without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        Ran::of(child)
    }
}

impl Ran {
    pub fn of(child: Child) -> Ran {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap_or_else(|| panic!("ended by a signal: {err}")), out, err }
    }

    #[track_caller]
    pub fn is(&self, expected: Expect) {
        let err = if self.err.is_empty() { String::new() } else { format!("--- standard error\n{}", self.err) };
        expected.assert_eq(&format!("{}{err}--- status {}\n", self.out, self.status));
    }

    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails_with(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message) && self.out.is_empty(), "{self:?}");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// One field of each diagnostic of `check --format json`.
    #[track_caller]
    pub fn diagnostics(&self, field: &str) -> Vec<Value> {
        self.json()["diagnostics"].as_array().unwrap().iter().map(|diagnostic| diagnostic[field].clone()).collect()
    }
}
