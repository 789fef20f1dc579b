//! The tokens of a definition. Each operator has a spelling for the keyboard, and its mathematical sign.

use crate::definition::rules::SetOperator;
use crate::parse::{continues_name, is_blank};
use crate::text::Span;

pub const MOST_TOKENS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// `"secret"`.
    Word,
    Question,
    EmptySet,
    Truth(bool),
    Open(char),
    /// With the bracket that it closes.
    Close(char),
    Comma,
    Bar,
    Semicolon,
    Caret,
    Assign,
    Operator(Operator),
    Not,
    If,
    Then,
    Else,
    /// From `//` or `#` to the end of the line.
    Note,
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Sets(SetOperator),
    In,
    NotIn,
    Subset,
    NotSubset,
    Equal,
    NotEqual,
    And,
    Or,
}

pub const EQUALS: Kind = Kind::Operator(Operator::Equal);

/// A spelling comes before those that it starts with.
const SPELLINGS: &[(&[&str], Kind)] = &[
    (&[":=", "←", "≔"], Kind::Assign),
    (&["∪", "union"], Kind::Operator(Operator::Sets(SetOperator::Union))),
    (&["∩", "intersect"], Kind::Operator(Operator::Sets(SetOperator::Intersection))),
    (&["\\", "∖"], Kind::Operator(Operator::Sets(SetOperator::Difference))),
    (&["∈", "in"], Kind::Operator(Operator::In)),
    (&["∉"], Kind::Operator(Operator::NotIn)),
    (&["⊆", "subset"], Kind::Operator(Operator::Subset)),
    (&["⊈"], Kind::Operator(Operator::NotSubset)),
    (&["==", "="], EQUALS),
    (&["≠", "!=", "<>"], Kind::Operator(Operator::NotEqual)),
    (&["∧", "&&", "and"], Kind::Operator(Operator::And)),
    (&["∨", "||", "or"], Kind::Operator(Operator::Or)),
    (&["¬", "!", "not"], Kind::Not),
    (&["∅", "Ø", "ø", "⌀"], Kind::EmptySet),
    (&["|", "∣", ":"], Kind::Bar),
    (&["true"], Kind::Truth(true)),
    (&["false"], Kind::Truth(false)),
    (&["if"], Kind::If),
    (&["then"], Kind::Then),
    (&["else"], Kind::Else),
    (&["?"], Kind::Question),
    (&[","], Kind::Comma),
    (&[";"], Kind::Semicolon),
    (&["^"], Kind::Caret),
    (&["("], Kind::Open('(')),
    (&["["], Kind::Open('[')),
    (&["{"], Kind::Open('{')),
    (&[")"], Kind::Close('(')),
    (&["]"], Kind::Close('[')),
    (&["}"], Kind::Close('{')),
];
pub const QUOTES: [char; 3] = ['"', '“', '”'];
/// The textbook writes `Var*` for the variables of the program at hand.
pub const STARS: [char; 3] = ['*', '⋆', '∗'];

/// Those of the rest of a first line, and of the lines below. It stops once there are too many.
pub fn tokens(text: &str, first: Span, others: &[Span]) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    for (index, line) in std::iter::once(&first).chain(others).enumerate() {
        let (mut rest, mut starts_line) = (line.of(text).trim_start_matches(is_blank), index > 0);
        while !rest.is_empty() && tokens.len() <= MOST_TOKENS {
            let (kind, length) = next_token(rest);
            let start = line.end - rest.len() as u32;
            let span = Span::new(start, start + length as u32);
            let is_first = tokens.is_empty();
            match (tokens.last_mut().filter(|last| last.kind == Kind::Not), negated(kind)) {
                (Some(not), Some(kind)) => *not = Token { kind, span: not.span.to(span), ..*not },
                _ if kind == Kind::Note && is_first => {}
                _ => tokens.push(Token { kind, span, starts_line }),
            }
            (rest, starts_line) = (rest[length..].trim_start_matches(is_blank), false);
        }
    }
    tokens
}

/// `not in` and `not subset` are one token each.
fn negated(kind: Kind) -> Option<Kind> {
    match kind {
        Kind::Operator(Operator::In) => Some(Kind::Operator(Operator::NotIn)),
        Kind::Operator(Operator::Subset) => Some(Kind::Operator(Operator::NotSubset)),
        _ => None,
    }
}

fn next_token(rest: &str) -> (Kind, usize) {
    let length_while = |goes_on: fn(char) -> bool| rest.find(|next| !goes_on(next)).unwrap_or(rest.len());
    let first = rest.chars().next().unwrap_or_default();
    let digits = rest.strip_prefix('-').unwrap_or(rest);
    if rest.starts_with("//") || first == '#' {
        (Kind::Note, rest.len())
    } else if digits.starts_with(|next: char| next.is_ascii_digit()) {
        (Kind::Number, rest.len() - digits.trim_start_matches(|next: char| next.is_ascii_digit()).len())
    } else if continues_name(first) {
        let (name, after) = rest.split_at(length_while(|next| continues_name(next) || matches!(next, '\'' | '′')));
        let kind = SPELLINGS.iter().find(|(spellings, _)| spellings.contains(&name)).map(|(_, kind)| *kind);
        let after = after.strip_prefix(STARS).filter(|_| matches!(name, "Var" | "Lab" | "AExp")).unwrap_or(after);
        (kind.unwrap_or(Kind::Name), rest.len() - after.len())
    } else if let Some((_, after)) = rest.strip_prefix(QUOTES).and_then(|inside| inside.split_once(QUOTES)) {
        (Kind::Word, rest.len() - after.len())
    } else {
        let mut signs = SPELLINGS.iter().flat_map(|(spellings, kind)| spellings.iter().map(|sign| (*kind, *sign)));
        let sign = signs.find(|(_, sign)| rest.starts_with(sign));
        sign.map_or((Kind::Stray, first.len_utf8()), |(kind, sign)| (kind, sign.len()))
    }
}

/// The text between the quotes of a word.
pub fn inside_quotes(word: Span, text: &str) -> Span {
    let width = |quote: Option<char>| quote.map_or(0, char::len_utf8) as u32;
    Span::new(word.start + width(word.of(text).chars().next()), word.end - width(word.of(text).chars().next_back()))
}

impl Kind {
    /// An expression can end with it.
    pub fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name | Number | Word | Question | EmptySet | Truth(_) | Close(_))
    }
}
