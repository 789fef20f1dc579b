//! Cuts text into tokens, and notes where each stands on its line.

use super::token::{SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS, Token, TokenKind, Word};
use crate::text::{self, LINE_BREAKS, Span};

/// What `%` means. It is the same throughout a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Percent {
    Remainder,
    Comment,
}

pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    column: u32,
    at_line_start: bool,
    pub percent: Percent,
    /// The comments passed so far.
    pub comments: Vec<Span>,
}

impl<'a> Lexer<'a> {
    /// Starts at an offset outside any token or comment, as if it began its line.
    pub fn new(text: &'a str, offset: u32) -> Lexer<'a> {
        Lexer {
            text,
            offset: offset as usize,
            column: text::column_at(text, offset),
            at_line_start: true,
            percent: Percent::Remainder,
            comments: Vec::new(),
        }
    }

    pub fn with(self, percent: Percent) -> Lexer<'a> {
        Lexer { percent, ..self }
    }

    /// Gives `EndOfFile` for ever once the text is used up.
    pub fn next_token(&mut self) -> Token {
        self.skip_blanks_and_comments();
        let (kind, length) = match self.text.as_bytes().get(self.offset) {
            // These start nothing longer.
            Some(&sign @ (b'[' | b']' | b';' | b')' | b'+' | b'*')) => (TokenKind::of_character(sign.into()), 1),
            _ => self.dash_comment().unwrap_or_else(|| token_at(self.rest())),
        };
        let span = Span::new(self.offset as u32, (self.offset + length) as u32);
        let token = Token { kind, span, column: self.column, starts_line: self.at_line_start };
        // Most tokens are a few ASCII letters, digits or signs, with one column each.
        if self.text.as_bytes()[span.range()].iter().all(u8::is_ascii_graphic) {
            (self.offset, self.column) = (self.offset + length, self.column + length as u32);
        } else {
            self.advance(length);
        }
        // Some authors lead a line with `;`. The statement after it still starts the line.
        self.at_line_start &= kind == TokenKind::Semicolon;
        token
    }

    /// A comment as Haskell and Ada write it, which would otherwise be read as a subtraction.
    fn dash_comment(&self) -> Option<(TokenKind, usize)> {
        let rest = self.rest();
        let has_words = rest.strip_prefix("-- ")?.trim_start_matches(' ').starts_with(char::is_alphabetic);
        let is_apart = has_words && self.text[..self.offset].chars().next_back().is_none_or(is_blank);
        is_apart.then(|| (TokenKind::Unknown, rest.find(LINE_BREAKS).unwrap_or(rest.len())))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn advance(&mut self, length: usize) {
        self.column = text::column_after(self.column, &self.rest()[..length]);
        self.offset += length;
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            match self.text.as_bytes().get(self.offset) {
                Some(b' ') => (self.offset, self.column) = (self.offset + 1, self.column + 1),
                Some(b'\n') => (self.offset, self.column, self.at_line_start) = (self.offset + 1, 0, true),
                Some(byte) if byte.is_ascii_graphic() && !matches!(byte, b'#' | b'/' | b'(' | b'%') => return,
                _ if self.skip_blank_or_comment() => {}
                _ => return,
            }
        }
    }

    /// Says whether there was one.
    fn skip_blank_or_comment(&mut self) -> bool {
        let rest = self.rest();
        let length = match (rest.chars().next(), comment_length(rest, self.percent)) {
            (Some(character), _) if is_blank(character) => character.len_utf8(),
            (_, Some(length)) => {
                self.comments.push(Span::new(self.offset as u32, (self.offset + length) as u32));
                length
            }
            _ => return false,
        };
        self.at_line_start |= rest[..length].bytes().any(|byte| matches!(byte, b'\n' | b'\r'));
        self.advance(length);
        true
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.next_token()).filter(|token| token.kind != TokenKind::EndOfFile)
    }
}

pub fn is_blank(character: char) -> bool {
    // A byte-order mark, a zero-width space, and the end-of-file mark of DOS.
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// It runs to the end of its line.
pub fn is_line_comment(comment: &str) -> bool {
    comment.starts_with("//") || comment.starts_with(['#', '%'])
}

/// A comment without its opening mark.
pub fn comment_words(comment: &str) -> &str {
    if is_line_comment(comment) { comment.trim_start_matches(['/', '#', '%']) } else { comment.get(2..).unwrap_or("") }
}

pub fn continues_name(character: char) -> bool {
    match character {
        _ if character.is_ascii() => character.is_ascii_alphanumeric() || character == '_',
        '·' => false,
        '₀'..='₉' => true,
        _ => unicode_ident::is_xid_continue(character),
    }
}

/// `None` unless the text starts with a whole comment.
fn comment_length(text: &str, percent: Percent) -> Option<usize> {
    let until = |closer: &str| text[2..].find(closer).map(|at| at + 4);
    match text.as_bytes() {
        [b'%', ..] if percent == Percent::Remainder => None,
        [b'#' | b'%', ..] | [b'/', b'/', ..] => Some(text.find(LINE_BREAKS).unwrap_or(text.len())),
        [b'/', b'*', ..] => until("*/"),
        [b'(', b'*', ..] => until("*)"),
        _ => None,
    }
}

fn token_at(text: &str) -> (TokenKind, usize) {
    let mut characters = text.chars();
    let Some(first) = characters.next() else { return (TokenKind::EndOfFile, 0) };
    let second = characters.next();
    if let Some(second) = second
        && let Some(kind) = TokenKind::of_character_pair(first, second)
    {
        return (kind, first.len_utf8() + second.len_utf8());
    }
    match (first, second) {
        ('0'..='9', _) => (TokenKind::Number, length_while(text, |c| c.is_ascii_digit())),
        _ if first == '_' || unicode_ident::is_xid_start(first) => word_at(text),
        ('/' | '(', Some('*')) => (TokenKind::UnclosedComment, text.len()),
        ('"' | '\'' | '“' | '‘', _) => quoted_text_at(text, first),
        // PDFs often split `:=`.
        (':', Some(' ')) if text.starts_with(": =") => (TokenKind::Assign, 3),
        _ if SUPERSCRIPT_DIGITS.contains(&first) => {
            (TokenKind::Superscript, length_while(text, |c| SUPERSCRIPT_DIGITS.contains(&c)))
        }
        _ if SUBSCRIPT_DIGITS.contains(&first) => {
            (TokenKind::Subscript, length_while(text, |c| SUBSCRIPT_DIGITS.contains(&c)))
        }
        _ => (TokenKind::of_character(first), first.len_utf8()),
    }
}

fn length_while(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    // Most text is ASCII, which need not be decoded.
    let ascii = text.bytes().take_while(|byte| byte.is_ascii() && belongs(char::from(*byte))).count();
    ascii + text[ascii..].find(|character| !belongs(character)).unwrap_or(text.len() - ascii)
}

fn word_at(text: &str) -> (TokenKind, usize) {
    let length = length_while(text, continues_name);
    match TokenKind::of_word(&text[..length]) {
        plain @ TokenKind::Name(Word::Plain) => {
            (plain, length + length_while(&text[length..], |c| matches!(c, '\'' | '′')))
        }
        keyword => (keyword, length),
    }
}

fn quoted_text_at(text: &str, opener: char) -> (TokenKind, usize) {
    let closer = match opener {
        '“' => '”',
        '‘' => '’',
        straight => straight,
    };
    let mut escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        match character {
            '\n' | '\r' => return (TokenKind::UnclosedText, at),
            _ if character == closer && !escaped => return (TokenKind::Text, at + closer.len_utf8()),
            _ => escaped = character == '\\' && !escaped,
        }
    }
    (TokenKind::UnclosedText, text.len())
}
