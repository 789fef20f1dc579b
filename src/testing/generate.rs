//! Seeded random programs, as a tree that owes nothing to the parser.

use fastrand::Rng;

use super::generator::Generator;
use super::procedures::{Call, Procedure};

pub const VARIABLES: [&str; 6] = ["a", "b", "c", "x", "y", "t1"];

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(&'static str, Expr),
    Read(&'static str),
    Write(Expr),
    Skip,
    If(Expr, Vec<Statement>, Option<Vec<Statement>>),
    While(Expr, Vec<Statement>),
    Repeat(Vec<Statement>, Expr),
    DeclareArray(&'static str, usize),
    /// The array, the index and the value.
    AssignElement(&'static str, Expr, Expr),
    ReadElement(&'static str, Expr),
    WriteSeveral(Vec<Expr>),
    Assert(Expr),
    Assume(Expr),
    /// `L3:`.
    Target(usize),
    Goto(usize),
    Branch(Expr, usize),
    Break,
    Continue,
    Halt,
    Return(Expr),
    /// `var a, b`.
    Declare(Vec<&'static str>),
    Procedure(Procedure),
    Call(Call),
}

/// What a program may have besides the textbook's statements.
#[derive(Clone, Copy, Debug, Default)]
pub struct Constructs {
    /// `goto` and `if b goto`, to any place.
    pub gotos: bool,
    /// `repeat`, `break` and `continue`.
    pub loop_jumps: bool,
    /// `halt` and `return`.
    pub stops: bool,
    /// `assert` and `assume`.
    pub assertions: bool,
    /// `?`.
    pub arbitrary: bool,
    /// `A`, which has a size, and `B`, which has none.
    pub arrays: bool,
    /// `write a, b`.
    pub several_arguments: bool,
}

impl Constructs {
    /// Each with a chance of one half.
    pub fn random(seed: u64) -> Constructs {
        let mut random = Rng::with_seed(seed ^ 0x5eed);
        let [gotos, loop_jumps, stops, assertions, arbitrary, arrays, several_arguments] =
            std::array::from_fn(|_| random.bool());
        Constructs { gotos, loop_jumps, stops, assertions, arbitrary, arrays, several_arguments }
    }

    /// Without those that jump.
    pub fn structured(self) -> Constructs {
        Constructs { gotos: false, loop_jumps: false, stops: false, ..self }
    }
}

impl Statement {
    pub fn bodies(&mut self) -> Vec<&mut Vec<Statement>> {
        match self {
            Statement::If(_, then, otherwise) => [then].into_iter().chain(otherwise).collect(),
            Statement::While(_, body) | Statement::Repeat(body, _) => vec![body],
            Statement::Procedure(procedure) => vec![&mut procedure.body],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Atom(String),
    Element(&'static str, Box<Expr>),
    Prefix(&'static str, Box<Expr>),
    Infix(Box<Expr>, &'static str, Box<Expr>),
}

/// About `size` blocks of the textbook's language. Expressions repeat, so that there is something to find.
pub fn program(seed: u64, size: usize) -> Vec<Statement> {
    program_with(seed, size, Constructs::default())
}

pub fn program_with(seed: u64, size: usize, constructs: Constructs) -> Vec<Statement> {
    let mut generator = Generator::new(seed, constructs);
    let declaration = constructs.arrays.then_some(Statement::DeclareArray("A", 5));
    declaration.into_iter().chain(generator.body(size)).collect()
}

pub fn text_with(seed: u64, size: usize, constructs: Constructs) -> String {
    super::spell::Spelling::random(seed).print(&program_with(seed, size, constructs))
}

/// A [`program`], written in a spelling that the seed picks.
pub fn text(seed: u64, size: usize) -> String {
    super::spell::Spelling::random(seed).print(&program(seed, size))
}

/// Tries that many times to drop a closer or to join or shift a line, without an error, so that many bodies are guesses.
pub fn untidy(mut text: String, seed: u64, changes: usize) -> String {
    let mut random = Rng::with_seed(seed);
    for _ in 0..changes {
        let lines: Vec<&str> = text.split_inclusive(['\n', '\r']).collect();
        let at = random.usize(..lines.len());
        let changed = match random.u8(..4) {
            0 => lines[at].trim_start_matches([' ', '\t']).to_owned(),
            1 => format!(" {}", lines[at]),
            2 => format!("{} ", lines[at].trim_end()),
            _ => ["endwhile", "endif", "end", "od", "fi", "done"]
                .iter()
                .fold(lines[at].to_owned(), |line, word| line.replace(word, "")),
        };
        let candidate = [&lines[..at].concat(), changed.as_str(), &lines[at + 1..].concat()].concat();
        if !super::parse(&candidate).has_errors() {
            text = candidate;
        }
    }
    text
}
