//! Long code and long facts as several lines.

use unicode_width::UnicodeWidthChar;

const MOST_LINES: usize = 12;

/// Breaks at spaces where it can, and cuts what would be too many lines. Drops what XML cannot hold.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (String::new(), 0);
    for character in text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')) {
        if width >= columns {
            if lines.len() + 1 == MOST_LINES {
                line.push('…');
                break;
            }
            let rest = line.split_off(line.rfind(' ').map_or(line.len(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
            width = line.chars().filter_map(char::width).sum();
        }
        line.push(character);
        width += character.width().unwrap_or(0);
    }
    lines.push(line);
    lines
}
