//! Shows as text the characters that a terminal would obey. A quoted text or a file's name may hold any.

use std::borrow::Cow;

/// An escape character becomes `\u001b`. Inside a string of JSON, that still means the same.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_obeyed(character) {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

fn is_obeyed(character: char) -> bool {
    match character {
        '\n' | '\t' => false,
        // These turn the direction of writing, and with it the rest of the line.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}
