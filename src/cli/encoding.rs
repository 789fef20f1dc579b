//! From a file's bytes to text, and back to the same bytes.
//!
//! A byte or UTF-16 unit that is invalid in the file's encoding is *kept*: a private-use character
//! stands in for it in the text, and turns back into it when the file is written.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use encoding_rs::WINDOWS_1252;

use crate::parse::Lexer;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
/// The stand-ins: first those for the 256 bytes, then those for the 2,048 surrogates.
const STAND_INS: RangeInclusive<char> = '\u{10f000}'..='\u{10f8ff}';
const FIRST_SURROGATE: u16 = 0xd800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { has_mark: bool },
    Utf16 { is_big_endian: bool },
    Windows1252,
}

#[derive(Clone, Copy)]
enum Kept {
    Byte(u8),
    Surrogate(u16),
}

/// The text has no byte-order mark. The error names an encoding that is not read.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), &'static str> {
    let utf16 = |rest, is_big_endian| (decode_utf16(rest, is_big_endian), Encoding::Utf16 { is_big_endian });
    Ok(match &bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err("UTF-32"),
        [1..0x80, 0, 1..0x80, 0, ..] | [0, 1..0x80, 0, 1..0x80, ..] => return Err("UTF-16 without a byte-order mark"),
        [0xff, 0xfe, rest @ ..] => utf16(rest, false),
        [0xfe, 0xff, rest @ ..] => utf16(rest, true),
        [0xef, 0xbb, 0xbf, rest @ ..] => (decode_utf8(rest), Encoding::Utf8 { has_mark: true }),
        _ => match String::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => (text, Encoding::Utf8 { has_mark: false }),
            Ok(text) => (decode_utf8(text.as_bytes()), Encoding::Utf8 { has_mark: false }),
            Err(error) => decode_unmarked(error.as_bytes()),
        },
    })
}

impl Encoding {
    /// Whether the bytes behind some decoded text may be meant in another code page.
    pub fn may_have_garbled(self, text: &str) -> bool {
        if self == Encoding::Windows1252 { !text.is_ascii() } else { text.contains(is_stand_in) }
    }

    /// `None` if the text has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::with_capacity(text.len());
        match self {
            Encoding::Utf8 { has_mark } => {
                bytes.extend(if has_mark { UTF8_MARK } else { &[] });
                for character in text.chars() {
                    match Kept::behind(character) {
                        Some(Kept::Byte(byte)) => bytes.push(byte),
                        _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                    }
                }
            }
            Encoding::Utf16 { is_big_endian } => {
                let pair = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                for character in std::iter::once('\u{feff}').chain(text.chars()) {
                    match Kept::behind(character) {
                        Some(Kept::Byte(byte)) => bytes.push(byte),
                        Some(Kept::Surrogate(unit)) => bytes.extend(pair(unit)),
                        None => bytes.extend(character.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| pair(*unit))),
                    }
                }
            }
            Encoding::Windows1252 => {
                let (encoded, _, lacks_a_character) = WINDOWS_1252.encode(text);
                return (!lacks_a_character).then(|| encoded.into_owned());
            }
        }
        Some(bytes)
    }
}

/// For showing a text: a kept byte appears as Windows-1252 would have it.
pub fn legible(text: &str) -> Cow<'_, str> {
    // Every stand-in starts with this byte.
    if !text.as_bytes().contains(&0xf4) {
        return text.into();
    }
    let shown = |character| match Kept::behind(character) {
        None => Some(character),
        Some(Kept::Byte(byte)) => WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next(),
        Some(Kept::Surrogate(_)) => Some(char::REPLACEMENT_CHARACTER),
    };
    text.chars().filter_map(shown).collect()
}

/// Invalid UTF-8 is Windows-1252, unless it is UTF-8 with something else pasted into its comments.
fn decode_unmarked(bytes: &[u8]) -> (String, Encoding) {
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let text = decode_utf8(bytes);
        if !Lexer::new(&text, 0).any(|token| token.span.of(&text).contains(is_stand_in)) {
            return (text, Encoding::Utf8 { has_mark: false });
        }
    }
    (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Windows1252)
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let keep = |text: &mut String, bytes: &[u8]| text.extend(bytes.iter().map(|byte| Kept::Byte(*byte).stand_in()));
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            // One that is really in the file must not be taken for a stand-in, so it is kept too.
            if is_stand_in(character) {
                keep(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes());
            } else {
                text.push(character);
            }
        }
        keep(&mut text, chunk.invalid());
    }
    text
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) if is_stand_in(character) => {
                text.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| Kept::Surrogate(*unit).stand_in()));
            }
            Ok(character) => text.push(character),
            Err(error) => text.push(Kept::Surrogate(error.unpaired_surrogate()).stand_in()),
        }
    }
    text.extend(odd_byte.iter().map(|byte| Kept::Byte(*byte).stand_in()));
    text
}

fn is_stand_in(character: char) -> bool {
    STAND_INS.contains(&character)
}

impl Kept {
    fn stand_in(self) -> char {
        let index = match self {
            Kept::Byte(byte) => u32::from(byte),
            Kept::Surrogate(unit) => 256 + u32::from(unit - FIRST_SURROGATE),
        };
        char::from_u32(u32::from(*STAND_INS.start()) + index).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    fn behind(character: char) -> Option<Kept> {
        let index = is_stand_in(character).then(|| u32::from(character) - u32::from(*STAND_INS.start()))?;
        Some(u8::try_from(index).map_or_else(|_| Kept::Surrogate(FIRST_SURROGATE + (index - 256) as u16), Kept::Byte))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back_unchanged() {
        let marks: [&[u8]; 4] = [b"x", UTF8_MARK, b"\xff\xfex\0", b"\xfe\xff"];
        let stand_in = STAND_INS.start().to_string();
        let pieces: [&[u8]; 8] =
            [b"// ", b"\n", "≤".as_bytes(), stand_in.as_bytes(), b"\xfc\xdb\x00\xdc", b"\x00\xd8", b"\x81", b"\xe9"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut bytes = marks[random.usize(..marks.len())].to_vec();
            for _ in 0..random.usize(..8) {
                match pieces.get(random.usize(..=pieces.len())) {
                    Some(piece) => bytes.extend(*piece),
                    None => bytes.push(random.u8(1..)),
                }
            }
            let (text, encoding) = decode(bytes.clone()).unwrap();
            assert_eq!(encoding.encode(&text), Some(bytes), "{encoding:?}");
        }
    }

    #[test]
    fn only_the_code_decides_between_utf8_and_windows_1252() {
        let shown = |bytes: &[u8]| legible(&decode(bytes.to_vec()).unwrap().0).into_owned();
        assert_eq!(shown(b"x \xe2\x89\x94 1 // caf\xe9"), "x ≔ 1 // café");
        assert_eq!(shown(b"x := a \xd7 b // caf\xc3\xa9"), "x := a × b // cafÃ©");
        assert_eq!(shown(b"x := 1 // caf\xe9"), "x := 1 // café");
    }
}
