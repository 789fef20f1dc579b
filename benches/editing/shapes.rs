//! Programs on which a plain dataflow solver takes quadratic or exponential time or memory.

use clap::ValueEnum;

use crate::jumps;
use crate::program::{Language, Program, Source, Statement};
use crate::realistic::{self, Generator};

#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    /// One variable for every ten blocks
    ManyVariables,
    /// The whole program inside one loop
    OneLoop,
    /// Conditional definitions of one variable, each followed by a use
    ConditionalDefinitions,
    /// Loops with counters, nested 100 deep
    NestedLoops,
    /// A chain of constants, each computed from the one before
    ConstantChain,
    /// A loop of copies that loses one constant in each round
    LoopOfCopies,
    /// The realistic program, spelt with `goto`
    Gotos,
    /// Jumps back and ahead, which make irreducible flow
    Tangle,
    /// Many small procedures
    Procedures,
}

const NESTING: usize = 100;

impl Shape {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn source(self, blocks: usize) -> Source {
        let is_verbatim = matches!(self, Self::Gotos | Self::Tangle | Self::Procedures);
        self.generate(blocks).spell(if is_verbatim { Language::UnlabelledWhile } else { Language::While })
    }

    pub fn generate(self, blocks: usize) -> Program {
        match self {
            Self::ManyVariables => Generator::new(blocks.div_ceil(10)).finish(blocks, false),
            Self::OneLoop => Generator::new(realistic::VARIABLES).finish(blocks, true),
            Self::ConditionalDefinitions => conditional_definitions(blocks),
            Self::NestedLoops => nested_loops(blocks),
            Self::ConstantChain => constant_chain(blocks),
            Self::LoopOfCopies => loop_of_copies(blocks),
            Self::Gotos => jumps::with_gotos(blocks),
            Self::Tangle => jumps::tangle(blocks),
            Self::Procedures => jumps::procedures(blocks),
        }
    }
}

fn conditional_definitions(blocks: usize) -> Program {
    let mut program = Program::default();
    program.push(Statement::Read("p".into()));
    program.push(Statement::Read("x".into()));
    for number in 0..blocks / 3 {
        program.push(Statement::If(format!("p > {number}")));
        program.push(Statement::Assign("x".into(), number.to_string()));
        program.push(Statement::End);
        program.push(Statement::Write("x".into()));
    }
    program
}

/// One nest after another, since the depth of a program is limited.
fn nested_loops(blocks: usize) -> Program {
    let mut program = Program::default();
    program.push(Statement::Read("n".into()));
    program.push(Statement::Count("sum".into(), "0".into()));
    while program.blocks() < blocks {
        for depth in 0..NESTING {
            program.push(Statement::Count(format!("i{depth}"), "0".into()));
            program.push(Statement::While(format!("i{depth} < n")));
            program.push(Statement::Assign("sum".into(), format!("sum + i{depth} * 2")));
        }
        for depth in (0..NESTING).rev() {
            program.push(Statement::Count(format!("i{depth}"), format!("i{depth} + 1")));
            program.push(Statement::End);
        }
    }
    program.push(Statement::Write("sum".into()));
    program
}

/// It holds no digit, so that a keystroke changes a number and keeps a chain whole.
fn name(number: usize) -> String {
    let digits = number.to_string().into_bytes();
    "c_".chars().chain(digits.iter().map(|digit| char::from(digit - b'0' + b'a'))).collect()
}

fn loop_of_copies(blocks: usize) -> Program {
    let (mut program, links) = (Program::default(), blocks / 2);
    for number in 0..=links {
        program.push(Statement::Assign(name(number), "1".into()));
    }
    program.push(Statement::Read("again".into()));
    program.push(Statement::While("again > 0".into()));
    for number in 0..links {
        program.push(Statement::Assign(name(number), name(number + 1)));
    }
    program.push(Statement::Read(name(links)));
    program.push(Statement::Read("again".into()));
    program.push(Statement::End);
    program.push(Statement::Write(name(0)));
    program
}

fn constant_chain(blocks: usize) -> Program {
    let mut program = Program::default();
    program.push(Statement::Assign(name(0), "3".into()));
    for number in 1..blocks {
        program.push(Statement::Assign(name(number), format!("{} + 1", name(number - 1))));
    }
    program.push(Statement::Write(name(blocks.saturating_sub(1))));
    program
}
