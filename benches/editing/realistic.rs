//! A program like one that a person might write, only longer: 50 variables, nesting to depth 3,
//! and expressions that come back. Each depth has its own loop counter, and the first line sets
//! a constant that is used all over the file.

use fastrand::Rng;

use crate::program::{Program, Statement};

pub const VARIABLES: usize = 50;

const COUNTERS: [&str; 3] = ["i", "j", "k"];

/// How many of the latest expressions may be repeated.
const REMEMBERED: usize = 12;

pub fn generate(blocks: usize) -> Program {
    Generator::new(VARIABLES).finish(blocks, false)
}

pub struct Generator {
    random: Rng,
    variables: usize,
    expressions: Vec<String>,
    program: Program,
}

impl Generator {
    pub fn new(variables: usize) -> Self {
        let random = Rng::with_seed(2005);
        Self { random, variables, expressions: Vec::new(), program: Program::default() }
    }

    /// At least `blocks` blocks, and a few more to close the last statement.
    pub fn finish(mut self, blocks: usize, in_one_loop: bool) -> Program {
        self.program.push(Statement::Count("scale".into(), "3".into()));
        for number in 0..self.variables {
            self.program.push(Statement::Read(format!("v{number}")));
        }
        if in_one_loop {
            self.program.push(Statement::Read("again".into()));
            self.program.push(Statement::While("again > 0".into()));
        }
        while self.program.blocks() < blocks {
            self.statement(0);
        }
        if in_one_loop {
            self.program.push(Statement::Read("again".into()));
            self.program.push(Statement::End);
        }
        self.program
    }

    fn statement(&mut self, depth: usize) {
        let may_nest = depth < COUNTERS.len();
        let statement = match self.random.u32(..100) {
            0..10 if may_nest => return self.branch(depth),
            10..14 if may_nest => return self.counted_loop(depth),
            14..17 => Statement::Read(self.variable()),
            17..24 => Statement::Write(self.expression()),
            24..30 => Statement::Assign(self.variable(), self.number()),
            30..35 => Statement::Assign(self.variable(), self.variable()),
            _ => Statement::Assign(self.variable(), self.expression()),
        };
        self.program.push(statement);
    }

    fn branch(&mut self, depth: usize) {
        let comparison = ["<", ">", "<=", ">=", "==", "!="][self.random.usize(..6)];
        let test = format!("{} {comparison} {}", self.variable(), self.operand());
        self.program.push(Statement::If(test));
        self.body(depth);
        if self.random.bool() {
            self.program.push(Statement::Else);
            self.body(depth);
        }
        self.program.push(Statement::End);
    }

    fn counted_loop(&mut self, depth: usize) {
        let counter = COUNTERS[depth];
        let test = format!("{counter} < {}", self.variable());
        self.program.push(Statement::Count(counter.into(), "0".into()));
        self.program.push(Statement::While(test));
        self.body(depth);
        self.program.push(Statement::Count(counter.into(), format!("{counter} + 1")));
        self.program.push(Statement::End);
    }

    fn body(&mut self, depth: usize) {
        for _ in 0..self.random.u32(1..=6) {
            self.statement(depth + 1);
        }
    }

    fn expression(&mut self) -> String {
        let recent = &self.expressions[self.expressions.len().saturating_sub(REMEMBERED)..];
        if self.random.u32(..4) == 0
            && let Some(repeated) = self.random.choice(recent)
        {
            return repeated.clone();
        }
        let mut expression = self.variable();
        for _ in 0..[1, 1, 1, 2][self.random.usize(..4)] {
            expression += &match self.random.u32(..10) {
                0..4 => format!(" + {}", self.operand()),
                4..7 => format!(" - {}", self.operand()),
                7..9 => format!(" * {}", self.operand()),
                _ => format!(" % {}", self.number()),
            };
        }
        self.expressions.push(expression.clone());
        expression
    }

    fn operand(&mut self) -> String {
        match self.random.u32(..10) {
            0 => "scale".into(),
            1..4 => self.number(),
            _ => self.variable(),
        }
    }

    fn variable(&mut self) -> String {
        format!("v{}", self.random.usize(..self.variables))
    }

    fn number(&mut self) -> String {
        self.random.u32(1..=9).to_string()
    }
}
