//! Tokens, and every spelling of each. Nothing after the lexer knows that there is more than one.

use crate::arithmetic::{Arithmetic, Comparison, Connective};
use crate::syntax::Operator;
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
    Text,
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
    Procedure,
    For,
    Repeat,
    Goto,
    Break,
    Return,
    Assert,
    ElseIf,
    EndLoop,
}

pub const PLUS: TokenKind = arithmetic(Arithmetic::Add);
pub const MINUS: TokenKind = arithmetic(Arithmetic::Subtract);
pub const PERCENT: TokenKind = arithmetic(Arithmetic::Remainder);
pub const DOUBLE_EQUALS: TokenKind = comparison(Comparison::Equal);
pub const LESS: TokenKind = comparison(Comparison::Less);
pub const GREATER: TokenKind = comparison(Comparison::Greater);
const AND: TokenKind = TokenKind::Operator(Operator::Connective(Connective::And));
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
        let mut buffer = [0; "procedure".len()];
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
            b"proc" | b"procedure" | b"function" | b"func" | b"def" | b"void" | b"call" => foreign(Foreign::Procedure),
            b"return" => foreign(Foreign::Return),
            b"enddo" | b"wend" => foreign(Foreign::EndLoop),
            b"for" => foreign(Foreign::For),
            b"repeat" | b"until" => foreign(Foreign::Repeat),
            b"goto" => foreign(Foreign::Goto),
            b"break" | b"continue" => foreign(Foreign::Break),
            b"assert" | b"assume" => foreign(Foreign::Assert),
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
            '*' | '∗' | '×' | '·' | '⋅' => arithmetic(Arithmetic::Multiply),
            '/' | '÷' => arithmetic(Arithmetic::Divide),
            '%' => PERCENT,
            '=' => TokenKind::Equals,
            '≔' => TokenKind::Assign,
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
        matches!(self, TokenKind::Name(_) | TokenKind::Number | TokenKind::Text | TokenKind::True | TokenKind::False)
    }

    pub fn is_closing_word(self) -> bool {
        matches!(self, TokenKind::Name(Word::End | Word::EndLoop | Word::EndIf))
    }
}

pub const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub fn superscript(number: u32) -> String {
    number.to_string().bytes().map(|digit| SUPERSCRIPT_DIGITS[usize::from(digit - b'0')]).collect()
}

/// PDFs turn `fi` into one character, in keywords and variables alike.
pub fn without_ligatures(word: &str) -> std::borrow::Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let ligatures = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];
    ligatures.iter().fold(word.to_owned(), |word, (ligature, letters)| word.replace(*ligature, letters)).into()
}
