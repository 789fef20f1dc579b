//! The standard streams. Cuts the input into message bodies, and finds its feet again after a bad header.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use serde::Deserialize;
use tower_lsp_server::jsonrpc::Id;

/// Enough for the largest program with every character outside ASCII escaped.
pub const MAX_BODY: u64 = 64 << 20;

/// Only this much of the end of a header line is kept.
const MAX_LINE: usize = 1024;

#[derive(Debug, PartialEq)]
pub enum Frame {
    Body(Vec<u8>),
    /// A body above [`MAX_BODY`], which was skimmed without being stored.
    Oversized(Envelope),
    /// A header that does not say how long its body is.
    NoLength,
}

/// What a message is about, without its payload.
#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Envelope {
    pub id: Option<Id>,
    pub method: String,
    pub params: EnvelopeParams,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EnvelopeParams {
    pub text_document: Option<EnvelopeDocument>,
}

#[derive(Debug, PartialEq, Deserialize)]
pub struct EnvelopeDocument {
    pub uri: String,
    #[serde(default)]
    pub version: i32,
}

/// The only code that writes to standard output. Any thread may call it.
pub fn write(body: String) {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let mut stdout = io::stdout().lock();
    // A failure means that the editor is gone, and the end of input will follow.
    let _ = [header, body].iter().try_for_each(|part| stdout.write_all(part.as_bytes())).and_then(|()| stdout.flush());
}

/// Lets a message that is half written get to its end, and no other begin. An editor may have stopped reading, though.
pub fn close_output(patience: Duration) {
    let (sender, closed) = mpsc::channel();
    let _ = std::thread::Builder::new().spawn(move || {
        std::mem::forget(io::stdout().lock());
        sender.send(())
    });
    let _ = closed.recv_timeout(patience);
}

/// Writes to standard error. Unlike `eprintln!`, it does not panic if the editor has closed that.
pub fn log(message: impl Display) {
    let _ = writeln!(io::stderr(), "while-analyzer: {message}");
}

/// Reads the next frame. The end of input is an error like any other.
pub fn read(input: &mut impl BufRead) -> io::Result<Frame> {
    let Some(length) = read_header(input)? else {
        return Ok(Frame::NoLength);
    };
    let mut rest = input.take(length);
    let frame = if length <= MAX_BODY {
        let mut body = Vec::with_capacity(length as usize);
        rest.read_to_end(&mut body)?;
        Frame::Body(body)
    } else {
        let envelope = serde_json::from_reader(BufReader::new(&mut rest)).unwrap_or_default();
        io::copy(&mut rest, &mut io::sink())?;
        Frame::Oversized(envelope)
    };
    match rest.limit() {
        0 => Ok(frame),
        _ => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut started = false;
    loop {
        let line = read_line(input)?.to_ascii_lowercase();
        if started && line.trim().is_empty() {
            return Ok(length);
        }
        started |= !line.trim().is_empty();
        // Not only at the start: after a wrong length, the rest of that body comes first.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn read_line(input: &mut impl BufRead) -> io::Result<String> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(MAX_LINE));
        if input.take(MAX_LINE as u64).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(String::from_utf8_lossy(&line).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(input: &str) -> Vec<Frame> {
        let mut input = input.as_bytes();
        std::iter::from_fn(|| read(&mut input).ok()).collect()
    }

    fn body(text: &str) -> Frame {
        Frame::Body(text.into())
    }

    #[test]
    fn headers_take_any_case_order_and_line_end() {
        let input = "content-length:2\r\n\r\n{}\r\nContent-Type: x\nCONTENT-LENGTH: 1\n\n7";
        assert_eq!(frames(input), [body("{}"), body("7")]);
    }

    #[test]
    fn the_frame_after_a_bad_one_is_found() {
        let unannounced = "x".repeat(5 * MAX_LINE - 7);
        let input = format!("Content-Length: many\r\n\r\n{unannounced}Content-Length: 1\r\n\r\n7");
        assert_eq!(frames(&input), [Frame::NoLength, body("7")]);
    }

    #[test]
    fn a_body_cut_short_is_the_end_of_input() {
        assert_eq!(frames("Content-Length: 9\r\n\r\n{}"), []);
        assert_eq!(frames("Content-Length: 99999999999999\r\n\r\n{}"), []);
    }
}
