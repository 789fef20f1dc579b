//! Seeded random programs, as a tree that owes nothing to the parser.

use fastrand::Rng;

pub const VARIABLES: [&str; 6] = ["a", "b", "c", "x", "y", "t1"];

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(&'static str, Expr),
    Read(&'static str),
    Write(Expr),
    Skip,
    If(Expr, Vec<Statement>, Option<Vec<Statement>>),
    While(Expr, Vec<Statement>),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Atom(String),
    Prefix(&'static str, Box<Expr>),
    Infix(Box<Expr>, &'static str, Box<Expr>),
}

/// About `size` blocks. Expressions repeat, so that there is something to find.
pub fn program(seed: u64, size: usize) -> Vec<Statement> {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator { writes: random.bool(), loops: random.u8(..4) > 0, random, pool: Vec::new() };
    generator.pool = (0..4).map(|_| generator.computation(1)).collect();
    generator.sequence(size, 0)
}

/// The same, written in a spelling that the seed picks.
pub fn text(seed: u64, size: usize) -> String {
    super::spell::Spelling::random(seed).print(&program(seed, size))
}

/// A text without errors in which closers are missing and lines are joined or shifted, so that many bodies are guesses.
pub fn untidy_text(seed: u64, size: usize) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = text(seed, size);
    for _ in 0..size {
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

struct Generator {
    random: Rng,
    pool: Vec<Expr>,
    writes: bool,
    loops: bool,
}

impl Generator {
    fn sequence(&mut self, mut size: usize, depth: usize) -> Vec<Statement> {
        let mut statements = Vec::new();
        while size > 0 {
            let compound = size > 1 && depth < 6 && self.random.u8(..3) == 0;
            let share = if compound { self.random.usize(2..=size) } else { 1 };
            statements.push(if compound { self.compound(share - 1, depth + 1) } else { self.simple() });
            size -= share;
        }
        statements
    }

    fn compound(&mut self, size: usize, depth: usize) -> Statement {
        match self.random.u8(..6) {
            0 if self.loops => Statement::While(self.condition(1), self.sequence(size, depth)),
            // A counter, so that many loops end.
            1 if self.loops => {
                let counter = self.variable();
                let mut body = self.sequence(size - 1, depth);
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
        match self.random.u8(..20) {
            0 => atom(self.random.bool()),
            1 | 2 if depth > 0 => Expr::Prefix("not", Box::new(self.condition(depth - 1))),
            3..=6 if depth > 0 => {
                infix(self.condition(depth - 1), self.pick(&["and", "or"]), self.condition(depth - 1))
            }
            _ => infix(self.arithmetic(1), self.pick(&["=", "!=", "<", "<=", ">", ">="]), self.arithmetic(0)),
        }
    }

    fn arithmetic(&mut self, depth: usize) -> Expr {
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

    fn variable(&mut self) -> &'static str {
        self.pick(&VARIABLES)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}

fn atom(text: impl ToString) -> Expr {
    Expr::Atom(text.to_string())
}

fn infix(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Infix(Box::new(left), operator, Box::new(right))
}
