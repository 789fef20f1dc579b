//! Converts between LSP's lines and columns and the byte offsets that the rest of the crate uses.
//!
//! Only LF, CRLF and CR end a line. Every position has an offset: one past the end of its line or
//! of the file is clamped, and one inside a character or a CRLF moves to its start.

use ls_types::{Position, Range};
use ropey::{Rope, RopeSlice};

use crate::text::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// Up to this distance, walking on from the last offset is quicker than a search of the rope.
const NEAR: usize = 128;

/// A converter for one text. It is fastest when asked for offsets in rising order.
#[derive(Clone)]
pub struct Positions<'a> {
    text: &'a Rope,
    encoding: Encoding,
    last_offset: usize,
    last_position: Position,
    /// The bytes from `last_offset` to the end of their chunk of the rope.
    ahead: &'a [u8],
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a Rope, encoding: Encoding) -> Self {
        Self { text, encoding, last_offset: 0, last_position: Position::default(), ahead: &[] }
    }

    pub fn offset(&self, position: Position) -> u32 {
        let number = position.line as usize;
        let Some(line) = self.text.get_line(number).map(without_line_end) else {
            return self.text.len_bytes() as u32;
        };
        let column = position.character as usize;
        let characters = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        (self.text.line_to_byte(number) + line.char_to_byte(characters)) as u32
    }

    /// A range that runs backwards is turned round.
    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span { start: start.min(end), end: start.max(end) }
    }

    pub fn position(&mut self, offset: u32) -> Position {
        let offset = (offset as usize).min(self.text.len_bytes());
        match offset.checked_sub(self.last_offset) {
            Some(distance) if distance < self.ahead.len().min(NEAR) => self.walk(distance),
            _ => self.seek(offset),
        }
        self.last_offset = offset;
        self.last_position
    }

    pub fn range(&mut self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    fn walk(&mut self, distance: usize) {
        let position = &mut self.last_position;
        for pair in self.ahead[..=distance].windows(2) {
            match *pair {
                [b'\r', b'\n'] => {}
                [b'\r' | b'\n', _] => *position = Position::new(position.line + 1, 0),
                _ => position.character += self.encoding.units(pair[0]),
            }
        }
        self.ahead = &self.ahead[distance..];
    }

    fn seek(&mut self, offset: usize) {
        // A rope never splits a CRLF between chunks.
        let (chunk, chunk_start, _, chunk_line) = self.text.chunk_at_byte(offset);
        let line = chunk_line + ropey::str_utils::byte_to_line_idx(chunk, offset - chunk_start);
        let (behind, ahead) = chunk.as_bytes().split_at(offset - chunk_start);
        let behind = match (behind, ahead) {
            ([before @ .., b'\r'], [b'\n', ..]) => before,
            _ => behind,
        };
        let column = match behind.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')) {
            Some(end) => behind[end + 1..].iter().map(|&byte| self.encoding.units(byte)).sum(),
            None => self.width(self.text.line_to_byte(line), chunk_start + behind.len()),
        };
        self.last_position = Position::new(line as u32, column);
        self.ahead = ahead;
    }

    fn width(&self, start: usize, end: usize) -> u32 {
        let units_before = |offset| match self.encoding {
            Encoding::Utf8 => offset,
            Encoding::Utf16 => self.text.char_to_utf16_cu(self.text.byte_to_char(offset)),
        };
        (units_before(end) - units_before(start)) as u32
    }
}

impl Encoding {
    /// The columns that a byte of UTF-8 adds. In UTF-16, a character's first byte stands for it.
    fn units(self, byte: u8) -> u32 {
        match (self, byte) {
            (Self::Utf16, 0x80..=0xBF) => 0,
            (Self::Utf16, 0xF0..) => 2,
            _ => 1,
        }
    }
}

fn without_line_end(line: RopeSlice) -> RopeSlice {
    let from_the_end = line.bytes_at(line.len_bytes()).reversed();
    let line_end = from_the_end.take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
    line.byte_slice(..line.len_bytes() - line_end)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset(text: &str, encoding: Encoding, line: u32, column: u32) -> u32 {
        Positions::new(&Rope::from_str(text), encoding).offset(Position::new(line, column))
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        assert_eq!(offset("ab\r\ncd", Encoding::Utf16, 0, 3), 2);
        assert_eq!(offset("ab\r\ncd", Encoding::Utf8, 1, u32::MAX), 6);
        assert_eq!(offset("ab\r\ncd", Encoding::Utf16, u32::MAX, 0), 6);
        assert_eq!(offset("", Encoding::Utf16, 0, 1), 0);
    }

    #[test]
    fn a_position_inside_a_character_moves_to_its_start() {
        assert_eq!(offset("a😀b", Encoding::Utf16, 0, 2), 1);
        assert_eq!(offset("a😀b", Encoding::Utf8, 0, 4), 1);
    }

    /// Each offset that starts a character, with its position counted the plain way.
    fn counted(text: &str, encoding: Encoding) -> Vec<(u32, Position)> {
        let mut position = Position::default();
        let mut all = Vec::new();
        for (at, character) in text.char_indices() {
            all.push((at as u32, position));
            match (character, encoding) {
                ('\r', _) if text[at..].starts_with("\r\n") => {}
                ('\r' | '\n', _) => position = Position::new(position.line + 1, 0),
                (_, Encoding::Utf8) => position.character += character.len_utf8() as u32,
                (_, Encoding::Utf16) => position.character += character.len_utf16() as u32,
            }
        }
        all.push((text.len() as u32, position));
        all
    }

    #[test]
    fn both_directions_agree_with_plain_counting() {
        let long = "é".repeat(900);
        let pieces = ["x := 1", "\n", "\r", "\r\n", "😀", "≤", "\u{c}", "\u{2028}", "\u{85}"];
        let mut random = fastrand::Rng::with_seed(1);
        for encoding in [Encoding::Utf8, Encoding::Utf16].repeat(5) {
            let text: String =
                (0..2000).map(|n| if n % 700 == 1 { &long } else { pieces[random.usize(..pieces.len())] }).collect();
            let rope = Rope::from_str(&text);
            let mut positions = Positions::new(&rope, encoding);
            let mut expected = counted(&text, encoding);
            for _ in ["in order", "shuffled"] {
                for &(offset, position) in &expected {
                    assert_eq!(positions.position(offset), position);
                    let (before, after) = text.split_at(offset as usize);
                    let in_crlf = before.ends_with('\r') && after.starts_with('\n');
                    assert_eq!(positions.offset(position), offset - u32::from(in_crlf));
                }
                random.shuffle(&mut expected);
            }
        }
    }
}
