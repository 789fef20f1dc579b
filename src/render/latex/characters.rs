//! Any character as ASCII that pdflatex can set with its standard fonts.
//!
//! Those fonts have Latin letters with accents, Greek letters and mathematical signs. Cyrillic is
//! transliterated and slanted, so that `счёт` is legible and is not taken for a Latin name. Any other
//! character shows its code point.

use unicode_normalization::UnicodeNormalization;

use crate::render::visible;

/// Takes a code point and its transliteration. A document with a font for the script defines its own.
pub const MACRO: &str = r"\whilechar{";
pub const DEFINITION: &str = r"\providecommand{\whilechar}[2]{\textsl{#2}}";

/// Each character with the name of its command.
const MATH: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda \
    μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell ℵaleph \
    ∅emptyset ∩cap ∪cup ⊔sqcup ⊓sqcap ⊤top ⊥bot ∈in ∉notin ⊆subseteq ⊇supseteq ⊑sqsubseteq ⊒sqsupseteq ∞infty ∇nabla \
    ↦mapsto ←leftarrow →rightarrow ⇒Rightarrow ≤leq ⩽leq ≥geq ⩾geq ≠neq ¬neg ∧wedge ∨vee ∀forall ∃exists \
    ×times ÷div ±pm ·cdot ⋅cdot ∗ast •bullet ◦circ …ldots";
const LETTERS: &str = r"ßss æae ÆAE œoe ŒOE øo ØO ıi łrmfamily\l Łrmfamily\L";
/// No two letters are alike.
const CYRILLIC: &str = "аa бb вv гg дd еe ёyo жzh зz иi йj кk лl мm нn оo пp рr сs тt уu фf хx цc чch шsh щshh ъ'' ыy ь' \
    эe' юyu яya іi' їyi єye ґg'";
/// Only those that the typewriter font has.
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{308}\" \u{30a}r \u{30c}v \u{327}c";

/// With the letter that it may stand below.
const CODE_POINT_WIDTH: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Font {
    Roman,
    /// The only one that has all of ASCII.
    Typewriter,
}

pub fn escape(text: &str, font: Font) -> String {
    let mut latex = String::new();
    for character in composed(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '{' | '}' | '_' => latex.extend(['\\', character]),
            '\\' => latex.push_str("\\textbackslash{}"),
            '<' | '>' | '|' | '^' | '~' | '"' | '`' if font == Font::Roman => {
                latex += &format!("\\texttt{{\\symbol{{{}}}}}", u32::from(character));
            }
            '^' | '~' | '"' | '`' => latex += &format!("\\symbol{{{}}}", u32::from(character)),
            // `--`, `<<`, `>>`, `,,` and `''` are ligatures in some encodings.
            '-' | '<' | '>' | ',' | '\'' if latex.ends_with(character) => latex.extend(['{', '}', character]),
            _ if character.is_ascii() => latex.push(character),
            _ => latex += &with_standard_fonts(character, font).unwrap_or_else(|| foreign(character)),
        }
    }
    latex
}

/// About how many typewriter characters it takes.
pub fn printed_width(text: &str) -> usize {
    let width = |character: char| {
        if character.is_ascii() {
            1
        } else if with_standard_fonts(character, Font::Typewriter).is_some() {
            // Signs are wider than letters.
            if character.is_alphabetic() { 1 } else { 2 }
        } else {
            transliterated(character).map_or(CODE_POINT_WIDTH, |letters| letters.len())
        }
    };
    if text.is_ascii() { text.len() } else { text.chars().map(width).sum() }
}

/// Joins accents to their letters, and the stroke of a pasted `≠` to its `=`, on whichever side it stands.
fn composed(text: &str) -> String {
    let text = visible(text);
    if text.is_ascii() { text.into_owned() } else { text.replace("\u{338}=", "≠").nfc().collect() }
}

fn with_standard_fonts(character: char, font: Font) -> Option<String> {
    if let Some(command) = look_up(MATH, character) {
        return Some(format!("$\\{command}$"));
    }
    Some(match character {
        '−' | '–' => "{-}".to_owned(),
        '≔' => ":=".to_owned(),
        '′' => "$'$".to_owned(),
        '“' | '”' => escape("\"", font),
        '‘' | '’' => "{'}".to_owned(),
        '₀'..='₉' => format!("$_{}$", character.nfkc()),
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' => format!("$^{}$", character.nfkc()),
        _ => return accented(character).or_else(|| variant(character, font)),
    })
}

/// `é` is `\'{e}`.
fn accented(character: char) -> Option<String> {
    if let Some(command) = look_up(LETTERS, character) {
        return Some(format!("{{\\{command}}}"));
    }
    let [letter, accent] = character.nfd().collect::<Vec<_>>()[..] else { return None };
    let command = look_up(ACCENTS, accent).filter(|_| letter.is_ascii_alphabetic())?;
    Some(format!("\\{command}{{{letter}}}"))
}

/// A ligature, a no-break space, or a letter in another style such as `𝑥`, which is not the variable `x`.
fn variant(character: char, font: Font) -> Option<String> {
    let plain: String = character.nfkc().collect();
    if plain.contains(character) || !plain.chars().all(|part| part.is_ascii() || look_up(MATH, part).is_some()) {
        return None;
    }
    let latex = escape(&plain, font);
    Some(if character.is_whitespace() || ('ﬀ'..='ﬄ').contains(&character) {
        latex
    } else {
        format!("\\textit{{{latex}}}")
    })
}

fn foreign(character: char) -> String {
    let code_point = format!("{:04X}", u32::from(character));
    let shown = match transliterated(character) {
        Some(letters) => escape(&letters, Font::Typewriter),
        None => {
            // An accent that the font lacks is told by the code point.
            let letter = character.nfd().next().filter(char::is_ascii_alphabetic).unwrap_or('U');
            format!("{letter}$_{{\\mathrm{{{code_point}}}}}$")
        }
    };
    format!("{MACRO}{code_point}}}{{{shown}}}")
}

fn transliterated(character: char) -> Option<String> {
    let letters = look_up(CYRILLIC, character.to_lowercase().next().filter(|small| !small.is_ascii())?)?;
    Some(if character.is_uppercase() { letters.to_uppercase() } else { letters.to_owned() })
}

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    let (_, rest) = table.split_once(character)?;
    rest.split(' ').next()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(text: &str) -> String {
        escape(text, Font::Typewriter)
    }

    #[test]
    fn what_the_standard_fonts_have_is_set_in_them() {
        assert_eq!(code("ϕ′ ⩾ ϵ ÷ x₁"), r"$\phi$$'$ $\geq$ $\epsilon$ $\div$ x$_1$");
        assert_eq!(code("größe\u{a0}cafe\u{301} ﬂag"), r#"gr\"{o}{\ss}e caf\'{e} flag"#);
        assert_eq!(code("a =\u{338} b \u{338}= 𝑥"), r"a $\neq$ b $\neq$ \textit{x}");
        assert_eq!(escape("a<b", Font::Roman), r"a\texttt{\symbol{60}}b");
    }

    #[test]
    fn other_scripts_are_transliterated_and_stay_apart() {
        assert_eq!(code("да"), r"\whilechar{0434}{d}\whilechar{0430}{a}");
        assert_eq!(code("еЭ"), r"\whilechar{0435}{e}\whilechar{042D}{E'}");
        assert_eq!(code("数ą"), r"\whilechar{6570}{U$_{\mathrm{6570}}$}\whilechar{0105}{a$_{\mathrm{0105}}$}");
    }

    #[test]
    fn every_character_becomes_printable_ascii() {
        for character in ('\0'..='\u{1ffff}').step_by(3).filter(|character| !matches!(character, '\n' | '\t')) {
            let latex = code(&character.to_string());
            assert!(!latex.is_empty() && latex.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{character:?}");
        }
    }
}
