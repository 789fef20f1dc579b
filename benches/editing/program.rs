//! A generated program, and its spelling in While, Python and C.

use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    While,
    UnlabelledWhile,
    Python,
    C,
}

/// One line. Expressions and tests are text that means the same in all three languages.
pub enum Statement {
    Assign(String, String),
    /// An assignment that keystrokes leave alone, so that its loop still ends.
    Count(String, String),
    Read(String),
    Write(String),
    If(String),
    Else,
    While(String),
    End,
    /// A line that only While has, with the number of its blocks.
    Verbatim(String, usize),
}

#[derive(Default)]
pub struct Program {
    statements: Vec<Statement>,
    blocks: usize,
}

/// A program's text, with the places where it can be edited.
pub struct Source {
    pub language: Language,
    pub lines: Vec<String>,
    pub assignments: Vec<Assignment>,
}

pub struct Assignment {
    pub line: usize,
    /// The columns of the last digit of each name and number. Never empty.
    pub digits: Vec<usize>,
}

impl Language {
    pub fn extension(self) -> &'static str {
        match self {
            Self::While | Self::UnlabelledWhile => "while",
            Self::Python => "py",
            Self::C => "c",
        }
    }

    pub fn id(self) -> &'static str {
        if self == Self::Python { "python" } else { self.extension() }
    }

    /// The statement without indentation. `Python` has no line for `End`.
    pub fn spell(self, statement: &Statement, label: usize) -> Option<String> {
        use Statement::*;
        let block = |text: &str| match self {
            Self::While => format!("[{text}]{label}"),
            _ => text.to_owned(),
        };
        Some(match self {
            Self::While | Self::UnlabelledWhile => match statement {
                Assign(x, a) | Count(x, a) => format!("{};", block(&format!("{x} := {a}"))),
                Read(x) => format!("{};", block(&format!("read {x}"))),
                Write(a) => format!("{};", block(&format!("write {a}"))),
                If(b) => format!("if {} then (", block(b)),
                Else => ") else (".into(),
                While(b) => format!("while {} do (", block(b)),
                End => ");".into(),
                Verbatim(line, _) => line.clone(),
            },
            Self::Python => match statement {
                Assign(x, a) | Count(x, a) => format!("{x} = {a}"),
                Read(x) => format!("{x} = int(input())"),
                Write(a) => format!("print({a})"),
                If(b) => format!("if {b}:"),
                Else => "else:".into(),
                While(b) => format!("while {b}:"),
                End | Verbatim(..) => return None,
            },
            Self::C => match statement {
                Assign(x, a) | Count(x, a) => format!("{x} = {a};"),
                Read(x) => format!("{x} = input();"),
                Write(a) => format!("print({a});"),
                If(b) => format!("if ({b}) {{"),
                Else => "} else {".into(),
                While(b) => format!("while ({b}) {{"),
                End => "}".into(),
                Verbatim(..) => return None,
            },
        })
    }
}

impl Statement {
    fn blocks(&self) -> usize {
        match self {
            Self::Else | Self::End => 0,
            Self::Verbatim(_, blocks) => *blocks,
            _ => 1,
        }
    }
}

impl Program {
    pub fn push(&mut self, statement: Statement) {
        self.blocks += statement.blocks();
        self.statements.push(statement);
    }

    pub fn blocks(&self) -> usize {
        self.blocks
    }

    pub fn into_statements(self) -> Vec<Statement> {
        self.statements
    }

    pub fn spell(&self, language: Language) -> Source {
        let mut lines = if language == Language::C { self.c_prologue() } else { Vec::new() };
        let mut assignments = Vec::new();
        let mut depth = usize::from(language == Language::C);
        let mut label = 0;
        for statement in &self.statements {
            label += statement.blocks();
            depth -= usize::from(matches!(statement, Statement::Else | Statement::End));
            if let Some(text) = language.spell(statement, label) {
                // Deep nests are not indented further, or the file would be mostly spaces.
                let line = "  ".repeat(depth.min(8)) + &text;
                let digits = last_digits(line.split(']').next().unwrap_or_default());
                if matches!(statement, Statement::Assign(..)) && !digits.is_empty() {
                    assignments.push(Assignment { line: lines.len(), digits });
                }
                lines.push(line);
            }
            let opens = matches!(statement, Statement::If(_) | Statement::Else | Statement::While(_));
            depth += usize::from(opens);
        }
        if language == Language::C {
            lines.push("}".into());
        }
        Source { language, lines, assignments }
    }

    fn c_prologue(&self) -> Vec<String> {
        let variables: BTreeSet<&str> = (self.statements.iter())
            .filter_map(|statement| match statement {
                Statement::Assign(x, _) | Statement::Count(x, _) | Statement::Read(x) => Some(&**x),
                _ => None,
            })
            .collect();
        vec![
            "long input(void);".into(),
            "void print(long);".into(),
            "int main(void) {".into(),
            format!("  long {};", Vec::from_iter(variables).join(", ")),
        ]
    }
}

impl Source {
    /// Adds a block to the first line, with a claim about it that no keystroke makes right or wrong.
    pub fn with_claim(mut self, is_right: bool) -> Source {
        let (label, answer) = (self.lines.len() + 1, if is_right { "scale + scale" } else { "" });
        self.lines[0] += &format!(" [write scale + scale]{label}; // AEexit({label}) = {{{answer}}}");
        self
    }

    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }
}

fn last_digits(code: &str) -> Vec<usize> {
    let is_digit = |at| code.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    (0..code.len()).filter(|&at| is_digit(at) && !is_digit(at + 1)).collect()
}
