//! Seeded random programs with procedures. Their locals have the names of globals, so that they hide them.

use super::generate::{Constructs, Expr, Statement, VARIABLES};
use super::generator::{Generator, atom, infix};
use super::spell::Spelling;

const NAMES: [&str; 3] = ["p", "q", "r"];
/// A global that each call in a recursive program uses up, so that many runs end.
const FUEL: &str = "fuel";

#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: &'static str,
    pub values: Vec<&'static str>,
    pub results: Vec<&'static str>,
    /// It is written `f(a) { … }`, has no `res` parameters, and ends in `return a`.
    pub is_function: bool,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: &'static str,
    pub values: Vec<Expr>,
    pub results: Vec<&'static str>,
    pub receiver: Receiver,
}

#[derive(Clone, Debug)]
pub enum Receiver {
    Nothing,
    Variable(&'static str),
    Element(&'static str, Expr),
    Return,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recursion {
    /// A procedure calls only later ones, and gives its locals a value first, so it can be inlined.
    None,
    /// It may call any, and may read a local that has no value.
    Mutual,
}

/// One to three procedures and a main statement, of about `size` blocks together, and some calls.
pub fn program(seed: u64, size: usize, constructs: Constructs, recursion: Recursion) -> Vec<Statement> {
    let mut generator = Generator::new(seed, constructs);
    let count = generator.random.usize(1..=NAMES.len());
    let headers: Vec<Procedure> = NAMES[..count].iter().map(|name| generator.header(name)).collect();
    let share = (size / (count + 1)).max(1);
    let mut main = generator.body(share);
    for callee in headers.iter().chain(&headers[..1]) {
        let call = generator.call(callee, constructs, constructs.stops && generator.writes);
        generator.insert_anywhere(&mut main, call);
    }
    if recursion == Recursion::Mutual {
        main.insert(0, Statement::Assign(FUEL, atom(6)));
    }
    for (index, header) in headers.iter().enumerate() {
        let callees = if recursion == Recursion::Mutual { &headers[..] } else { &headers[index + 1..] };
        let procedure = generator.procedure(header, share, callees, constructs, recursion);
        let at = if generator.random.u8(..4) == 0 { generator.random.usize(..=main.len()) } else { 0 };
        main.insert(at, Statement::Procedure(procedure));
    }
    constructs.arrays.then_some(Statement::DeclareArray("A", 5)).into_iter().chain(main).collect()
}

/// The same, written in a spelling that the seed picks.
pub fn text(seed: u64, size: usize, constructs: Constructs, recursion: Recursion) -> String {
    Spelling::random(seed).print(&program(seed, size, constructs, recursion))
}

impl Generator {
    fn header(&mut self, name: &'static str) -> Procedure {
        let mut names = VARIABLES.to_vec();
        self.random.shuffle(&mut names);
        let is_function = self.random.u8(..3) == 0;
        let values = names.drain(..self.random.usize(..3)).collect();
        let results = names.drain(..if is_function { 0 } else { self.random.usize(..3) }).collect();
        Procedure { name, values, results, is_function, body: Vec::new() }
    }

    fn procedure(
        &mut self,
        header: &Procedure,
        size: usize,
        callees: &[Procedure],
        constructs: Constructs,
        recursion: Recursion,
    ) -> Procedure {
        let mut body = self.body(size);
        for _ in 0..self.random.usize(..=callees.len().min(2)) {
            let callee = &callees[self.random.usize(..callees.len())];
            let mut call = self.call(callee, constructs, header.is_function);
            if recursion == Recursion::Mutual {
                let spend = Statement::Assign(FUEL, infix(atom(FUEL), "-", atom(1)));
                call = Statement::If(infix(atom(FUEL), ">", atom(0)), vec![spend, call], None);
            }
            self.insert_anywhere(&mut body, call);
        }
        if header.is_function {
            body.push(Statement::Return(self.arithmetic(1)));
        }
        let is_free = |name: &&str| !header.values.contains(name) && !header.results.contains(name);
        let locals: Vec<_> = VARIABLES.into_iter().filter(is_free).filter(|_| self.random.u8(..4) == 0).collect();
        for local in header.results.iter().chain(&locals) {
            if recursion == Recursion::None || self.random.bool() {
                body.insert(0, Statement::Assign(local, atom(self.random.u8(..3))));
            }
        }
        if !locals.is_empty() {
            body.insert(0, Statement::Declare(locals));
        }
        Procedure { body, ..header.clone() }
    }

    fn call(&mut self, callee: &Procedure, constructs: Constructs, may_return: bool) -> Statement {
        let values = callee.values.iter().map(|_| self.arithmetic(1)).collect();
        let results = callee.results.iter().map(|_| self.variable()).collect();
        let receiver = match self.random.u8(..8) {
            choice if choice == 0 || !callee.is_function => Receiver::Nothing,
            1 if may_return => Receiver::Return,
            2 if constructs.arrays => Receiver::Element("B", self.index()),
            _ => Receiver::Variable(self.variable()),
        };
        Statement::Call(Call { name: callee.name, values, results, receiver })
    }
}
