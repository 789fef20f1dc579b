//! JSON-RPC with a server process. A message is stamped when its last byte arrives, so the time
//! that the benchmark takes to parse it is not counted.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::Result;

pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Connection {
    process: Child,
    input: ChildStdin,
    output: Receiver<(Instant, Vec<u8>)>,
    last_id: u64,
}

#[derive(Deserialize)]
pub struct Message {
    id: Option<Value>,
    pub method: Option<String>,
    pub params: Option<Box<RawValue>>,
    result: Option<Box<RawValue>>,
    error: Option<Value>,
}

impl Connection {
    pub fn start(command: &mut Command) -> Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().map_err(|error| format!("cannot be started: {error}"))?;
        let input = process.stdin.take().ok_or("no standard input")?;
        let stdout = process.stdout.take().ok_or("no standard output")?;
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            while let Ok(body) = read_body(&mut stdout)
                && sender.send((Instant::now(), body)).is_ok()
            {}
        });
        Ok(Self { process, input, output, last_id: 0 })
    }

    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    /// Returns when the first byte was sent.
    pub fn notify(&mut self, method: &str, params: Value) -> Result<Instant> {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}))
    }

    /// Returns when the result arrived, and whether it holds anything.
    pub fn request(&mut self, method: &str, params: Value) -> Result<(Instant, bool)> {
        let [answer] = self.request_all([(method, params)])?;
        Ok(answer)
    }

    /// Sends all before it waits for any, as an editor does.
    pub fn request_all<const N: usize>(&mut self, requests: [(&str, Value); N]) -> Result<[(Instant, bool); N]> {
        let (first_id, methods) = (self.last_id + 1, requests.each_ref().map(|(method, _)| *method));
        for (method, params) in requests {
            self.last_id += 1;
            self.send(json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}))?;
        }
        let (mut answers, mut awaited) = ([(Instant::now(), false); N], N);
        while awaited > 0 {
            let (arrived, message) = self.receive()?;
            let id = message.id.filter(|_| message.method.is_none()).and_then(|id| id.as_u64());
            let Some(index) = (first_id..=self.last_id).position(|sent| Some(sent) == id) else { continue };
            if let Some(error) = message.error {
                return Err(format!("{} failed: {error}", methods[index]).into());
            }
            answers[index] = (arrived, message.result.is_some_and(|json| json.get() != "[]"));
            awaited -= 1;
        }
        Ok(answers)
    }

    pub fn receive(&mut self) -> Result<(Instant, Message)> {
        let (arrived, body) = self.output.recv_timeout(PATIENCE).map_err(|error| match error {
            mpsc::RecvTimeoutError::Timeout => format!("no answer in {} s", PATIENCE.as_secs()),
            mpsc::RecvTimeoutError::Disconnected => "the server ended".into(),
        })?;
        let message: Message = serde_json::from_slice(&body)?;
        if let (Some(id), Some(_)) = (&message.id, &message.method) {
            self.send(json!({"jsonrpc": "2.0", "id": id, "result": null}))?;
        }
        Ok((arrived, message))
    }

    fn send(&mut self, message: Value) -> Result<Instant> {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let sent = Instant::now();
        self.input.write_all(frame.as_bytes())?;
        Ok(sent)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // A busy server behind a wrapper would otherwise go on, and slow the next measurement.
        let server = crate::memory::innermost_process(self.process.id());
        if server != self.process.id() {
            let _ = Command::new("kill").args(["-KILL", &server.to_string()]).status();
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_body(output: &mut BufReader<impl Read>) -> io::Result<Vec<u8>> {
    let mut length = 0;
    loop {
        let mut line = String::new();
        if output.read_line(&mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        match line.trim_end().split_once(": ") {
            Some(("Content-Length", value)) => length = value.parse().map_err(io::Error::other)?,
            Some(_) => {}
            None => break,
        }
    }
    let mut body = vec![0; length];
    output.read_exact(&mut body)?;
    Ok(body)
}
