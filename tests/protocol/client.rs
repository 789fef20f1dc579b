//! A small editor that drives the server.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

const SERVER: &str = env!("CARGO_BIN_EXE_while-analyzer");

pub const URI: &str = "file:///course/a.while";

/// Available expressions, from the textbook. Its one finding is `a+b` in the test.
pub const LOOP: &str = "[x := a+b]1;\n[y := a*b]2;\nwhile [y > a+b]3 do\n  [a := a+1]4;\n  [x := a+b]5\n";

/// Branch-sensitive constants: `w` is 6 on both branches.
pub const BRANCHES: &str = "[y := 5]1;\n[z := 1+y]2;\nif [x = 5]3\nthen [w := x+1]4\nelse [w := y+1]5;\n[skip]6\n";

/// Only turns a hang into a failure; no test depends on speed.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    process: Child,
    input: Option<ChildStdin>,
    output: Receiver<Result<Value, String>>,
    /// Messages that came while another was awaited.
    pub backlog: Vec<Value>,
    pub server_capabilities: Value,
    last_id: i64,
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn() -> Self {
        Self::of(Command::new(SERVER).arg("lsp"))
    }

    /// An initialized server with this much address space.
    #[cfg(target_os = "linux")]
    pub fn confined_to(mebibytes: usize) -> Self {
        let script = format!("ulimit -v {} && exec \"$0\" lsp", mebibytes << 10);
        let mut client = Self::of(Command::new("sh").args(["-c", &script, SERVER]));
        client.request("initialize", json!({})).unwrap();
        client
    }

    fn of(command: &mut Command) -> Self {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut stdout)
                && sender.send(message).is_ok()
            {}
        });
        let input = process.stdin.take();
        Self { process, input, output, backlog: Vec::new(), server_capabilities: Value::Null, last_id: 0 }
    }

    pub fn initialized_with(params: Value) -> Self {
        let mut client = Self::spawn();
        client.server_capabilities = client.request("initialize", params).unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn start(capabilities: Value) -> Self {
        Self::initialized_with(json!({"capabilities": capabilities}))
    }

    /// A server with `text` open as version 1 of [`URI`].
    pub fn editing(capabilities: Value, text: &str) -> Self {
        let mut client = Self::start(capabilities);
        client.open(URI, text);
        client
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "while", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    pub fn change(&mut self, version: i64, changes: Value) {
        let document = json!({"uri": URI, "version": version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    pub fn edit(&mut self, version: i64, range: Value, text: &str) {
        self.change(version, json!([{"range": range, "text": text}]));
    }

    pub fn configure(&mut self, section: Value) {
        self.notify("workspace/didChangeConfiguration", json!({"settings": {"while": section}}));
    }

    /// The diagnostics of that version of [`URI`].
    pub fn diagnostics(&mut self, version: i64) -> Vec<Value> {
        let mut message =
            self.wait_for(|message| message["params"]["uri"] == URI && message["params"]["version"] == version);
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    /// The result of a request about [`URI`] that must succeed.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.try_ask(method, params).unwrap_or_else(|error| panic!("{method} failed: {error}"))
    }

    /// As [`Self::ask`], for a result that is a list.
    pub fn list(&mut self, method: &str, params: Value) -> Vec<Value> {
        serde_json::from_value(self.ask(method, params)).unwrap()
    }

    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Result<Value, Value> {
        params["textDocument"] = json!({"uri": URI});
        self.request(method, params)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.send_request(method, params);
        self.response(id)
    }

    pub fn send_request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}));
        json!(self.last_id)
    }

    pub fn response(&mut self, id: Value) -> Result<Value, Value> {
        let response = self.wait_for(|message| message.get("id") == Some(&id) && message.get("method").is_none());
        match (response.get("result"), response.get("error")) {
            (Some(result), None) => Ok(result.clone()),
            (None, Some(error)) => Err(error.clone()),
            _ => panic!("a response needs either a result or an error: {response}"),
        }
    }

    /// The server's next request or notification with this method.
    pub fn incoming(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    pub fn answer(&mut self, request: &Value, result: Value) {
        self.send(json!({"jsonrpc": "2.0", "id": request["id"], "result": result}));
    }

    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(index);
        }
        loop {
            match self.output.recv_timeout(PATIENCE).expect("the server is silent").unwrap() {
                message if wanted(&message) => return message,
                message if message["method"] == "window/workDoneProgress/create" => self.answer(&message, Value::Null),
                message => self.backlog.push(message),
            }
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    pub fn send(&mut self, message: Value) {
        self.send_body(message.to_string().as_bytes());
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        self.send_bytes(body);
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn end_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end. Its last messages go to the backlog.
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) => self.backlog.push(message.unwrap()),
                Err(RecvTimeoutError::Disconnected) => return self.process.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not end"),
            }
        }
    }

    #[cfg(unix)]
    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    /// The most memory that the server has held, in MiB.
    #[cfg(target_os = "linux")]
    pub fn peak_memory(&self) -> usize {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        field.trim_end_matches("kB").trim().parse::<usize>().unwrap() / 1024
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Strict, so that every test also checks that nothing but protocol reaches standard output.
fn read_message(output: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut header = String::new();
    if output.read_line(&mut header).ok()? + output.read_line(&mut header).ok()? == 0 {
        return None;
    }
    let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n"));
    let Some(length) = length.and_then(|length| length.parse().ok()) else {
        return Some(Err(format!("not a header: {header:?}")));
    };
    Some(serde_json::from_reader(BufReader::new(output.take(length))).map_err(|error| error.to_string()))
}

pub fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": position(start.0, start.1), "end": position(end.0, end.1)})
}

pub fn cursor(line: u32, character: u32) -> Value {
    range((line, character), (line, character))
}

/// One text field of each item.
pub fn each<'a>(items: &'a [Value], field: &str) -> Vec<&'a str> {
    items.iter().map(|item| item[field].as_str().unwrap()).collect()
}
