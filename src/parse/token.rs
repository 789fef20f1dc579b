//! Tokens, and every spelling of each. Nothing after the lexer knows that there is more than one.

use crate::arithmetic::{Arithmetic, Comparison, Connective};
use crate::syntax::{Label, Operator};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A variable, unless it starts a statement and its [`Word`] has a meaning there.
    Name(Word),
    Number,
    Superscript,
    Subscript,
    Text,
    /// `?`.
    Question,
    If,
    Then,
    Else,
    While,
    Do,
    Skip,
    True,
    False,
    Not,
    Operator(Operator),
    Assign,
    /// A single `=`: it assigns in a statement and compares in a test.
    Equals,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Semicolon,
    Comma,
    Colon,
    Caret,
    Dot,
    UnclosedComment,
    UnclosedText,
    Unknown,
    EndOfFile,
}

/// Keywords that are not reserved: `done := 1` is an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Plain,
    Begin,
    Program,
    End,
    EndLoop,
    EndIf,
    Read,
    Write,
    Declare,
    Unsupported(Foreign),
}

/// Constructs of other languages that we can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Function,
    For,
    ElseIf,
    EndLoop,
}

/// Plain names that mean something only where no variable could stand, such as before anything but `:=` at the start
/// of a statement. The reader looks them up there, so that they are variables everywhere else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Pass,
    Goto,
    Break,
    Continue,
    Halt,
    Return,
    Repeat,
    Until,
    Assert,
    Assume,
    Procedure,
    Void,
    Call,
    /// `low` or `high`, the security levels of some courses.
    Level,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Keyword> {
        const SPELLINGS: [(&str, Keyword); 17] = [
            ("pass", Keyword::Pass),
            ("goto", Keyword::Goto),
            ("break", Keyword::Break),
            ("continue", Keyword::Continue),
            ("halt", Keyword::Halt),
            ("stop", Keyword::Halt),
            ("return", Keyword::Return),
            ("repeat", Keyword::Repeat),
            ("until", Keyword::Until),
            ("assert", Keyword::Assert),
            ("assume", Keyword::Assume),
            ("proc", Keyword::Procedure),
            ("procedure", Keyword::Procedure),
            ("void", Keyword::Void),
            ("call", Keyword::Call),
            ("low", Keyword::Level),
            ("high", Keyword::Level),
        ];
        SPELLINGS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|(_, keyword)| *keyword)
    }
}

pub const PLUS: TokenKind = arithmetic(Arithmetic::Add);
pub const MINUS: TokenKind = arithmetic(Arithmetic::Subtract);
pub const PERCENT: TokenKind = arithmetic(Arithmetic::Remainder);
pub const TIMES: TokenKind = arithmetic(Arithmetic::Multiply);
pub const DOUBLE_EQUALS: TokenKind = comparison(Comparison::Equal);
pub const LESS: TokenKind = comparison(Comparison::Less);
pub const GREATER: TokenKind = comparison(Comparison::Greater);
pub const AND: TokenKind = TokenKind::Operator(Operator::Connective(Connective::And));
const OR: TokenKind = TokenKind::Operator(Operator::Connective(Connective::Or));

const fn arithmetic(operator: Arithmetic) -> TokenKind {
    TokenKind::Operator(Operator::Arithmetic(operator))
}

const fn comparison(operator: Comparison) -> TokenKind {
    TokenKind::Operator(Operator::Comparison(operator))
}

impl TokenKind {
    /// Keywords take any letter case.
    pub fn of_word(word: &str) -> TokenKind {
        // No keyword has a single letter or a digit, and most variables do.
        if word.len() == 1 || word.ends_with(|last: char| last.is_ascii_digit()) {
            return TokenKind::Name(Word::Plain);
        }
        let word = without_ligatures(word);
        let mut buffer = [0; "endwhile".len()];
        let Some(lower) = buffer.get_mut(..word.len()) else { return TokenKind::Name(Word::Plain) };
        lower.copy_from_slice(word.as_bytes());
        lower.make_ascii_lowercase();
        let foreign = |construct| TokenKind::Name(Word::Unsupported(construct));
        match &*lower {
            b"if" => TokenKind::If,
            b"then" => TokenKind::Then,
            b"else" => TokenKind::Else,
            b"while" => TokenKind::While,
            b"do" => TokenKind::Do,
            b"skip" => TokenKind::Skip,
            b"true" => TokenKind::True,
            b"false" => TokenKind::False,
            b"not" => TokenKind::Not,
            b"and" => AND,
            b"or" => OR,
            b"begin" => TokenKind::Name(Word::Begin),
            b"program" => TokenKind::Name(Word::Program),
            b"end" => TokenKind::Name(Word::End),
            b"od" | b"done" | b"endwhile" => TokenKind::Name(Word::EndLoop),
            b"fi" | b"endif" => TokenKind::Name(Word::EndIf),
            b"read" => TokenKind::Name(Word::Read),
            b"write" | b"print" | b"output" => TokenKind::Name(Word::Write),
            b"int" | b"var" => TokenKind::Name(Word::Declare),
            b"function" | b"func" | b"def" => foreign(Foreign::Function),
            b"enddo" | b"wend" => foreign(Foreign::EndLoop),
            b"for" => foreign(Foreign::For),
            b"elif" | b"elsif" | b"elseif" => foreign(Foreign::ElseIf),
            _ => TokenKind::Name(Word::Plain),
        }
    }

    pub fn of_character_pair(first: char, second: char) -> Option<TokenKind> {
        Some(match (first, second) {
            (':', '=') => TokenKind::Assign,
            ('=', '=') => DOUBLE_EQUALS,
            // The last is how TeX draws ≠, and so how it is pasted.
            ('!', '=') | ('<', '>') | ('=', '\u{338}') | ('\u{338}', '=') => comparison(Comparison::NotEqual),
            ('<', '=') => comparison(Comparison::LessOrEqual),
            ('>', '=') => comparison(Comparison::GreaterOrEqual),
            ('&', '&') => AND,
            ('|', '|') => OR,
            _ => return None,
        })
    }

    pub fn of_character(character: char) -> TokenKind {
        match character {
            '+' => PLUS,
            '-' | '−' | '–' => MINUS,
            '*' | '∗' | '×' | '·' | '⋅' => TIMES,
            '/' | '÷' => arithmetic(Arithmetic::Divide),
            '%' => PERCENT,
            '=' => TokenKind::Equals,
            '≔' | '←' => TokenKind::Assign,
            '?' => TokenKind::Question,
            '≠' => comparison(Comparison::NotEqual),
            '<' => LESS,
            '≤' | '⩽' => comparison(Comparison::LessOrEqual),
            '>' => GREATER,
            '≥' | '⩾' => comparison(Comparison::GreaterOrEqual),
            '&' | '∧' => AND,
            '|' | '∨' => OR,
            '!' | '¬' => TokenKind::Not,
            '(' => TokenKind::OpenParen,
            ')' => TokenKind::CloseParen,
            '{' => TokenKind::OpenBrace,
            '}' => TokenKind::CloseBrace,
            '[' => TokenKind::OpenBracket,
            ']' => TokenKind::CloseBracket,
            ';' => TokenKind::Semicolon,
            ',' => TokenKind::Comma,
            ':' => TokenKind::Colon,
            '^' => TokenKind::Caret,
            '.' => TokenKind::Dot,
            _ => TokenKind::Unknown,
        }
    }

    /// The operator that it is inside an expression.
    pub fn operator(self) -> Option<Operator> {
        match self {
            TokenKind::Operator(operator) => Some(operator),
            TokenKind::Equals => Some(Operator::Comparison(Comparison::Equal)),
            _ => None,
        }
    }

    pub fn assigns(self) -> bool {
        matches!(self, TokenKind::Assign | TokenKind::Equals)
    }

    pub fn is_name(self) -> bool {
        matches!(self, TokenKind::Name(_))
    }

    pub fn is_operand(self) -> bool {
        use TokenKind::*;
        matches!(self, Name(_) | Number | Text | True | False | Question)
    }

    pub fn is_closing_word(self) -> bool {
        matches!(self, TokenKind::Name(Word::End | Word::EndLoop | Word::EndIf))
    }
}

pub const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub const SUBSCRIPT_DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
/// Leaves room above it for the labels that are not written.
const MAX_LABEL: Label = 999_999_999;

pub fn superscript(label: Label) -> String {
    in_digits_like("⁰", label)
}

/// A label in plain, raised or lowered digits, as the model has them.
pub fn in_digits_like(model: &str, label: Label) -> String {
    match [SUPERSCRIPT_DIGITS, SUBSCRIPT_DIGITS].into_iter().find(|digits| model.starts_with(*digits)) {
        Some(digits) => label.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect(),
        None => label.to_string(),
    }
}

/// The value of plain, raised or lowered digits, unless it is too large for a label.
pub fn label_value(digits: &str) -> Option<Label> {
    digits.chars().try_fold(0, |value: Label, character| {
        let is_spelt =
            |digit: &u32| [SUPERSCRIPT_DIGITS, SUBSCRIPT_DIGITS].iter().any(|all| all[*digit as usize] == character);
        let digit = character.to_digit(10).or_else(|| (0..10).find(is_spelt))?;
        value.checked_mul(10)?.checked_add(digit).filter(|value| *value <= MAX_LABEL)
    })
}

/// The digits of `ℓ1`, `ℓ₁` or `_1`, which to the lexer are names.
pub fn digits_of_label_name(name: &str) -> Option<&str> {
    let digits = name.trim_start_matches(['ℓ', '_']);
    let is_digit = |character: char| character.is_ascii_digit() || SUBSCRIPT_DIGITS.contains(&character);
    (!digits.is_empty() && digits.len() < name.len() && digits.chars().all(is_digit)).then_some(digits)
}

/// The digits that a keyword has run into, as in `is₁`, `end_8` or a pasted `end8`.
pub fn digits_after<'a>(keyword: &str, name: &'a str) -> Option<&'a str> {
    let rest = name.get(keyword.len()..).filter(|_| name[..keyword.len()].eq_ignore_ascii_case(keyword))?;
    digits_of_label_name(rest).or((!rest.is_empty() && label_value(rest).is_some()).then_some(rest))
}

/// `a --b`: the two signs stand apart from an operand, and touch a name.
pub fn is_double_minus([before, first, second, name]: [Token; 4]) -> bool {
    let ends_operand =
        before.kind.is_operand() || matches!(before.kind, TokenKind::CloseParen | TokenKind::CloseBracket);
    ends_operand
        && (first.kind, second.kind) == (MINUS, MINUS)
        && name.kind.is_name()
        && before.span.end < first.span.start
        && (first.span.end, second.span.end) == (second.span.start, name.span.start)
}

/// PDFs turn `fi` into one character, in keywords and variables alike.
pub fn without_ligatures(word: &str) -> std::borrow::Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let ligatures = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];
    ligatures.iter().fold(word.to_owned(), |word, (ligature, letters)| word.replace(*ligature, letters)).into()
}
