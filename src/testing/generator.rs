//! Draws the statements and expressions of a random program.

use std::ops::Range;

use fastrand::Rng;

use super::generate::{Constructs, Expr, Statement, VARIABLES};

pub(super) struct Generator {
    pub random: Rng,
    pool: Vec<Expr>,
    pub writes: bool,
    loops: bool,
    constructs: Constructs,
    /// Those that a jump may name.
    targets: Range<usize>,
    loop_depth: usize,
}

impl Generator {
    pub fn new(seed: u64, constructs: Constructs) -> Generator {
        let mut random = Rng::with_seed(seed);
        let (writes, loops) = (random.bool(), random.u8(..4) > 0);
        let mut generator =
            Generator { random, pool: Vec::new(), writes, loops, constructs, targets: 0..0, loop_depth: 0 };
        generator.pool = (0..4).map(|_| generator.computation(1)).collect();
        generator
    }

    /// A sequence that has the targets of all its jumps.
    pub fn body(&mut self, size: usize) -> Vec<Statement> {
        self.targets = self.targets.end..self.targets.end + if self.constructs.gotos { 1 + size / 6 } else { 0 };
        let mut statements = self.sequence(size, 0);
        for target in self.targets.clone() {
            self.insert_anywhere(&mut statements, Statement::Target(target));
        }
        statements
    }

    pub fn insert_anywhere(&mut self, statements: &mut Vec<Statement>, new: Statement) {
        let at = self.random.usize(..=statements.len());
        let mut bodies = statements.get_mut(at).map(Statement::bodies).unwrap_or_default();
        match self.random.usize(..=bodies.len()) {
            0 => statements.insert(at, new),
            nth => self.insert_anywhere(bodies[nth - 1], new),
        }
    }

    fn loop_body(&mut self, size: usize, depth: usize) -> Vec<Statement> {
        self.loop_depth += 1;
        let body = self.sequence(size, depth);
        self.loop_depth -= 1;
        body
    }

    /// A statement beyond the textbook's, if the one that is drawn is allowed.
    fn extra(&mut self, is_last_of_body: bool) -> Option<Statement> {
        let Constructs { gotos, loop_jumps, stops, assertions, arrays, several_arguments, .. } = self.constructs;
        if !(gotos || loop_jumps || stops || assertions || arrays || several_arguments) {
            return None;
        }
        // What follows a jump is unreachable, which should be rare.
        let may_leave = is_last_of_body || self.random.u8(..8) == 0;
        let may_leave_loop = loop_jumps && may_leave && self.loop_depth > 0;
        Some(match self.random.u8(..32) {
            0..=3 if gotos => Statement::Branch(self.condition(1), self.random.usize(self.targets.clone())),
            4..=6 if gotos && may_leave => Statement::Goto(self.random.usize(self.targets.clone())),
            7..=10 if may_leave_loop => Statement::Break,
            11..=13 if may_leave_loop => Statement::Continue,
            14 | 15 if stops && may_leave => Statement::Halt,
            16 | 17 if stops && may_leave && self.writes => Statement::Return(self.arithmetic(1)),
            18 if assertions => Statement::Assert(infix(self.condition(0), "or", self.condition(0))),
            19 if assertions => Statement::Assume(self.condition(1)),
            20..=23 if arrays => Statement::AssignElement(self.pick(&["A", "B"]), self.index(), self.arithmetic(1)),
            24 if arrays => Statement::ReadElement(self.pick(&["A", "B"]), self.index()),
            25 if several_arguments && self.writes => {
                Statement::WriteSeveral(vec![self.arithmetic(1), self.arithmetic(1)])
            }
            _ => return None,
        })
    }

    pub fn index(&mut self) -> Expr {
        match self.random.u8(..6) {
            0..=2 => atom(self.random.u8(..2)),
            3 => self.arithmetic(1),
            _ => atom(self.variable()),
        }
    }

    fn sequence(&mut self, mut size: usize, depth: usize) -> Vec<Statement> {
        let mut statements = Vec::new();
        while size > 0 {
            let compound = size > 1 && depth < 6 && self.random.u8(..3) == 0;
            let share = if compound { self.random.usize(2..=size) } else { 1 };
            statements.push(match compound {
                true => self.compound(share - 1, depth + 1),
                false => self.extra(size == 1 && depth > 0).unwrap_or_else(|| self.simple()),
            });
            size -= share;
        }
        statements
    }

    fn compound(&mut self, size: usize, depth: usize) -> Statement {
        if self.constructs.loop_jumps && self.random.u8(..5) == 0 {
            return Statement::Repeat(self.loop_body(size, depth), self.condition(1));
        }
        match self.random.u8(..6) {
            0 if self.loops => Statement::While(self.condition(1), self.loop_body(size, depth)),
            // A counter, so that many loops end.
            1 if self.loops => {
                let counter = self.variable();
                let mut body = self.loop_body(size - 1, depth);
                body.push(Statement::Assign(counter, infix(atom(counter), "+", atom(1))));
                Statement::While(infix(atom(counter), "<", self.arithmetic(1)), body)
            }
            2..=4 if size > 1 => {
                let then = self.random.usize(1..size);
                Statement::If(self.condition(2), self.sequence(then, depth), Some(self.sequence(size - then, depth)))
            }
            _ => Statement::If(self.condition(2), self.sequence(size, depth), None),
        }
    }

    fn simple(&mut self) -> Statement {
        match self.random.u8(..14) {
            0 => Statement::Skip,
            1 => Statement::Read(self.variable()),
            2 | 3 if self.writes => Statement::Write(self.arithmetic(2)),
            _ => Statement::Assign(self.variable(), self.arithmetic(2)),
        }
    }

    fn condition(&mut self, depth: usize) -> Expr {
        if self.constructs.arbitrary && self.random.u8(..6) == 0 {
            return atom("?");
        }
        match self.random.u8(..20) {
            0 => atom(self.random.bool()),
            1 | 2 if depth > 0 => Expr::Prefix("not", Box::new(self.condition(depth - 1))),
            3..=6 if depth > 0 => {
                infix(self.condition(depth - 1), self.pick(&["and", "or"]), self.condition(depth - 1))
            }
            _ => infix(self.arithmetic(1), self.pick(&["=", "!=", "<", "<=", ">", ">="]), self.arithmetic(0)),
        }
    }

    pub fn arithmetic(&mut self, depth: usize) -> Expr {
        if self.constructs.arbitrary && self.random.u8(..16) == 0 {
            return atom("?");
        }
        if self.constructs.arrays && self.random.u8(..8) == 0 {
            return Expr::Element(self.pick(&["A", "B"]), Box::new(self.index()));
        }
        match self.random.u8(..10) {
            0..=3 if depth > 0 && !self.pool.is_empty() => {
                match self.pool[self.random.usize(..self.pool.len())].clone() {
                    Expr::Infix(left, operator @ ("+" | "*"), right) if self.random.u8(..4) == 0 => {
                        Expr::Infix(right, operator, left)
                    }
                    repeated => repeated,
                }
            }
            4 | 5 if depth > 0 => self.computation(depth),
            choice if choice % 3 == 1 => atom(self.random.i8(-1..4)),
            _ => atom(self.variable()),
        }
    }

    fn computation(&mut self, depth: usize) -> Expr {
        match self.pick(&["+", "+", "+", "-", "-", "*", "*", "/", "%", "negate"]) {
            "negate" => Expr::Prefix("-", Box::new(self.arithmetic(depth - 1))),
            operator => infix(self.arithmetic(depth - 1), operator, self.arithmetic(depth - 1)),
        }
    }

    pub fn variable(&mut self) -> &'static str {
        self.pick(&VARIABLES)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}

pub(super) fn atom(text: impl ToString) -> Expr {
    Expr::Atom(text.to_string())
}

pub(super) fn infix(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Infix(Box::new(left), operator, Box::new(right))
}
