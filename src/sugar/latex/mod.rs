//! A program as it stands in LaTeX source.
//!
//! ```text
//! \mathtt{while}\ [y \leq a]^{3}\ \mathtt{do} \\ \quad [a := a \cdot 2]^{4}
//! ```
//!
//! Lines and indentation are those of the printed page, where the source says anything about them.

mod commands;

use self::commands::{Meaning, is_font_switch, meaning};
use crate::parse::token::{Keyword, TokenKind, Word};
use crate::parse::{continues_name, is_line_comment};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span, line_break_of};

const DEEPEST_BRACES: usize = 100;
const WIDEST_SPACE: usize = 80;

/// `None` unless it is LaTeX, with no command whose meaning we do not know.
pub fn plain(program: &Program) -> Option<String> {
    let text = program.text();
    let mut tokens = program.syntax().tokens(Span::new(0, text.len() as u32));
    let is_latex = program.syntax().refusal().is_none()
        && !program.is_readable()
        && tokens.any(|token| token.kind == TokenKind::Unknown && matches!(token.span.of(text), "\\" | "$"));
    if !is_latex {
        return None;
    }
    let has_any = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let mut converter = Converter {
        lines: Vec::new(),
        line: String::new(),
        breaks_lines: has_any(&["\\\\"]),
        indents: has_any(&["quad", "\\hspace", "phantom", "\\>", "\\ \\ ", "~~"]),
        is_whole_source: has_any(&["\\\\", "\\%", "\\[", "\\begin", "$"]),
    };
    converter.convert(text, 0)?;
    converter.new_line();
    let indent_of = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let margin = converter.lines.iter().filter(|line| !is_line_comment(line.trim_start())).map(indent_of).min()?;
    let lines = converter.lines.iter().flat_map(|line| [&line[margin.min(indent_of(line))..], line_break_of(text)]);
    Some(lines.collect())
}

struct Converter {
    lines: Vec<String>,
    line: String,
    /// The source has `\\`, so its own line breaks mean nothing.
    breaks_lines: bool,
    /// The source has `\quad` or the like, so its own indentation means nothing.
    indents: bool,
    /// Otherwise it is While with a few signs from LaTeX, and `%` may be the remainder.
    is_whole_source: bool,
}

impl Converter {
    fn convert(&mut self, mut rest: &str, depth: usize) -> Option<()> {
        if depth > DEEPEST_BRACES {
            return None;
        }
        while let Some(first) = rest.chars().next() {
            if let Some(after) = self.pass_comment_or_text(rest) {
                rest = after;
                continue;
            }
            let after = &rest[first.len_utf8()..];
            rest = match first {
                '\\' => self.command(after, depth)?,
                '{' => self.braces(rest, depth)?,
                '^' | '_' if after.starts_with('{') => self.script(first, after)?,
                '&' if after.starts_with('&') => {
                    self.push("&&");
                    &after[1..]
                }
                _ => {
                    self.character(first);
                    after
                }
            };
        }
        Some(())
    }

    fn character(&mut self, character: char) {
        let is_indenting = self.line.trim_start().is_empty();
        match character {
            '$' | '\u{feff}' => {}
            '\n' | '\r' if self.breaks_lines && !is_indenting => self.space(0),
            '\n' | '\r' => self.new_line(),
            ' ' | '\t' if self.indents => self.space(0),
            ' ' => self.space(1),
            '\t' => self.space(4),
            '&' if !self.breaks_lines => self.push("&"),
            '~' | '&' => self.space(2),
            _ => self.push(character.encode_utf8(&mut [0; 4])),
        }
    }

    fn pass_comment_or_text<'a>(&mut self, rest: &'a str) -> Option<&'a str> {
        let line = || &rest[..rest.find(LINE_BREAKS).unwrap_or(rest.len())];
        let follows_operand = || self.line.trim_end().ends_with(|last| continues_name(last) || last == ')');
        let (length, is_line) = match rest.as_bytes() {
            [b'%', ..] if self.is_whole_source || !follows_operand() => (line().len(), true),
            [b'#', ..] | [b'/', b'/', ..] => (line().len(), true),
            [b'/', b'*', ..] => (rest[2..].find("*/")? + 4, false),
            [b'"', ..] => (line()[1..].find('"')? + 2, false),
            _ => return None,
        };
        match rest[..length].trim_end().strip_prefix('%') {
            Some("") => {}
            Some(words) => self.word(&format!("//{words}")),
            None => self.push(&rest[..length]),
        }
        if is_line {
            self.new_line();
        }
        Some(&rest[length..])
    }

    /// `rest` starts after the backslash.
    fn command<'a>(&mut self, rest: &'a str, depth: usize) -> Option<&'a str> {
        let (name, mut rest) = split_name(rest)?;
        if let Some(after) = rest.trim_start().strip_prefix('=').filter(|_| name == "not") {
            self.push("!=");
            return Some(after);
        }
        match meaning(name)? {
            Meaning::Sign(sign) => self.push(sign),
            Meaning::Word(word) => self.word(word),
            Meaning::Template(template) => rest = self.template(template, rest, depth)?,
            Meaning::Font => {
                let (argument, after) = argument(rest)?;
                self.in_font(argument, depth)?;
                rest = after;
            }
            Meaning::Space(width) => self.space(width),
            Meaning::SpaceOfWidth => {
                let (width, after) = argument(rest.trim_start_matches('*'))?;
                self.space(width_of(width).unwrap_or(width.len()).clamp(2, WIDEST_SPACE));
                rest = after;
            }
            Meaning::NewLine => {
                self.new_line();
                // `\\[2pt]` adds space, but `\\[x := 1]` goes on with a block.
                rest = option(rest).filter(|(option, _)| width_of(option).is_some()).map_or(rest, |(_, after)| after);
            }
            Meaning::Begin => rest = self.environment(rest)?,
            Meaning::Nothing(arguments) => {
                for _ in 0..arguments {
                    rest = argument(option(rest).map_or(rest, |(_, after)| after))?.1;
                }
                rest = if name.len() > 1 { rest.trim_start_matches(' ') } else { rest };
            }
        }
        Some(rest)
    }

    /// Without an argument, `\while` is only the word. With one more, that is the body.
    fn template<'a>(&mut self, template: &str, mut rest: &'a str, depth: usize) -> Option<&'a str> {
        let mut parts = template.split('#');
        let start = parts.next()?;
        if start.ends_with(' ') {
            self.word(start.trim_end())
        } else {
            self.push(start)
        }
        if argument(rest).is_none_or(|(argument, _)| argument.is_empty()) {
            return start.starts_with(char::is_alphabetic).then_some(rest);
        }
        for part in parts {
            let (argument, after) = argument(rest)?;
            self.convert(argument, depth + 1)?;
            if part.starts_with(' ') {
                self.word(part.trim_start())
            } else {
                self.push(part)
            }
            rest = after;
        }
        if let Some((body, after)) = argument(rest).filter(|_| rest.starts_with('{')) {
            self.push("{");
            self.convert(body, depth + 1)?;
            self.push("}");
            rest = after;
        }
        Some(rest)
    }

    fn environment<'a>(&mut self, rest: &'a str) -> Option<&'a str> {
        let (name, mut rest) = argument(rest)?;
        let has_columns = ["array", "tabular", "alignat", "minted", "minipage"].contains(&name.trim_end_matches('*'));
        if has_columns || ["algorithm", "algorithmic", "lstlisting", "figure", "Verbatim"].contains(&name) {
            rest = option(rest).map_or(rest, |(_, after)| after);
        }
        if has_columns {
            rest = argument(rest)?.1;
        }
        if ["verbatim", "Verbatim", "lstlisting", "minted"].contains(&name) {
            let (listing, after) = rest.split_once(&format!("\\end{{{name}}}"))?;
            self.new_line();
            self.lines.extend(listing.split(LINE_BREAKS).filter(|line| !line.trim().is_empty()).map(str::to_owned));
            rest = after;
        }
        Some(rest)
    }

    /// Braces are invisible in print. But those around statements are taken for a group, as their author meant.
    fn braces<'a>(&mut self, rest: &'a str, depth: usize) -> Option<&'a str> {
        let (inside, after) = argument(rest)?;
        let switch =
            inside.trim_start().strip_prefix('\\').and_then(split_name).filter(|(name, _)| is_font_switch(name));
        let has_statements = inside.contains([';', '\n', '\r']) || inside.contains('=') && inside.trim().len() > 2;
        match switch {
            None if has_statements => {
                self.push("{");
                self.convert(inside, depth + 1)?;
                self.push("}");
            }
            _ => self.in_font(switch.map_or(inside, |(_, rest)| rest), depth)?,
        }
        Some(after)
    }

    fn in_font(&mut self, text: &str, depth: usize) -> Option<()> {
        let is_keyword = |word: &str| {
            word.chars().all(|letter| letter.is_ascii_alphabetic())
                && (TokenKind::of_word(word) != TokenKind::Name(Word::Plain)
                    || Keyword::of(word).is_some()
                    || ["is", "val", "res", "to", "downto"].contains(&word))
        };
        if !text.trim().is_empty() && text.split_whitespace().all(is_keyword) {
            self.word(text.trim());
            return Some(());
        }
        self.convert(text, depth + 1)
    }

    /// The `^{1}` of a label, or the `_{1}` of a name or a label.
    fn script<'a>(&mut self, sign: char, rest: &'a str) -> Option<&'a str> {
        let (inside, after) = argument(rest)?;
        let inside: String =
            inside.replace("\\ell", "").chars().filter(|it| it.is_alphanumeric() || *it == ',').collect();
        self.line.truncate(self.line.trim_end().len());
        self.push(&format!("{sign}{inside}"));
        Some(after)
    }

    fn push(&mut self, text: &str) {
        if text.starts_with([';', ']', ')', '^']) && !self.line.trim_start().is_empty() {
            self.line.truncate(self.line.trim_end().len());
        }
        self.line += text;
    }

    fn word(&mut self, word: &str) {
        self.space(0);
        self.line += word;
        self.space(0);
    }

    /// `indentation` is its width at the start of a line.
    fn space(&mut self, indentation: usize) {
        if self.line.trim_start().is_empty() {
            self.line += &" ".repeat(indentation);
        } else if !self.line.ends_with([' ', '[', '(']) {
            self.line.push(' ');
        }
    }

    fn new_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        self.lines.extend((!line.trim().is_empty()).then(|| line.trim_end().to_owned()));
    }
}

/// The name of a command is some letters, or one other character.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    Some(text.split_at(letters.max(text.chars().next()?.len_utf8())))
}

/// What stands in the braces that come next, and the rest.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ').strip_prefix('{')?;
    let (mut depth, mut is_escaped) = (0, false);
    for (at, character) in text.char_indices() {
        match character {
            _ if is_escaped => {}
            '}' if depth == 0 => return Some((&text[..at], &text[at + 1..])),
            '}' => depth -= 1,
            '{' => depth += 1,
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}

fn option(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('[')?.split_once(']')
}

/// About how many columns a length such as `1.5em` is.
fn width_of(length: &str) -> Option<usize> {
    let (number, unit) = length.split_at(length.find(char::is_alphabetic).unwrap_or(length.len()));
    let per_unit = [("em", 2.0), ("ex", 1.0), ("pt", 0.2), ("mm", 0.6), ("cm", 6.0), ("in", 14.0)];
    let width = number.trim().parse::<f64>().ok().zip(per_unit.iter().find(|(name, _)| *name == unit.trim()));
    width.map(|(number, (_, columns))| (number * columns).round() as usize)
}
